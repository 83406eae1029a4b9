using Microsoft.Extensions.Hosting;
using Reactors.Plant.Description;
using Reactors.Plant.Events;
using Reactors.Plant.Life;
using Reactors.Service.ScanLoop;
using Reactors.Service.Store;

namespace Reactors.Service.Sensor;

/// <summary>Renews the catalyst's life and the advice, on a thread of its own so that no scan waits for one of the pool.</summary>
internal sealed class CatalystRenewal(
    PlantSpec plant, LiveCatalyst catalyst, HistoryReader history, Journal journal, ConsumerFaults faults, TimeProvider time)
        : BackgroundService
{
    // A change of catalyst that a later fit dates a little differently is the same change.
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(2), SameChange = TimeSpan.FromDays(30);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (true)
        {
            if (catalyst.IsAssessmentDue(time.GetUtcNow()))
            {
                await OnOwnThread("Assessing the catalyst", () => Assess(stoppingToken));
            }

            if (catalyst.IsAdviceDue)
            {
                await OnOwnThread("Renewing the advice", catalyst.AdviseIfDue);
            }

            await Task.Delay(Pause, time, stoppingToken);
        }

        Task OnOwnThread(string job, Action work) =>
            Task.Factory.StartNew(() => faults.Guard(job, work), stoppingToken, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    private void Assess(CancellationToken cancellation)
    {
        catalyst.Assess(() => StoredHours.Read(history, plant, cancellation), cancellation);
        foreach (var (bed, when) in catalyst.Changes)
        {
            if (!history.Events(when - SameChange, when + SameChange, kind: EventKind.Catalyst)
                .Any(known => known.Variable == $"{bed}.Activity"))
            {
                journal.Record(new(when, EventKind.Catalyst, $"{bed} came on stream with new catalyst.") { Variable = $"{bed}.Activity" });
            }
        }
    }
}
