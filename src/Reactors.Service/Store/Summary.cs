using Reactors.Estimation.Checks;
using Reactors.Plant.Scanning;

namespace Reactors.Service.Store;

/// <summary>A column over a stretch of time. With a <paramref name="Count"/> of zero it had no value there.</summary>
internal readonly record struct Summary(double Min, double Mean, double Max, double Count)
{
    public static Summary Of(double value) => double.IsFinite(value) ? new(value, value, value, 1) : default;

    public Summary With(Summary other)
    {
        if (Count == 0 || other.Count == 0)
        {
            return Count == 0 ? other : this;
        }

        double count = Count + other.Count;
        return new(Math.Min(Min, other.Min), Mean + (other.Mean - Mean) * other.Count / count, Math.Max(Max, other.Max), count);
    }
}

/// <summary>The summaries of a layout's columns over a stretch of time.</summary>
/// <param name="Time">Its start, in Unix milliseconds.</param>
/// <param name="Width">Its length, in milliseconds.</param>
internal sealed record Rollup(long Time, long Width, Layout Layout, Func<int, Summary> Column)
{
    /// <summary>Empty for a column that it does not have.</summary>
    public Summary this[string column] => Layout.IndexOf(column) is >= 0 and var index ? Column(index) : default;

    /// <summary>The share of its time with scans whose status was normal, or asked only for maintenance.</summary>
    public double Usable
    {
        get
        {
            if (this[Layout.Usable] is { Count: > 0 } usable)
            {
                return Math.Min(1, usable.Mean * usable.Count / Width);
            }

            // Version 1 kept only the range of the status.
            var status = this[SensorVariables.Status];
            return status is { Count: > 0, Max: (int)Status.Normal } or { Min: (int)Status.MaintenanceRequired } ? 1 : 0;
        }
    }

    /// <summary>One scan, less the readings that were bad or out of range. One that only the estimator doubts still counts.</summary>
    public static Rollup Of(StoredScan scan) => new(scan.Time, 1, scan.Layout, column =>
        scan.Layout.HealthOfReading[column] is >= 0 and var health
        && scan.Column(health) is (int)Health.BadQuality or (int)Health.OutOfRange
            ? default
            : Summary.Of(scan.Column(column)));

    /// <summary>Joins rollups, oldest first, into wider ones on a grid. A stretch in which the layout changed gives one for each.</summary>
    public static IEnumerable<Rollup> Merge(IEnumerable<Rollup> rows, long width)
    {
        (Rollup Rollup, Summary[] Summaries)? open = null;
        foreach (var row in rows)
        {
            long time = Rollups.Floor(row.Time, width);
            if (open?.Rollup is { } finished && (finished.Time != time || finished.Layout != row.Layout))
            {
                yield return finished;
                open = null;
            }

            var summaries = open?.Summaries ?? new Summary[row.Layout.Count];
            open ??= (new(time, width, row.Layout, column => summaries[column]), summaries);
            for (int i = 0; i < summaries.Length; i++)
            {
                summaries[i] = summaries[i].With(row.Column(i));
            }
        }

        if (open is { } last)
        {
            yield return last.Rollup;
        }
    }
}
