using Polly;
using Reactors.Plant;
using Reactors.Plant.Description;
using Reactors.Plant.Events;
using Reactors.Plant.Scanning;
using Reactors.Service.Store;
using static System.FormattableString;

namespace Reactors.Service.Influx;

/// <summary>Sends a past to InfluxDB, for a command: stored scans again, or a replay's results. It gives up after a few failures.</summary>
/// <exception cref="BadInputException">The plant has no InfluxDB, or a secret or a trusted certificate is missing.</exception>
internal sealed class InfluxUpload(PlantSpec plant, TimeProvider time) : IDisposable
{
    private const int Attempts = 5;

    private readonly InfluxWriter writer = new(plant, time);
    private readonly ResiliencePipeline<WriteResult> retries = InfluxWriter.Retries(Attempts, time);
    private readonly Recorder recorder = new(plant);
    private readonly EventWatch watch = new(plant);
    private readonly List<ScanRecord> records = [];
    private readonly List<PlantEvent> events = [];
    private readonly EventClock clock = new();
    private (long Scans, long Events, long? Newest) sent;
    private (long Points, string? Problem) rejected;

    public bool IsEmpty => sent is (0, 0, _);

    /// <summary>Sends the stored scans and events of a span.</summary>
    /// <exception cref="JobFailedException">The store cannot be read, or the server keeps failing.</exception>
    public async Task ResendAsync(HistoryReader history, DateTimeOffset from, DateTimeOffset to, CancellationToken cancellation)
    {
        Batch? batch = null;
        while ((batch = history.BatchOf(from, to, batch, writer.ScansPerBatch)) is not null)
        {
            await SendAsync(batch, cancellation);
        }
    }

    /// <summary>Takes a result as the service would have, and sends what has gathered once that fills a request.</summary>
    /// <exception cref="JobFailedException">The server keeps failing.</exception>
    public Task AddAsync(ScanResult result, CancellationToken cancellation)
    {
        var happened = watch.Take(result);
        events.AddRange(happened.Select(clock.Spread));
        records.Add(recorder.Take(result, isEventful: happened.Count > 0));
        return records.Count < writer.ScansPerBatch ? Task.CompletedTask : SendGatheredAsync(cancellation);
    }

    /// <summary>Sends the rest.</summary>
    /// <returns>A sentence that says what was sent.</returns>
    /// <exception cref="JobFailedException">The server keeps failing, or has refused points.</exception>
    public async Task<string> FinishAsync(CancellationToken cancellation)
    {
        await SendGatheredAsync(cancellation);
        string summary = Invariant($"Sent {sent.Scans} scans and {sent.Events} events to InfluxDB at {writer.Server}.");
        return rejected.Points == 0
            ? summary
            : throw new JobFailedException(Invariant($"{summary} It did not take {rejected.Points} of their points. {rejected.Problem}"));
    }

    public void Dispose() => writer.Dispose();

    private async Task SendGatheredAsync(CancellationToken cancellation)
    {
        await SendAsync(Batch.Of(records, events), cancellation);
        records.Clear();
        events.Clear();
    }

    private async Task SendAsync(Batch batch, CancellationToken cancellation)
    {
        var result = await retries.ExecuteAsync(async token => await writer.WriteAsync(batch, token), cancellation);
        if (result.Failure is not null)
        {
            throw new JobFailedException(sent.Newest is { } newest
                ? Invariant($"{result.Problem} The scans up to {Database.ToTime(newest):yyyy-MM-ddTHH:mm:ssZ} were sent.")
                : result.Problem!);
        }

        sent = (sent.Scans + batch.Scans.Count, sent.Events + batch.Events.Count, batch.Scans is [.., var last] ? last.Time : sent.Newest);
        rejected = (rejected.Points + result.RejectedPoints, result.Problem ?? rejected.Problem);
    }
}
