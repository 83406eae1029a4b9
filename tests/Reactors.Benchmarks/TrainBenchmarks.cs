using BenchmarkDotNet.Attributes;
using Reactors.Model;
using Reactors.Service.PlantFile;
using Reactors.Service.Scanning;
using Reactors.Service.Twin.Core;
using Reactors.Testing;

namespace Reactors.Benchmarks;

/// <summary>The two-bed train of config/shift-train.json.</summary>
public class TrainBenchmarks
{
    // The estimator and the look-ahead spread their work over scans, so the mean is taken over many.
    private const int Scans = 1800;

    private readonly Plant plant = PlantSource.Read(Repository.PathOf("config", "shift-train.json")).Load();
    private readonly List<TagReading[]> readings = [];
    private Scanner scanner = null!;

    /// <summary>Records the noisy instruments of a twin whose catalyst is weaker than the sensor thinks.</summary>
    [GlobalSetup]
    public void Record()
    {
        var source = PlantSource.Read(Repository.PathOf("config", "shift-train.json"));
        var twin = new Simulator(source.With(new("twin.noise", "true"), new("HTS.catalyst.activity", "0.5")).Load(), plant.Scan);
        twin.Start();
        while (readings.Count < Scans)
        {
            twin.Advance(plant.Scan);
            readings.Add([.. twin.Transmitters.Select(transmitter => new TagReading(transmitter.Shown(twin.Time)))]);
        }

        scanner = new(plant);
    }

    [Benchmark]
    public void SettleFromCold() => new Train(plant.Train).Settle();

    [Benchmark(OperationsPerInvoke = Scans)]
    public void Scan()
    {
        foreach (var scan in readings)
        {
            scanner.Scan(DateTimeOffset.UnixEpoch + scanner.Heartbeat * plant.Scan, plant.Scan, scan);
        }
    }
}
