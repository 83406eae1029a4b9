using Reactors.Service.Hosting.Sensing;
using Reactors.Service.Scanning;
using Reactors.Service.Twin.Live;

namespace Reactors.Service.Demo;

/// <summary>The hours before the demo began, simulated: what the plant did, and what the soft sensor made of its tags.</summary>
/// <param name="Origin">When they began.</param>
/// <param name="Checkpoint">The soft sensor's state at their end.</param>
internal sealed record DemoPast(DateTimeOffset Origin, IReadOnlyList<ScanResult> Truth, IReadOnlyList<ScanResult> Estimates, byte[] Checkpoint)
{
    public static readonly TimeSpan Length = TimeSpan.FromHours(4);

    private static readonly TimeSpan Scan = TimeSpan.FromSeconds(30);

    /// <summary>Takes the demo's simulator from its start to the present.</summary>
    public static DemoPast Simulate(DemoPlant plant, DateTimeOffset now, CancellationToken cancellation)
    {
        var origin = DateTimeOffset.FromUnixTimeSeconds(now.ToUnixTimeSeconds()) - Length;
        var simulator = plant.Simulator;
        var (report, scanner) = (new TruthReport(plant.Real, simulator), new Scanner(plant.Described));
        List<ScanResult> truth = [], estimates = [];
        while (simulator.Time < Length)
        {
            simulator.Advance(Scan, cancellation);
            TagReading[] readings = [.. simulator.Transmitters.Select(transmitter => new TagReading(transmitter.Shown(simulator.Time)))];
            truth.Add(report.Take(origin + simulator.Time, failure: null));
            estimates.Add(scanner.Scan(origin + simulator.Time, Scan, readings));
        }

        return new(origin, truth, estimates, Checkpoints.Pack(scanner, new(origin + Length, Length.TotalSeconds)));
    }
}
