using System.Threading.Channels;
using Microsoft.Extensions.Logging;
using Polly;
using Reactors.Plant;
using Reactors.Plant.Description;
using Reactors.Service.Store;

namespace Reactors.Service.Influx;

/// <summary>
/// Fills InfluxDB from the local store, in order. A batch leaves the queue only after the server has answered for it. One that is
/// sent again after a crash has the same series and times, so that InfluxDB keeps each point once.
/// </summary>
internal sealed partial class InfluxForwarder : IDisposable
{
    private readonly string plant;
    private readonly HistoryStore store;
    private readonly InfluxWriter writer;
    private readonly ILogger logger;
    private readonly ResiliencePipeline<bool> retries;
    private readonly Channel<bool> news = Channel.CreateBounded<bool>(
        new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite });
    private int scansPerBatch = 200;
    private long batches;
    private bool rejecting;
    private long rejectedPoints;

    /// <exception cref="BadInputException">A secret is missing.</exception>
    public InfluxForwarder(PlantSpec plant, HistoryStore store, TimeProvider time, ILogger<InfluxForwarder> logger)
    {
        this.plant = plant.Name;
        this.store = store;
        this.logger = logger;
        writer = new(plant.Influx ?? throw new ArgumentException("The plant has no InfluxDB.", nameof(plant)));
        retries = new ResiliencePipelineBuilder<bool> { TimeProvider = time }
            .AddRetry(new()
            {
                ShouldHandle = new PredicateBuilder<bool>().HandleResult(false),
                MaxRetryAttempts = int.MaxValue,
                BackoffType = DelayBackoffType.Exponential,
                Delay = TimeSpan.FromMilliseconds(250),
                MaxDelay = TimeSpan.FromSeconds(5),
                UseJitter = true,
            })
            .Build();
    }

    public string Server => writer.Server;

    /// <summary>Why the last write did not go through whole, or null.</summary>
    public string? Problem { get; private set; }

    /// <summary>Points that the server refused for good, since the process started.</summary>
    public long RejectedPoints => Volatile.Read(ref rejectedPoints);

    /// <summary>Says that the store has new scans.</summary>
    public void Wake() => news.Writer.TryWrite(true);

    /// <summary>Forwards until it is cancelled, retrying for as long as it takes.</summary>
    public async Task RunAsync(CancellationToken cancellation)
    {
        while (true)
        {
            // A batch that went through starts the back-off afresh.
            long before = batches;
            await retries.ExecuteAsync(async token => await SendBatchAsync(token), cancellation);
            if (batches == before)
            {
                await news.Reader.ReadAsync(cancellation);
            }
        }
    }

    /// <summary>Empties the queue, giving up at the first failure. Not to be called beside <see cref="RunAsync"/>.</summary>
    public async Task FlushAsync(CancellationToken cancellation)
    {
        long before;
        do
        {
            before = batches;
            await SendBatchAsync(cancellation);
        }
        while (batches != before);
    }

    public void Dispose() => writer.Dispose();

    /// <returns>False if the batch must be tried again.</returns>
    private async Task<bool> SendBatchAsync(CancellationToken cancellation)
    {
        if (store.NextBatch(scansPerBatch) is not { Scans: var scans, Profiles: var profiles } batch)
        {
            return true;
        }

        var lines = LineProtocol.Lines(plant, scans, profiles);
        var result = lines.Count == 0 ? new(WriteOutcome.Stored) : await writer.WriteAsync(lines, cancellation);
        if (result.Outcome == WriteOutcome.TooLarge)
        {
            if (scans.Count > 1)
            {
                scansPerBatch = scans.Count / 2;
                return await SendBatchAsync(cancellation);
            }

            result = result with { Outcome = WriteOutcome.Rejected, RejectedPoints = lines.Count };
        }

        Report(result);
        if (result.Outcome is not (WriteOutcome.Stored or WriteOutcome.Rejected))
        {
            return false;
        }

        store.MarkForwarded(batch);
        batches++;
        return true;
    }

    // Only changes are logged, so that a long outage does not fill the log.
    private void Report(WriteResult result)
    {
        Interlocked.Add(ref rejectedPoints, result.RejectedPoints);
        bool rejected = result.Outcome == WriteOutcome.Rejected;
        if (result.Problem is null && Problem is not null)
        {
            LogRecovered(Server);
        }
        else if (rejected && !rejecting)
        {
            LogRejected(result.Problem!);
        }
        else if (!rejected && result.Problem is not null && result.Problem != Problem)
        {
            LogProblem(result.Problem);
        }

        rejecting = rejected;
        Problem = result.Problem;
    }

    [LoggerMessage(LogLevel.Warning, "{Problem} Scans wait in the local store.")]
    private partial void LogProblem(string problem);

    [LoggerMessage(LogLevel.Error, "{Problem} They are counted and skipped, and stay in the local store.")]
    private partial void LogRejected(string problem);

    [LoggerMessage(LogLevel.Information, "InfluxDB at {Server} is taking scans again.")]
    private partial void LogRecovered(string server);
}
