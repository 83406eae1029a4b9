using System.IO.Compression;
using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;
using Reactors.Plant;
using Reactors.Plant.Events;
using Reactors.Plant.Json;
using Reactors.Plant.PlantFile;
using Reactors.Service.Commissioning;
using Reactors.Service.Influx;
using Reactors.Service.Store;
using Reactors.Service.Tests.Store;
using static Reactors.Service.Tests.Store.StoreRig;

namespace Reactors.Service.Tests.Influx;

/// <summary>One real InfluxDB for the tests of a class, each of which has a database of its own.</summary>
public sealed class SharedInflux : IDisposable
{
    private Task<InfluxServer>? started;

    public Task<InfluxServer> GetAsync() => started ??= InfluxServer.StartAsync();

    public void Dispose()
    {
        if (started is { IsCompletedSuccessfully: true })
        {
            started.Result.Dispose();
        }
    }
}

/// <summary>Whatever stands between the service and a real InfluxDB, no scan is lost.</summary>
public sealed class InfluxReplyTests(SharedInflux shared) : IClassFixture<SharedInflux>, IAsyncLifetime
{
    private readonly string database = $"db{Guid.NewGuid():N}";
    private InfluxServer influx = null!;
    private InfluxGateway gateway = null!;
    private StoreRig rig = null!;
    private InfluxForwarder forwarder = null!;

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public async ValueTask InitializeAsync()
    {
        influx = await shared.GetAsync();
        gateway = new(influx.Url);
        rig = new(plant => plant with
        {
            Influx = new(gateway.Url, 1, database),
            Measurements = [new("HTS.Outlet.Dry.CO", "AI 1", new("", 1), null) { Period = TimeSpan.FromSeconds(5) }],
        });
        forwarder = Forwarder();
    }

    public async ValueTask DisposeAsync()
    {
        forwarder?.Dispose();
        rig?.Dispose();
        await (gateway?.DisposeAsync() ?? default);
    }

    [Fact]
    public async Task No_bad_reply_takes_a_scan_off_the_queue_or_passes_the_check_and_each_names_its_mend()
    {
        using var checker = new InfluxWriter(rig.Plant, rig.Time);
        foreach (var (n, (reply, mend)) in GatewayReply.Bad.Index())
        {
            rig.Store.Append([Scan(n)]);
            gateway.Answer = _ => reply;
            await forwarder.FlushAsync(Cancellation);

            Assert.Contains(mend, forwarder.Problem);
            Assert.Contains(mend, (await checker.ProbeAsync(Cancellation)).Problem);
            Assert.Equal(n + 1, rig.Store.Health.QueueDepth);
        }

        gateway.Answer = _ => null;
        await forwarder.FlushAsync(Cancellation);
        Assert.Equal(Enumerable.Range(0, GatewayReply.Bad.Count), await Heartbeats());
        Assert.Equal((0, null), (forwarder.RejectedPoints, forwarder.Problem));
    }

    // These versions store none of a batch with a wrong line, or do not say how many lines they stored.
    [Theory]
    [InlineData("""{"code":"invalid","message":"unable to parse 'LINE': invalid field format"}""")]
    [InlineData("""{"error":"parsing failed for write_lp endpoint","data":{"original_line":"reactor","line_number":NUMBER}}""")]
    [InlineData("""{"code":"invalid","line":NUMBER,"message":"errors encountered on line(s): line NUMBER: wrong type"}""")]
    public async Task Only_the_point_that_a_reply_names_is_skipped(string form)
    {
        rig.Store.Append(Scans(0, 6));
        gateway.Answer = body => Lines(body).Index().FirstOrDefault(line => line.Item.Contains("Heartbeat=3 ")) is (var place, { } line)
            ? new(400, form.Replace("LINE", line).Replace("NUMBER", $"{place + 1}"))
            : null;

        await forwarder.FlushAsync(Cancellation);

        Assert.Equal([0, 1, 2, 4, 5], await Heartbeats());
        Assert.Equal((1, 0), (forwarder.RejectedPoints, rig.Store.Health.QueueDepth));
    }

    [Theory]
    [InlineData("Retry-After: 120")]
    [InlineData("Retry-After: Sun, 01 Mar 2026 00:02:00 GMT")]
    [InlineData("Retry-After: Mon, 01 Jan 2001 00:02:00 GMT", "Date: Mon, 01 Jan 2001 00:00:00 GMT")]
    public async Task It_waits_for_as_long_as_the_server_asks(params string[] headers)
    {
        var time = new NotingTime();
        using var patient = Forwarder(time);
        rig.Store.Append([Scan(0)]);
        gateway.Answer = _ => gateway.Requests == 0 ? new(429, "", headers) : null;
        using var stop = new CancellationTokenSource();
        var running = patient.RunAsync(stop.Token);

        Assert.Equal(TimeSpan.FromMinutes(2), await time.FirstWait.Task.WaitAsync(Cancellation));
        Assert.Equal(1, gateway.Requests);
        time.Advance(TimeSpan.FromMinutes(2));
        await Eventually.Holds(() => rig.Store.Health.QueueDepth == 0, "the scan is sent");
        await stop.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => running);
    }

    [Theory]
    [InlineData(100_000)]
    [InlineData(2_000)]
    public async Task A_long_queue_drains_over_a_slow_link_at_nearly_its_speed(int bytesPerSecond)
    {
        var random = new Random(1);
        var wide = Table([.. Enumerable.Range(0, 220).Select(n => $"HTS.Outlet.Variable{n}"), "Heartbeat"]);
        rig.Store.Append(Scans(0, 300).Select((scan, n) => scan with
        {
            Variables = wide,
            Values = [.. Enumerable.Range(0, 220).Select(_ => random.NextDouble()), n],
        }));
        gateway.Answer = body =>
        {
            var transfer = TimeSpan.FromSeconds(body.Length / (double)bytesPerSecond);
            rig.Time.Advance(transfer < InfluxWriter.Timeout ? transfer : InfluxWriter.Timeout);
            return transfer < InfluxWriter.Timeout ? null : new(0);
        };

        for (int attempt = 0; attempt < 4; attempt++)
        {
            await forwarder.FlushAsync(Cancellation);
        }

        // A scan is 9.4 kB as text, of which its random digits take 1.5 kB however it is compressed.
        Assert.Equal(Enumerable.Range(0, 300), await Heartbeats());
        Assert.InRange((rig.Time.GetUtcNow() - Start).TotalSeconds * bytesPerSecond / 300, 1500, 3500);
    }

    [Fact]
    public async Task A_full_disk_does_not_stop_InfluxDB_and_what_neither_got_is_counted()
    {
        rig.Restart(() =>
        {
            File.Delete(rig.File);
            Directory.CreateDirectory(rig.File);
        });
        using var fromMemory = Forwarder();
        rig.Store.Record(new(At(0), EventKind.Alarm, "Too hot."));
        rig.Store.Append(Scans(0, 500));
        await fromMemory.FlushAsync(Cancellation);
        rig.Store.Append(Scans(500, Backlog.Capacity + 7));
        await fromMemory.FlushAsync(Cancellation);

        int[] expected = [.. Enumerable.Range(0, 500), .. Enumerable.Range(507, Backlog.Capacity)];
        Assert.Equal(expected, await Heartbeats());
        Assert.Equal((507, 7), (rig.Store.Health.Unstored, rig.Store.Health.Unsent));

        Directory.Delete(rig.File);
        rig.Store.Append([]);
        await fromMemory.FlushAsync(Cancellation);
        Assert.Equal(expected, await Heartbeats());
        Assert.Single(await influx.QueryAsync("SELECT * FROM event", database));
    }

    [Fact]
    public async Task Readings_health_and_events_arrive_and_a_sampled_result_stands_at_its_sampling_time()
    {
        const string Text = "A \"quoted\", back\\slashed=text\\";
        rig.Store.Append(Scans(0, 3).Select((scan, n) => scan with
        {
            Instruments =
            [
                new("TI1", "HTS.T1", n < 2 ? 600 + n : double.NaN, n < 2 ? "ok" : "bad quality", n < 2 ? 0.25 : double.NaN),
                new("AI 1", "HTS.Outlet.Dry.CO", 0.03, "ok", 0.001, n == 1 ? At(-60) : null),
            ],
        }));
        await forwarder.FlushAsync(Cancellation);
        rig.Store.Record(new(At(-5), EventKind.Catalyst, Text));
        rig.Store.Record(new(At(-5), EventKind.Catalyst, "Another of\nthat moment."));
        rig.Store.Append([]);
        await forwarder.FlushAsync(Cancellation);

        Assert.Equal(
            ["0 600 0.25 0", "1000 601 0.25 0", "2000   1"],
            await Rows("Reading, Residual, Health FROM instrument WHERE \"tag\" = 'TI1'"));
        Assert.Equal(["-60000 0.03 0.001"], await Rows("Reading, Residual FROM instrument WHERE \"tag\" = 'AI 1'"));
        Assert.Equal([$"-5000 {Text} catalyst", "-4999 Another of that moment. catalyst"], await Rows("text, kind FROM event"));

        async Task<IEnumerable<string>> Rows(string what) => (await influx.QueryAsync($"SELECT {what}", database)).Select(
            row => string.Join(' ', [row["time"].GetInt64() - Start.ToUnixTimeMilliseconds(), .. row.Values.Skip(1).Cast<object>()]));
    }

    [Fact]
    public async Task A_private_authority_is_trusted_once_it_is_named_and_each_fault_of_https_names_its_mend()
    {
        using var folder = new ScratchFolder();
        using var authority = Certificate("CN=Works", null);
        using var stranger = Certificate("CN=Stranger", null);
        using var own = Certificate("CN=influx", authority);
        await using var secure = new InfluxGateway(influx.Url, own);
        await influx.QueryAsync($"CREATE DATABASE {database}");
        string trusted = folder.Write("works.pem", authority.ExportCertificatePem());

        Assert.Null(await Problem(secure.Url, trusted));
        Assert.Contains("influx.trust", await Problem(secure.Url));
        Assert.Contains("influx.trust", await Problem(secure.Url, folder.Write("stranger.pem", stranger.ExportCertificatePem())));
        Assert.Contains("another name", await Problem(new UriBuilder(secure.Url) { Host = "localhost" }.Uri, trusted));
        Assert.Contains("with https://", await Problem(new UriBuilder(secure.Url) { Scheme = "http" }.Uri));
        Assert.Contains("with http://", await Problem(new UriBuilder(influx.Url) { Scheme = "https" }.Uri));
        var missing = await Assert.ThrowsAsync<BadInputException>(() => Problem(secure.Url, folder.PathOf("none")));
        Assert.Contains("influx.trust", missing.Message);

        async Task<string?> Problem(Uri url, params string[] trust)
        {
            using var writer = new InfluxWriter(rig.Plant with { Influx = new(url, 1, database) { Trust = trust } }, rig.Time);
            return (await writer.ProbeAsync(Cancellation)).Problem;
        }
    }

    [Fact]
    public async Task The_check_counts_the_shipped_plants_columns_and_its_own_mend_works()
    {
        var shipped = PlantSource.Read(Repository.PathOf("config", "shift-train.json"))
            .With(new Override("influx", $$"""{ "url": "{{influx.Url}}", "version": 1, "bucket": "{{database}}" }"""));

        string note = (await InfluxCheck.RunAsync(shipped.Load(), rig.Time, Cancellation)).Last().Text;
        var mended = shipped.With(new Override("influx.variables", note[note.IndexOf('[')..^1])).Load();

        Assert.Matches(@"have 2\d\d columns. The limit is 200 on InfluxDB Cloud Serverless", note);
        Assert.DoesNotContain("columns", Assert.Single(await InfluxCheck.RunAsync(mended, rig.Time, Cancellation)).Text);
    }

    private static X509Certificate2 Certificate(string name, X509Certificate2? issuer)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest(name, key, HashAlgorithmName.SHA256);
        var now = TimeProvider.System.GetUtcNow();
        request.CertificateExtensions.Add(new X509BasicConstraintsExtension(issuer is null, false, 0, true));
        if (issuer is null)
        {
            return request.CreateSelfSigned(now.AddDays(-2), now.AddDays(2));
        }

        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        return request.Create(issuer, now.AddDays(-1), now.AddDays(1), [1]).CopyWithPrivateKey(key);
    }

    private static string[] Lines(byte[] body)
    {
        using var reader = new StreamReader(new GZipStream(new MemoryStream(body), CompressionMode.Decompress));
        return body is [0x1f, 0x8b, ..] ? reader.ReadToEnd().Split('\n') : [];
    }

    private InfluxForwarder Forwarder(TimeProvider? time = null) => new(
        rig.Plant, rig.Store, rig.Journal, time ?? rig.Time, NullLogger<InfluxForwarder>.Instance);

    private async Task<IEnumerable<int>> Heartbeats() =>
        (await influx.QueryAsync("SELECT Heartbeat FROM reactor", database)).Select(row => row["Heartbeat"].GetInt32());

    private sealed class NotingTime() : FakeTimeProvider(StoreRig.Start)
    {
        public TaskCompletionSource<TimeSpan> FirstWait { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
        {
            var timer = base.CreateTimer(callback, state, dueTime, period);
            FirstWait.TrySetResult(dueTime);
            return timer;
        }
    }
}
