using Microsoft.Extensions.Logging;

namespace Reactors.Service.Store;

/// <summary>How the store is doing. Counts start with the process.</summary>
internal sealed record StoreHealth
{
    /// <summary>Why scans are not being stored, or null.</summary>
    public string? Problem { get; init; }

    /// <summary>Bytes.</summary>
    public long Size { get; init; }

    /// <summary>Stored scans that InfluxDB has yet to get.</summary>
    public long QueueDepth { get; init; }

    /// <summary>Scans that the store could not take.</summary>
    public long Unstored { get; init; }

    /// <summary>Scans that were lost before InfluxDB had them: to the retention, to damage or to a full disk.</summary>
    public long Unsent { get; init; }

    /// <summary>Rows that cannot be decoded.</summary>
    public long BadRows { get; init; }

    /// <summary>Reads that the file or the disk did not answer.</summary>
    public long ReadFaults { get; init; }

    /// <summary>Where the last damaged file was kept, or null.</summary>
    public string? DamagedFile { get; init; }
}

/// <summary>Counts and logs whatever goes wrong in the store, for any thread. A fault that lasts is logged once.</summary>
internal sealed partial class StoreMonitor(ILogger logger, bool hasInflux)
{
    private const int BadRowsRemembered = 10_000;
    private const int BadRowsLogged = 20;

    private readonly Lock gate = new();
    private readonly HashSet<(string What, long Time)> badRows = [];
    private volatile StoreHealth health = new();
    private string? lastReadFault;
    private long droppedEvents;

    public StoreHealth Health => health;

    public void Measured(long size, long queueDepth) => Change(now => now with { Size = size, QueueDepth = queueDepth });

    public void Written()
    {
        if (health.Problem is not null)
        {
            Change(now => now with { Problem = null });
            LogRecovered(health.Unstored, droppedEvents);
        }
    }

    public void WriteFailed(string problem)
    {
        if (health.Problem is null)
        {
            Change(now => now with { Problem = problem });
            LogProblem(problem);
        }
    }

    public void ReadFailed(string problem)
    {
        Change(now => now with { ReadFaults = now.ReadFaults + 1 });
        if (Interlocked.Exchange(ref lastReadFault, problem) != problem)
        {
            LogProblem(problem);
        }
    }

    public void PassedOver(BadRow row)
    {
        lock (gate)
        {
            if (badRows.Count < BadRowsRemembered && badRows.Add((row.What, row.Time)))
            {
                health = health with { BadRows = badRows.Count };
                if (badRows.Count <= BadRowsLogged)
                {
                    LogBadRow(row);
                }
            }
        }
    }

    /// <summary>Counts what could not wait for the disk any longer. It is logged when the disk is back.</summary>
    public void Dropped((int Scans, int Unsent, int Events) dropped)
    {
        if (dropped != default)
        {
            droppedEvents += dropped.Events;
            Change(now => now with { Unstored = now.Unstored + dropped.Scans, Unsent = now.Unsent + (hasInflux ? dropped.Unsent : 0) });
        }
    }

    public void LostUnsent(long scans, string reason)
    {
        if (scans > 0 && hasInflux)
        {
            Change(now => now with { Unsent = now.Unsent + scans });
            LogUnsent(scans, reason);
        }
    }

    public void SetAside(string reason, string kept)
    {
        LogDamaged(reason, kept);
        LostUnsent(health.QueueDepth, "they were in the damaged file, and InfluxDB did not have them yet");
        Change(now => now with { DamagedFile = kept, QueueDepth = 0 });
    }

    public void Closed()
    {
        if (health.Problem is not null)
        {
            LogClosed(health.Unstored, droppedEvents);
        }
    }

    private void Change(Func<StoreHealth, StoreHealth> change)
    {
        lock (gate)
        {
            health = change(health);
        }
    }

    [LoggerMessage(LogLevel.Error, "{Problem} Predictions go on.")]
    private partial void LogProblem(string problem);

    [LoggerMessage(LogLevel.Information, "The history is being written again. Lost since the start: {Scans} scans, {Events} events.")]
    private partial void LogRecovered(long scans, long events);

    [LoggerMessage(LogLevel.Warning, "The history could not be written before the stop. It lacks {Scans} scans and {Events} events.")]
    private partial void LogClosed(long scans, long events);

    [LoggerMessage(LogLevel.Warning, "{Row}")]
    private partial void LogBadRow(BadRow row);

    [LoggerMessage(LogLevel.Error, "The history was damaged ({Reason}). It is kept as {Kept}, and a new one is started.")]
    private partial void LogDamaged(string reason, string kept);

    [LoggerMessage(LogLevel.Warning, "{Scans} scans were dropped: {Reason}.")]
    private partial void LogUnsent(long scans, string reason);
}
