using System.Runtime.InteropServices;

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

/// <summary>The summaries of a layout's columns over the stretch that starts at <paramref name="Time"/>.</summary>
internal sealed record Rollup(long Time, Layout Layout, Func<int, Summary> Column);

/// <summary>
/// Summaries of each finished minute and quarter of an hour, so that a trend of any span reads a few thousand rows.
/// Each tier is made from the stored tier below, so that a restart leaves no hole. Tier 0 is the scans themselves.
/// </summary>
internal static class Rollups
{
    // A stored summary is four single-precision numbers, which is ample for a plot.
    private const int Numbers = 4;

    /// <summary>Milliseconds, by tier.</summary>
    public static IReadOnlyList<long> Widths { get; } = [1, 60_000, 900_000];

    /// <summary>Summarises every stretch that ended at or before the newest scan.</summary>
    public static void Update(Database database, long newest)
    {
        for (int tier = 1; tier < Widths.Count; tier++)
        {
            long width = Widths[tier];
            var finished = Stored(database, tier - 1, End(database, tier), Floor(newest, width));
            foreach (var (time, layout, summaries) in Merge(finished, width))
            {
                database.Execute("INSERT INTO rollups VALUES ($1, $2, $3, $4)", width, time, layout.Id, Encode(summaries));
            }
        }
    }

    /// <summary>A span at one tier, with its unfinished end from the finer tiers.</summary>
    public static IEnumerable<Rollup> Read(Database database, int tier, long from, long to)
    {
        if (tier == 0)
        {
            return Stored(database, 0, from, to);
        }

        long end = Math.Clamp(End(database, tier), from, to);
        return Stored(database, tier, from, end).Concat(Read(database, tier - 1, end, to));
    }

    public static long Floor(long time, long width) => time - (time % width + width) % width;

    private static long End(Database database, int tier) =>
        database.Number("SELECT max(time) FROM rollups WHERE width = $1", Widths[tier]) + Widths[tier] ?? long.MinValue;

    private static IEnumerable<Rollup> Stored(Database database, int tier, long from, long to) => tier == 0
        ? ScanTable.Read(database, from, to).Select(scan => new Rollup(scan.Time, scan.Layout, i => Summary.Of(scan.Values[i])))
        : Summarised(database, Widths[tier], from, to);

    private static IEnumerable<Rollup> Summarised(Database database, long width, long from, long to)
    {
        Layout? layout = null;
        foreach (var row in database.Rows(
            "SELECT time, layout, summaries FROM rollups WHERE width = $1 AND time >= $2 AND time < $3 ORDER BY time",
            width, from, to))
        {
            layout = row.GetInt64(1) == layout?.Id ? layout : Layout.Load(database, row.GetInt64(1));
            byte[] bytes = row.GetFieldValue<byte[]>(2);
            yield return bytes.Length == layout.Count * Numbers * sizeof(float)
                ? new(row.GetInt64(0), layout, i => Decode(bytes, i))
                : throw new InvalidDataException("a summary is cut short");
        }
    }

    private static IEnumerable<(long Time, Layout Layout, Summary[] Summaries)> Merge(IEnumerable<Rollup> rows, long width)
    {
        (long Time, Layout Layout, Summary[] Summaries)? open = null;
        foreach (var row in rows)
        {
            long time = Floor(row.Time, width);
            if (open is { } finished && (finished.Time != time || finished.Layout.Id != row.Layout.Id))
            {
                yield return finished;
                open = null;
            }

            open ??= (time, row.Layout, new Summary[row.Layout.Count]);
            var summaries = open.Value.Summaries;
            for (int i = 0; i < summaries.Length; i++)
            {
                summaries[i] = summaries[i].With(row.Column(i));
            }
        }

        if (open is { } last)
        {
            yield return last;
        }
    }

    private static byte[] Encode(Summary[] summaries)
    {
        float[] numbers = [.. summaries.SelectMany(s => new[] { (float)s.Min, (float)s.Mean, (float)s.Max, (float)s.Count })];
        return MemoryMarshal.AsBytes(numbers.AsSpan()).ToArray();
    }

    private static Summary Decode(ReadOnlySpan<byte> bytes, int column)
    {
        var numbers = MemoryMarshal.Cast<byte, float>(bytes)[(column * Numbers)..];
        return new(numbers[0], numbers[1], numbers[2], numbers[3]);
    }
}
