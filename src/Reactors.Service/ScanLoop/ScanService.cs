using Microsoft.Extensions.Hosting;
using Reactors.Service.Influx;

namespace Reactors.Service.ScanLoop;

/// <summary>
/// The hosted service: runs the source of results with the forwarder beside it, and at the end flushes both in turn.
/// </summary>
internal sealed class ScanService(
    IScanSource source,
    ResultFeed feed,
    IHostApplicationLifetime lifetime,
    TimeProvider time,
    InfluxForwarder? forwarder = null,
    Supervision? supervision = null) : BackgroundService
{
    private static readonly TimeSpan FlushTime = TimeSpan.FromSeconds(3);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        // The web server starts last. If its port is taken, nothing must have been written to the plant.
        var started = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        await using (lifetime.ApplicationStarted.Register(started.SetResult))
        {
            await started.Task.WaitAsync(stoppingToken);
        }

        feed.Published += _ => forwarder?.Wake();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(lifetime.ApplicationStopping);
        var supervising = supervision?.RunAsync(stop.Token) ?? Task.CompletedTask;
        Task[] jobs = [Start(source.RunAsync, stop.Token), Start(forwarder is null ? Idle : forwarder.RunAsync, stop.Token)];
        try
        {
            await Task.WhenAny(jobs);
            await stop.CancelAsync();
            await Task.WhenAll([.. jobs, supervising]);
        }
        finally
        {
            await feed.DisposeAsync();
            using var limit = new CancellationTokenSource(FlushTime, time);
            await Start(forwarder is null ? _ => Task.CompletedTask : forwarder.FlushAsync, limit.Token);
            lifetime.StopApplication();
        }
    }

    private static Task Idle(CancellationToken cancellation) => Task.Delay(Timeout.Infinite, cancellation);

    // Being cancelled is how a job ends well.
    private static async Task Start(Func<CancellationToken, Task> job, CancellationToken cancellation)
    {
        try
        {
            await Task.Run(() => job(cancellation), CancellationToken.None);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
        }
    }
}
