using System.Globalization;

namespace Reactors.Offline.Plotting;

/// <summary>One axis of a plot. It spans the data, widened to round numbers.</summary>
internal sealed record Axis(string Title)
{
    /// <summary>Values that are not positive are then left out.</summary>
    public bool IsLogarithmic { get; init; }

    /// <summary>Whether its values are Unix seconds, which it shows as dates in UTC.</summary>
    public bool IsCalendar { get; init; }

    /// <summary>A value that the axis reaches even if the data do not, such as zero.</summary>
    public double? Includes { get; init; }

    /// <summary>Titled as "Time [min]".</summary>
    public static Axis Of(string name, string unit) => new(unit is "" ? name : $"{name} [{unit}]");

    public bool Shows(double value) => double.IsFinite(value) && (!IsLogarithmic || value > 0);

    public AxisScale Span(IEnumerable<double> values)
    {
        double[] shown = [.. values.Append(Includes ?? double.NaN).Where(Shows).DefaultIfEmpty(1)];
        if (IsCalendar)
        {
            return Calendar(DateTime.UnixEpoch.AddSeconds(shown.Min()), DateTime.UnixEpoch.AddSeconds(shown.Max()));
        }

        return IsLogarithmic ? Decades(shown.Min(), shown.Max()) : Linear(shown.Min(), shown.Max());
    }

    private static AxisScale Linear(double low, double high)
    {
        if (high - low <= 1e-9 * Math.Abs(high))
        {
            double margin = high == 0 ? 1 : Math.Abs(high) / 100;
            (low, high) = (low - margin, high + margin);
        }

        double rough = (high - low) / 7;
        double decade = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        double step = decade * (rough / decade) switch { <= 1 => 1, <= 2 => 2, <= 5 => 5, _ => 10 };
        double first = Math.Floor(low / step + 1e-9);
        int intervals = (int)(Math.Ceiling(high / step - 1e-9) - first);
        string format = step is < 1e-5 or > 1e6 ? "0.#####e0" : $"F{Math.Max(0, -(int)Math.Floor(Math.Log10(step) + 1e-9))}";
        return new([.. Enumerable.Range(0, intervals + 1).Select(i => Tick((first + i) * step, format))], value => value);
    }

    private static AxisScale Calendar(DateTime first, DateTime last)
    {
        double days = (last - first).TotalDays;
        int months = ((int[])[0, 1, 3, 6, 12]).FirstOrDefault(step => days <= Math.Max(180 * step, 60), 12 * (int)(days / 2000 + 1));
        List<DateTime> ticks = [months == 0 ? first.Date : new DateTime(first.Year, 1, 1).AddMonths((first.Month - 1) / months * months)];
        while (ticks[^1] < last || ticks.Count == 1)
        {
            ticks.Add(months == 0 ? ticks[^1].AddDays((int)days / 6 + 1) : ticks[^1].AddMonths(months));
        }

        string format = months switch { 0 => "d MMM", < 12 => @"MMM \'yy", _ => "yyyy" };
        return new(
            [.. ticks.Select(tick => ((tick - DateTime.UnixEpoch).TotalSeconds, tick.ToString(format, CultureInfo.InvariantCulture)))],
            value => value);
    }

    private static AxisScale Decades(double low, double high)
    {
        int first = (int)Math.Floor(Math.Log10(low) + 1e-9);
        int decades = Math.Max((int)Math.Ceiling(Math.Log10(high) - 1e-9) - first, 1);
        int step = (decades + 7) / 8;
        var values = Enumerable.Range(0, (decades + step - 1) / step + 1).Select(i => Math.Pow(10, first + i * step));
        return new([.. values.Select(value => Tick(value, value is < 1e-4 or > 1e5 ? "0e0" : "0.####"))], Math.Log10);
    }

    private static (double, string) Tick(double value, string format) =>
        (value, value == 0 ? "0" : value.ToString(format, CultureInfo.InvariantCulture));
}

/// <summary>The ticks of an axis, from its one end to its other, and the function in which it is linear.</summary>
internal sealed record AxisScale(IReadOnlyList<(double Value, string Label)> Ticks, Func<double, double> Warp)
{
    /// <summary>0 at the first tick and 1 at the last.</summary>
    public double Fraction(double value) => (Warp(value) - Warp(Ticks[0].Value)) / (Warp(Ticks[^1].Value) - Warp(Ticks[0].Value));
}
