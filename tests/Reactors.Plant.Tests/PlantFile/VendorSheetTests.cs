using Reactors.Model.Beds;
using Reactors.Plant.Description;
using Reactors.Plant.Json;
using Reactors.Plant.PlantFile;

namespace Reactors.Plant.Tests.PlantFile;

/// <summary>A bed as its vendor describes it.</summary>
public class VendorSheetTests
{
    // A vessel of 2 m has π m³ in each metre.
    private static readonly PlantSource Plant = new("plant.json", """
        {
          "version": 1,
          "feed": { "temperature": "350 degC", "pressure": "27 bar", "flow": "100 mol/s", "composition": { "CO": 0.4, "H2O": 0.6 } },
          "units": [{ "name": "HTS", "type": "bed", "diameter": "2 m", "catalyst": { "preset": "fe-cr", "radius": "3 mm" } }]
        }
        """);

    [Theory]
    [InlineData(10 / Math.PI, 1830, 0.4, "volume=10 m3")]
    [InlineData(10 / Math.PI, 1830, 0.4, "volume=10000 L")]
    [InlineData(10 / Math.PI, 1830, 0.4, "mass=10.98 t")]
    [InlineData(10 / Math.PI, 2000, 0.4, "mass=12 t", "catalyst.bulkDensity=1.2 kg/L")]
    [InlineData(10 / Math.PI, 2400, 0.5, "mass=12 t", "catalyst.bulkDensity=1200 kg/m3", "voidFraction=0.5")]
    [InlineData(3, 1920, 0.375, "length=3 m", "catalyst.bulkDensity=1200 kg/m3", "catalyst.density=1920 kg/m3")]
    [InlineData(3, 1920, 0.375, "length=3 m", "catalyst.bulkDensity=1200 kg/m3", "catalyst.density=1920 kg/m3", "voidFraction=0.38")]
    public void Volume_mass_and_bulk_density_give_the_bed(double length, double density, double voids, params string[] settings)
    {
        var bed = Bed(settings);

        Assert.Equal(length, bed.Length, 1e-9);
        Assert.Equal(density, bed.Catalyst.Density, 1e-9);
        Assert.Equal(voids, bed.VoidFraction, 1e-12);
    }

    [Theory]
    [InlineData("\"volume\" or \"mass\"")]
    [InlineData("give one of", "length=3 m", "volume=10 m3")]
    [InlineData("give one of", "mass=3 t", "volume=10 m3")]
    [InlineData("it must be from", "volume=0 m3")]
    [InlineData("which no bed has", "length=3 m", "catalyst.bulkDensity=1200 kg/m3", "catalyst.density=1200 kg/m3")]
    [InlineData("one of the three", "length=3 m", "catalyst.bulkDensity=1200 kg/m3", "catalyst.density=2 kg/L", "voidFraction=0.5")]
    public void Figures_that_do_not_go_together_are_refused(string advice, params string[] settings) =>
        Assert.Contains(advice, Assert.Throws<BadInputException>(() => Bed(settings)).Message);

    [Fact]
    public void Layers_make_one_bed_whose_catalysts_age_in_the_twin_only()
    {
        var plant = Load(
        [
            "catalyst=null",
            """
            layers=[
              { "length": "0.2 m", "catalyst": { "preset": "inert", "radius": "12 mm" } },
              { "length": "0.5 m", "catalyst": { "preset": "fe-cr", "radius": "2 mm", "ageing": { "timeConstant": "100 s" } } },
              { "volume": "10 m3", "catalyst": { "preset": "fe-cr", "radius": "3 mm", "activity": 0.6 } }
            ]
            """,
        ]);
        var (bed, simulated) = ((BedSpec)plant.Train.Units[0], (BedSpec)plant.SimulatedTrain.Units[0]);

        Assert.Equal(0.7 + 10 / Math.PI, bed.Length, 1e-9);
        Assert.Equal(("HTS", 0.6, 3e-3, 52), (bed.Name, bed.Activity, bed.PelletRadius, bed.Strips));
        Assert.All(bed.Layers, layer => Assert.Null(layer.Ageing));
        Assert.Equal([null, new(100), null], simulated.Layers.Select(layer => layer.Ageing));
    }

    [Theory]
    [InlineData("give it for each layer", "layers=[]")]
    [InlineData("no catalyst with any activity", "catalyst=null", "layers=[]")]
    [InlineData("inert balls have none", "length=1 m", "catalyst.preset=inert", "catalyst.activity=1")]
    public void Layers_that_make_no_bed_are_refused(string advice, params string[] settings) =>
        Assert.Contains(advice, Assert.Throws<BadInputException>(() => Bed(settings)).Message);

    private static PlantSpec Load(string[] settings) => Plant.With(settings.Select(setting => Override.Parse($"HTS.{setting}"))).Load();

    private static BedSpec Bed(string[] settings) => (BedSpec)Load(settings).Train.Units[0];
}
