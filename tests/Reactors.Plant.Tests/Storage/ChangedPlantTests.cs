using Reactors.Model;
using Reactors.Plant.Description;
using Reactors.Plant.Json;
using Reactors.Plant.PlantFile;
using Reactors.Plant.Scanning;
using Reactors.Plant.Storage;

namespace Reactors.Plant.Tests.Storage;

/// <summary>What a checkpoint keeps when the plant file has changed.</summary>
public sealed class ChangedPlantTests
{
    private static readonly PlantSource Source = PlantSource.Read(Repository.Case(Path.Combine("version-1", "plant.json")));
    private static readonly TagReading[] Readings = [new(1000), new(205), new(400), new(250), new(2.2)];
    private static readonly byte[] Checkpoint = Learn();

    [Theory]
    [InlineData("LTS.catalyst.maximumTemperature", "260 degC", "resumes from its checkpoint after 1 s.")]
    [InlineData("LTS.length", "3000 mm", "resumes from its checkpoint after 1 s.")]
    [InlineData("measurements[0].noise", "0.5", "resumes from its checkpoint after 1 s.")]
    [InlineData("LTS.strips", "5", "of catalyst and instruments is kept.")]
    [InlineData("LTS.loaded", "2026-03-14", "learnt afresh: LTS.")]
    [InlineData("units[3].kij.H2O-CO2", "0.1", "learnt afresh: High shift.")]
    [InlineData("inputs[0].unit", "Nm3/h", "lost or changed: FI 100.")]
    [InlineData("measurements[1].variable", "Cooler.Outlet.Temperature", "lost or changed: TI210.")]
    [InlineData("units[3].probes", """{ "T 1": "2 m" }""", "lost or changed: TI 101.")]
    public void A_change_costs_what_it_touches(string key, string value, string note) =>
        Assert.EndsWith(note, new Scanner(Load(key, value)).Resume(Checkpoint, TimeSpan.FromSeconds(1))[^1], StringComparison.Ordinal);

    [Fact]
    public void Without_its_measurements_a_resumed_sensor_is_the_plain_model_again()
    {
        var plant = Source.Load() with { Measurements = [] };
        var (resumed, fresh, kept) = (new Scanner(plant), new Scanner(plant), new Scanner(Source.Load()));

        resumed.Resume(Checkpoint, plant.Scan);
        kept.Resume(Checkpoint, plant.Scan);

        double plain = Scan(fresh, Readings[..2])["High shift.Activity"];
        Assert.Equal(plain, Scan(resumed, Readings[..2])["High shift.Activity"]);
        Assert.NotEqual(plain, Scan(kept, Readings)["High shift.Activity"], 0.05);
    }

    [Fact]
    public void A_date_of_loading_that_is_none_is_refused() =>
        Assert.Contains("must be a date", Assert.Throws<BadInputException>(() => Load("LTS.loaded", "03/04/2026")).Message);

    // A new property of a unit must be given an entry, or be named here.
    [Fact]
    public void Every_number_of_a_train_is_in_its_fingerprint_but_the_catalysts_limits()
    {
        var examples = Directory.GetFiles(Repository.PathOf("config"), "*.json").Where(path => !path.Contains(".schema."));
        var passedOver =
            from train in examples.Select(path => PlantSource.Read(path)).Append(Source).Select(source => source.Load().Train)
            from variant in Variants(train)
            where Fingerprints.Of((TrainSpec)variant.Spec) == Fingerprints.Of(train)
            select variant.Property;

        string[] limits = ["MaximumPressure", "MaximumReductionFactor", "MaximumTemperature", "MinimumTemperature"];
        Assert.Equal(limits, passedOver.Distinct().Order());
    }

    // Copies of a record, each with one number changed, however deep it lies.
    private static IEnumerable<(string Property, object Spec)> Variants(object spec)
    {
        var clone = spec.GetType().GetMethod("<Clone>$");
        foreach (var property in clone is null ? [] : spec.GetType().GetProperties().Where(each => each.CanWrite))
        {
            var changes = property.GetValue(spec) switch
            {
                double => [(property.Name, 0.123)],
                null => property.PropertyType == typeof(double?) ? [(property.Name, 0.123)] : [],
                IReadOnlyList<UnitSpec> units =>
                    from unit in units
                    from variant in Variants(unit)
                    select (variant.Property, (object)units.Select(each => each == unit ? (UnitSpec)variant.Spec : each).ToList()),
                var inner => Variants(inner),
            };
            foreach (var (name, value) in changes)
            {
                object copy = clone!.Invoke(spec, null)!;
                property.SetValue(copy, value);
                yield return (name, copy);
            }
        }
    }

    private static PlantSpec Load(string key, string value) => Source.With(new Override(key, value)).Load();

    private static ScanResult Scan(Scanner scanner, TagReading[] readings) =>
        scanner.Scan(DateTimeOffset.UnixEpoch, TimeSpan.FromSeconds(1), readings);

    private static byte[] Learn()
    {
        var scanner = new Scanner(Source.Load());
        scanner.Resume(File.ReadAllBytes(Repository.Case(Path.Combine("version-1", "checkpoint.bin"))), TimeSpan.Zero);
        return scanner.Checkpoint();
    }
}
