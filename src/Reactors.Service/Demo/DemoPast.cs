using Reactors.Plant.Description;
using Reactors.Plant.Scanning;
using Reactors.Service.Sensor;
using Reactors.Service.Twin;

namespace Reactors.Service.Demo;

/// <summary>The hours before the demo began, simulated: what the plant did, and what the soft sensor makes of its tags.</summary>
internal sealed class DemoPast
{
    /// <summary>Shorter than the page's trends, so that they show how the estimate left the plant file's values.</summary>
    public static readonly TimeSpan Length = DemoPlant.Calm + DemoPlant.Cycle;

    // Long scans are quick to compute. The last ones are as short as the live ones, by which the sensor judges a frozen signal.
    private static readonly TimeSpan LongScan = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan ShortScan = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan Lately = TimeSpan.FromMinutes(20);

    private readonly List<ScanResult> truth = [];
    private readonly List<TagReading[]> readings = [];

    /// <summary>Takes the demo's simulator from its start to the present.</summary>
    public DemoPast(DemoPlant plant, DateTimeOffset now, CancellationToken cancellation)
    {
        Origin = DateTimeOffset.FromUnixTimeSeconds(now.ToUnixTimeSeconds()) - Length;
        var simulator = plant.Simulator;
        var report = new TruthReport(plant.Real, simulator);
        while (simulator.Time < Length)
        {
            simulator.Advance(simulator.Time < Length - Lately ? LongScan : ShortScan, cancellation);
            truth.Add(report.Take(Origin + simulator.Time, failure: null));
            readings.Add([.. simulator.Transmitters.Select(transmitter => new TagReading(transmitter.Shown(simulator.Time)))]);
        }
    }

    /// <summary>When they began.</summary>
    public DateTimeOffset Origin { get; }

    public IReadOnlyList<ScanResult> Truth => truth;

    /// <returns>The soft sensor's results, and its state at their end.</returns>
    public (IReadOnlyList<ScanResult> Results, byte[] Checkpoint) Estimate(PlantSpec described, CancellationToken cancellation)
    {
        // Looking ahead from every moment of the past would take longer than all the rest, so the past has no forecasts.
        var scanner = new Scanner(described with { LookAhead = TimeSpan.Zero });
        List<ScanResult> results = [];
        foreach (var (moment, tags) in truth.Zip(readings))
        {
            cancellation.ThrowIfCancellationRequested();
            results.Add(scanner.Scan(moment.Time, moment.Time - (results is [.., var last] ? last.Time : Origin), tags));
        }

        return (results, Checkpoints.Pack(scanner, new(Origin + Length, Length.TotalSeconds)));
    }
}
