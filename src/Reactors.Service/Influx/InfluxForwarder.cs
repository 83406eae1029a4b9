using System.Threading.Channels;
using Microsoft.Extensions.Logging;
using Reactors.Plant;
using Reactors.Plant.Description;
using Reactors.Plant.Events;
using Reactors.Service.Store;

namespace Reactors.Service.Influx;

/// <summary>
/// Fills InfluxDB from the local store, in order. A batch leaves the queue only after the server has answered for it. One that is
/// sent again after a crash has the same series and times, so that InfluxDB keeps each point once.
/// </summary>
/// <exception cref="BadInputException">A secret or a trusted certificate is missing.</exception>
internal sealed partial class InfluxForwarder(
    PlantSpec plant, HistoryStore store, Journal journal, TimeProvider time, ILogger<InfluxForwarder> logger) : IDisposable
{
    private static readonly TimeSpan BetweenRejectionLines = TimeSpan.FromMinutes(10);
    private static readonly WriteResult QueueIsEmpty = new();

    // A request costs several times what a scan in it does, so a few scans gather first.
    private readonly TimeSpan gathering = TimeSpan.FromSeconds(Math.Min(5, 10 * plant.Scan.TotalSeconds));
    private readonly InfluxWriter writer = new(plant, time);
    private readonly Channel<bool> news = Channel.CreateBounded<bool>(
        new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite });

    private volatile WriteResult last = new();
    private long lastWritten;
    private long? rejectionLogged;
    private long rejectedPoints;

    public string Server => writer.Server;

    /// <summary>Why the last write did not go through whole, or null.</summary>
    public string? Problem => last.Problem;

    /// <summary>Points that the server refused for good, since the process started.</summary>
    public long RejectedPoints => Volatile.Read(ref rejectedPoints);

    /// <summary>Says that the store has new scans.</summary>
    public void Wake() => news.Writer.TryWrite(true);

    /// <summary>Forwards until it is cancelled, retrying for as long as it takes.</summary>
    public async Task RunAsync(CancellationToken cancellation)
    {
        var retries = InfluxWriter.Retries(int.MaxValue, time);
        while (true)
        {
            // A batch that went through starts the back-off afresh.
            var result = await retries.ExecuteAsync(SendBatchAsync, cancellation);
            if (ReferenceEquals(result, QueueIsEmpty))
            {
                await news.Reader.ReadAsync(cancellation);
            }

            if (store.Health.QueueDepth < writer.ScansPerBatch)
            {
                await Task.Delay(gathering, time, cancellation);
            }
        }
    }

    /// <summary>Empties the queue, giving up at the first failure. Not to be called beside <see cref="RunAsync"/>.</summary>
    public async Task FlushAsync(CancellationToken cancellation)
    {
        bool mayWrite = !(last.Failure?.RetryAfter > time.GetElapsedTime(lastWritten));
        while (mayWrite)
        {
            var result = await SendBatchAsync(cancellation);
            mayWrite = result.Failure is null && !ReferenceEquals(result, QueueIsEmpty);
        }
    }

    public void Dispose() => writer.Dispose();

    private async ValueTask<WriteResult> SendBatchAsync(CancellationToken cancellation)
    {
        WriteResult result;
        try
        {
            if (store.NextBatch(writer.ScansPerBatch) is not { } batch)
            {
                return QueueIsEmpty;
            }

            result = await writer.WriteAsync(batch, cancellation);
            if (result.Failure is null)
            {
                store.MarkForwarded(batch);
            }
        }
        catch (Exception fault) when (!cancellation.IsCancellationRequested)
        {
            // Whatever it was, the batch is still in the queue, and the scans must go on.
            result = new($"Writing to InfluxDB at {Server} failed with {fault.GetType().Name}: {fault.Message}") { Failure = new(-1) };
        }

        Report(result);
        return result;
    }

    // Only changes are recorded, so that a long outage does not fill the log.
    private void Report(WriteResult result)
    {
        if (result.Failure?.Status != last.Failure?.Status)
        {
            bool isDown = result.Failure is not null;
            string text = isDown ? $"{result.Problem} Scans wait in the local store." : $"InfluxDB at {Server} is taking scans again.";
            journal.Record(EventKind.Link, text, isWarning: isDown);
        }

        Interlocked.Add(ref rejectedPoints, result.RejectedPoints);
        if (result.RejectedPoints > 0 && (rejectionLogged is not { } logged || time.GetElapsedTime(logged) > BetweenRejectionLines))
        {
            rejectionLogged = time.GetTimestamp();
            LogRejected(result.Problem!, RejectedPoints);
        }

        last = result;
        lastWritten = time.GetTimestamp();
    }

    [LoggerMessage(LogLevel.Error, "{Problem} They are skipped, {Points} so far, and stay in the local store.")]
    private partial void LogRejected(string problem, long points);
}
