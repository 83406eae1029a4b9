namespace Reactors.Offline.Exports.Tables;

/// <summary>The times of one tag so far, in the order of its rows.</summary>
internal sealed class TimeTrack
{
    public long? Last { get; private set; }

    /// <summary>Ticks of the last step that was not 0. It is negative in a file that has its newest row first.</summary>
    public long Step { get; private set; }

    /// <summary>A track for a time that is no later than another.</summary>
    public static TimeTrack Before(long ticks) => new() { Last = ticks + 1, Step = -1 };

    public void MoveTo(long ticks)
    {
        Step = ticks - Last is { } step and not 0 ? step : Step;
        Last = ticks;
    }

    /// <summary>A local time as ticks since 1970 UTC. In the hour that the clocks repeat, the pass that keeps the rows in order.</summary>
    public long Resolve(DateTime local, TimeZoneInfo? zone)
    {
        long ticks = (local - DateTime.UnixEpoch).Ticks;
        if (zone is null)
        {
            return ticks;
        }

        local = DateTime.SpecifyKind(local, DateTimeKind.Unspecified);
        if (!zone.IsAmbiguousTime(local))
        {
            return ticks - zone.GetUtcOffset(local).Ticks;
        }

        var offsets = zone.GetAmbiguousTimeOffsets(local);
        long earlier = ticks - offsets.Max().Ticks;
        long later = ticks - offsets.Min().Ticks;
        var (firstPass, secondPass) = Step < 0 ? (later, earlier) : (earlier, later);

        // Hourly samples show the same time twice.
        bool isPassed = Step < 0 ? firstPass > Last : firstPass < Last;
        return isPassed || (local is { Minute: 0, Second: 0 } && Last == firstPass) ? secondPass : firstPass;
    }
}
