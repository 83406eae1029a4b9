using Reactors.OpcUa.Security;
using Reactors.Plant.Scanning;
using Reactors.Service.Influx;
using Reactors.Service.Store;
using Reactors.Service.Tags;

namespace Reactors.Service.ScanLoop;

/// <param name="Problem">Why the last write did not go through whole, or null.</param>
internal sealed record InfluxHealth(string Server, string? Problem, long RejectedPoints);

internal sealed record ServerHealth(string Url, int Sessions);

/// <summary>The state of a service at one moment. A part that it does not have is null.</summary>
internal sealed record DiagnosticsSnapshot(
    ScanCounts Scans, LinkHealth? Link, StoreHealth Store, InfluxHealth? Influx, ServerHealth? Server)
{
    /// <summary>Faults in the consumers of results since the start, and a sentence for each that still stands.</summary>
    public (long Count, IReadOnlyList<string> Problems) Consumers { get; init; } = (0, []);

    /// <summary>On the page and on our OPC UA server; null while there has been none.</summary>
    public FailedLogins? FailedLogins { get; init; }

    /// <summary>What is wrong with the connections and the store, as sentences with their mends.</summary>
    public IReadOnlyList<string> Problems =>
    [
        .. new[]
        {
            Link?.Problem,
            Store.Problem,
            Influx?.Problem,
            Store.DamagedFile is { } file ? $"The history was damaged, and is kept as {file}." : null,
        }.OfType<string>(),
        .. Consumers.Problems,
    ];
}

/// <summary>What the page, the health check, the metrics and the watchdog know about their service.</summary>
internal sealed class Diagnostics(
    IScanSource source,
    ResultFeed feed,
    ScanStatistics statistics,
    HistoryStore store,
    ConsumerFaults faults,
    LoginThrottle logins,
    IPlantTags? tags = null,
    InfluxForwarder? forwarder = null,
    IVariableServer? server = null)
{
    /// <summary>The newest result; null before the first, and once results have stopped coming.</summary>
    public ScanResult? Live => feed.Latest is var (result, age) && age <= source.MaxSilence ? result : null;

    public DiagnosticsSnapshot Snapshot()
    {
        var stored = store.Health;
        return new(
            statistics.Counts,
            tags?.Health,
            stored with
            {
                Unstored = stored.Unstored + feed.Dropped,
                Unsent = stored.Unsent + (forwarder is null ? 0 : feed.Dropped),
                Problem = feed.IsStoreHung
                    ? "The disk does not answer, so scans are published before they are stored."
                    : stored.Problem,
            },
            forwarder is null ? null : new(forwarder.Server, forwarder.Problem, forwarder.RejectedPoints),
            server is null ? null : new(server.Url, server.Sessions))
        {
            Consumers = (faults.Count, faults.Problems),
            FailedLogins = logins.Failures,
        };
    }
}
