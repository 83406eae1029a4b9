using System.Globalization;
using Microsoft.Playwright;
using Reactors.Browser.Tests.Rig;
using static Microsoft.Playwright.Assertions;

namespace Reactors.Browser.Tests;

public sealed class EventViewTests(Chromium chromium)
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task An_alarm_of_last_night_leads_to_its_trend_and_its_profile()
    {
        await using var sensor = await Sensor.Serve(Plants.OneBed);
        await sensor.Run(minutes: 2);
        sensor.Set("Fault.TI102.Bad", 1);
        sensor.Set("Feed.Temperature", 273.15 + 385);
        while (sensor.Latest.Alarms.IsEmpty)
        {
            await sensor.Run(minutes: 1 / 6.0);
        }

        var then = sensor.Latest;
        sensor.Set("Fault.TI102.Bad", 0);
        sensor.Set("Feed.Temperature", 273.15 + 350);
        await sensor.Run(minutes: 45);
        await using var tab = await chromium.NewTab();
        await tab.Open(sensor.Address);
        await tab.Switch("Events");
        var view = tab[".view.events"];
        await Expect(view.Locator("li")).ToContainTextAsync(["back within its limits", "TI102 (HTS.T2): bad quality"]);

        await view.GetByRole(AriaRole.Button, new() { Name = "HTS.Hotspot is high" }).ClickAsync();

        await Expect(view.Locator(".profiles .until")).ToContainTextAsync(then.Time.ToString("HH:mm:ss", CultureInfo.InvariantCulture));
        await Expect(view.Locator(".finding")).ToContainTextAsync(FormattableString.Invariant($"{then["HTS.Hotspot"] - 273.15:0.0} °C"));
        await Expect(view.Locator(".mark.failed")).ToContainTextAsync(["TI102"]);
        await Expect(view.Locator(".trends select").First).ToHaveValueAsync("HTS.Hotspot");
        await Expect(view.Locator(".moment")).ToHaveCountAsync(4);

        await view.GetByLabel("Kind of event").SelectOptionAsync("alarm");
        await Expect(view.Locator("li b")).ToHaveTextAsync(["Alarm", "Alarm"]);
        await view.GetByRole(AriaRole.Button, new() { Name = "Now" }).ClickAsync();
        await Expect(view.Locator(".profiles .until")).ToBeEmptyAsync();
    }

    [Fact]
    public async Task A_download_that_the_store_cannot_serve_fails_and_is_counted()
    {
        await using var sensor = await Sensor.Serve(Plants.OneBed);
        await sensor.Run(minutes: 1);
        using var client = new HttpClient { BaseAddress = sensor.Address };
        sensor.LoseStore();

        using var response = await client.GetAsync("page/history.csv?name=HTS.Hotspot&from=0&to=4e9", Cancellation);

        Assert.Equal(System.Net.HttpStatusCode.ServiceUnavailable, response.StatusCode);
        Assert.Contains("cannot be read", await response.Content.ReadAsStringAsync(Cancellation));
        Assert.Contains("reactors_store_read_faults_total{plant=\"one-bed\"} 1", await client.GetStringAsync("metrics", Cancellation));
    }
}
