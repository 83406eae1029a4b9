namespace Reactors.Service.Store;

/// <summary>A scan as it was stored.</summary>
/// <param name="Time">Unix milliseconds. No two scans share it.</param>
internal sealed record StoredScan(long Time, Layout Layout, double[] Values)
{
    /// <summary>NaN for a column that this scan did not have.</summary>
    public double this[string column] => Layout.IndexOf(column) is >= 0 and var index ? Values[index] : double.NaN;
}

/// <summary>Reads the table of scans.</summary>
internal static class ScanTable
{
    /// <summary>The scans with <paramref name="from"/> ≤ time &lt; <paramref name="to"/>, oldest first.</summary>
    public static IEnumerable<StoredScan> Read(Database database, long from, long to, int limit = int.MaxValue)
    {
        StoredScan? key = null;
        foreach (var row in database.Rows(
            "SELECT time, key, packed FROM scans WHERE time >= $1 AND time < $2 ORDER BY time LIMIT $3", from, to, limit))
        {
            long time = row.GetInt64(0);
            if (row.GetInt64(1) != key?.Time)
            {
                key = ReadKey(database, row.GetInt64(1), key?.Layout);
            }

            yield return time == key.Time
                ? key
                : new(time, key.Layout, ValuePacking.Unpack(row.GetFieldValue<byte[]>(2), key.Values));
        }
    }

    /// <summary>
    /// How many scans have <paramref name="from"/> ≤ time &lt; <paramref name="to"/>, found without reading them.
    /// </summary>
    public static long Count(Database database, long from, long to = long.MaxValue)
    {
        long? first = database.Number("SELECT number FROM scans WHERE time >= $1 ORDER BY time LIMIT 1", from);
        long? last = database.Number("SELECT number FROM scans WHERE time < $1 ORDER BY time DESC LIMIT 1", to);
        return Math.Max(0, last - first + 1 ?? 0);
    }

    /// <summary>The time of the first scan at or after a time.</summary>
    public static long? First(Database database, long from = long.MinValue) =>
        database.Number("SELECT min(time) FROM scans WHERE time >= $1", from);

    public static long? Last(Database database) => database.Number("SELECT max(time) FROM scans");

    private static StoredScan ReadKey(Database database, long time, Layout? likely)
    {
        foreach (var row in database.Rows("SELECT layout, packed FROM scans WHERE time = $1", time))
        {
            var layout = row.GetInt64(0) == likely?.Id ? likely : Layout.Load(database, row.GetInt64(0));
            return new(time, layout, ValuePacking.Unpack(row.GetFieldValue<byte[]>(1), new double[layout.Count]));
        }

        throw new InvalidDataException("a key scan is missing");
    }
}
