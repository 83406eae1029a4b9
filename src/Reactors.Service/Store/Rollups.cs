using System.Runtime.InteropServices;
using Microsoft.Data.Sqlite;

namespace Reactors.Service.Store;

/// <summary>
/// Summaries of each finished minute, quarter of an hour, hour and UTC day, so that a trend of any span reads a few thousand rows.
/// Each tier is made from the stored tier below, so that a restart leaves no hole. Tier 0 is the scans themselves.
/// </summary>
internal static class Rollups
{
    public const long Minute = 60_000;
    public const long Hour = 60 * Minute;
    public const long Day = 24 * Hour;
    public const int HourTier = 3;

    // A stored summary is four single-precision numbers.
    private const int Numbers = 4;

    // Bytes of a row's other columns, and of its place in the index.
    private const int RowOverhead = 64;

    /// <summary>Milliseconds, by tier.</summary>
    public static IReadOnlyList<long> Widths { get; } = [1, Minute, 15 * Minute, Hour, Day];

    /// <summary>Summarises every stretch that ended at or before the newest scan.</summary>
    public static void Update(Database database, long newest)
    {
        for (int tier = 1; tier < Widths.Count; tier++)
        {
            var finished = Stored(database, tier - 1, End(database, tier), Floor(newest, Widths[tier]));
            foreach (var rollup in Rollup.Merge(finished, Widths[tier]))
            {
                Write(database, rollup);
            }
        }
    }

    /// <summary>Stores a scan as the summary of its whole hour.</summary>
    public static void AddHour(Database database, StoredScan scan) =>
        Write(database, Rollup.Of(scan) with { Time = Floor(scan.Time, Hour), Width = Hour });

    /// <summary>A span at one tier. Its unfinished end comes from finer tiers, and what is older than the scans from the hours.</summary>
    public static IEnumerable<Rollup> Read(Database database, int tier, long from, long to)
    {
        long oldest = tier < HourTier && ScanTable.First(database) is { } first ? Floor(first, Hour) : long.MinValue;
        return from < oldest
            ? Stored(database, HourTier, Floor(from, Hour), Math.Min(oldest, to)).Concat(UpToDate(database, tier, oldest, to))
            : UpToDate(database, tier, from, to);
    }

    public static long? FirstHour(Database database) => database.Number("SELECT min(time) FROM rollups WHERE width = $1", Hour);

    /// <summary>About how many bytes the hours take.</summary>
    public static long LastingSize(Database database) =>
        database.Number("SELECT count(*) FROM rollups WHERE width = $1", Hour) *
        (database.Number("SELECT length(summaries) FROM rollups WHERE width = $1 ORDER BY time DESC LIMIT 1", Hour) + RowOverhead) ?? 0;

    public static long Floor(long time, long width) => time - (time % width + width) % width;

    private static IEnumerable<Rollup> UpToDate(Database database, int tier, long from, long to)
    {
        if (tier == 0)
        {
            return Stored(database, 0, from, to);
        }

        long end = Math.Max(from, Math.Min(End(database, tier), to));
        return Stored(database, tier, from, end).Concat(UpToDate(database, tier - 1, end, to));
    }

    private static long End(Database database, int tier) =>
        database.Number("SELECT max(time) FROM rollups WHERE width = $1", Widths[tier]) + Widths[tier] ?? long.MinValue;

    private static IEnumerable<Rollup> Stored(Database database, int tier, long from, long to) => tier == 0
        ? ScanTable.Read(database, from, to).Select(Rollup.Of)
        : database.Rows(
            "summary",
            row => Decode(database, row),
            "SELECT time, width, layout, summaries FROM rollups WHERE width = $1 AND time >= $2 AND time < $3 ORDER BY time",
            Widths[tier], from, to);

    private static void Write(Database database, Rollup rollup)
    {
        var bytes = new byte[rollup.Layout.Count * Numbers * sizeof(float)];
        var numbers = MemoryMarshal.Cast<byte, float>(bytes.AsSpan());
        for (int column = 0; column < rollup.Layout.Count; column++)
        {
            var (min, mean, max, count) = rollup.Column(column);
            ((ReadOnlySpan<float>)[(float)min, (float)mean, (float)max, (float)count]).CopyTo(numbers[(column * Numbers)..]);
        }

        database.Execute(
            "INSERT INTO rollups VALUES ($1, $2, $3, $4)", rollup.Width, rollup.Time, database.Layouts.IdOf(rollup.Layout), bytes);
    }

    private static Rollup Decode(Database database, SqliteDataReader row)
    {
        var layout = database.Layouts[row.GetInt64(2)];
        byte[] bytes = row.GetFieldValue<byte[]>(3);
        return bytes.Length == layout.Count * Numbers * sizeof(float)
            ? new(row.GetInt64(0), row.GetInt64(1), layout, SummaryOf)
            : throw new InvalidDataException("it is cut short");

        Summary SummaryOf(int column)
        {
            var numbers = MemoryMarshal.Cast<byte, float>(bytes)[(column * Numbers)..];
            return new(numbers[0], numbers[1], numbers[2], numbers[3]);
        }
    }
}
