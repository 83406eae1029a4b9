using System.Globalization;
using Reactors.Interop.Tests.Protocol;
using Reactors.Testing.NodeOpcUa;

namespace Reactors.Interop.Tests.Twin;

[Collection<WithNodePeers>]
public sealed class TwinTests(NodePeers peers) : IDisposable
{
    private static readonly string Live = Repository.Case("live.json");

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task A_client_browses_subscribes_and_writes_in_real_time()
    {
        var client = peers.Client;
        using var twin = await TwinProcess.StartAsync(scratch, Live);
        await using var session = await client.ConnectAsync(twin.Url);

        string node = "i=85";
        foreach (string name in "HTS.Outlet.Dry.CO".Split('.'))
        {
            node = (await session.BrowseAsync(node)).Single(child => child.Name == name).Node;
        }

        var properties = (await session.BrowseAsync(Tag("TI100"))).ToDictionary(child => child.Name, child => child.Node);
        var unit = (await session.ReadAsync(properties["EngineeringUnits"])).Value;
        Assert.Equal("degC", unit.GetProperty("displayName").GetProperty("text").GetString());
        Assert.Equal(300, (await session.ReadAsync(properties["EURange"])).Value.GetProperty("low").GetDouble(), 1e-9);
        Assert.Equal(100 * await Number(session, Own("Feed.CO")), await Number(session, "nsu=urn:example:plant;i=7001"), 1e-12);
        var controls = await session.ReadAsync([Own("Simulation.Time"), Own("Simulation.Speed"), Own("Simulation.Advance")]);
        Assert.All(controls, control => Assert.Equal("Double", control.Type));

        await session.SubscribeAsync(node);
        double before = await Number(session, Own("HTS.Outlet.Dry.CO"));
        Assert.Equal("Good", await session.WriteAsync(Tag("FI101"), 60, "Float"));
        Assert.Equal(60e3 / 3600 / 0.018015, await Number(session, Own("Feed.SteamFlow")), 0.1);
        await Eventually.Holds(
            async () => await session.ChangesAsync(node) is [.., var last] && last.Number < 0.95 * before, "the steam takes CO away");

        Assert.Equal(["Good", "Good"], await session.WriteAsync([new(Own("Fault.TI100.Bad"), 1), new(Tag("UY123"), 41)]));
        Assert.Equal(("BadSensorFailure", 41), ((await session.ReadAsync(Tag("TI100"))).Status, await Number(session, Tag("UY123"))));
    }

    [Fact]
    public async Task A_write_that_is_out_of_range_or_read_only_is_bad_and_changes_nothing()
    {
        var client = peers.Client;
        string snapshot = scratch.PathOf("state");
        using var twin = await TwinProcess.StartAsync(
            scratch, Live, "--speed", "0", "--snapshot", snapshot, "--set", "inputs[0].range=[0, 500]");
        await using var session = await client.ConnectAsync(twin.Url);
        Assert.Equal("Good", await session.WriteAsync(Own("Simulation.Snapshot"), 1));
        string before = await File.ReadAllTextAsync(snapshot, TestContext.Current.CancellationToken);

        string[] outOfRange = await session.WriteAsync(
        [
            new(Own("Feed.Temperature"), 5), new(Own("Feed.Flow"), -1), new(Own("Feed.CO"), 0.9),
            new(Tag("PI100"), -5), new(Tag("TI100"), 501),
            new(Own("Simulation.Speed"), -1), new(Own("Simulation.Advance"), -1),
        ]);
        string[] readOnly = await session.WriteAsync([new(Own("HTS.Hotspot"), 700), new(Own("Simulation.Time"), 9), new(Own("Status"), 1)]);

        Assert.All(outOfRange, status => Assert.Equal("BadOutOfRange", status));
        Assert.All(readOnly, status => Assert.Equal("BadNotWritable", status));
        File.Delete(snapshot);
        await twin.StopAsync();
        Assert.Equal(before, await File.ReadAllTextAsync(snapshot, TestContext.Current.CancellationToken));
    }

    [Fact]
    public async Task A_subscriber_gets_every_step_at_its_simulated_time_and_a_refused_request_takes_none()
    {
        const int Steps = 80;
        var epoch = new DateTimeOffset(2030, 1, 1, 0, 0, 0, TimeSpan.Zero);
        using var twin = await TwinProcess.StartAsync(
            scratch, Live, "--speed", "0", "--epoch", "2030-01-01",
            "--set", """limits=[{ "variable": "Feed.Temperature", "high": "640 K", "delay": "5 s" }]""",
            "--scenario", scratch.Write("spike.json", """
                { "version": 1, "events": [
                  { "at": "100 s", "set": { "Feed.Temperature": "645 K" } }, { "at": "120 s", "set": { "Feed.Temperature": "630 K" } }] }
                """));
        await using var session = await peers.Client.ConnectAsync(twin.Url);
        var (time, alarm) = ($"ns={await twin.NamespaceIndexAsync()};s=Simulation.Time", Own("Feed.Temperature.Alarm"));
        NodeSetting advance = new(Own("Simulation.Advance"), 1);
        await session.SubscribeAsync(time, alarm);

        Assert.Equal(["BadNotWritable", "BadInvalidState"], await session.WriteAsync([new(Own("HTS.Hotspot"), 700), advance]));
        Assert.Equal(["BadInvalidState", "BadTypeMismatch"], await session.WriteAsync([advance, new(Own("Feed.Flow"), 1, "Boolean")]));
        for (int step = 0; step < Steps; step += 2)
        {
            Assert.Equal(["Good", "Good"], await session.WriteAsync([advance, advance]));
        }

        Assert.Equal(["Good", "Good"], await session.WriteAsync([advance with { Value = 60 }, new(Own("Simulation.Reset"), 1, "Boolean")]));
        await Eventually.Holds(async () => await session.ChangesAsync(time) is [_, .., { Number: 0 }], "the reset is reported");

        var times = await session.ChangesAsync(time);
        Assert.Equal([.. Enumerable.Range(0, Steps + 1), 106, 121, 140, 0], times.Select(value => (int)value.Number));
        Assert.All(times, value => Assert.Equal(epoch.AddSeconds(value.Number), value.SourceTimestamp));
        Assert.Equal(
            [(0, epoch), (2, epoch.AddSeconds(106)), (0, epoch.AddSeconds(121))],
            (await session.ChangesAsync(alarm)).Select(value => ((int)value.Number, value.SourceTimestamp!.Value)));
    }

    [Fact]
    public async Task Lockstep_is_simulate_bit_for_bit_on_every_run_and_across_a_restart()
    {
        var client = peers.Client;
        (double Time, double Temperature)[] rows = [(0, 626.15), (30, 640), (42.5, 633), (100, 633), (160, 620), (200, 620)];
        string inputs = scratch.Write(
            "in.csv",
            "time [s],Feed.Temperature [K]\n"
            + string.Concat(rows.Select(row => FormattableString.Invariant($"{row.Time},{row.Temperature}\n"))));
        string[] common =
        [
            "--step", "0.5 s",
            "--set", """twin={ "noise": true, "actuators": [{ "variable": "Feed.SteamFlow", "lag": "9 s" }] }""",
            "--set", "inputs[0].noise=0.3",
            "--scenario", scratch.Write(
                "story.json",
                """{ "version": 1, "events": [{ "at": "65 s", "change": { "Feed.SteamFlow": "9 t/h" }, "ramp": "1 min" }] }"""),
        ];
        string[] names = ["HTS.Hotspot", "HTS.Outlet.Dry.CO", "Feed.Temperature", "TI100.Reading"];
        using var simulate = ReactorsProcess.Start(
            ["simulate", Live, "--inputs", inputs, "--out", scratch.PathOf("out.csv"),
                "--variables", string.Join(',', names), "--snapshot", scratch.PathOf("batch"), .. common]);

        var shown = await DriveAsync(rows, "--snapshot", scratch.PathOf("whole"));
        var first = await DriveAsync(rows[..4], "--snapshot", scratch.PathOf("parts"));
        var second = await DriveAsync(rows[3..], "--snapshot", scratch.PathOf("parts"), "--restore", scratch.PathOf("parts"));

        Assert.Equal(0, await simulate.WaitForExit());
        var expected = File.ReadLines(scratch.PathOf("out.csv")).Skip(2)
            .SelectMany(line => line.Split(','))
            .Select(cell => double.Parse(cell, CultureInfo.InvariantCulture));
        Assert.Equal(expected, shown, (written, read) => Math.Abs(written - read) <= 1e-11 * Math.Abs(read));
        Assert.Equal(shown, first.Concat(second));
        Assert.Equal(File.ReadLines(scratch.PathOf("batch")), File.ReadLines(scratch.PathOf("whole")));
        Assert.Equal(File.ReadLines(scratch.PathOf("batch")), File.ReadLines(scratch.PathOf("parts")));

        async Task<List<double>> DriveAsync((double Time, double Temperature)[] part, params string[] options)
        {
            using var twin = await TwinProcess.StartAsync(scratch, Live, ["--speed", "0", .. common, .. options]);
            List<double> values = [];
            await using (var session = await client.ConnectAsync(twin.Url))
            {
                foreach (var (row, next) in part.Zip(part.Skip(1)))
                {
                    Assert.Equal(["Good", "Good"], await session.WriteAsync(
                        [new(Own("Feed.Temperature"), row.Temperature), new(Own("Simulation.Advance"), next.Time - row.Time)]));
                    values.AddRange((await session.ReadAsync(names.Prepend("Simulation.Time").Select(Own))).Select(value => value.Number));
                }
            }

            await twin.StopAsync();
            return values;
        }
    }

    [Fact]
    public async Task Run_follows_a_fast_twin_of_the_same_file_by_its_clock_tag()
    {
        var client = peers.Client;
        string plant = scratch.Write("plant.json", (await File.ReadAllTextAsync(Live, TestContext.Current.CancellationToken)).Replace(
            "\"scan\": \"1 s\",", "\"scan\": \"0.1 s\", \"clock\": { \"tag\": \"Clock\", \"unit\": \"min\" },", StringComparison.Ordinal));
        using var twin = await TwinProcess.StartAsync(scratch, plant, "--speed", "0");
        using var run = ReactorsProcess.Start(
            "run", plant, "--set", $"opcUa.endpoint={twin.Url}", "--set", "influx=null", "--set", "web.url=http://127.0.0.1:0");
        await using var session = await client.ConnectAsync(twin.Url);
        await ScansAsync();
        double before = await Number(session, Tag("TY121"));

        // Minutes of the bed's slow answer pass in a second or two, and the twin then stands still.
        Assert.Equal("Good", await session.WriteAsync(Tag("TI100"), 385));
        await ScansAsync();
        Assert.Equal("Good", await session.WriteAsync(Own("Simulation.Speed"), 500));
        await Eventually.Holds(async () => await Number(session, Own("HTS.Hotspot")) > before + 273.15 + 10, "the twin's bed warms");
        Assert.Equal("Good", await session.WriteAsync(Own("Simulation.Speed"), 0));
        await ScansAsync();

        Assert.Equal(await Number(session, Own("HTS.Hotspot")) - 273.15, await Number(session, Tag("TY121")), 0.3);
        Assert.Equal(0, await Number(session, Tag("UY122")));

        async Task ScansAsync()
        {
            Assert.Equal("Good", await session.WriteAsync(Tag("UY123"), -1));
            await Eventually.Holds(async () => await Number(session, Tag("UY123")) >= 0, "the sensor writes its heartbeat");
            double heartbeat = await Number(session, Tag("UY123"));
            await Eventually.Holds(async () => await Number(session, Tag("UY123")) > heartbeat + 3, "the sensor scans");
        }
    }

    private static string Own(string variable) => $"nsu=urn:reactors:live;s={variable}";

    private static string Tag(string name) => $"nsu=urn:example:plant;s={name}";

    private static async Task<double> Number(NodeSession session, string node) => (await session.ReadAsync(node)).Number;
}
