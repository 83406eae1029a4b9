using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using Reactors.Browser.Tests.Rig;
using static Microsoft.Playwright.Assertions;

namespace Reactors.Browser.Tests;

public sealed partial class OperatorViewTests(Chromium chromium)
{
    [Fact]
    public async Task The_page_follows_a_plant_from_warm_up_through_a_failed_thermocouple_to_an_alarm_and_a_failure()
    {
        await using var sensor = await Sensor.Serve(Plants.OneBed);
        await using var tab = await chromium.NewTab();
        var hotspot = tab.Figure("HTS.Hotspot");
        await sensor.Run(minutes: 1);
        await tab.Open(sensor.Address);
        await Expect(tab.Status).ToContainTextAsync("Function check");
        await Expect(hotspot.Locator("use")).ToHaveAttributeAsync("href", "#function-check");

        await sensor.Run(minutes: 30);
        await Expect(tab.Status).ToContainTextAsync("Normal");
        await Expect(hotspot.Locator(".value")).ToHaveTextAsync(Text(sensor.Latest["HTS.Hotspot"] - 273.15));
        await Expect(hotspot.Locator(".margin")).ToHaveTextAsync($"± {Text(Math.Ceiling(20 * sensor.Latest["HTS.Hotspot.Sigma"]) / 10)}");
        await Expect(hotspot.Locator(".limit")).ToHaveTextAsync("max 435");
        await Expect(tab.Alarms).ToHaveTextAsync("No alarms");
        await Expect(tab[".mark.thermocouple"]).ToHaveTextAsync(["TI100", "TI101", "TI102", "TI103"]);
        await tab.Shows("HTS.Outlet.Dry.CO", 100 * sensor.Latest["HTS.Outlet.Dry.CO"], tolerance: 0.005);

        sensor.Set("Fault.TI102.Bias", 10);
        await sensor.Run(minutes: 15);
        await Expect(tab.Status).ToContainTextAsync(FailedThermocouple());
        double doubted = sensor.Latest.Instruments.Single(instrument => instrument.Tag == "TI102").Value - 273.15;
        await Expect(tab[".mark.failed"]).ToHaveTextAsync([FormattableString.Invariant($"TI102 {doubted:0}")]);
        await Expect(tab[".left-out li"]).ToContainTextAsync([$"TI102 · HTS T2: {Text(doubted)} °C"]);
        await Expect(tab[".mark.thermocouple"]).ToHaveTextAsync(["TI100", "TI101", "TI103"]);

        sensor.Set("Feed.Temperature", 273.15 + 385);
        await sensor.Run(minutes: 2);
        await Expect(tab.Alarms).ToContainTextAsync("HTS hotspot reaches its limit in about");
        await sensor.Run(minutes: 20);
        await Expect(tab.Alarms).ToContainTextAsync("HTS hotspot high limit 435.0 °C, since 06:");
        await Expect(hotspot.Locator(".flag")).ToHaveTextAsync("high");

        sensor.Set("Fault.TI100.Bad", 1);
        await sensor.Run(minutes: 0.5);
        await Expect(tab.Figure("Feed.Temperature")).ToContainTextAsync("bad quality");
        await sensor.Run(minutes: 2);
        await Expect(tab.Status).ToContainTextAsync("Failure");
        await Expect(hotspot.Locator(".value")).ToHaveTextAsync("—");
        await Expect(tab[".mark.thermocouple"]).ToHaveTextAsync(["TI101", "TI103"]);
        await Expect(tab.Alarms).ToContainTextAsync("HTS hotspot high");
    }

    [Fact]
    public async Task Names_with_markup_are_shown_as_text()
    {
        const string Tag = "<img src=x onerror=alert(1)>", Name = "<b>A&amp;B</b>";
        await using var sensor = await Sensor.Serve(Plants.OneBed.Replacing("TI102", Tag).Replacing("\"one-bed\"", $"\"{Name}\""));
        await using var tab = await chromium.NewTab();
        sensor.Set($"Fault.{Tag}.Bad", 1);
        await sensor.Run(minutes: 1);
        await tab.Open(sensor.Address);

        await Expect(tab["h1"]).ToHaveTextAsync(Name);
        await Expect(tab.Status).ToContainTextAsync(Tag);
        await Expect(tab[".mark.failed"]).ToHaveTextAsync($"{Tag} bad quality");
        await tab.Switch("Engineer");
        await Expect(tab["tr.failed th"]).ToHaveTextAsync(Tag);
        await tab.Button(Tag).ClickAsync();
        await Expect(tab[".engineer figure option:checked"].Last).ToHaveTextAsync($"{Tag} residual");
        await Expect(tab["img[src=x], h1 b"]).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task The_keyboard_alone_changes_the_span_downloads_it_and_changes_the_view()
    {
        await using var sensor = await Sensor.Serve(Plants.OneBed);
        await using var tab = await chromium.NewTab();
        await sensor.Run(minutes: 15);
        await tab.Open(sensor.Address);
        await Expect(tab.Button("1 h")).ToHaveAttributeAsync("aria-pressed", "true");

        await PressOn(tab, tab.Button("10 min"));
        var link = tab.Page.GetByRole(AriaRole.Link, new() { Name = "CSV" });
        var download = await tab.Page.RunAndWaitForDownloadAsync(() => PressOn(tab, link));
        string[] lines = await File.ReadAllLinesAsync(await download.PathAsync(), TestContext.Current.CancellationToken);
        Assert.StartsWith("time,HTS.Hotspot [degC],HTS.Hotspot.Sigma [K],HTS.Outlet.Dry.CO [%]", lines[0]);
        Assert.StartsWith("2026-03-02T06:05:00Z,", lines[1]);
        Assert.StartsWith("2026-03-02T06:15:00Z,", lines[^1]);

        await PressOn(tab, tab.Button("Earlier"), "Shift+Tab");
        await Expect(tab[".operator .until"]).ToHaveTextAsync("The past, until 2 Mar 06:10");
        await Expect(tab[".operator .future"]).ToHaveCountAsync(0);

        await PressOn(tab, tab["#engineer-link"], "Shift+Tab");
        await Expect(tab["tr[data-tag=TI101] .health"]).ToHaveTextAsync("ok");
        await Expect(tab[".train"]).ToBeHiddenAsync();

        // The only form is that of the what-if, which writes nothing.
        await Expect(tab["form"]).ToHaveCountAsync(1);
        await Expect(tab[".what-if form"]).ToHaveCountAsync(1);
    }

    [Theory]
    [InlineData(false, "Feed Bed Product")]
    [InlineData(true, "Feed POX Boiler Steam HTS Quench LTS Product")]
    public async Task Any_train_fits_a_desk_and_a_tablet(bool isLong, string stages)
    {
        await using var sensor = await Sensor.Serve(isLong ? Plants.SixUnits : Plants.NoInstruments);
        await using var tab = await chromium.NewTab();
        await sensor.Run(minutes: 1);
        await tab.Open(sensor.Address);

        Assert.Equal(stages, await tab[".stage"].EvaluateAllAsync<string>("stages => stages.map(stage => stage.ariaLabel).join(' ')"));
        foreach (var (width, height) in new[] { (1920, 1080), (1180, 820), (768, 1024) })
        {
            await tab.Page.SetViewportSizeAsync(width, height);
            await tab.Page.WaitForFunctionAsync("""
                () => [document.documentElement, ...document.querySelectorAll('.operator :is(.panel, .content)')]
                  .every(box => box.scrollWidth <= box.clientWidth)
                """);
        }
    }

    [Fact]
    public async Task Four_beds_fit_on_one_screen_with_the_browsers_own_bars()
    {
        await using var sensor = await Sensor.Serve(Plants.FourBeds);
        await using var tab = await chromium.NewTab(1920, 950);
        await sensor.Run(minutes: 0.5);
        await tab.Open(sensor.Address);
        await tab.Shows("Reformer.Outlet.Dry.CH4", 100 * sensor.Latest["Reformer.Outlet.Dry.CH4"], tolerance: 0.005);

        await Expect(tab[".operator figure"]).ToHaveCountAsync(12);
        foreach (string view in new[] { "Operator", "Engineer" })
        {
            await tab.Switch(view);
            await Expect(tab[$".{view.ToLowerInvariant()} figure"].Last).ToBeVisibleAsync();
            Assert.Equal("1920 950", await tab["html"].EvaluateAsync<string>("page => `${page.scrollWidth} ${page.scrollHeight}`"));
        }
    }

    private static string Text(double value) => value.ToString("0.0", CultureInfo.InvariantCulture);

    private static async Task PressOn(Tab tab, ILocator control, string move = "Tab")
    {
        for (int stops = 0; !await control.EvaluateAsync<bool>("control => control === document.activeElement"); stops++)
        {
            Assert.True(stops < 30, $"The keyboard does not reach {control}.");
            await tab.Page.Keyboard.PressAsync(move);
        }

        await tab.Page.Keyboard.PressAsync("Enter");
    }

    [GeneratedRegex(@"Maintenance required.*TI102 \(HTS\.T2\)")]
    private static partial Regex FailedThermocouple();
}
