using System.Threading.Channels;
using Reactors.Plant.Scanning;
using Reactors.Service.Store;

namespace Reactors.Service.ScanLoop;

/// <summary>
/// Carries results from their source to the store, and only then to all who show them. So a result that was published is in the
/// store, and yet the source waits for nobody. If the disk hangs, results are published without waiting for it.
/// </summary>
internal sealed class ResultFeed : IAsyncDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    private readonly HistoryStore store;
    private readonly ConsumerFaults faults;
    private readonly TimeProvider time;
    private readonly Channel<Entry> queue;
    private readonly Task storing;
    private readonly Lock publishing = new();
    private long posted;
    private long dropped;
    private volatile Entry? inStore;
    private volatile Entry? latest;

    public ResultFeed(HistoryStore store, ConsumerFaults faults, TimeProvider time)
    {
        this.store = store;
        this.faults = faults;
        this.time = time;
        queue = Channel.CreateBounded<Entry>(
            new(Backlog.Capacity) { FullMode = BoundedChannelFullMode.DropOldest }, Drop);
        storing = Task.Run(StoreAllAsync);
    }

    /// <summary>
    /// Raised with the newest result, one call at a time and never going back. A handler must not wait for anything. One that throws
    /// is reported, and the others still get the result.
    /// </summary>
    public event Action<ScanResult>? Published;

    /// <summary>The newest published result, and its age by the monotonic clock; null before the first.</summary>
    public (ScanResult Result, TimeSpan Age)? Latest =>
        latest is { } entry ? (entry.Result, time.GetElapsedTime(entry.Posted)) : null;

    /// <summary>Whether the store has been busy with one write for so long that results go out without it.</summary>
    public bool IsStoreHung => inStore is { } entry && time.GetElapsedTime(entry.Posted) > Patience;

    /// <summary>Scans lost because they came faster than the store took them.</summary>
    public long Dropped => Volatile.Read(ref dropped);

    /// <summary>Returns at once. Call it from one thread at a time.</summary>
    /// <returns>A task that completes once this result or a later one is published. A scan does not wait for it.</returns>
    public Task Post(ScanResult result, byte[]? checkpoint = null)
    {
        var entry = new Entry(++posted, time.GetTimestamp(), result, checkpoint);
        if (!queue.Writer.TryWrite(entry) || IsStoreHung)
        {
            Publish(entry);
        }

        return entry.Done.Task;
    }

    /// <summary>Stores and publishes what has been posted, unless the disk hangs.</summary>
    public async ValueTask DisposeAsync()
    {
        queue.Writer.TryComplete();
        await storing.WaitAsync(Patience, time).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private async Task StoreAllAsync()
    {
        while (await queue.Reader.WaitToReadAsync())
        {
            List<Entry> batch = [];
            while (batch.Count < Backlog.Capacity && queue.Reader.TryRead(out var entry))
            {
                batch.Add(entry);
            }

            inStore = batch[0];
            byte[]? checkpoint = batch.FindLast(entry => entry.Checkpoint is not null)?.Checkpoint;
            faults.Guard("Storing a scan", () => store.Append(batch.Select(entry => entry.Result), checkpoint));
            inStore = null;
            Publish(batch[^1]);
            batch.ForEach(entry => entry.Done.TrySetResult());
        }
    }

    private void Publish(Entry entry)
    {
        lock (publishing)
        {
            if (entry.Number > (latest?.Number ?? 0))
            {
                latest = entry;
                foreach (var consumer in Delegate.EnumerateInvocationList(Published))
                {
                    faults.Guard($"Publishing a scan to {consumer.Target?.GetType().Name}", () => consumer(entry.Result));
                }
            }
        }

        entry.Done.TrySetResult();
    }

    private void Drop(Entry entry)
    {
        Interlocked.Increment(ref dropped);
        entry.Done.TrySetResult();
    }

    private sealed record Entry(long Number, long Posted, ScanResult Result, byte[]? Checkpoint)
    {
        public TaskCompletionSource Done { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
