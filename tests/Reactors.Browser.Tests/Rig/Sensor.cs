using Microsoft.Extensions.DependencyInjection;
using Reactors.Plant.Description;
using Reactors.Plant.Events;
using Reactors.Plant.Json;
using Reactors.Plant.Laboratory;
using Reactors.Plant.PlantFile;
using Reactors.Plant.Scanning;
using Reactors.Plant.Simulation;
using Reactors.Service.Hosting;
using Reactors.Service.ScanLoop;
using Reactors.Service.Store;

namespace Reactors.Browser.Tests.Rig;

/// <summary>The soft sensor's scan, store and web server on a simulated plant, with a clock that only the test moves.</summary>
internal sealed class Sensor : IScanSource, IAsyncDisposable
{
    public static readonly DateTimeOffset Start = new(2026, 3, 2, 6, 0, 0, TimeSpan.Zero);

    private static readonly TimeSpan Scan = TimeSpan.FromSeconds(10);

    private readonly ScratchFolder folder = new();
    private readonly PlantSpec plant;
    private readonly Simulator simulator;
    private readonly Scanner scanner;
    private readonly TagGate gate;
    private readonly EventWatch watch;
    private readonly PlantHost host;

    private Sensor(PlantSource file, int port)
    {
        plant = file.Load() with { DataDirectory = folder.Root, Web = new(new($"http://127.0.0.1:{port}")), Scan = Scan };
        simulator = new(plant, Scan);
        simulator.Start();
        scanner = new(plant);
        watch = new(plant);
        gate = new(plant);
        host = new(
            plant, new(TextWriter.Null, TimeProvider.System), services => services.AddSingleton<IScanSource>(this).AddSingleton<LabBook>());
    }

    public TimeSpan MaxSilence { get; set; } = TimeSpan.FromHours(1);

    public bool IsLinkLost { get; set; }

    public Uri Address => host.WebAddress!;

    public ScanResult Latest => host.Get<ResultFeed>().Latest!.Value.Result;

    public static async Task<Sensor> Serve(PlantSource file, int port = 0)
    {
        var sensor = new Sensor(file, port);
        await sensor.host.StartAsync(TestContext.Current.CancellationToken);
        return sensor;
    }

    /// <summary>Sets an input or a fault of the simulated plant, in SI.</summary>
    public void Set(string variable, double value) => simulator.Set(simulator.Variables.IndexOf(variable), value);

    public double Truth(string variable) => simulator[simulator.Variables.IndexOf(variable)];

    /// <summary>Returns once the last scan is published.</summary>
    public async Task Run(double minutes)
    {
        var published = Task.CompletedTask;
        for (var end = simulator.Time + TimeSpan.FromMinutes(minutes); simulator.Time < end;)
        {
            simulator.Advance(Scan);
            TagReading[] readings = [.. simulator.Transmitters.Select(Read)];
            var now = Start + simulator.Time;
            host.Get<LabBook>().HandNews(gate, now, _ => { });
            var result = scanner.Scan(now, Scan, gate.Pass(TagGate.Seconds(now), readings));
            watch.Take(result).ForEach(host.Get<Journal>().Record);
            published = host.Get<ResultFeed>().Post(result);
        }

        await published;
    }

    /// <summary>Takes the store's file from under its readers.</summary>
    public void LoseStore()
    {
        File.Delete(folder.PathOf(HistoryStore.FileName));
        host.Get<HistoryReader>().Reopen();
    }

    public Task RunAsync(CancellationToken cancellation) => Task.Delay(Timeout.Infinite, cancellation);

    public async ValueTask DisposeAsync()
    {
        await host.DisposeAsync();
        folder.Dispose();
    }

    private TagReading Read(Transmitter transmitter) =>
        IsLinkLost ? new(double.NaN, "BadNotConnected") : new(transmitter.Shown(simulator.Time));
}
