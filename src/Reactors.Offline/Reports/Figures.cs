using System.Globalization;
using Reactors.Model;
using Reactors.Offline.Plotting;
using Reactors.Plant.Measures;

namespace Reactors.Offline.Reports;

/// <summary>SI values as people read them.</summary>
internal static class Figures
{
    /// <summary>The cell of a figure that does not apply.</summary>
    public const string None = "-";

    public static UnitOfMeasure UnitOf(Quantity quantity) => Dimension.Of(quantity).Display;

    /// <summary>To some significant digits, with an exponent only where the number is very small or large.</summary>
    public static string Rounded(double value, int digits = 4)
    {
        int exponent = (int)Math.Floor(Math.Log10(Math.Abs(value)));
        string format = exponent is < -5 or > 8
            ? $"0.{new string('#', digits - 1)}e0"
            : $"0.{new string('#', Math.Max(0, digits - 1 - exponent))}";
        return value == 0 ? "0" : value.ToString(format, CultureInfo.InvariantCulture);
    }

    /// <summary>In its engineering unit, with the symbol.</summary>
    public static string Of(double si, Quantity quantity, int digits = 4) =>
        $"{Rounded(UnitOf(quantity).FromSi(si), digits)} {UnitOf(quantity).Label}".TrimEnd();

    public static string Percent(double share) => (100 * share).ToString("0.0", CultureInfo.InvariantCulture) + " %";

    public static string Duration(double seconds) => $"{Rounded(TimeUnit(seconds).FromSi(seconds), 3)} {TimeUnit(seconds).Symbol}";

    /// <summary>The unit in which a span of time is a handy number.</summary>
    public static UnitOfMeasure TimeUnit(double seconds) =>
        Dimension.Time.Unit(seconds switch { < 300 => "s", < 5 * 3600 => "min", < 5 * 86_400 => "h", _ => "d" })!;

    public static Axis AxisOf(string name, UnitOfMeasure unit) => new(unit.Label is "" ? name : $"{name} [{unit.Label}]");
}
