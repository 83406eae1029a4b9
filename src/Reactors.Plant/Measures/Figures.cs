using System.Globalization;

namespace Reactors.Plant.Measures;

/// <summary>Numbers and durations as people read them.</summary>
internal static class Figures
{
    /// <summary>The cell of a figure that does not apply.</summary>
    public const string None = "-";

    private static readonly UnitOfMeasure[] TimeUnits =
        [new("years", 365.25 * 86_400), new("d", 86_400), new("h", 3600), new("min", 60), new("s", 1)];

    /// <summary>To some significant digits, with an exponent only where the number is very small or large.</summary>
    public static string Rounded(double value, int digits = 4)
    {
        if (value == 0 || !double.IsFinite(value))
        {
            return value == 0 ? "0" : None;
        }

        int exponent = (int)Math.Floor(Math.Log10(Math.Abs(value)));
        string format = exponent is < -5 or > 8
            ? $"0.{new string('#', digits - 1)}e0"
            : $"0.{new string('#', Math.Max(0, digits - 1 - exponent))}";
        return value.ToString(format, CultureInfo.InvariantCulture);
    }

    public static string Percent(double share) => (100 * share).ToString("0.0", CultureInfo.InvariantCulture) + " %";

    /// <summary>Such as "90 s", "12.5 min" or "3.2 years".</summary>
    public static string Duration(double seconds) => $"{Rounded(TimeUnit(seconds).FromSi(seconds), 3)} {TimeUnit(seconds).Symbol}";

    public static string Duration(TimeSpan span) => Duration(span.TotalSeconds);

    /// <summary>The largest unit of which a span of time has at least two.</summary>
    public static UnitOfMeasure TimeUnit(double seconds) =>
        Array.Find(TimeUnits, unit => Math.Abs(seconds) >= 2 * unit.Scale) ?? TimeUnits[^1];
}
