using Reactors.Model;
using Reactors.Plant.Description;
using Reactors.Plant.Json;
using Reactors.Plant.PlantFile;
using Reactors.Plant.Scanning;

namespace Reactors.Plant.Tests.Scanning;

public sealed class NormalRangesTests
{
    private readonly PlantSpec plant = PlantSource.Read(Repository.PathOf("config", "shift-train.json")).Load();

    [Fact]
    public void A_first_scan_at_the_design_point_has_its_values_within_their_ranges()
    {
        var design = new Train(plant.Train);
        design.Settle();
        var readings = plant.Instruments.Select(tag => (tag.Unit, Index: design.Variables.IndexOf(tag.Variable)))
            .Select(tag => new TagReading(tag.Unit.FromSi(design[tag.Index], design.MolarMassOf(tag.Index))));
        var ranges = new NormalRanges(plant);

        var scan = new Scanner(plant).Scan(DateTimeOffset.UnixEpoch, TimeSpan.Zero, [.. readings]);

        Assert.NotEqual(Status.Failure, scan.Status);
        Assert.Empty(
            from variable in scan.Variables
            where !variable.Name.EndsWith(SensorVariables.Sigma, StringComparison.Ordinal)
            where ranges.Of(variable) is var (low, high) && (scan[variable.Name] < low || scan[variable.Name] > high)
            select variable.Name);
    }

    [Fact]
    public void Each_range_holds_its_limits_and_a_hundredth_of_it_is_within_their_deadbands()
    {
        var variables = SensorVariables.Of(plant);

        var ranges = new NormalRanges(plant);

        Assert.All(plant.Limits, limit =>
        {
            var (low, high) = ranges.Of(variables[variables.IndexOf(limit.Variable)])!.Value;
            Assert.InRange(limit.High ?? limit.Low!.Value, low, high);
            Assert.InRange((high - low) / 100, 0, 2 * limit.Deadband);
        });
        Assert.All(variables.Where(variable => NormalRanges.Widest(variable) is not null), variable => Assert.NotNull(ranges.Of(variable)));
    }
}
