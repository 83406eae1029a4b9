using Microsoft.Extensions.DependencyInjection;
using Reactors.Plant.Description;
using Reactors.Plant.Events;
using Reactors.Plant.Json;
using Reactors.Plant.Scanning;
using Reactors.Service.Hosting;
using Reactors.Service.Page;
using Reactors.Service.ScanLoop;
using Reactors.Service.Sensor;
using Reactors.Service.Store;
using Reactors.Service.Twin;

namespace Reactors.Service.Demo;

/// <summary>A twin and a soft sensor in one process. All that the sensor learns of the live plant comes to it over opc.tcp.</summary>
internal sealed class DemoRun(PlantSource shiftTrain, HostSettings settings)
{
    private const int ServerPort = 4840;

    private static readonly TimeSpan LongestTimer = TimeSpan.FromMilliseconds(uint.MaxValue - 1);

    public required double Speed { get; init; }

    /// <summary>The page's, if it is free.</summary>
    public required int Port { get; init; }

    /// <summary>How long to run once it is up; null until it is cancelled.</summary>
    public TimeSpan? Duration { get; init; }

    /// <param name="started">Gets the addresses of the page and of the twin's server.</param>
    /// <param name="scanned">Gets each estimate, and the truth beside it.</param>
    public async Task RunAsync(Action<Uri, string> started, Action<ScanResult, ScanResult> scanned, CancellationToken cancellation)
    {
        var plant = new DemoPlant(shiftTrain);
        var past = new DemoPast(plant, settings.Time.GetUtcNow(), cancellation);
        var estimating = Task.Run(() => past.Estimate(plant.Described, cancellation), cancellation);
        using var folder = new TemporaryFolder();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);

        await using var twinHost = HostTwin(plant, past, Path.Combine(folder.Path, "twin"));
        await twinHost.StartAsync(cancellation);
        var twin = twinHost.Get<LiveTwin>();

        await using var sensorHost = HostSensor(plant.Described, past, twinHost, Path.Combine(folder.Path, "sensor"));
        var store = sensorHost.Get<HistoryStore>();
        store.AppendHours(plant.Years.Until(past.Origin));
        var (estimates, checkpoint) = await estimating;
        estimates.SelectMany(new EventWatch(plant.Described).Take).ToList().ForEach(store.Record);

        // The first scans' wide band would be drawn back to the last of the hours before.
        store.Append([.. estimates.Where(estimate => estimate.Time > past.Origin.AddMinutes(2))], checkpoint);
        await sensorHost.StartAsync(cancellation);
        await twin.WriteAsync([(SimulationVariables.Speed.Name, Speed)], cancellation);
        started(sensorHost.WebAddress!, twin.Server.Url);
        sensorHost.Get<ResultFeed>().Published += estimate => scanned(estimate, twin.Truth);

        // The sensor stops first, so that it does not report its plant lost.
        using var twinStop = new CancellationTokenSource();
        Task[] running = [sensorHost.WaitForStopAsync(stop.Token), twinHost.WaitForStopAsync(twinStop.Token)];
        var duration = Duration < LongestTimer ? Duration.Value : Timeout.InfiniteTimeSpan;
        await Task.WhenAny([.. running, Task.Delay(duration, settings.Time, stop.Token)]);
        await stop.CancelAsync();
        await running[0].ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await twinStop.CancelAsync();
        await Task.WhenAll(running);
    }

    private PlantHost HostTwin(DemoPlant plant, DemoPast past, string folder)
    {
        var server = TwinHost.ServerAt(new(TwinHost.Loopback, TwinHost.PortIfFree(ServerPort), ""), plant.Real);
        var host = TwinHost.Create(plant.Real, plant.Simulator, new(server, folder) { Speed = 0, Origin = past.Origin }, settings);
        host.Get<HistoryStore>().Append(past.Truth);
        return host;
    }

    private PlantHost HostSensor(PlantSpec described, DemoPast past, PlantHost twinHost, string folder)
    {
        var twin = twinHost.Get<LiveTwin>();
        var plant = TwinHost.Temporary(described, folder) with
        {
            OpcUa = described.OpcUa! with { Endpoint = twin.Server.Url },
            Web = TwinHost.PageAt(Port),
        };
        return new(plant, settings, services => SoftSensor.AddTo(
            services
                .AddSingleton<ITwinControls>(twin)
                .AddSingleton(new TrueHistory(twinHost.Get<HistoryReader>()))
                .AddSimulatedStamps(past.Origin),
            plant));
    }
}
