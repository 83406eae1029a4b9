using Reactors.Plant.Scanning;
using Reactors.Service.ScanLoop;

namespace Reactors.Service.Twin;

/// <summary>
/// Runs a twin in a host, and posts its truth for the page at a rate that a person can follow, whatever the twin's speed.
/// </summary>
internal sealed class TwinSource(LiveTwin twin, ResultFeed feed, ScanStamps stamps, ScanStatistics statistics, TimeProvider time)
    : IScanSource
{
    private static readonly TimeSpan Look = TimeSpan.FromMilliseconds(200);

    // A twin that waits is alive, and says so this often.
    private static readonly TimeSpan Idle = TimeSpan.FromSeconds(1.5);

    public TimeSpan MaxSilence { get; } = TimeSpan.FromSeconds(6);

    public async Task RunAsync(CancellationToken cancellation)
    {
        var running = twin.RunAsync(cancellation);
        using var timer = new PeriodicTimer(Look, time);
        (ScanResult? Truth, long At) posted = default;
        try
        {
            do
            {
                if (twin.Truth is var truth && (!ReferenceEquals(truth, posted.Truth) || time.GetElapsedTime(posted.At) >= Idle))
                {
                    posted = (truth, time.GetTimestamp());
                    _ = feed.Post(truth with { Time = stamps.Next() });
                    statistics.CountScan(twin.LastTurn, twin.SolverIterations);
                }
            }
            while (!running.IsCompleted && await timer.WaitForNextTickAsync(cancellation));
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
        }

        await running;
    }
}
