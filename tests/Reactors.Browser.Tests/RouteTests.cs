using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Reactors.Browser.Tests.Rig;

namespace Reactors.Browser.Tests;

/// <summary>What the page is sent. These need no browser.</summary>
public sealed class RouteTests
{
    private static readonly long Start = Sensor.Start.ToUnixTimeSeconds();
    private static readonly string FirstHour = $"from={Start}&to={Start + 3600}";

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_trend_has_a_band_of_two_sigma_analyser_results_at_their_sampling_times_and_its_periods_of_doubt()
    {
        await using var sensor = await Sensor.Serve(Plants.OneBed);
        await sensor.Run(minutes: 22);
        using var client = new HttpClient { BaseAddress = sensor.Address };

        var trend = (await Get(client, $"page/trends?name=HTS.Outlet.Dry.CO&{FirstHour}"))["HTS.Outlet.Dry.CO"]!;

        var (estimate, sigma) = (100 * sensor.Latest["HTS.Outlet.Dry.CO"], 100 * sensor.Latest["HTS.Outlet.Dry.CO.Sigma"]);
        Assert.Equal(estimate, Numbers(trend["estimate"]!["y"])[^1], 1e-4);
        Assert.Equal(estimate - 2 * sigma, Numbers(trend["low"])[^1], 1e-4);
        Assert.Equal(estimate + 2 * sigma, Numbers(trend["high"])[^1], 1e-4);

        // A result appears every 5 min, and its gas was drawn 4 min before.
        Assert.Equal([600 - 240, 900 - 240, 1200 - 240], Numbers(trend["samples"]!["x"]).Select(time => time - Start).TakeLast(3));

        var warmUp = Assert.Single(trend["doubts"]!.AsArray())!;
        Assert.Equal(Start + 10, (double)warmUp["from"]!, tolerance: 10);
        Assert.Equal(Start + 1200, (double)warmUp["to"]!, tolerance: 70);

        var state = await Get(client, "page/state");
        Assert.InRange((double)state["scan"]!["readings"]!["AI110"]!["residual"]!, -0.3, 0.3);
    }

    [Fact]
    public async Task Values_and_limits_are_in_the_units_of_the_plants_own_tags()
    {
        await using var sensor = await Sensor.Serve(Plants.OneBed.Replacing("\"unit\": \"degC\"", "\"unit\": \"degF\""));
        await sensor.Run(minutes: 0.5);
        using var client = new HttpClient { BaseAddress = sensor.Address };

        var variables = (await Get(client, "page/plant"))["variables"]!;
        var values = (await Get(client, "page/state"))["scan"]!["values"]!;

        Assert.Equal("°F", (string?)variables["HTS.Hotspot"]!["unit"]);
        Assert.Equal(815, (double)variables["HTS.Hotspot"]!["high"]!, 1e-6);
        Assert.Equal(1.8 * sensor.Latest["HTS.Hotspot"] - 459.67, (double)values["HTS.Hotspot"]!["value"]!, 1e-6);
        Assert.Equal(1.8 * sensor.Latest["HTS.Hotspot.Sigma"], (double)values["HTS.Hotspot"]!["sigma"]!, 1e-6);
        Assert.Equal(1.8 * sensor.Latest["HTS.DewPointMargin"], (double)values["HTS.DewPointMargin"]!["value"]!, 1e-6);
        Assert.Equal("t/h", (string?)variables["Feed.SteamFlow"]!["unit"]);
        Assert.Equal(38, (double)values["Feed.SteamFlow"]!["value"]!, 0.5);
    }

    [Fact]
    public async Task A_download_holds_every_scan_and_no_formula()
    {
        await using var sensor = await Sensor.Serve(Plants.OneBed.Replacing("TI101", "=SUM(1,2)"));
        sensor.Set("Fault.=SUM(1,2).Bad", 1);
        await sensor.Run(minutes: 2);
        using var client = new HttpClient { BaseAddress = sensor.Address };

        string[] lines = (await client.GetStringAsync($"page/history.csv?name=HTS.T1&{FirstHour}", Cancellation)).TrimEnd().Split('\n');

        Assert.Equal("time,HTS.T1 [degC],HTS.T1.Sigma [K],\"'=SUM(1,2).Reading [degC]\",Status", lines[0]);
        Assert.Equal(12, lines.Length - 1);
        Assert.All(lines[1..], line => Assert.Matches(@"^2026-03-02T06:0\d:\d0Z,3\d\d\.\d+,[\d.]+,,2$", line));
    }

    [Fact]
    public async Task The_sensor_takes_no_write_explains_a_bad_query_and_forbids_other_sources()
    {
        await using var sensor = await Sensor.Serve(Plants.NoInstruments);
        await sensor.Run(minutes: 0.5);
        using var client = new HttpClient { BaseAddress = sensor.Address };

        using var write = await client.PostAsJsonAsync("page/twin", new Dictionary<string, double> { ["Feed.Flow"] = 0 }, Cancellation);
        Assert.Equal(HttpStatusCode.NotFound, write.StatusCode);

        using var page = await client.GetAsync("", Cancellation);
        string policy = page.Headers.GetValues("Content-Security-Policy").Single();
        Assert.StartsWith("default-src 'none'; script-src 'self';", policy);
        Assert.DoesNotContain("unsafe", policy);

        (string Query, string Message)[] mistakes =
        [
            ($"name=Bed.Hotspt&{FirstHour}", "the nearest is Bed.Hotspot"),
            (FirstHour, "Give from 1 to 64 variables"),
            ("name=Bed.Hotspot&from=yesterday&to=1", "from is \"yesterday\"; give Unix seconds"),
            ("name=Bed.Hotspot&from=0&to=1e300", "to is \"1e300\""),
            ("name=Bed.Hotspot&from=2&to=1", "from must be earlier than to"),
        ];
        foreach (var (query, message) in mistakes)
        {
            using var response = await client.GetAsync($"page/trends?{query}", Cancellation);
            Assert.Equal(HttpStatusCode.BadRequest, response.StatusCode);
            Assert.Contains(message, await response.Content.ReadAsStringAsync(Cancellation));
        }
    }

    private static async Task<JsonNode> Get(HttpClient client, string path) =>
        (await client.GetFromJsonAsync<JsonNode>(path, Cancellation))!;

    private static double[] Numbers(JsonNode? array) => [.. array!.AsArray().Select(number => (double)number!)];
}
