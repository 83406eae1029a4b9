using BenchmarkDotNet.Attributes;
using Reactors.Model;
using Reactors.Plant.Description;
using Reactors.Plant.Json;
using Reactors.Plant.PlantFile;
using Reactors.Plant.Scanning;
using Reactors.Plant.Simulation;
using Reactors.Testing;

namespace Reactors.Benchmarks;

/// <summary>The two-bed train of config/shift-train.json.</summary>
public class TrainBenchmarks
{
    // The estimator and the look-ahead spread their work over scans, so the mean is taken over many.
    private const int Scans = 1800;
    private const double ScanGoal = 5;

    private readonly PlantSpec plant = PlantSource.Read(Repository.PathOf("config", "shift-train.json")).Load();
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

    /// <summary>The time of each scan in turn, since the mean hides those in which the filter corrects.</summary>
    internal static int RunSlowestScans()
    {
        double[] times = [.. ScanTimes(Scans, TimeSpan.Zero).Order()];
        Console.WriteLine(FormattableString.Invariant(
            $"Processor ms: mean {times.Average():0.00}, 99th percentile {times[Scans * 99 / 100]:0.00}, worst {times[^1]:0.00}."));
        return times[Scans * 99 / 100] <= ScanGoal ? 0 : 1;
    }

    /// <summary>The processor's milliseconds for each of some scans, with a pause before each, once the estimate has warmed up.</summary>
    internal static double[] ScanTimes(int count, TimeSpan pause)
    {
        var train = new TrainBenchmarks();
        train.Record();
        train.Scan();
        return [.. train.readings.Take(count).Select(scan =>
        {
            Thread.Sleep(pause);
            return ProcessorTime.Of(() => train.Scan(scan)).TotalMilliseconds;
        })];
    }

    [Benchmark]
    public void SettleFromCold() => new Train(plant.Train).Settle();

    [Benchmark(OperationsPerInvoke = Scans)]
    public void Scan() => readings.ForEach(Scan);

    private void Scan(TagReading[] scan) => scanner.Scan(DateTimeOffset.UnixEpoch + scanner.Heartbeat * plant.Scan, plant.Scan, scan);
}
