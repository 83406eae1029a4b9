namespace Reactors.Service.Store;

/// <summary>
/// Keeps the store within its age and size. Scans go, the oldest first. What lasts for the life of the plant is the summaries of hours
/// and days, each day's first profile, and the events of starts and of the catalyst.
/// </summary>
internal static class Retention
{
    // A store far beyond its bounds shrinks over several passes, none of which holds up a result for long.
    private const int StepsPerPass = 64;

    /// <param name="forwarded">The scans up to this time need their every digit no longer.</param>
    /// <returns>How many of the removed scans were later than <paramref name="forwarded"/>.</returns>
    public static long Enforce(Database database, long oldestToKeep, long maxSize, long forwarded)
    {
        long exactUntil = database.GetState(Schema.ExactUntil) as long? ?? long.MinValue;
        long unsent = 0;
        for (int step = 0; step < StepsPerPass; step++)
        {
            bool isFull = database.UsedSize > maxSize;
            long? oldestEnd = ScanTable.EndOfOldest(database);
            if (oldestEnd <= oldestToKeep)
            {
                unsent += RemoveScans(database, oldestEnd.Value, forwarded);
            }
            else if (ScanTable.EndOfRun(database) is { } end && (isFull || (end <= forwarded && ScanTable.FirstRow(database) > exactUntil)))
            {
                ScanTable.Fold(database, end);
            }
            else if (isFull && Rollups.LastingSize(database) > maxSize / 2)
            {
                RemoveOldestDay(database);
            }
            else if (isFull && oldestEnd is not null)
            {
                unsent += RemoveScans(database, oldestEnd.Value, forwarded);
            }
            else
            {
                break;
            }
        }

        if (database.FileSize > maxSize)
        {
            database.Execute("PRAGMA incremental_vacuum(2048)");
        }

        return unsent;
    }

    private static long RemoveScans(Database database, long before, long forwarded)
    {
        long first = ScanTable.First(database)!.Value;
        long unsent = forwarded < before ? ScanTable.Count(database, forwarded + 1, before) : 0;
        ScanTable.RemoveBefore(database, before);
        database.Execute(
            """
            DELETE FROM samples WHERE time < $2;
            DELETE FROM events WHERE time < $2 AND kind NOT IN ('start', 'catalyst');
            DELETE FROM profiles WHERE time >= $1 AND time < $2
                AND time > (SELECT min(time) FROM profiles AS day WHERE day.time >= profiles.time - profiles.time % $3)
            """,
            first, before, Rollups.Day);
        foreach (long width in Rollups.Widths.Where(width => width is > 1 and < Rollups.Hour))
        {
            database.Execute("DELETE FROM rollups WHERE width = $1 AND time <= $2", width, before - width);
        }

        return unsent;
    }

    private static void RemoveOldestDay(Database database) => database.Execute(
        "DELETE FROM rollups WHERE width IN ($1, $2) AND time < $3; DELETE FROM profiles WHERE time < $3",
        Rollups.Hour, Rollups.Day, Rollups.Floor(Rollups.FirstHour(database)!.Value, Rollups.Day) + Rollups.Day);
}
