using System.Diagnostics.Metrics;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using OpenTelemetry;
using OpenTelemetry.Metrics;
using Reactors.Plant.Description;
using Reactors.Plant.Scanning;
using Reactors.Service.ScanLoop;

namespace Reactors.Service.Web;

/// <summary>A host's metrics, for Prometheus.</summary>
internal sealed class Metrics : IDisposable
{
    private static readonly double[] ScanTimeBuckets = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5];

    private readonly Meter meter = new("Reactors");
    private readonly Diagnostics diagnostics;
    private readonly KeyValuePair<string, object?> label;
    private readonly MeterProvider provider;

    public Metrics(PlantSpec plant, Diagnostics diagnostics, ResultFeed feed, ScanStatistics statistics)
    {
        this.diagnostics = diagnostics;
        label = new("plant", plant.Name);
        provider = Sdk.CreateMeterProviderBuilder()
            .AddMeter(meter.Name)

            // Another host in this process has a meter of the same name. Each metric has one series, and needs room for no more.
            .AddView(instrument =>
                instrument.Meter == meter ? new() { CardinalityLimit = 1 } : MetricStreamConfiguration.Drop)
            .AddPrometheusExporter(options =>
            {
                options.ScrapeResponseCacheDurationMilliseconds = 0;
                options.ScopeInfoEnabled = false;
                options.TargetInfoEnabled = false;
            })
            .Build();

        var scanTime = meter.CreateHistogram<double>(
            "reactors.scan.duration", "s", "Time from the start of a scan's read to its result", null,
            new() { HistogramBucketBoundaries = ScanTimeBuckets });
        statistics.Scanned += duration => scanTime.Record(duration.TotalSeconds, label);

        Counter("scans", "Completed scans", now => now.Scans.Scans);
        Counter("scan.overruns", "Scans that ended after the next was due", now => now.Scans.Overruns);
        Counter("solver.iterations", "Newton iterations of the beds", now => now.Scans.SolverIterations);
        Counter("opcua.reconnections", "Connections to the plant after the first", now => now.Link?.Reconnects);
        Counter("failed.logins", "On the page and on our own OPC UA server", now => now.FailedLogins?.Count ?? 0);
        Counter("store.dropped.scans", "Scans that the local store could not take", now => now.Store.Unstored);
        Counter("store.bad.rows", "Rows of the local store that cannot be decoded", now => now.Store.BadRows);
        Counter("store.read.faults", "Reads of the local store that failed", now => now.Store.ReadFaults);
        Counter("consumer.faults", "Faults in writing, serving or storing a result", now => now.Consumers.Count);
        Counter("influx.dropped.scans", "Scans lost before InfluxDB had them",
            now => now.Influx is null ? null : now.Store.Unsent);
        Counter("influx.rejected.points", "Points that InfluxDB refused for good", now => now.Influx?.RejectedPoints);

        Gauge("status", null, "NAMUR NE 107 status; 1 also without a current scan",
            _ => (int)(diagnostics.Live?.Status ?? Status.Failure));
        Gauge("scan.age", "s", "Time since the last result", _ => feed.Latest?.Age.TotalSeconds);
        Gauge("opcua.connected", null, "1 while the plant's server is connected",
            now => now.Link is { } link ? Flag(link.Problem is null) : null);
        Gauge("opcua.clock.skew", "s", "The plant server's clock less ours", now => now.Link?.ClockSkew?.TotalSeconds);
        Gauge("server.sessions", null, "Sessions on our own OPC UA server", now => now.Server?.Sessions);
        Gauge("store.size", "By", "Size of the local store", now => now.Store.Size);
        Gauge("store.writable", null, "1 while the local store takes scans", now => Flag(now.Store.Problem is null));
        Gauge("influx.queue.depth", null, "Stored scans that InfluxDB has yet to get", now => now.Store.QueueDepth);
    }

    public void Map(IEndpointRouteBuilder routes, string path) =>
        routes.MapPrometheusScrapingEndpoint(path, provider, configureBranchedPipeline: null, optionsName: null);

    public void Dispose()
    {
        provider.Dispose();
        meter.Dispose();
    }

    private static int Flag(bool isSet) => isSet ? 1 : 0;

    private void Counter(string name, string description, Func<DiagnosticsSnapshot, double?> read) =>
        meter.CreateObservableCounter($"reactors.{name}", () => Observe(read), null, description);

    private void Gauge(string name, string? unit, string description, Func<DiagnosticsSnapshot, double?> read) =>
        meter.CreateObservableGauge($"reactors.{name}", () => Observe(read), unit, description);

    private IEnumerable<Measurement<double>> Observe(Func<DiagnosticsSnapshot, double?> read) =>
        read(diagnostics.Snapshot()) is { } value ? [new(value, label)] : [];
}
