using Reactors.Plant.Events;

namespace Reactors.Service.Store;

/// <summary>
/// The scans and events that the store's file has yet to take. While the disk is full they wait here, and InfluxDB gets them from here.
/// It never waits for the disk, and any thread may call it.
/// </summary>
internal sealed class Backlog
{
    /// <summary>Of scans, and of events.</summary>
    public const int Capacity = 600;

    private readonly Lock gate = new();
    private readonly List<ScanRecord> scans = [];
    private readonly List<(long Number, PlantEvent Event)> events = [];
    private readonly EventClock clock = new();
    private QueuePosition sent = QueuePosition.Start;
    private long eventCount;

    public void Add(IEnumerable<ScanRecord> records)
    {
        lock (gate)
        {
            scans.AddRange(records);
        }
    }

    public void Add(PlantEvent happened)
    {
        lock (gate)
        {
            events.Add((++eventCount, clock.Spread(happened)));
        }
    }

    /// <summary>Whether an event of a scan's moment is waiting.</summary>
    public bool HasEventAt(DateTimeOffset time)
    {
        lock (gate)
        {
            return events.Exists(each => each.Event.Time.ToUnixTimeMilliseconds() == time.ToUnixTimeMilliseconds());
        }
    }

    public (ScanRecord[] Scans, PlantEvent[] Events) Peek()
    {
        lock (gate)
        {
            return ([.. scans], [.. events.Select(each => each.Event)]);
        }
    }

    /// <summary>Removes the oldest, once the file has them.</summary>
    public void Remove(int oldScans, int oldEvents)
    {
        lock (gate)
        {
            scans.RemoveRange(0, oldScans);
            events.RemoveRange(0, oldEvents);
        }
    }

    /// <summary>Drops all but the newest.</summary>
    /// <returns>How many scans were dropped, how many of them InfluxDB did not get, and how many events were dropped.</returns>
    public (int Scans, int Unsent, int Events) Trim(int capacity)
    {
        lock (gate)
        {
            int oldScans = Math.Max(0, scans.Count - capacity);
            int oldEvents = Math.Max(0, events.Count - capacity);
            int unsent = scans.Take(oldScans).Count(record => record.Scan.Time > sent.Scan);
            Remove(oldScans, oldEvents);
            return (oldScans, unsent, oldEvents);
        }
    }

    /// <summary>The oldest that InfluxDB has yet to get, or null.</summary>
    public Batch? NextBatch(int limit)
    {
        lock (gate)
        {
            var records = scans.Where(record => record.Scan.Time > sent.Scan).Take(limit).ToList();
            var unsent = events.Where(each => each.Number > sent.Event).Take(limit).ToList();
            var through = new QueuePosition(
                records is [.., var record] ? record.Scan.Time : sent.Scan, unsent is [.., var last] ? last.Number : sent.Event);
            return through == sent
                ? null
                : Batch.Of(records, [.. unsent.Select(each => each.Event)]) with { Through = through, IsFromMemory = true };
        }
    }

    public void MarkSent(QueuePosition through)
    {
        lock (gate)
        {
            sent = through;
        }
    }
}
