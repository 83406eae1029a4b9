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
    private readonly Dictionary<EventKind, (DateTimeOffset Asked, DateTimeOffset Given)> lastEvents = [];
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
            // InfluxDB keeps one event of a kind for each millisecond, so those of one moment are spread over the next few.
            var asked = Database.ToTime(happened.Time.ToUnixTimeMilliseconds());
            bool isTaken = lastEvents.TryGetValue(happened.Kind, out var last) && asked >= last.Asked && asked <= last.Given;
            var given = isTaken ? last.Given.AddMilliseconds(1) : asked;
            lastEvents[happened.Kind] = (asked, given);
            events.Add((++eventCount, happened with { Time = given }));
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
    public void Remove(int scanCount, int eventCount)
    {
        lock (gate)
        {
            scans.RemoveRange(0, scanCount);
            events.RemoveRange(0, eventCount);
        }
    }

    /// <summary>Drops all but the newest.</summary>
    /// <returns>How many scans were dropped, how many of them InfluxDB did not get, and how many events were dropped.</returns>
    public (int Scans, int Unsent, int Events) Trim(int capacity)
    {
        lock (gate)
        {
            int excess = Math.Max(0, scans.Count - capacity);
            var dropped = (excess, scans.Take(excess).Count(record => record.Scan.Time > sent.Scan), Math.Max(0, events.Count - capacity));
            Remove(excess, dropped.Item3);
            return dropped;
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
