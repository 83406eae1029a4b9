using Microsoft.Extensions.Logging;
using Reactors.Plant;
using Reactors.Plant.Description;
using Reactors.Plant.Events;
using Reactors.Plant.Scanning;

namespace Reactors.Service.Store;

/// <summary>
/// The local store: every scan and event, the checkpoint, and the queue for InfluxDB. A fault of the disk never reaches the caller.
/// Scans then wait in memory for a while, and a damaged file is set aside for a new one.
/// </summary>
internal sealed class HistoryStore : IDisposable
{
    public const string FileName = "history.db";

    private const string ForwardedScanName = "forwarded";
    private const string ForwardedEventName = "forwardedEvent";

    private static readonly string[] FileSuffixes = ["", "-wal", "-shm"];

    private readonly Lock gate = new();
    private readonly PlantSpec plant;
    private readonly TimeProvider time;
    private readonly string path;
    private readonly IDisposable directoryLock;
    private readonly (DateTimeOffset Time, long Timestamp) opened;
    private readonly StoreMonitor monitor;
    private readonly Recorder recorder;
    private readonly Backlog backlog = new();
    private (Database Database, HistoryWriter Writer)? file;
    private byte[]? waitingCheckpoint;
    private QueuePosition forwarded = QueuePosition.Start;
    private QueuePosition savedPosition = QueuePosition.Start;
    private long lastEventId;
    private volatile Exception? reportedDamage;
    private bool disposed;

    /// <exception cref="JobFailedException">
    /// The data directory is in use or cannot be written, or a newer release wrote the store.
    /// </exception>
    public HistoryStore(PlantSpec plant, TimeProvider time, ILogger<HistoryStore> logger)
    {
        this.plant = plant;
        this.time = time;
        path = Path.Combine(plant.DataDirectory, FileName);
        opened = (time.GetUtcNow(), time.GetTimestamp());
        monitor = new(logger, plant.Influx is not null);
        recorder = new(plant);
        Reader = new(path, monitor.PassedOver, ReadFailed);
        directoryLock = DataDirectoryLock.Take(plant.DataDirectory);
        try
        {
            Use((database, _) => Checkpoint = database.GetState(Schema.Checkpoint) as byte[]);
        }
        catch (JobFailedException)
        {
            directoryLock.Dispose();
            throw;
        }
    }

    public HistoryReader Reader { get; }

    public StoreHealth Health => monitor.Health;

    /// <summary>The checkpoint that was last given, in this run or an earlier one.</summary>
    public byte[]? Checkpoint { get; private set; }

    /// <summary>The time of the newest stored scan.</summary>
    public DateTimeOffset? Newest { get; private set; }

    /// <summary>Returns at once. The event is stored with the next scan, or when the store closes.</summary>
    public void Record(PlantEvent happened) => backlog.Add(happened);

    /// <summary>Stores scans, oldest first, in one transaction: thousands at a time are the quick way to fill in a past.</summary>
    public void Append(IEnumerable<ScanResult> results, byte[]? checkpoint = null)
    {
        lock (gate)
        {
            backlog.Add([.. results.Select(result => recorder.Take(result, backlog.HasEventAt(result.Time)))]);
            waitingCheckpoint = checkpoint ?? waitingCheckpoint;
            Checkpoint = checkpoint ?? Checkpoint;
            Use(WriteBacklog);
            monitor.Dropped(backlog.Trim(Backlog.Capacity));
        }
    }

    /// <summary>
    /// Fills in a long past before the first scan. Each result, oldest first, becomes the summary of its hour, and the first of each day
    /// gives its profiles.
    /// </summary>
    public void AppendHours(IEnumerable<ScanResult> results)
    {
        lock (gate)
        {
            Use((database, writer) =>
            {
                database.Execute("BEGIN IMMEDIATE");
                DateTime? profiled = null;
                foreach (var result in results)
                {
                    var day = result.Time.UtcDateTime.Date;
                    writer.AddHour(recorder.Take(result, standsFor: TimeSpan.FromHours(1)), withProfiles: day != profiled);
                    profiled = result.Profiles.IsEmpty ? profiled : day;
                }

                database.Execute("COMMIT");
            });
        }
    }

    /// <summary>The oldest scans and events that InfluxDB has yet to get, or null. For one caller at a time.</summary>
    public Batch? NextBatch(int limit) =>
        Reader.Queued(forwarded, limit) ?? (Health.Problem is null ? null : backlog.NextBatch(limit));

    /// <summary>Takes a batch off the queue. The file learns of that with the next scan; after a kill it is sent again.</summary>
    public void MarkForwarded(Batch batch)
    {
        if (batch.IsFromMemory)
        {
            backlog.MarkSent(batch.Through);
            return;
        }

        monitor.LostUnsent(batch.Unreadable, "they cannot be read, and InfluxDB did not have them yet");
        lock (gate)
        {
            forwarded = batch.Through;
            Use((database, _) => Measure(database));
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            if (disposed)
            {
                return;
            }

            Use(WriteBacklog);
            monitor.Dropped(backlog.Trim(0));
            monitor.Closed();
            disposed = true;
            Reader.Dispose();
            Close();
            directoryLock.Dispose();
        }
    }

    private void WriteBacklog(Database database, HistoryWriter writer)
    {
        var (scans, events) = backlog.Peek();
        if (scans.Length + events.Length == 0 && waitingCheckpoint is null && forwarded == savedPosition)
        {
            return;
        }

        database.Execute("BEGIN IMMEDIATE");
        Array.ForEach(scans, writer.Add);
        Array.ForEach(events, happened => EventTable.Write(database, ++lastEventId, happened));
        if (waitingCheckpoint is not null)
        {
            database.SetState(Schema.Checkpoint, waitingCheckpoint);
        }

        if (forwarded != savedPosition)
        {
            database.SetState(ForwardedScanName, forwarded.Scan);
            database.SetState(ForwardedEventName, forwarded.Event);
        }

        // Age goes by the monotonic clock, so that a wall clock that leaps ahead does not wipe the history.
        var now = opened.Time + time.GetElapsedTime(opened.Timestamp);
        long unsent = scans.Length == 0 ? 0 : writer.Tidy(now, plant.Influx is null ? long.MaxValue : forwarded.Scan);
        Measure(database);
        database.Execute("COMMIT");
        backlog.Remove(scans.Length, events.Length);
        waitingCheckpoint = null;
        savedPosition = forwarded;
        monitor.LostUnsent(unsent, "they passed history.retention or history.maxSize before InfluxDB had them");
        monitor.Written();
    }

    private void Measure(Database database) =>
        monitor.Measured(database.FileSize, plant.Influx is null ? 0 : ScanTable.Count(database, forwarded.Scan + 1));

    private void Use(Action<Database, HistoryWriter> action)
    {
        if (!disposed && !TryUse(action) && reportedDamage is not null)
        {
            TryUse(action);
        }
    }

    private bool TryUse(Action<Database, HistoryWriter> action)
    {
        try
        {
            if (reportedDamage is { } damage)
            {
                SetAside(damage);
            }

            var (database, writer) = file ??= Open();
            action(database, writer);
            Newest = writer.Newest is { } newest ? Database.ToTime(newest) : Newest;
            return true;
        }
        catch (Exception exception) when (exception is not JobFailedException)
        {
            Close();
            if (Database.IsDamage(exception))
            {
                reportedDamage = exception;
            }
            else
            {
                string mend = Database.IsFault(exception) ? "Check the disk's free space." : "This is a fault of the program.";
                monitor.WriteFailed($"The history cannot be written to {path}: {exception.Message} {mend}");
            }

            return false;
        }
    }

    private (Database, HistoryWriter) Open()
    {
        var database = Database.OpenToWrite(path, monitor.PassedOver);
        try
        {
            savedPosition = new(
                database.GetState(ForwardedScanName) as long? ?? long.MinValue, database.GetState(ForwardedEventName) as long? ?? 0);
            forwarded = new(Math.Max(forwarded.Scan, savedPosition.Scan), Math.Max(forwarded.Event, savedPosition.Event));
            lastEventId = Math.Max(lastEventId, Math.Max(forwarded.Event, EventTable.LastId(database)));
            Measure(database);
            Reader.Reopen();
            return (database, new(database, plant.History));
        }
        catch
        {
            database.Dispose();
            throw;
        }
    }

    private void Close()
    {
        Reader.Reopen();
        file?.Database.Dispose();
        file = null;
    }

    private void ReadFailed(Exception fault, string problem)
    {
        monitor.ReadFailed(problem);
        reportedDamage = Database.IsDamage(fault) ? fault : reportedDamage;
    }

    private void SetAside(Exception damage)
    {
        Close();
        string stem = Path.Combine(
            plant.DataDirectory, FormattableString.Invariant($"history-damaged-{time.GetUtcNow():yyyyMMdd-HHmmss}"));
        string kept = Enumerable.Range(1, int.MaxValue)
            .Select(n => n == 1 ? $"{stem}.db" : $"{stem}-{n}.db")
            .First(name => !File.Exists(name));
        foreach (string suffix in FileSuffixes.Where(suffix => File.Exists(path + suffix)))
        {
            File.Move(path + suffix, kept + suffix);
        }

        reportedDamage = null;
        waitingCheckpoint = Checkpoint;
        monitor.SetAside(damage.Message, kept);
    }
}
