using Reactors.Service.ScanLoop;
using Reactors.Service.Store;
using Reactors.Service.Tags;
using static System.FormattableString;

namespace Reactors.Service.Page;

/// <summary>One part of the service, in words.</summary>
/// <param name="Problem">What is wrong with it, or null.</param>
internal sealed record ConnectionView(string Name, string Detail, string? Problem = null)
{
    public static IEnumerable<ConnectionView> Of(DiagnosticsSnapshot service)
    {
        if (service.Link is { } link)
        {
            yield return new("Plant", Describe(link), link.Problem);
        }

        if (service.Server is { } server)
        {
            yield return new("OPC UA server", $"{server.Url} · {Count(server.Sessions, "session")}");
        }

        if (service.FailedLogins is var (count, address, at))
        {
            yield return new("Logins", Invariant($"{count:N0} failed · the last from {address} at {at:yyyy-MM-dd HH:mm} UTC"));
        }

        var (scans, store) = (service.Scans, service.Store);
        double milliseconds = scans.LastScanTime.TotalMilliseconds;
        yield return new(
            "Scans",
            Invariant($"{scans.Scans:N0} done · the last took {milliseconds:0.0} ms · {scans.Overruns:N0} late"),
            service.Consumers.Problems is [] ? null : string.Join(' ', service.Consumers.Problems));
        yield return new("Local store", Describe(store), ProblemOf(store));
        yield return service.Influx is { } influx
            ? new("InfluxDB", Describe(influx, store), influx.Problem)
            : new("InfluxDB", "Not in the plant file");
    }

    private static string Describe(LinkHealth link) => string.Join(" · ", new[]
    {
        link.Endpoint,
        link.Security is { } security ? $"security {security}" : null,
        Count(link.Reconnects, "reconnection"),
        link.ClockSkew?.TotalSeconds is (>= 1 or <= -1) and var skew ? Invariant($"its clock is {skew:+0;-0} s from ours") : null,
    }.OfType<string>());

    private static string Describe(StoreHealth store) =>
        Invariant($"{store.Size / 1e6:N1} MB · {Count(store.Unstored, "scan")} lost") +
        (store.BadRows > 0 ? $" · {Count(store.BadRows, "unreadable row")}" : "") +
        (store.ReadFaults > 0 ? $" · {Count(store.ReadFaults, "failed read")}" : "");

    private static string Describe(InfluxHealth influx, StoreHealth store) =>
        $"{influx.Server} · {Count(store.QueueDepth, "scan")} queued · {Count(store.Unsent, "scan")} lost · " +
        $"{Count(influx.RejectedPoints, "point")} refused";

    private static string? ProblemOf(StoreHealth store) =>
        store.Problem ?? (store.DamagedFile is { } file ? $"The history was damaged, and is kept as {file}." : null);

    private static string Count(long count, string noun) => Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");
}
