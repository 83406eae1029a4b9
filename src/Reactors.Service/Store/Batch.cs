using Reactors.Plant.Events;

namespace Reactors.Service.Store;

/// <summary>What goes to InfluxDB in one request.</summary>
internal sealed record Batch(IReadOnlyList<StoredScan> Scans, IReadOnlyList<StoredProfile> Profiles, IReadOnlyList<PlantEvent> Events)
{
    /// <summary>Where its source stands once it is sent.</summary>
    public QueuePosition Through { get; init; }

    /// <summary>Scans within it that cannot be decoded.</summary>
    public long Unreadable { get; init; }

    /// <summary>Whether the store's file has yet to take it.</summary>
    public bool IsFromMemory { get; init; }

    public static Batch Of(IReadOnlyList<ScanRecord> records, IReadOnlyList<PlantEvent> events) =>
        new([.. records.Select(record => record.Scan)], [.. records.SelectMany(record => record.Profiles)], events);

    /// <summary>The next stored scans with <paramref name="after"/> &lt; time ≤ <paramref name="until"/>, and their profiles.</summary>
    public static Batch Read(Database database, long after, long until, int limit)
    {
        List<StoredScan> scans = [.. ScanTable.Read(database, after + 1, until + 1).Take(limit)];
        long through = scans.Count == limit ? scans[^1].Time : Math.Max(after, until);
        return new(scans, [.. ProfileTable.Read(database, after + 1, through + 1)], [])
        {
            Through = new(through, 0),
            Unreadable = Math.Max(0, ScanTable.Count(database, after + 1, through + 1) - scans.Count),
        };
    }
}

/// <summary>The last scan and the last event that have left a queue.</summary>
/// <param name="Scan">Its time, in Unix milliseconds.</param>
/// <param name="Event">Its id.</param>
internal readonly record struct QueuePosition(long Scan, long Event)
{
    public static QueuePosition Start => new(long.MinValue, 0);
}
