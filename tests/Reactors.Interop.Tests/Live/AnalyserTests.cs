using System.Text.Json.Nodes;
using Reactors.Interop.Tests.Protocol;
using Reactors.Interop.Tests.Twin;

namespace Reactors.Interop.Tests.Live;

/// <summary>Flags, time tags and manual tags, over OPC UA.</summary>
public sealed class AnalyserTests(NodePeers peers) : IClassFixture<NodePeers>
{
    private const string CO = "HTS.Outlet.Dry.CO";

    private const string Measurements = $$"""
        [
          { "variable": "HTS.Outlet.Temperature", "tag": "TI110", "unit": "degC", "validWhen": { "tag": "InTest", "equals": false } },
          { "variable": "{{CO}}", "tag": "QL110", "unit": "%", "source": "manual" },
          { "variable": "{{CO}}", "tag": "QI110", "unit": "%", "noise": 0.02, "delay": "90 min", "timeTag": "QI110.Time" }
        ]
        """;

    private static double Now => TimeProvider.System.GetUtcNow().ToUnixTimeMilliseconds() / 1000.0;

    [Fact]
    public async Task An_instrument_in_test_is_no_fault_and_a_DateTime_dates_a_result()
    {
        var plant = await peers.PlantAsync(Site.Plant with
        {
            Tags = [.. Site.Plant.Tags, new("TI110"), new("InTest", "Boolean", 1), new("QI110", "Float", 3), new("QI110.Time", "DateTime")],
        });
        await plant.SetAsync("TI110", 0, "BadOutOfService");
        await plant.SetAsync("QI110.Time", Now + 3 * 3600, "Good");
        using var site = new Site(plant.Endpoint).Quick();
        site.File["measurements"] = JsonNode.Parse(Measurements);

        string report = (await site.Finish(1, "check")).Out;
        Assert.Matches("problem +QI110 .* the sampling time is 3 h in the future. Check that QI110.Time holds a DateTime in UTC", report);
        Assert.Matches("note +TI110 .* does not count now", report);
        Assert.Contains("1 problem.", report);

        await plant.SetAsync("QI110.Time", 0, "Good");
        await plant.SetAsync("QI110", 0, "Good");
        site.Start("run");
        var before = await site.AfterScans(10);
        Assert.True(before.IsSound, before.Json.ToString());

        double drawn = Math.Floor(Now) - 600;
        await plant.SetAsync("QI110", 100 * before[CO], "Good");
        await plant.SetAsync("QI110.Time", drawn, "Good");
        await Eventually.Holds(IsDated, "the result stands at its sampling time");

        async Task<bool> IsDated() =>
            JsonNode.Parse((await site.GetAsync("page/state")).Body)!["scan"]?["readings"]?["QI110"] is { } reading
            && Math.Abs((double?)reading["sampledAt"] - drawn ?? double.NaN) < 0.01
            && (string?)reading["health"] == "ok";
    }

    [Fact]
    public async Task The_twin_serves_every_tag_that_the_sensor_needs()
    {
        using var site = new Site("opc.tcp://127.0.0.1:0").Quick();
        site.File["measurements"] = JsonNode.Parse(Measurements);
        site.File["measurements"]![2]!["period"] = "2 h";
        using var twin = await TwinProcess.StartAsync(site.Folder, site.Folder.Write("twin.json", site.File.ToJsonString()));
        site.File["opcUa"]!["endpoint"] = twin.Url;

        string report = (await site.Finish(0, "check")).Out;

        Assert.Matches(@"ok +QI110 .* was drawn 9\d(\.\d)? min ago", report);
        Assert.DoesNotContain("does not count now", report);
    }
}
