namespace Reactors.Service.Store;

/// <summary>
/// Columns over time, in SI, thinned for a plot. NaN marks a gap, where a column had no value or nothing was stored.
/// </summary>
/// <param name="Interval">How much time each point covers, from its own time on.</param>
internal sealed record Trend(IReadOnlyList<DateTimeOffset> Times, TimeSpan Interval, IReadOnlyList<TrendSeries> Series);

internal sealed record TrendSeries(string Column, double[] Min, double[] Mean, double[] Max);

/// <summary>An analyser's result in SI, at the time when its gas was drawn.</summary>
internal readonly record struct Sample(DateTimeOffset Time, double Value);

/// <summary>
/// Reads the store, from any thread and without holding up its writer. A column is a variable's name,
/// <see cref="Layout.Reading"/> or <see cref="Layout.Residual"/>; one that a scan did not have reads as NaN. Spans include both
/// ends. A store that cannot be read gives no data.
/// </summary>
internal sealed class HistoryReader(string path, Action<Exception> reportDamage)
{
    private const int MaxTrendRows = 15_000;
    private const int ScansPerPage = 1000;

    /// <summary>The times of the oldest and the newest scan, or null while there is none.</summary>
    public (DateTimeOffset Oldest, DateTimeOffset Newest)? Extent() =>
        Query<(DateTimeOffset, DateTimeOffset)?>(null, database =>
            ScanTable.First(database) is { } first && ScanTable.Last(database) is { } last
                ? (ToTime(first), ToTime(last))
                : null);

    /// <summary>At most about <paramref name="points"/> points, from a bounded number of rows whatever the span.</summary>
    public Trend Trend(IReadOnlyList<string> columns, DateTimeOffset from, DateTimeOffset to, int points = 600)
    {
        var (start, end) = Span(from, to);
        long interval = Math.Max(1, (end - start + points - 1) / points);
        return Query(new TrendBuilder(columns, interval).Build(), database =>
        {
            // The coarsest tier that is fine enough, or a coarser one where that would be too many rows.
            long scans = ScanTable.Count(database, start, end);
            int tier = 0;
            while (tier + 1 < Rollups.Widths.Count &&
                (Rollups.Widths[tier + 1] <= interval || Math.Min(scans, (end - start) / Rollups.Widths[tier]) > MaxTrendRows))
            {
                tier++;
            }

            long width = Rollups.Widths[tier];
            var trend = new TrendBuilder(columns, (interval + width - 1) / width * width);
            foreach (var row in Rollups.Read(database, tier, Rollups.Floor(start, width), end))
            {
                trend.Add(row);
            }

            return trend.Build();
        });
    }

    /// <summary>The results of a sampled analyser.</summary>
    public IReadOnlyList<Sample> Samples(string tag, DateTimeOffset from, DateTimeOffset to)
    {
        var (start, end) = Span(from, to);
        return Query<List<Sample>>([], database =>
        [
            .. database
                .Rows(
                    "SELECT time, value FROM samples WHERE time >= $1 AND time < $2 AND tag = $3 ORDER BY time",
                    start, end, tag)
                .Select(row => new Sample(ToTime(row.GetInt64(0)), row.GetDouble(1))),
        ]);
    }

    /// <summary>
    /// Every scan of a span, oldest first. They are read a page at a time, so memory is flat and a slow caller holds nothing.
    /// </summary>
    public IEnumerable<StoredScan> Scans(DateTimeOffset from, DateTimeOffset to)
    {
        var (next, end) = Span(from, to);
        while (Query<List<StoredScan>>([], database => [.. ScanTable.Read(database, next, end, ScansPerPage)])
            is [.., var last] page)
        {
            next = last.Time + 1;
            foreach (var scan in page)
            {
                yield return scan;
            }
        }
    }

    /// <summary>Each bed's last stored profile at or before a time.</summary>
    public IReadOnlyList<StoredProfile> ProfilesAt(DateTimeOffset time) => Query<List<StoredProfile>>([], database =>
        database.Number("SELECT max(time) FROM profiles WHERE time <= $1", time.ToUnixTimeMilliseconds()) is { } found
            ? [.. ProfileTable.Read(database, found, found + 1)]
            : []);

    /// <summary>The next scans after a time in Unix milliseconds, with the profiles that were stored with them.</summary>
    public (IReadOnlyList<StoredScan> Scans, IReadOnlyList<StoredProfile> Profiles) After(long time, int limit) =>
        Query<(List<StoredScan>, List<StoredProfile>)>(([], []), database =>
        {
            List<StoredScan> scans = [.. ScanTable.Read(database, time + 1, long.MaxValue, limit)];
            return (scans, scans is [.., var last] ? [.. ProfileTable.Read(database, time + 1, last.Time + 1)] : []);
        });

    private static DateTimeOffset ToTime(long milliseconds) => DateTimeOffset.FromUnixTimeMilliseconds(milliseconds);

    private static (long Start, long End) Span(DateTimeOffset from, DateTimeOffset to) =>
        (from.ToUnixTimeMilliseconds(), Math.Max(from.ToUnixTimeMilliseconds(), to.ToUnixTimeMilliseconds() + 1));

    private T Query<T>(T nothing, Func<Database, T> read)
    {
        try
        {
            using var database = Database.OpenToRead(path);

            // One snapshot for the whole query, so that the retention cannot take a key scan from under it.
            database.Execute("BEGIN");
            return read(database);
        }
        catch (Exception exception) when (Database.IsFault(exception))
        {
            if (Database.IsDamage(exception))
            {
                reportDamage(exception);
            }

            return nothing;
        }
    }
}
