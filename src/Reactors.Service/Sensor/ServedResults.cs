using Microsoft.Extensions.Hosting;
using Reactors.Plant.Scanning;
using Reactors.Service.ScanLoop;
using Reactors.Service.Tags;

namespace Reactors.Service.Sensor;

/// <summary>
/// Shows each published result on the service's own server, and turns every value bad once results stop coming.
/// </summary>
internal sealed class ServedResults(
    IVariableServer server, ResultRows rows, ResultFeed feed, Diagnostics diagnostics, ConsumerFaults faults, TimeProvider time)
    : BackgroundService
{
    private static readonly TimeSpan WatchInterval = TimeSpan.FromSeconds(1);

    private readonly Lock showing = new();
    private ScanResult? shown;

    public override Task StartAsync(CancellationToken cancellationToken)
    {
        feed.Published += Show;
        return base.StartAsync(cancellationToken);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(WatchInterval, time);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            faults.Guard("Marking the served values as old", MarkIfStale);
        }
    }

    private void MarkIfStale()
    {
        lock (showing)
        {
            if (shown is not null && diagnostics.Live is null)
            {
                server.Show(time.GetUtcNow(), rows.Table.Select(_ => new ServedValue(double.NaN, Quality.Stale)));
                shown = null;
            }
        }
    }

    private void Show(ScanResult result)
    {
        lock (showing)
        {
            server.Show(result.Time, rows.ValuesOf(result));
            shown = result;
        }
    }
}
