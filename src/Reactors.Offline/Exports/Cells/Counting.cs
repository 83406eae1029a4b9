namespace Reactors.Offline.Exports.Cells;

/// <summary>How times that are numbers count.</summary>
/// <param name="Ticks">In each unit of the count.</param>
/// <param name="Epoch">Null for elapsed time.</param>
/// <param name="IsLocal">Whether the count follows the writer's clock, and not UTC.</param>
internal sealed record Counting(string Name, double Ticks, DateTime? Epoch, bool IsLocal = false)
{
    /// <summary>Dates outside these years are likelier counted from another epoch than true.</summary>
    public const int FirstLikelyYear = 2000;
    public const int LastLikelyYear = 2050;

    // Excel counts from here, for every date after February 1900.
    public static readonly Counting Excel = new("Excel's days", TimeSpan.TicksPerDay, new(1899, 12, 30), IsLocal: true);

    private static readonly (string Name, double Ticks)[] Units =
        [("days", TimeSpan.TicksPerDay), ("seconds", 1e7), ("ms", 1e4), ("µs", 10), ("ticks", 1), ("ns", 0.01)];

    /// <summary>From 1970 to 2100.</summary>
    public static bool IsExcelDay(double count) => count is >= 25_569 and < 73_051;

    public static Counting Elapsed(string unit, double seconds) => new($"elapsed time in {unit}", seconds * TimeSpan.TicksPerSecond, null);

    /// <summary>The usual way of counting that gives a number of this size.</summary>
    public static Counting BySize(double count) => count switch
    {
        _ when IsExcelDay(count) => Excel,
        >= 1.2e17 and < 1.45e17 => new("Windows file time", 1, new(1601, 1, 1)),
        >= 6.2e17 and < 6.5e17 => new(".NET ticks", 1, DateTime.MinValue, IsLocal: true),
        >= 1e8 and < 1e10 => new("Unix time", 1e7, DateTime.UnixEpoch),
        >= 1e11 and < 1e13 => new("Unix time in ms", 1e4, DateTime.UnixEpoch),
        >= 1e14 and < 1e16 => new("Unix time in µs", 10, DateTime.UnixEpoch),
        >= 1e17 and < 1e19 => new("Unix time in ns", 0.01, DateTime.UnixEpoch),
        _ => Elapsed("s", 1),
    };

    /// <summary>From the user's epoch, in the longest unit that does not reach beyond a likely date.</summary>
    /// <param name="seconds">In the unit that the heading names, if it names one.</param>
    public static Counting From(DateTime epoch, double count, double? seconds)
    {
        var ways = Units.Select(unit => new Counting($"{unit.Name} since {epoch.Year}", unit.Ticks, epoch, true));
        return seconds is { } stated
            ? new(FormattableString.Invariant($"time since {epoch:yyyy-MM-dd}"), stated * TimeSpan.TicksPerSecond, epoch, true)
            : ways.FirstOrDefault(way => way.YearOf(count) <= LastLikelyYear) ?? ways.Last();
    }

    public double YearOf(double count) => 1 + (Epoch!.Value.Ticks + count * Ticks) / TimeSpan.TicksPerDay / 365.2425;
}
