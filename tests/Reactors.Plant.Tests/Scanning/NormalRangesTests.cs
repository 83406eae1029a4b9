using Reactors.Plant.Json;
using Reactors.Plant.PlantFile;
using Reactors.Plant.Scanning;

namespace Reactors.Plant.Tests.Scanning;

public sealed class NormalRangesTests
{
    [Fact]
    public void Each_range_holds_its_limits_and_a_hundredth_of_it_is_within_their_deadbands()
    {
        var plant = PlantSource.Read(Repository.PathOf("config", "shift-train.json")).Load();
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
