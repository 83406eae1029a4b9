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

    [Fact]
    public async Task The_demo_gives_life_advice_and_a_what_if_and_withholds_the_advice_in_the_upsets_that_a_visitor_starts()
    {
        await using var tab = await chromium.NewTab();
        using var demo = ReactorsProcess.Start("demo", "--port", "0", "--speed", "120");
        await tab.Open(new((await demo.WaitForLine("Page: "))["Page: ".Length..]));

        await tab.Switch("Catalyst");
        await Expect(tab[".catalyst"]).ToContainTextAsync("LTS came on stream with new catalyst");
        await Expect(tab[".catalyst"]).ToContainTextAsync("on stream left");
        await Expect(tab[".catalyst"]).ToContainTextAsync("The best inlet of LTS is");
        await Expect(tab[".catalyst .chart"]).ToHaveCountAsync(8);

        await tab.Switch("What-if");
        await tab[".what-if input[aria-label='Cooler temperature']"].FillAsync("230");
        await tab.Button("Run").ClickAsync();
        await Expect(tab[".outcome tr:has-text('LTS hotspot')"]).ToContainTextAsync("beyond max 245");

        await tab.Switch("Engineer");
        await tab.Button("Overheat LTS").ClickAsync();
        await Expect(tab.Status).ToContainTextAsync("LTS: heat that the shift does not explain");
        await tab.Switch("Catalyst");
        await Expect(tab[".catalyst"]).ToContainTextAsync("There is no advice");

        await tab.Switch("Engineer");
        await tab.Button("Mend LTS heat").ClickAsync();
        await Expect(tab[".faults li:visible"]).ToHaveCountAsync(1);
        await tab.Button("Leak past LTS").ClickAsync();
        await Expect(tab.Status).ToContainTextAsync("of the gas goes round the catalyst");

        await tab.Page.CloseAsync();
        await demo.Terminate();
    }
}
