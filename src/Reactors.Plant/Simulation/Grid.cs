namespace Reactors.Plant.Simulation;

/// <summary>The multiples of a period. Times are whole ticks, so an instant is on the grid or not, however it was reached.</summary>
internal static class Grid
{
    /// <summary>Which period a time lies in.</summary>
    public static long Slot(TimeSpan time, TimeSpan period) =>
        Math.DivRem(time.Ticks, period.Ticks) is var (whole, rest) && rest < 0 ? whole - 1 : whole;

    public static bool Contains(TimeSpan time, TimeSpan period) => time.Ticks % period.Ticks == 0;

    /// <summary>The first multiple after a time.</summary>
    public static TimeSpan Next(TimeSpan time, TimeSpan period) => new((Slot(time, period) + 1) * period.Ticks);

    public static TimeSpan Earlier(TimeSpan first, TimeSpan second) => first < second ? first : second;

    /// <summary>To the nearest tick.</summary>
    public static TimeSpan FromSeconds(double seconds) => new((long)Math.Round(seconds * TimeSpan.TicksPerSecond));
}
