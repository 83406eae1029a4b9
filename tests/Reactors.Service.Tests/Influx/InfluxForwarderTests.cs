using System.Globalization;
using Microsoft.Extensions.Logging.Abstractions;
using Reactors.Plant.Description;
using Reactors.Service.Influx;
using Reactors.Service.Tests.Store;
using static Reactors.Service.Tests.Store.StoreRig;

namespace Reactors.Service.Tests.Influx;

public class InfluxForwarderTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task Scans_and_profiles_arrive_exactly_in_a_database_that_is_made_for_them()
    {
        using var influx = await InfluxServer.StartAsync();
        const string Database = "shift \"A\"&B";
        using var rig = new StoreRig(plant => plant with { Name = "Werk Süd, a=b\\", Influx = new(influx.Url, 1, Database) });
        var variables = Table("HTS.T 1,a=b", "Missing", "Tiny", "Heartbeat");
        var first = Scan(1) with { Variables = variables, Values = [Hotspot(1), double.NaN, 1.5e-300, 1] };
        rig.Store.Append([first with { Profiles = [Profile("HT S")] }]);
        rig.Store.Append(
            [Scan(2) with { Variables = variables, Values = [double.NaN, double.PositiveInfinity, double.NaN, double.NaN] }]);

        CultureInfo.CurrentCulture = new("") { NumberFormat = { NumberDecimalSeparator = "," } };
        await Flush(rig);

        var row = Assert.Single(await influx.QueryAsync("SELECT * FROM reactor", Database));
        Assert.Equal(["HTS.T 1,a=b", "Heartbeat", "Tiny", "plant", "time"], row.Keys.Order(StringComparer.Ordinal));
        Assert.Equal(At(1).ToUnixTimeMilliseconds(), row["time"].GetInt64());
        Assert.Equal(
            (Hotspot(1), 1.5e-300, "Werk Süd, a=b_"),
            (row["HTS.T 1,a=b"].GetDouble(), row["Tiny"].GetDouble(), row["plant"].GetString()));
        Assert.All(
            await influx.QueryAsync("SHOW FIELD KEYS", Database), field => Assert.Equal("float", field["fieldType"].GetString()));
        var strip = Assert.Single(await influx.QueryAsync("SELECT * FROM profile WHERE unit = 'HT S' AND strip = '2'", Database));
        Assert.Equal(
            (1.5, 680.5, 0.0625), (strip["Depth"].GetDouble(), strip["Temperature"].GetDouble(), strip["CO"].GetDouble()));
        Assert.Equal(0, rig.Store.Health.QueueDepth);
    }

    [Fact]
    public async Task An_outage_and_a_restart_lose_nothing()
    {
        using var influx = await InfluxServer.StartAsync();
        using var rig = new StoreRig(plant => plant with { Influx = new(influx.Url, 1, "reactors") });
        rig.Store.Append(Scans(0, 10));
        await Flush(rig);
        influx.Stop();
        rig.Store.Append(Scans(10, 500));
        rig.Restart();
        Assert.Equal(500, rig.Store.Health.QueueDepth);

        using var forwarder = Forwarder(rig);
        using var stop = new CancellationTokenSource();
        var running = forwarder.RunAsync(stop.Token);
        await Eventually.Holds(() => forwarder.Problem?.Contains("cannot be reached") == true, "the outage is noticed");
        await influx.RestartAsync();
        await Eventually.Holds(() => rig.Store.Health.QueueDepth == 0, "the queue is empty");
        await stop.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => running);

        Assert.Null(forwarder.Problem);
        Assert.Equal(Enumerable.Range(0, 510), await Heartbeats(influx));
    }

    [Fact]
    public async Task A_rejected_batch_is_counted_and_does_not_block_the_queue()
    {
        using var influx = await InfluxServer.StartAsync();
        await influx.QueryAsync("CREATE DATABASE reactors");
        await influx.WriteAsync("reactors", $"reactor,plant=other Odd=1i {At(0).ToUnixTimeMilliseconds()}");
        using var rig = new StoreRig(plant => plant with { Influx = new(influx.Url, 1, "reactors") });
        var odd = Table("Odd", "Heartbeat");
        rig.Store.Append(Scans(0, 300).Select((scan, n) => n is 1 or 2 ? scan with { Variables = odd } : scan));

        using var forwarder = await Flush(rig);

        Assert.Equal(2, forwarder.RejectedPoints);
        Assert.Equal(Enumerable.Range(0, 300).Except([1, 2]), await Heartbeats(influx));
    }

    [Fact]
    public async Task Points_beyond_the_retention_policy_are_skipped_but_a_missing_policy_is_waited_for()
    {
        using var influx = await InfluxServer.StartAsync();
        using var rig = new StoreRig(
            plant => plant with { Influx = new(influx.Url, 1, "reactors") { RetentionPolicy = "hour" } });
        rig.Store.Append([Scan(0) with { Time = At(0).AddYears(-20) }]);

        Assert.Contains("influx.retentionPolicy", (await Flush(rig)).Problem);
        Assert.Equal(1, rig.Store.Health.QueueDepth);

        await influx.QueryAsync("CREATE RETENTION POLICY hour ON reactors DURATION 1h REPLICATION 1");
        Assert.Equal(1, (await Flush(rig)).RejectedPoints);
        Assert.Equal(0, rig.Store.Health.QueueDepth);
    }

    [Fact]
    public async Task Batches_shrink_to_what_the_server_takes()
    {
        using var influx = await InfluxServer.StartAsync(maxBodySize: 3000);
        using var rig = new StoreRig(plant => plant with { Influx = new(influx.Url, 1, "reactors") });
        rig.Store.Append(Scans(0, 200));

        await Flush(rig);

        Assert.Equal(Enumerable.Range(0, 200), await Heartbeats(influx));
    }

    [Fact]
    public async Task A_wrong_login_or_a_missing_database_keeps_the_scans_and_names_the_mend()
    {
        using var influx = await InfluxServer.StartAsync(requireLogin: true);
        await influx.QueryAsync("CREATE USER sensor WITH PASSWORD 'pä:ss'");
        string password = "wrong secret";
        using var rig = new StoreRig(plant => plant with
        {
            Influx = new(influx.Url, 1, "reactors") { User = "sensor", Password = new(() => password) },
        });
        rig.Store.Append(Scans(0, 3));

        string? problem = (await Flush(rig)).Problem;
        Assert.Contains("influx.password", problem);
        Assert.DoesNotContain(password, problem);

        password = "pä:ss";
        Assert.Contains("has no database", (await Flush(rig)).Problem);

        await influx.QueryAsync("CREATE DATABASE reactors; GRANT WRITE ON reactors TO sensor");
        using var byToken = Writer(new(influx.Url, 1, "reactors") { Token = new(() => "admin:admin secret") });
        Assert.Null((await byToken.ProbeAsync(Cancellation)).Problem);
        Assert.Null((await Flush(rig)).Problem);
        Assert.Equal([0, 1, 2], await Heartbeats(influx));
    }

    [Fact]
    public async Task The_wrong_version_is_named()
    {
        using var influx = await InfluxServer.StartAsync();
        using var writer = Writer(new(influx.Url, 2, "reactors"));

        Assert.Contains("influx.version", (await writer.ProbeAsync(Cancellation)).Problem);
    }

    [Fact]
    public async Task The_second_write_API_takes_the_same_scans()
    {
        using var server = await InfluxV2Server.StartAsync();
        var settings = new InfluxSettings(server.Url, 2, "reactors") { Org = "works", Token = new(() => "token") };
        using var rig = new StoreRig(plant => plant with { Influx = settings });
        rig.Store.Append(Scans(0, 300));

        Assert.Null((await Flush(rig)).Problem);

        List<(long Time, double Value)> points = [];
        await Eventually.Holds(
            async () => (points = await server.ReadAsync("reactor", "HTS.Hotspot", "test")).Count == 300, "all points show");
        Assert.All(points, (point, n) =>
        {
            Assert.Equal(At(n).ToUnixTimeMilliseconds(), point.Time);
            Assert.Equal(Hotspot(n), point.Value, 1e-8);
        });
    }

    private static InfluxWriter Writer(InfluxSettings settings) =>
        new(new() { Name = "test", Train = null!, DataDirectory = "", Influx = settings }, TimeProvider.System);

    private static InfluxForwarder Forwarder(StoreRig rig) =>
        new(rig.Plant, rig.Store, rig.Journal, TimeProvider.System, NullLogger<InfluxForwarder>.Instance);

    private static async Task<InfluxForwarder> Flush(StoreRig rig)
    {
        using var forwarder = Forwarder(rig);
        await forwarder.FlushAsync(Cancellation);
        return forwarder;
    }

    private static async Task<IEnumerable<int>> Heartbeats(InfluxServer influx) =>
        (await influx.QueryAsync("SELECT Heartbeat FROM reactor WHERE plant = 'test'", "reactors"))
            .Select(row => row["Heartbeat"].GetInt32());
}
