using Microsoft.Extensions.Logging;
using Reactors.Service.Store;

namespace Reactors.Service.ScanLoop;

/// <summary>
/// Gives scans their UTC times, in whole milliseconds and always rising, also across a restart. After the wall clock has been set
/// back, the stamps creep on at a tenth of the true rate until it has caught up, so that no scan overwrites or precedes an
/// earlier one.
/// </summary>
internal sealed partial class ScanStamps(HistoryStore store, TimeProvider time, ILogger<ScanStamps> logger)
{
    private const int Slowing = 10;
    private static readonly TimeSpan Noticeable = TimeSpan.FromSeconds(2);

    private (long Stamp, long Timestamp)? last;
    private bool isAhead;

    public DateTimeOffset Next()
    {
        long wall = time.GetUtcNow().ToUnixTimeMilliseconds();
        long timestamp = time.GetTimestamp();
        var before = last ?? (store.Newest?.ToUnixTimeMilliseconds() ?? wall - 1, timestamp);
        long creep = Math.Max(1, (long)time.GetElapsedTime(before.Timestamp, timestamp).TotalMilliseconds / Slowing);
        long stamp = Math.Max(wall, before.Stamp + creep);
        last = (stamp, timestamp);

        var lead = TimeSpan.FromMilliseconds(stamp - wall);
        if (lead > Noticeable && !isAhead)
        {
            LogAhead(lead.TotalSeconds, HistoryStore.FileName);
        }

        isAhead = lead > (isAhead ? TimeSpan.Zero : Noticeable);
        return DateTimeOffset.FromUnixTimeMilliseconds(stamp);
    }

    [LoggerMessage(
        LogLevel.Warning,
        "The clock is {Seconds:0} s behind the newest scan in the history. Scans keep their order, with times that run " +
        "slowly until the clock has caught up. If the history's times are far in the future, stop the service and " +
        "move {File} out of the data directory.")]
    private partial void LogAhead(double seconds, string file);
}
