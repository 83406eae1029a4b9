namespace Reactors.Service.Store;

/// <summary>
/// Gathers rows, oldest first, into points of equal length. These lie on a fixed grid, so a moving plot does not shimmer.
/// </summary>
/// <param name="interval">Milliseconds.</param>
internal sealed class TrendBuilder(IReadOnlyList<string> columns, long interval)
{
    // Points further apart than this many usual spacings have an outage between them.
    private const int GapSpacings = 5;

    private readonly List<(long Time, long Width, Summary[] Summaries)> points = [];
    private (Layout? Layout, int[] Places) known;

    public void Add(Rollup row)
    {
        long time = Rollups.Floor(row.Time, interval);
        if (points.Count == 0 || points[^1].Time != time)
        {
            points.Add((time, row.Width, new Summary[columns.Count]));
        }

        if (row.Layout != known.Layout)
        {
            known = (row.Layout, [.. columns.Select(row.Layout.IndexOf)]);
        }

        var summaries = points[^1].Summaries;
        for (int i = 0; i < summaries.Length; i++)
        {
            summaries[i] = known.Places[i] < 0 ? summaries[i] : summaries[i].With(row.Column(known.Places[i]));
        }
    }

    public Trend Build()
    {
        var marked = WithGapsMarked().ToList();
        return new(
            [.. marked.Select(point => DateTimeOffset.FromUnixTimeMilliseconds(point.Time))],
            TimeSpan.FromMilliseconds(interval),
            [.. columns.Select((column, i) =>
                new TrendSeries(column, Pick(i, s => s.Min), Pick(i, s => s.Mean), Pick(i, s => s.Max)))]);

        double[] Pick(int column, Func<Summary, double> part) =>
            [.. marked.Select(point => point.Summaries[column] is { Count: > 0 } summary ? part(summary) : double.NaN)];
    }

    private IEnumerable<(long Time, Summary[] Summaries)> WithGapsMarked()
    {
        long[] spacings = [.. points.Zip(points.Skip(1), (earlier, later) => later.Time - earlier.Time)];
        long usual = spacings.Order().ElementAtOrDefault((spacings.Length - 1) / 2);
        for (int i = 0; i < points.Count; i++)
        {
            // Before the oldest scan there are only hours, however fine the rest is.
            long spacing = Math.Max(usual, points[i].Width);
            yield return (points[i].Time, points[i].Summaries);
            if (i < spacings.Length && spacings[i] > GapSpacings * spacing)
            {
                yield return (points[i].Time + spacing, new Summary[columns.Count]);
            }
        }
    }
}
