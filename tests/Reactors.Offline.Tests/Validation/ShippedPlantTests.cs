using Reactors.Model;
using Reactors.Plant.Description;
using Reactors.Plant.Json;
using Reactors.Plant.PlantFile;

namespace Reactors.Offline.Tests.Validation;

public class ShippedPlantTests
{
    [Theory]
    [InlineData("lab-reactor.json")]
    [InlineData("shift-train.json")]
    [InlineData("partial-oxidation.json")]
    public void It_settles_within_specification_and_within_its_limits(string file)
    {
        var (plant, train) = Settled(file);

        Assert.Empty(train.Warnings());
        Assert.All(
            plant.Limits, limit => Assert.InRange(train[limit.Variable], limit.Low ?? double.MinValue, limit.High ?? double.MaxValue));
    }

    // The ranges of hydrogen plants: 2 to 4 % of dry CO after the first bed, and a few tenths after the second.
    [Fact]
    public void The_shift_train_has_a_plants_figures()
    {
        var (_, train) = Settled("shift-train.json");

        Assert.InRange(train["HTS.Outlet.Dry.CO"], 0.02, 0.04);
        Assert.InRange(train["LTS.Outlet.Dry.CO"], 0.001, 0.005);
        Assert.InRange(train["HTS.ApproachToEquilibrium"], 2, 30);
        Assert.InRange(train["LTS.ApproachToEquilibrium"], 0.5, 30);
    }

    private static (PlantSpec Plant, Train Train) Settled(string file)
    {
        var plant = PlantSource.Read(Repository.PathOf("config", file)).Load();
        var train = new Train(plant.Train);
        train.Settle();
        return (plant, train);
    }
}
