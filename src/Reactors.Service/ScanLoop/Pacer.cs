namespace Reactors.Service.ScanLoop;

/// <summary>
/// Paces a loop on a fixed grid of the monotonic clock, so that neither the work nor a timer's error adds up to a drift.
/// </summary>
internal sealed class Pacer(TimeSpan period, TimeProvider time)
{
    private long? start;
    private long slot;

    /// <summary>Waits for the next slot. The grid begins at the first call, so that a slow start is no overrun.</summary>
    /// <returns>
    /// False for an overrun: that slot had begun already. The loop then goes on at once, and makes up no missed slots.
    /// </returns>
    public async Task<bool> WaitAsync(CancellationToken cancellation)
    {
        start ??= time.GetTimestamp();
        var now = time.GetElapsedTime(start.Value);
        long current = now.Ticks / period.Ticks;
        if (current > slot)
        {
            slot = current;
            return false;
        }

        // Timers count whole milliseconds, and would round a fraction down.
        slot++;
        await Task.Delay(TimeSpan.FromMilliseconds(Math.Ceiling((period * slot - now).TotalMilliseconds)), time, cancellation);
        return true;
    }
}
