using Microsoft.Extensions.Logging;
using Reactors.Plant;
using Reactors.Plant.Description;
using Reactors.Plant.Scanning;

namespace Reactors.Service.Store;

/// <summary>How the store is doing. Counts start with the process.</summary>
/// <param name="Problem">Why scans are not being stored, or null.</param>
/// <param name="Size">Bytes.</param>
/// <param name="QueueDepth">Stored scans that InfluxDB has yet to get.</param>
/// <param name="Unstored">Scans lost because the store could not take them.</param>
/// <param name="Unsent">Stored scans lost to the retention or to damage before InfluxDB had them.</param>
/// <param name="DamagedFile">Where the last damaged file was kept, or null.</param>
internal sealed record StoreHealth(string? Problem, long Size, long QueueDepth, long Unstored, long Unsent, string? DamagedFile);

/// <summary>
/// The local store: every scan, the checkpoint, and the queue for InfluxDB. A fault of the disk never reaches the caller.
/// Scans then wait in memory for a while, and a damaged file is set aside for a new one.
/// </summary>
internal sealed partial class HistoryStore : IDisposable
{
    public const string FileName = "history.db";
    public const int MaxWaitingScans = 600;

    private const string CheckpointName = "checkpoint";
    private const string ForwardedName = "forwarded";

    private static readonly string[] FileSuffixes = ["", "-wal", "-shm"];

    private readonly Lock gate = new();
    private readonly PlantSpec plant;
    private readonly TimeProvider time;
    private readonly ILogger logger;
    private readonly string path;
    private readonly IDisposable directoryLock;
    private readonly (DateTimeOffset Time, long Timestamp) opened;
    private readonly List<ScanResult> waiting = [];
    private (Database Database, HistoryWriter Writer)? file;
    private byte[]? waitingCheckpoint;
    private long forwarded = long.MinValue;
    private volatile StoreHealth health = new(null, 0, 0, 0, 0, null);
    private volatile Exception? reportedDamage;
    private bool disposed;

    /// <exception cref="JobFailedException">
    /// The data directory is in use or cannot be written, or a newer release wrote the store.
    /// </exception>
    public HistoryStore(PlantSpec plant, TimeProvider time, ILogger<HistoryStore> logger)
    {
        this.plant = plant;
        this.time = time;
        this.logger = logger;
        path = Path.Combine(plant.DataDirectory, FileName);
        opened = (time.GetUtcNow(), time.GetTimestamp());
        Reader = new(path, damage => reportedDamage = damage);
        directoryLock = DataDirectoryLock.Take(plant.DataDirectory);
        try
        {
            Use((database, _) => Checkpoint = database.GetState(CheckpointName) as byte[]);
        }
        catch (JobFailedException)
        {
            directoryLock.Dispose();
            throw;
        }
    }

    public HistoryReader Reader { get; }

    public StoreHealth Health => health;

    /// <summary>The checkpoint that was last given, in this run or an earlier one.</summary>
    public byte[]? Checkpoint { get; private set; }

    /// <summary>The time of the newest stored scan.</summary>
    public DateTimeOffset? Newest { get; private set; }

    /// <summary>Unix milliseconds of the last scan that has left the queue.</summary>
    public long Forwarded => Volatile.Read(ref forwarded);

    /// <summary>
    /// Stores scans, oldest first, in one transaction: thousands at a time are the quick way to fill in a past.
    /// </summary>
    public void Append(IEnumerable<ScanResult> results, byte[]? checkpoint = null)
    {
        lock (gate)
        {
            waiting.AddRange(results);
            waitingCheckpoint = checkpoint ?? waitingCheckpoint;
            Checkpoint = checkpoint ?? Checkpoint;
            Use(WriteWaiting);
            if (waiting.Count - MaxWaitingScans is > 0 and var excess)
            {
                waiting.RemoveRange(0, excess);
                health = health with { Unstored = health.Unstored + excess };
            }
        }
    }

    /// <summary>Takes the scans up to a time, in Unix milliseconds, off the queue.</summary>
    public void MarkForwarded(long upTo)
    {
        lock (gate)
        {
            Volatile.Write(ref forwarded, upTo);
            Use((database, _) => database.SetState(ForwardedName, upTo));
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            if (waiting.Count > 0)
            {
                LogLost(waiting.Count, "the store could not take them before the service stopped");
                waiting.Clear();
            }

            disposed = true;
            Close();
            directoryLock.Dispose();
        }
    }

    private void WriteWaiting(Database database, HistoryWriter writer)
    {
        using var transaction = database.BeginTransaction();
        waiting.ForEach(writer.Add);
        if (waitingCheckpoint is not null)
        {
            database.SetState(CheckpointName, waitingCheckpoint);
        }

        // Age goes by the monotonic clock, so that a wall clock that leaps ahead does not wipe the history.
        long unsent = writer.Tidy(opened.Time + time.GetElapsedTime(opened.Timestamp), forwarded);
        transaction.Commit();
        waiting.Clear();
        waitingCheckpoint = null;
        CountUnsent(unsent, "they passed history.retention or history.maxSize before InfluxDB had them");
        if (health.Problem is not null)
        {
            health = health with { Problem = null };
            LogRecovered(health.Unstored);
        }
    }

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
            Newest = writer.Newest is { } newest ? DateTimeOffset.FromUnixTimeMilliseconds(newest) : Newest;
            long queued = plant.Influx is null ? 0 : ScanTable.Count(database, forwarded + 1);
            health = health with { Size = database.FileSize, QueueDepth = queued };
            return true;
        }
        catch (Exception exception) when (Database.IsFault(exception))
        {
            Close();
            if (Database.IsDamage(exception))
            {
                reportedDamage = exception;
            }
            else if (health.Problem is null)
            {
                health = health with
                {
                    Problem = $"The history cannot be written to {path}: {exception.Message} Check the disk's free space."
                };
                LogProblem(health.Problem);
            }

            return false;
        }
    }

    private (Database, HistoryWriter) Open()
    {
        var database = Database.OpenToWrite(path);
        try
        {
            Volatile.Write(ref forwarded, Math.Max(forwarded, database.GetState(ForwardedName) as long? ?? long.MinValue));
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
        file?.Database.Dispose();
        file = null;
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
        LogDamaged(damage.Message, kept);
        CountUnsent(health.QueueDepth, "they were in the damaged file, and InfluxDB did not have them yet");
        health = health with { DamagedFile = kept, QueueDepth = 0 };
    }

    private void CountUnsent(long scans, string reason)
    {
        if (scans > 0 && plant.Influx is not null)
        {
            health = health with { Unsent = health.Unsent + scans };
            LogLost(scans, reason);
        }
    }

    [LoggerMessage(LogLevel.Error, "{Problem} Predictions go on.")]
    private partial void LogProblem(string problem);

    [LoggerMessage(LogLevel.Information, "The history is being written again. Scans lost since the start: {Lost}.")]
    private partial void LogRecovered(long lost);

    [LoggerMessage(LogLevel.Error, "The history was damaged ({Reason}). It is kept as {Kept}, and a new one is started.")]
    private partial void LogDamaged(string reason, string kept);

    [LoggerMessage(LogLevel.Warning, "{Scans} scans were dropped: {Reason}.")]
    private partial void LogLost(long scans, string reason);
}
