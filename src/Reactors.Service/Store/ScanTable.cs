using Microsoft.Data.Sqlite;

namespace Reactors.Service.Store;

/// <summary>A scan as it was stored.</summary>
/// <param name="Time">Unix milliseconds. No two scans share it.</param>
/// <param name="Column">The value at a position of the layout.</param>
internal sealed record StoredScan(long Time, Layout Layout, Func<int, double> Column)
{
    /// <summary>NaN for a column that this scan did not have.</summary>
    public double this[string column] => Layout.IndexOf(column) is >= 0 and var index ? Column(index) : double.NaN;
}

/// <summary>
/// The stored scans. A new one is a row of its own with every digit. Later a run of rows is folded into one block of
/// <see cref="PackedColumns"/>, a fifth of their size. Every block is older than every row, and the newest scan is always a row.
/// </summary>
internal static class ScanTable
{
    /// <summary>Scans in a block.</summary>
    public const int RunLength = 64;

    /// <param name="number">Counts the scans, so that a span's scans can be counted without reading them.</param>
    public static void Write(Database database, StoredScan scan, long number)
    {
        double[] values = [.. Enumerable.Range(0, scan.Layout.Count).Select(scan.Column)];
        database.Execute(
            "INSERT INTO scans VALUES ($1, $2, $3, $1, $4)",
            scan.Time, number, database.Layouts.IdOf(scan.Layout), ValuePacking.Pack(values, new double[values.Length]));
    }

    /// <summary>The scans with <paramref name="from"/> ≤ time &lt; <paramref name="to"/>, oldest first unless backwards.</summary>
    public static IEnumerable<StoredScan> Read(Database database, long from, long to, bool backwards = false)
    {
        string order = backwards ? "DESC" : "ASC";
        var inBlocks = database
            .Rows(
                "block of scans",
                row => Unfold(database, row),
                $"""
                SELECT first, layout, packed FROM blocks
                WHERE last >= $1 AND last <= coalesce((SELECT min(last) FROM blocks WHERE last >= $2), $2) ORDER BY last {order}
                """,
                from, to)
            .SelectMany(scans => backwards ? scans.Reverse() : scans)
            .Where(scan => scan.Time >= from && scan.Time < to);
        var inRows = Rows(database, from, to, order);
        return backwards ? inRows.Concat(inBlocks) : inBlocks.Concat(inRows);
    }

    /// <summary>How many scans have <paramref name="from"/> ≤ time &lt; <paramref name="to"/>, readable or not.</summary>
    public static long Count(Database database, long from, long to = long.MaxValue) =>
        Math.Max(0, NumberAt(database, to) - NumberAt(database, from));

    public static long? First(Database database) =>
        database.Number("SELECT first FROM blocks ORDER BY last LIMIT 1") ?? FirstRow(database);

    public static long? FirstRow(Database database) => database.Number("SELECT min(time) FROM scans");

    public static long? Last(Database database) => database.Number("SELECT max(time) FROM scans");

    public static long NextNumber(Database database) => database.Number("SELECT number FROM scans ORDER BY time DESC LIMIT 1") + 1 ?? 1;

    /// <summary>The time of the row after the oldest full run of rows; null while there is none. No later row needs that run.</summary>
    public static long? EndOfRun(Database database) => database.Number(
        "SELECT time FROM scans WHERE key = time AND time >= (SELECT time FROM scans ORDER BY time LIMIT 1 OFFSET $1) " +
        "ORDER BY time LIMIT 1",
        RunLength);

    /// <summary>The time of the scan after the oldest block, or else after the oldest run.</summary>
    public static long? EndOfOldest(Database database) => database.Number("SELECT min(last) FROM blocks") is null
        ? EndOfRun(database)
        : database.Number("SELECT first FROM blocks ORDER BY last LIMIT 1 OFFSET 1") ?? FirstRow(database);

    /// <summary>Moves the rows before a time into blocks, one for each layout.</summary>
    public static void Fold(Database database, long before)
    {
        for (var rest = Rows(database, long.MinValue, before, "ASC").ToList(); rest is [var first, ..];)
        {
            StoredScan[] run = [.. rest.TakeWhile(scan => scan.Layout == first.Layout).Take(ushort.MaxValue)];
            rest.RemoveRange(0, run.Length);
            byte[] packed = PackedColumns.Pack(
                run.Length, 1 + first.Layout.Count, (row, column) => column == 0 ? run[row].Time : run[row].Column(column - 1));
            database.Execute(
                "INSERT INTO blocks SELECT $1, time, number, layout, $2 FROM scans WHERE time = $3", run[^1].Time, packed, first.Time);
        }

        database.Execute("DELETE FROM scans WHERE time < $1", before);
    }

    public static void RemoveBefore(Database database, long time) =>
        database.Execute("DELETE FROM blocks WHERE last < $1; DELETE FROM scans WHERE time < $1", time);

    // The number of the first scan at or after a time.
    private static long NumberAt(Database database, long time)
    {
        if (database.Number("SELECT first FROM blocks WHERE last >= $1 ORDER BY last LIMIT 1", time) is not { } first)
        {
            return database.Number("SELECT number FROM scans WHERE time >= $1 ORDER BY time LIMIT 1", time) ?? NextNumber(database);
        }

        long number = database.Number("SELECT number FROM blocks WHERE last >= $1 ORDER BY last LIMIT 1", time) ?? 0;
        return first < time ? number + Read(database, first, time).Count() : number;
    }

    private static IEnumerable<StoredScan> Unfold(Database database, SqliteDataReader row)
    {
        var layout = database.Layouts[row.GetInt64(1)];
        var block = new PackedColumns(row.GetFieldValue<byte[]>(2), 1 + layout.Count);
        return block[0].Select((time, i) => new StoredScan((long)time, layout, column => block[1 + column][i]));
    }

    private static IEnumerable<StoredScan> Rows(Database database, long from, long to, string order)
    {
        (long Time, double[] Values)? key = null;
        return database.Rows(
            "scan", Decode, $"SELECT time, layout, key, packed FROM scans WHERE time >= $1 AND time < $2 ORDER BY time {order}", from, to);

        StoredScan Decode(SqliteDataReader row)
        {
            var layout = database.Layouts[row.GetInt64(1)];
            long time = row.GetInt64(0);
            double[] values = ValuePacking.Unpack(
                row.GetFieldValue<byte[]>(3), row.GetInt64(2) == time ? new double[layout.Count] : KeyAt(row.GetInt64(2), layout));
            return new(time, layout, column => values[column]);
        }

        double[] KeyAt(long time, Layout layout)
        {
            if (key?.Time != time || key.Value.Values.Length != layout.Count)
            {
                byte[] packed = database.Scalar("SELECT packed FROM scans WHERE time = $1", time) as byte[]
                    ?? throw new InvalidDataException("its key scan is missing");
                key = (time, ValuePacking.Unpack(packed, new double[layout.Count]));
            }

            return key.Value.Values;
        }
    }
}
