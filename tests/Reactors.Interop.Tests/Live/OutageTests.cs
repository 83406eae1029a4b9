using System.Globalization;
using System.Net;
using System.Runtime.InteropServices;
using Reactors.Interop.Tests.Protocol;
using Reactors.Plant.Events;
using Reactors.Service.Store;

namespace Reactors.Interop.Tests.Live;

/// <summary><c>reactors run</c> through faults of the network, the plant, the process and the disk.</summary>
public sealed class OutageTests(NodePeers peers) : IClassFixture<NodePeers>
{
    [Fact]
    public async Task Status_turns_bad_and_predictions_return_through_every_fault_of_the_link_with_no_session_leaked()
    {
        var timeout = TimeSpan.FromSeconds(1.5);
        var plant = await peers.PlantAsync(Site.Plant);
        await using var proxy = new FaultProxy(plant.Port);
        using var site = new Site(proxy.Endpoint).Quick("0.5 s");
        site.File["opcUa"]!["timeout"] = "1.5 s";
        var service = site.Start("run");
        await site.Predicts();

        await Survives("a cut", () => Do(proxy.Cut), () => Do(proxy.Restore));
        await Survives("a silence", () => Do(proxy.Silence), () => Do(proxy.Restore));
        await Survives("a delay", () => Do(() => proxy.Delay = timeout), () => Do(proxy.Restore));
        await Survives(
            "a restart", plant.StopAsync, () => plant.RestartAsync(Site.Plant with { NamespacesBefore = ["urn:a", "urn:b"] }));

        Assert.True(await site.MetricAsync("reactors_opcua_reconnections_total") >= 4);
        Assert.Equal(0, await service.Terminate());
        Assert.Equal(0, (await plant.SessionsAsync()).Open);

        async Task Survives(string fault, Func<Task> begin, Func<Task> end)
        {
            await begin();
            var begun = TimeProvider.System.GetUtcNow();
            await site.ScanWhere(scan => scan.Status == 3, $"{fault} shows");
            await end();
            var ended = TimeProvider.System.GetUtcNow();
            var sound = await site.ScanWhere(scan => scan.IsSound && scan.Time > ended, $"it is back after {fault}");
            await Eventually.Holds(
                async () => await plant.GetAsync(Site.HeartbeatTag) >= sound.Heartbeat, "the plant has that scan");

            // Only a read that was already answered may still pass for good.
            var since = Stored(site).Where(scan => scan.Time > begun.ToUnixTimeMilliseconds());
            Assert.InRange(since.TakeWhile(scan => scan["Status"] != 3).Count(), 0, 1);
            Assert.Equal(1, (await plant.SessionsAsync()).Open);
        }
    }

    /// <summary>In each round InfluxDB is down or a bad reply comes in its place, and there is a kill for every two.</summary>
    [Fact]
    public async Task Every_published_scan_is_in_InfluxDB_once_after_rounds_of_kills_outages_and_bad_replies()
    {
        int rounds = int.Parse(Environment.GetEnvironmentVariable("OUTAGE_ROUNDS") ?? "42", CultureInfo.InvariantCulture);
        var random = new Random(rounds);
        using var influx = await InfluxServer.StartAsync();
        await using var gateway = new InfluxGateway(influx.Url);
        var plant = await peers.PlantAsync(Site.Plant);
        using var site = new Site(plant.Endpoint, gateway.Url).Quick("0.025 s");
        site.File.Remove("web");
        var service = site.Start("run");
        for (int round = 1; round <= rounds; round++)
        {
            await Disturb(isOutage: random.Next(10) == 0, GatewayReply.Bad[random.Next(GatewayReply.Bad.Count)].Reply);
            if (round % 3 == 0)
            {
                await KillWithin(milliseconds: 400);
            }

            // This one falls into the start, when the store is recovered and the checkpoint is read.
            if (round % 6 == 0)
            {
                await KillWithin(milliseconds: 900);
            }
        }

        await service.WaitForLine("Status 0");
        long[] Times() => [.. Stored(site).Select(scan => scan.Time)];
        int count = Times().Length;
        await Eventually.Holds(
            async () => (await influx.QueryAsync("SELECT Status FROM reactor", "reactors")).Count >= count, "all arrive");
        Assert.Equal(0, await service.Terminate());

        var points = await influx.QueryAsync("SELECT Heartbeat FROM reactor", "reactors");
        double[] archived = [.. points.Select(point => point["Heartbeat"].GetDouble())];
        double[] published = await plant.WritesAsync(Site.HeartbeatTag);
        Assert.Equal(Enumerable.Range(1, archived.Length).Select(n => (double)n), archived);
        Assert.Equal(Times(), points.Select(point => point["time"].GetInt64()));
        Assert.Equal(published.Distinct().Order(), published);
        Assert.Empty(published.Except(archived));

        using var reader = Reader(site);
        var events = reader.Events(DateTimeOffset.MinValue, DateTimeOffset.MaxValue);
        var archivedEvents = await influx.QueryAsync("SELECT text FROM event", "reactors");
        Assert.Equal(events.Select(each => each.Text).Order(), archivedEvents.Select(point => point["text"].GetString()).Order());
        Assert.Contains(events, each => each.Kind == EventKind.Start && each.Text.Contains("on live.json (SHA-256 "));
        Assert.Contains(events, each => each.Kind == EventKind.Link && each.Text.StartsWith("Connected to", StringComparison.Ordinal));
        TestContext.Current.TestOutputHelper!.WriteLine($"{rounds} rounds: {archived.Length} scans and {events.Count} events.");

        async Task Disturb(bool isOutage, GatewayReply reply)
        {
            await (isOutage ? Do(influx.Stop) : Task.CompletedTask);

            // One request goes through first, so that the pause before each new attempt stays short.
            int faulty = gateway.Requests + 1;
            gateway.Answer = _ => gateway.Requests == faulty && !isOutage ? reply : null;
            await Eventually.Holds(() => gateway.Requests > faulty || service.HasExited, "it meets the fault");
            await (isOutage ? influx.RestartAsync() : Task.CompletedTask);
            Assert.False(service.HasExited, service.Error);
        }

        async Task KillWithin(int milliseconds)
        {
            await Task.Delay(random.Next(milliseconds), TestContext.Current.CancellationToken);
            Assert.False(service.HasExited, service.Error);
            service.Kill();
            service = site.Start("run");
        }
    }

    [Fact]
    public async Task A_damaged_store_a_second_service_and_a_disk_that_takes_no_more_do_not_stop_the_predictions()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only Linux can limit the files of a running process.");
        using var influx = await InfluxServer.StartAsync();
        var plant = await peers.PlantAsync(Site.Plant);
        using var site = new Site(plant.Endpoint, influx.Url).Quick();
        byte[] rubbish = [.. Enumerable.Range(0, 20_000).Select(n => (byte)(n * 31))];
        Directory.CreateDirectory(site.DataDirectory);
        File.WriteAllBytes(Path.Combine(site.DataDirectory, HistoryStore.FileName), rubbish);
        var service = site.Start("run");
        await site.Predicts();
        Assert.Equal(rubbish, File.ReadAllBytes(Directory.GetFiles(site.DataDirectory, "history-damaged-*.db").Single()));

        using (var second = ReactorsProcess.Start("run", site.Folder.PathOf("live.json")))
        {
            Assert.Equal(1, await second.WaitForExit());
            Assert.Contains("in use by another service", second.Error);
        }

        LimitFiles(service, bytes: 0);
        await service.WaitForLine("The history cannot be written");
        var during = await site.AfterScans(5);
        await Eventually.Holds(
            async () => await plant.GetAsync(Site.HeartbeatTag) >= during.Heartbeat, "the plant has that scan");
        string query = FormattableString.Invariant($"SELECT Status FROM reactor WHERE Heartbeat = {during.Heartbeat}");
        await Eventually.Holds(async () => (await influx.QueryAsync(query, "reactors")).Count == 1, "InfluxDB has that scan");
        var (code, health) = await site.GetAsync("healthz");
        Assert.Equal((HttpStatusCode.OK, 0), (code, during.Status));
        Assert.Contains("free space", health);
        Assert.Equal(0, await site.MetricAsync("reactors_store_writable"));

        LimitFiles(service, bytes: ulong.MaxValue);
        await service.WaitForLine("being written again");
        Assert.Equal(0, await service.Terminate());
        double[] stored = [.. Stored(site).Select(scan => scan["Heartbeat"])];
        Assert.Equal(Enumerable.Range(1, stored.Length).Select(n => (double)n), stored);
        Assert.Contains(during.Heartbeat, stored);
    }

    private static HistoryReader Reader(Site site) =>
        new(Path.Combine(site.DataDirectory, HistoryStore.FileName), row => Assert.Fail($"{row}"), (_, problem) => Assert.Fail(problem));

    private static List<StoredScan> Stored(Site site)
    {
        using var reader = Reader(site);
        return [.. reader.Scans(DateTimeOffset.MinValue, DateTimeOffset.MaxValue)];
    }

    private static Task Do(Action action)
    {
        action();
        return Task.CompletedTask;
    }

    // Filling a real disk needs root. With this limit too, every write to a file fails.
    private static void LimitFiles(ReactorsProcess process, ulong bytes)
    {
        const int FileSize = 1;
        Assert.Equal(0, SetLimit(process.Id, FileSize, [bytes, ulong.MaxValue], 0));
    }

    [DllImport("libc", EntryPoint = "prlimit")]
    private static extern int SetLimit(int processId, int resource, ulong[] softAndHard, nint old);
}
