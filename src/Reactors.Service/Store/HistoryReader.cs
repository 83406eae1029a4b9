using Reactors.Plant;
using Reactors.Plant.Description;
using Reactors.Plant.Events;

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
/// Reads the store, from any thread and without holding up its writer. A column is a variable's name or one of
/// <see cref="Layout"/>'s. Spans include both ends. Every fault is reported. A display then gets no data, and a reader that must
/// not miss any gets an exception.
/// </summary>
/// <param name="failed">Gets a fault of the file or the disk, and a sentence about it.</param>
internal sealed class HistoryReader(string path, Action<BadRow> passOver, Action<Exception, string> failed) : IDisposable
{
    private const int MaxTrendRows = 15_000;
    private const int RowsPerPage = 1000;

    // Opening a connection takes longer than most queries, so one is kept. One from before the last Reopen is not.
    private readonly Lock gate = new();
    private Database? spare;
    private int generation;
    private bool disposed;

    /// <summary>Reads a plant's store as it is, whether or not a service runs on it. Every fault is an exception.</summary>
    /// <param name="warn">Gets a sentence for each row that cannot be decoded.</param>
    /// <exception cref="BadInputException">The plant has no store.</exception>
    public static HistoryReader Open(PlantSpec plant, Action<string> warn)
    {
        string path = Path.Combine(plant.DataDirectory, HistoryStore.FileName);
        HashSet<BadRow> reported = [];
        return File.Exists(path)
            ? new(path, Warn, (_, problem) => throw new JobFailedException(problem))
            : throw new BadInputException(
                $"There is no store at {path}. 'reactors run' makes it; if the service has run, check \"dataDirectory\".");

        void Warn(BadRow row)
        {
            if (reported.Add(row))
            {
                warn(row.ToString());
            }
        }
    }

    /// <summary>The times of the oldest scan or summary and of the newest scan, or null while there is no scan.</summary>
    public (DateTimeOffset Oldest, DateTimeOffset Newest)? Extent() => TryQuery<(DateTimeOffset, DateTimeOffset)?>(database =>
    {
        if (ScanTable.First(database) is not { } first || ScanTable.Last(database) is not { } last)
        {
            return null;
        }

        long oldest = Rollups.FirstHour(database) is { } hour && hour + Rollups.Hour <= first ? hour : first;
        return (Database.ToTime(oldest), Database.ToTime(last));
    });

    /// <summary>The stored checkpoint, or null.</summary>
    public byte[]? Checkpoint() => TryQuery(database => database.GetState(Schema.Checkpoint) as byte[]);

    /// <summary>The newest scan that can be read, or null.</summary>
    public StoredScan? Last() =>
        TryQuery(database => ScanTable.Read(database, long.MinValue, long.MaxValue, backwards: true).FirstOrDefault());

    /// <summary>At most about <paramref name="points"/> points, from a bounded number of rows whatever the span.</summary>
    public Trend Trend(IReadOnlyList<string> columns, DateTimeOffset from, DateTimeOffset to, int points = 600)
    {
        var (start, end) = Span(from, to);
        long interval = Math.Max(1, (end - start + points - 1) / points);
        return TryQuery(Thin) ?? new TrendBuilder(columns, interval).Build();

        Trend Thin(Database database)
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
        }
    }

    /// <summary>The results of a sampled analyser.</summary>
    public IReadOnlyList<Sample> Samples(string tag, DateTimeOffset from, DateTimeOffset to)
    {
        const string Sql = "SELECT time, value FROM samples WHERE time >= $1 AND time < $2 AND tag = $3 ORDER BY time";
        var (start, end) = Span(from, to);
        return TryQuery(database => database
            .Rows("sample", row => new Sample(Database.ToTime(row.GetInt64(0)), row.GetDouble(1)), Sql, start, end, tag)
            .ToList()) ?? [];
    }

    /// <summary>Each bed's last stored profile at or before a time. Before the oldest scan there is one a day.</summary>
    public IReadOnlyList<StoredProfile> ProfilesAt(DateTimeOffset time) => TryQuery(database =>
        database.Number("SELECT max(time) FROM profiles WHERE time <= $1", time.ToUnixTimeMilliseconds()) is { } found
            ? ProfileTable.Read(database, found, found + 1).ToList()
            : null) ?? [];

    /// <summary>The newest events of a span, newest first.</summary>
    /// <exception cref="JobFailedException">The store cannot be read.</exception>
    public IReadOnlyList<PlantEvent> Events(DateTimeOffset from, DateTimeOffset to, int limit = int.MaxValue, EventKind? kind = null)
    {
        var (start, end) = Span(from, to);
        return Query(database => EventTable.Between(database, start, end, kind).Take(limit).ToList());
    }

    /// <summary>The first scans of a span, oldest first; or backwards its last, newest first.</summary>
    /// <exception cref="JobFailedException">The store cannot be read.</exception>
    public IReadOnlyList<StoredScan> Page(DateTimeOffset from, DateTimeOffset to, int limit, bool backwards = false)
    {
        var (start, end) = Span(from, to);
        return Query(database => ScanTable.Read(database, start, end, backwards).Take(limit).ToList());
    }

    /// <summary>Every scan of a span, oldest first. They are read a page at a time, so a slow caller holds nothing.</summary>
    /// <exception cref="JobFailedException">The store cannot be read.</exception>
    public IEnumerable<StoredScan> Scans(DateTimeOffset from, DateTimeOffset to)
    {
        var (start, end) = Span(from, to);
        return Paged(start, (database, next) => ScanTable.Read(database, next, end), scan => scan.Time);
    }

    /// <summary>
    /// The summaries of every interval that has data and touches a span, oldest first. Intervals lie on a grid from 1970 in UTC.
    /// Those of whole hours reach back for the life of the plant.
    /// </summary>
    /// <exception cref="JobFailedException">The store cannot be read.</exception>
    public IEnumerable<Rollup> Summaries(DateTimeOffset from, DateTimeOffset to, TimeSpan interval)
    {
        long width = Math.Max(1, (long)interval.TotalMilliseconds);
        int tier = Enumerable.Range(0, Rollups.Widths.Count).Last(tier => width % Rollups.Widths[tier] == 0);
        var (start, end) = Span(from, to);
        end = Rollups.Floor(end - 1, width) + width;
        var rows = Paged(Rollups.Floor(start, width), (database, next) => Rollups.Read(database, tier, next, end), row => row.Time);
        return Rollup.Merge(rows.Where(row => width % row.Width == 0), width);
    }

    /// <summary>The stored scans and events of a span, a batch at a time.</summary>
    /// <param name="after">The batch before, or null.</param>
    /// <returns>Null once there is no more.</returns>
    /// <exception cref="JobFailedException">The store cannot be read.</exception>
    public Batch? BatchOf(DateTimeOffset from, DateTimeOffset to, Batch? after, int limit)
    {
        var (start, end) = Span(from, to);
        long done = after?.Through.Scan ?? start - 1;
        return done >= end - 1 ? null : Query(database =>
        {
            var batch = Batch.Read(database, done, end - 1, limit);
            return batch with { Events = [.. EventTable.Between(database, done + 1, batch.Through.Scan + 1)] };
        });
    }

    /// <summary>What follows a position in the queue for InfluxDB; null if nothing does, or the store cannot be read.</summary>
    public Batch? Queued(QueuePosition after, int limit) => TryQuery(database =>
    {
        var batch = Batch.Read(database, after.Scan, ScanTable.Last(database) ?? after.Scan, limit);
        var (events, lastEvent) = EventTable.After(database, after.Event, limit);
        var through = batch.Through with { Event = lastEvent };
        return through == after ? null : batch with { Events = events, Through = through };
    });

    /// <summary>Lets go of the file, so that the next query opens whatever then has its name.</summary>
    public void Reopen()
    {
        lock (gate)
        {
            generation++;
            spare?.Dispose();
            spare = null;
        }
    }

    public void Dispose()
    {
        disposed = true;
        Reopen();
    }

    private static (long Start, long End) Span(DateTimeOffset from, DateTimeOffset to) =>
        (from.ToUnixTimeMilliseconds(), Math.Max(from.ToUnixTimeMilliseconds(), to.ToUnixTimeMilliseconds() + 1));

    // A page ends between two times, since several summaries may share one.
    private IEnumerable<T> Paged<T>(long start, Func<Database, long, IEnumerable<T>> read, Func<T, long> timeOf)
    {
        for (long? next = start; next is { } from;)
        {
            List<T> page = [];
            next = Query(database =>
            {
                foreach (var item in read(database, from))
                {
                    if (page.Count >= RowsPerPage && timeOf(item) > timeOf(page[^1]))
                    {
                        return timeOf(item);
                    }

                    page.Add(item);
                }

                return (long?)null;
            });
            foreach (var item in page)
            {
                yield return item;
            }
        }
    }

    private T? TryQuery<T>(Func<Database, T?> read) => Query(read, _ => default);

    private T Query<T>(Func<Database, T> read) => Query(read, problem => throw new JobFailedException(problem));

    private T Query<T>(Func<Database, T> read, Func<string, T> otherwise)
    {
        var (database, borrowedIn) = Borrow();
        try
        {
            // One snapshot for the whole query, so that the retention cannot take rows from under it.
            database ??= Database.OpenToRead(path, passOver);
            database.Execute("BEGIN");
            var result = read(database);
            database.Execute("COMMIT");
            database = Keep(database, borrowedIn) ? null : database;
            return result;
        }
        catch (Exception exception) when (Database.IsFault(exception))
        {
            string problem = $"The history in {path} cannot be read: {exception.Message.TrimEnd('.')}.";
            failed(exception, problem);
            return otherwise(problem);
        }
        finally
        {
            database?.Dispose();
        }
    }

    private (Database? Database, int Generation) Borrow()
    {
        lock (gate)
        {
            return (Interlocked.Exchange(ref spare, null), generation);
        }
    }

    private bool Keep(Database database, int borrowedIn)
    {
        lock (gate)
        {
            spare ??= borrowedIn == generation && !disposed ? database : null;
            return spare == database;
        }
    }
}
