namespace Reactors.OpcUa.Server.Limits;

/// <summary>
/// Sampling and publishing run on one clock for each session, so every interval is a whole number of its ticks.
/// </summary>
internal static class Intervals
{
    public static TimeSpan Tick { get; } = TimeSpan.FromMilliseconds(50);

    public static TimeSpan Longest { get; } = TimeSpan.FromHours(1);

    /// <summary>The interval that we grant for one requested in milliseconds.</summary>
    public static TimeSpan Revise(double requested) =>
        requested > Tick.TotalMilliseconds
            ? Tick * Math.Ceiling(Math.Min(requested, Longest.TotalMilliseconds) / Tick.TotalMilliseconds)
            : Tick;

    /// <summary>Whether a multiple of the interval lies after one reading of a clock, up to and including the next.</summary>
    public static bool IsDue(TimeSpan interval, TimeSpan before, TimeSpan now) =>
        now.Ticks / interval.Ticks > before.Ticks / interval.Ticks;
}
