using System.Globalization;
using System.Net;
using System.Net.Http.Json;
using Reactors.Browser.Tests.Rig;
using Reactors.Plant.Scanning;
using static Microsoft.Playwright.Assertions;

namespace Reactors.Browser.Tests;

public sealed class LaboratoryTests(Chromium chromium)
{
    private const string CO = "Bed.Outlet.Dry.CO";

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_result_that_is_typed_two_hours_late_corrects_the_estimate_and_a_typing_error_is_withdrawn()
    {
        // The catalyst is weaker than the sensor was told, and the feed changes after the sample is drawn.
        await using var sensor = await Sensor.Serve(Plants.Laboratory);
        await using var tab = await chromium.NewTab();
        sensor.Set("Bed.ActivityFactor", 0.8);
        await sensor.Run(minutes: 40);
        double drawn = 100 * sensor.Truth(CO);
        sensor.Set("Feed.Temperature", 273.15 + 358);
        await sensor.Run(minutes: 120);
        double truth = 100 * sensor.Truth(CO), unaided = 100 * sensor.Latest[CO], error = Math.Abs(unaided - truth);
        Assert.True(error > 0.5 && Math.Abs(drawn - truth) > 0.5, $"The case is too easy: {drawn}, {truth} and {unaided} %.");
        await tab.Open(sensor.Address);
        await tab.Switch("Laboratory");
        await Expect(tab[".entry option"]).ToHaveTextAsync("QL110 · CO by the laboratory");

        await Enter(tab, 100 * drawn);
        await Expect(tab[".entry .refusal"]).ToContainTextAsync("is out of range");

        await Enter(tab, drawn + 2);
        await Expect(tab.Button("Withdraw QL110")).ToBeVisibleAsync();
        await sensor.Run(minutes: 2);
        Assert.True(100 * sensor.Latest[CO] > truth + 0.3, "The typing error was not used, so withdrawing it shows nothing.");
        await tab.Button("Withdraw QL110").ClickAsync();
        await Expect(tab["tr.withdrawn"]).ToContainTextAsync("withdrawn 2 Mar 08:42");
        await sensor.Run(minutes: 2);
        Assert.Equal(unaided, 100 * sensor.Latest[CO], 0.1 * error);

        await Enter(tab, drawn);
        await Expect(tab.Button("Withdraw QL110")).ToBeVisibleAsync();
        await sensor.Run(minutes: 2);
        await tab.Switch("Operator");
        await tab.Shows(CO, truth, tolerance: 0.2 * error);
        Assert.Equal(Status.Normal, sensor.Latest.Status);
        await tab.Switch("Engineer");
        await Expect(tab["tr[data-tag=QL110]"]).ToContainTextAsync("CO by the laboratory");
        await Expect(tab["tr[data-tag=QL110] .health"]).ToHaveTextAsync("okdrawn 2 Mar 06:40");
    }

    [Fact]
    public async Task The_form_takes_only_JSON_from_its_own_page_and_only_where_there_is_a_manual_tag()
    {
        await using var sensor = await Sensor.Serve(Plants.Laboratory);
        await using var without = await Sensor.Serve(Plants.NoInstruments);
        await Task.WhenAll(sensor.Run(minutes: 0.5), without.Run(minutes: 0.5));
        using var client = new HttpClient { BaseAddress = sensor.Address };
        var result = new { tag = "QL110", value = 3, sampledAt = Sensor.Start.ToUnixTimeSeconds() };

        Assert.Equal(HttpStatusCode.NotFound, await Post(JsonContent.Create(result), without.Address));
        Assert.Equal(HttpStatusCode.UnsupportedMediaType, await Post(new StringContent("tag=QL110&value=3")));
        Assert.Equal(HttpStatusCode.BadRequest, await Post(JsonContent.Create(new { result.tag, result.value })));
        Assert.Equal(HttpStatusCode.BadRequest, await Post(JsonContent.Create(new { result.tag, value = "high", result.sampledAt })));
        Assert.Equal(HttpStatusCode.BadRequest, await Post(JsonContent.Create(new { result.tag, result.value, sampledAt = 1e300 })));
        client.DefaultRequestHeaders.Add("Sec-Fetch-Site", "cross-site");
        Assert.Equal(HttpStatusCode.Forbidden, await Post(JsonContent.Create(result)));
        Assert.Contains("\"entries\":[]", await client.GetStringAsync("page/state", Cancellation));

        async Task<HttpStatusCode> Post(HttpContent body, Uri? server = null)
        {
            using var response = await client.PostAsync(new Uri(server ?? sensor.Address, "page/laboratory"), body, Cancellation);
            return response.StatusCode;
        }
    }

    private static async Task Enter(Tab tab, double percent)
    {
        await tab[".entry input[type=number]"].FillAsync(percent.ToString("0.00", CultureInfo.InvariantCulture));
        await tab.Page.GetByLabel("Time of sampling").FillAsync("06:40");
        await tab.Button("Enter").ClickAsync();
    }
}
