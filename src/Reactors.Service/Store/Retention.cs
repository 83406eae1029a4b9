namespace Reactors.Service.Store;

/// <summary>Keeps the store within its age and size by removing the oldest data.</summary>
internal static class Retention
{
    // A store far beyond its bounds shrinks over several passes, none of which holds up a result for long.
    private const int ScansPerPass = 4096;

    /// <summary>Removes whole runs of scans that share a key, and never the newest run.</summary>
    /// <returns>How many of the removed scans were later than <paramref name="forwarded"/>.</returns>
    public static long Enforce(Database database, long oldestToKeep, long maxSize, long forwarded)
    {
        long unsent = 0;
        long removed = 0;
        while (removed < ScansPerPass && SecondKey(database) is { } cut && (cut <= oldestToKeep || database.UsedSize > maxSize))
        {
            unsent += ScanTable.Count(database, forwarded + 1, cut);
            removed += database.Execute("DELETE FROM scans WHERE time < $1", cut);
            database.Execute("DELETE FROM profiles WHERE time < $1; DELETE FROM samples WHERE time < $1", cut);
            foreach (long width in Rollups.Widths.Skip(1))
            {
                database.Execute("DELETE FROM rollups WHERE width = $1 AND time <= $2", width, cut - width);
            }
        }

        if (database.FileSize > maxSize)
        {
            database.Execute("PRAGMA incremental_vacuum(2048)");
        }

        return unsent;
    }

    private static long? SecondKey(Database database) =>
        database.Number("SELECT time FROM scans WHERE key = time ORDER BY time LIMIT 1 OFFSET 1");
}
