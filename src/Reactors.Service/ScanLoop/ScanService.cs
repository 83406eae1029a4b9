using System.Reflection;
using System.Security.Cryptography;
using System.Text;
using Microsoft.Extensions.Hosting;
using Reactors.Plant;
using Reactors.Plant.Events;
using Reactors.Plant.Json;
using Reactors.Service.Influx;
using Reactors.Service.Store;

namespace Reactors.Service.ScanLoop;

/// <summary>
/// The hosted service: runs the source of results with the forwarder beside it, and at the end flushes both in turn.
/// </summary>
/// <param name="plantFile">Given if the start is to be recorded.</param>
internal sealed class ScanService(
    IScanSource source,
    ResultFeed feed,
    IHostApplicationLifetime lifetime,
    TimeProvider time,
    Journal journal,
    PlantSource? plantFile = null,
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

        if (plantFile is not null)
        {
            journal.Record(EventKind.Start, StartText(plantFile));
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

    // An override's value may be a secret, so only its name is given.
    private static string StartText(PlantSource file)
    {
        string? version = typeof(ScanService).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion;
        string hash = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(file.Text)));
        string[] overrides = [.. Override.FromEnvironment(file.Environment, file.Text).Concat(file.Overrides).Select(each => each.Source)];
        return $"Reactors {version} has started on {Path.GetFileName(file.Path)} (SHA-256 {hash})" +
            (overrides is [] ? "." : $", changed by {Wording.List(overrides)}.");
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
