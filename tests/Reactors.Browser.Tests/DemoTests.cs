using Reactors.Browser.Tests.Rig;
using static Microsoft.Playwright.Assertions;

namespace Reactors.Browser.Tests;

public sealed class DemoTests(Chromium chromium)
{
    [Fact]
    public async Task The_demo_shows_live_values_beside_the_truth_and_names_the_thermocouple_that_a_visitor_breaks()
    {
        await using var tab = await chromium.NewTab();
        using var demo = ReactorsProcess.Start("demo", "--port", "0");
        await tab.Open(new((await demo.WaitForLine("Page: "))["Page: ".Length..]));

        await Expect(tab["#role"]).ToContainTextAsync("simulated");
        await Expect(tab.Figure("LTS.Hotspot").Locator(".truth")).ToContainTextAsync("true 2");
        await Expect(tab.Button("4 h")).ToHaveAttributeAsync("aria-pressed", "true");
        await Expect(tab[".operator .trends .future"]).ToHaveCountAsync(4);
        double before = await tab.Number("Feed.Flow", flow => flow > 50_000);
        await tab.Number("Feed.Flow", flow => flow != before);

        await tab.Switch("Engineer");
        await tab.Button("Break it").ClickAsync();
        await Expect(tab[".faults li:visible"].Last).ToContainTextAsync("TI103 · HTS T3 bias, 10 K");
        await tab.Button("60×").ClickAsync();
        await Expect(tab.Status).ToContainTextAsync("TI103 (HTS.T3)");
        await tab.Switch("Operator");
        await Expect(tab[".mark.failed"]).ToContainTextAsync(["TI103"]);

        // Unlike a kill, this lets it remove its temporary history.
        await tab.Page.CloseAsync();
        await demo.Terminate();
    }
}
