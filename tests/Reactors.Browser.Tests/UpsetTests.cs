using Reactors.Browser.Tests.Rig;
using static Microsoft.Playwright.Assertions;

namespace Reactors.Browser.Tests;

public sealed class UpsetTests(Chromium chromium)
{
    [Fact]
    public async Task A_hot_bed_is_a_process_upset_and_a_lost_link_blames_no_instrument()
    {
        await using var sensor = await Sensor.Serve(Plants.OneBed);
        await using var tab = await chromium.NewTab();
        await sensor.Run(minutes: 40);
        await tab.Open(sensor.Address);
        await Expect(tab.Status).ToContainTextAsync("Normal");
        await Expect(tab[".notice:visible, .left-out:visible"]).ToHaveCountAsync(0);

        sensor.Set("Fault.HTS.Heat", 3e6);
        await sensor.Run(minutes: 30);
        await Expect(tab.Status).ToContainTextAsync("Process upset in HTS");
        await Expect(tab.Status).Not.ToContainTextAsync("can still be used");
        await Expect(tab[".notice.upset"]).ToContainTextAsync("Unexplained heat");
        await tab.Shows("HTS.UnexplainedHeat", 3, tolerance: 1);
        await Expect(tab.Alarms).ToContainTextAsync("HTS hotspot high");

        sensor.IsLinkLost = true;
        await sensor.Run(minutes: 2);
        await Expect(tab.Status).ToContainTextAsync("No link to the plant");
        await Expect(tab.Status).Not.ToContainTextAsync("TI10");
        await Expect(tab["#age"]).ToHaveTextAsync("No data from the plant");
        await Expect(tab[".mark.failed, .left-out:visible"]).ToHaveCountAsync(0);
        await Expect(tab.Alarms).ToContainTextAsync("HTS hotspot high");
    }
}
