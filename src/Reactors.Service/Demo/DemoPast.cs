using Reactors.Service.Hosting.Sensing;
using Reactors.Service.PlantFile;
using Reactors.Service.Scanning;
using Reactors.Service.Twin.Live;

namespace Reactors.Service.Demo;

/// <summary>The hours before the demo began, simulated: what the plant did, and what the soft sensor makes of its tags.</summary>
internal sealed class DemoPast
{
    public static readonly TimeSpan Length = TimeSpan.FromHours(4);

    private static readonly TimeSpan Scan = TimeSpan.FromSeconds(30);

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
            simulator.Advance(Scan, cancellation);
            truth.Add(report.Take(Origin + simulator.Time, failure: null));
            readings.Add([.. simulator.Transmitters.Select(transmitter => new TagReading(transmitter.Shown(simulator.Time)))]);
        }
    }

    /// <summary>When they began.</summary>
    public DateTimeOffset Origin { get; }

    public IReadOnlyList<ScanResult> Truth => truth;

    /// <returns>The soft sensor's results, and its state at their end.</returns>
    public (IReadOnlyList<ScanResult> Results, byte[] Checkpoint) Estimate(Plant described, CancellationToken cancellation)
    {
        // Looking ahead from every moment of the past would take longer than all the rest, so the past has no forecasts.
        var scanner = new Scanner(described with { LookAhead = TimeSpan.Zero });
        List<ScanResult> results = [];
        foreach (var (moment, tags) in truth.Zip(readings))
        {
            cancellation.ThrowIfCancellationRequested();
            results.Add(scanner.Scan(moment.Time, Scan, tags));
        }

        return (results, Checkpoints.Pack(scanner, new(Origin + Length, Length.TotalSeconds)));
    }
}
