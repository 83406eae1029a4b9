using Reactors.Browser.Tests.Rig;
using static Microsoft.Playwright.Assertions;

namespace Reactors.Browser.Tests;

public sealed class LivenessTests(Chromium chromium)
{
    [Fact]
    public async Task The_page_waits_for_the_first_scan_and_shows_no_number_while_scans_have_stopped()
    {
        await using var sensor = await Sensor.Serve(Plants.NoInstruments);
        await using var tab = await chromium.NewTab();
        var opening = tab.Open(sensor.Address);
        await Expect(tab.Status).ToContainTextAsync("Waiting for the first scan");
        await sensor.Run(minutes: 1);
        await opening;
        await Expect(tab.Status).ToContainTextAsync("Normal");

        sensor.MaxSilence = TimeSpan.Zero;
        await Expect(tab.Status).ToContainTextAsync("its scans have stopped");
        await ExpectNoNumber(tab);

        sensor.MaxSilence = TimeSpan.FromHours(1);
        await Expect(tab.Status).ToContainTextAsync("Normal");
        await tab.Shows("Bed.Conversion", 100 * sensor.Latest["Bed.Conversion"], tolerance: 0.005);
    }

    [Fact]
    public async Task The_page_goes_stale_without_the_service_keeps_its_alarm_and_comes_back_for_a_changed_plant()
    {
        await using var tab = await chromium.NewTab();
        tab.ExpectsOutage = true;
        int port = Loopback.FreePort();
        await using (var before = await Sensor.Serve(Plants.OneBed.Replacing("435 degC", "400 degC"), port))
        {
            await before.Run(minutes: 1);
            await tab.Open(before.Address);
            await Expect(tab.Alarms).ToContainTextAsync("1 alarm");
        }

        await Expect(tab.Status).ToContainTextAsync("The service does not answer");
        await Expect(tab.Alarms).ToHaveTextAsync("Alarms not knownHTS hotspot high when last seen");
        await ExpectNoNumber(tab);

        await using var after = await Sensor.Serve(Plants.OneBed, port);
        await after.Run(minutes: 1);
        await Expect(tab.Figure("HTS.Hotspot").Locator(".limit")).ToHaveTextAsync("max 435");
        await Expect(tab.Alarms).ToHaveTextAsync("No alarms");
        await tab.Shows("HTS.Hotspot", after.Latest["HTS.Hotspot"] - 273.15, tolerance: 0.05);
    }

    private static async Task ExpectNoNumber(Tab tab)
    {
        await Expect(tab.Status).ToContainTextAsync("Not live");
        Assert.Equal(["—"], (await tab[".train .value"].AllTextContentsAsync()).Distinct());
        await Expect(tab[".train .margin:not(:empty), .gauge .pointer:visible, .mark"]).ToHaveCountAsync(0);
    }
}
