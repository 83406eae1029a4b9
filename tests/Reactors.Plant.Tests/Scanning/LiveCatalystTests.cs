using Reactors.Estimation.Life;
using Reactors.Model;
using Reactors.Plant.Description;
using Reactors.Plant.Json;
using Reactors.Plant.Life;
using Reactors.Plant.PlantFile;
using Reactors.Plant.Scanning;
using Reactors.Plant.Simulation;

namespace Reactors.Plant.Tests.Scanning;

public sealed class LiveCatalystTests
{
    private static readonly DateTimeOffset Now = new(2026, 3, 1, 0, 0, 0, TimeSpan.Zero);

    private static readonly PlantSource Source = PlantSource.Read(Repository.PathOf("config", "shift-train.json")).With(
        new("HTS.strips", "12"), new("LTS.strips", "24"), new("scan", "30 s"),
        new("outputs", """[{ "variable": "Feed.LeastSteamFlow", "tag": "FY1", "unit": "t/h" }]"""));

    private readonly PlantSpec plant = Source.Load();
    private readonly Scanner scanner;
    private readonly LiveCatalyst catalyst;
    private readonly TagReading[] readings;
    private int scans;

    public LiveCatalystTests()
    {
        scanner = new(plant);
        catalyst = new(plant);
        var real = new Train(plant.Train);
        real.Settle();
        readings =
        [
            .. plant.Instruments.Select(tag =>
                new TagReading(tag.Unit.FromSi(real[tag.Variable], real.MolarMassOf(real.Variables.IndexOf(tag.Variable))))),
        ];
    }

    [Fact]
    public void Advice_needs_no_history_reaches_the_output_tags_and_goes_when_the_predictions_do()
    {
        catalyst.Assess(() => [], TestContext.Current.CancellationToken);
        Assert.True(double.IsNaN(Scan()["LTS.BestInletTemperature"]));
        ScanUntilNormal();

        catalyst.AdviseIfDue();

        var result = Scan();
        Assert.InRange(result["LTS.BestInletTemperature"], 440, 520);
        Assert.Equal(result["Feed.LeastSteamFlow"] * 0.018015 * 3.6, result.Outputs[0], 0.01);
        Assert.True(double.IsNaN(result["LTS.RemainingLife"]));

        Array.Fill(readings, new(double.NaN, "lost"));
        Assert.Equal(Status.Failure, Enumerable.Range(0, 5).Select(_ => Scan()).ToList()[^1].Status);
        catalyst.AdviseIfDue();
        Assert.Empty(catalyst.Values);
    }

    [Fact]
    public void Years_of_history_give_the_new_charge_and_a_life_and_a_fault_withdraws_them()
    {
        var hours = new AgedPast(plant, poisonedShare: 0.08).Until(Now).Where(hour => hour.Time > Now.AddDays(-400))
            .Select(hour => new LoggedHour(hour.Time, [.. hour.Instruments.Select(instrument => instrument.Value)]));

        catalyst.Assess(() => [.. hours], TestContext.Current.CancellationToken);

        var (bed, changed) = Assert.Single(catalyst.Changes);
        Assert.Equal("LTS", bed);
        Assert.Equal(150, (Now - changed).TotalDays, 1.0);
        Assert.Equal(0.08, Scan()["LTS.PoisonedShare"], 0.02);
        Assert.InRange(Scan()["LTS.RemainingLife"], Scan()["LTS.RemainingLife.Low"], Scan()["LTS.RemainingLife.High"]);
        Assert.Throws<IOException>(() => catalyst.Assess(() => throw new IOException(), TestContext.Current.CancellationToken));
        Assert.Empty(catalyst.Values);
    }

    [Fact]
    public async Task A_what_if_ends_where_the_changed_plant_settles_and_leaves_the_estimate_alone()
    {
        ScanUntilNormal();
        byte[] before = scanner.Checkpoint();
        var changed = new Train(Source.With(new Override("Cooler.temperature", "215 degC")).Load().Train);
        changed.Settle();

        var whatIf = await catalyst.TryAsync([("Cooler.Temperature", "215")]);

        var hotspot = whatIf.Outcomes.Single(outcome => outcome.Variable == "LTS.Hotspot");
        Assert.Equal(changed["LTS.Hotspot"] - 273.15, hotspot.Changed, 0.5);
        Assert.Equal(hotspot.Held, hotspot.Chart.Curves[0].Y[^1], 0.1);
        Assert.Equal(hotspot.Changed, hotspot.Chart.Curves[1].Y[^1], 2.0);
        Assert.Equal(before, scanner.Checkpoint());
    }

    [Theory]
    [InlineData("LTS.Hotspot", "200", "not an input")]
    [InlineData("Feed.Flow", "NaN", "must be a number")]
    [InlineData("Feed.CO", "60", "sum")]
    public async Task A_what_if_that_makes_no_sense_is_refused(string input, string value, string reason)
    {
        Scan();

        Assert.Contains(reason, (await Assert.ThrowsAsync<BadInputException>(() => catalyst.TryAsync([(input, value)]))).Message);
    }

    private void ScanUntilNormal() =>
        Assert.Contains(Enumerable.Range(0, 200).Select(_ => Scan()), result => result.Status == Status.Normal);

    private ScanResult Scan()
    {
        // A reading that never changes would count as stuck.
        var noisy = readings.Select(reading => reading with { Value = reading.Value * (1 + 1e-5 * Math.Sin(scans)) });
        return catalyst.Complete(scanner, scanner.Scan(Now + scans++ * plant.Scan, plant.Scan, [.. noisy]));
    }
}
