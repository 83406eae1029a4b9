using System.Globalization;
using System.Text.Json;
using Microsoft.Extensions.Logging.Abstractions;
using Reactors.Model;
using Reactors.Plant.Json;
using Reactors.Plant.PlantFile;
using Reactors.Plant.Scanning;
using Reactors.Plant.Simulation;
using Reactors.Service.Sensor;
using Reactors.Service.Store;

namespace Reactors.Cli.Tests;

/// <summary><c>assess</c> and <c>--learnt</c>.</summary>
public sealed class CatalystCommandTests : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly string plantFile;

    public CatalystCommandTests()
    {
        plantFile = folder.PathOf("plant.json");
        File.WriteAllText(
            plantFile, PlantSource.Read(Repository.Case("aged.json")).Edited(new("name", "<b>works"), new("HTS.strips", "12")));
    }

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_day_of_history_gives_advice_and_says_that_it_cannot_tell_the_life()
    {
        var (page, table) = (folder.PathOf("report.html"), folder.PathOf("trend.csv"));

        var json = await Json("assess", plantFile, Repository.Case("aged-history.csv"), "--report", page, "--out", table);

        Assert.False(json.TryGetProperty("HTS.RemainingLife", out _));
        Assert.InRange(json.GetProperty("HTS.BestInletTemperature").GetDouble(), 573, 700);
        Assert.Contains("cannot tell the remaining life of HTS yet", json.GetProperty("Notes")[0].GetString());
        Assert.StartsWith("time,HTS.Charge [1],HTS.Activity [1],", File.ReadAllText(table));
        string html = File.ReadAllText(page);
        Assert.Contains("&lt;b&gt;works: catalyst report", html);
        Assert.InRange(html.IndexOf("<h2>Remaining life", StringComparison.Ordinal), 0, html.IndexOf("<svg", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Without_a_history_it_reads_the_store()
    {
        (await CommandLine.Run("assess", plantFile)).Refused("There is no store");
        var plant = PlantSource.Read(plantFile).Load();
        var now = TimeProvider.System.GetUtcNow();
        using var store = new HistoryStore(plant, TimeProvider.System, NullLogger<HistoryStore>.Instance);
        (await CommandLine.Run("assess", plantFile)).Refused("no hour of steady running");
        store.AppendHours(new AgedPast(plant, poisonedShare: 0.1).Until(now).Where(hour => hour.Time > now.AddDays(-100)));
        store.Append([Learn(new Scanner(plant), now)]);

        var json = await Json("assess", plantFile);

        Assert.Equal(0.1, json.GetProperty("HTS.PoisonedShare").GetDouble(), 0.07);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Learnt_starts_from_the_sensors_estimate_even_if_it_had_lost_the_plant(bool hasLostThePlant)
    {
        var plant = PlantSource.Read(plantFile).Load();
        var (scanner, now) = (new Scanner(plant), TimeProvider.System.GetUtcNow());
        var last = Learn(scanner, now);
        using (var store = new HistoryStore(plant, TimeProvider.System, NullLogger<HistoryStore>.Instance))
        {
            (await CommandLine.Run("steady", plantFile, "--learnt")).Refused("has no estimate");
            var lost = Enumerable.Range(1, hasLostThePlant ? 3 : 0).Select(minute =>
                scanner.Scan(now.AddMinutes(minute), TimeSpan.FromMinutes(1),
                    [.. plant.Instruments.Select(_ => new TagReading(double.NaN, "lost"))]));
            store.Append([last, .. lost], Checkpoints.Pack(scanner, new(now)));
        }

        var (plain, learnt) = (await Json("steady", plantFile), await Json("steady", plantFile, "--learnt"));
        var changed = await Json("steady", plantFile, "--learnt", "--set", "feed.temperature=640 K", "--set", "HTS.strips=20");
        string csv = folder.PathOf("run.csv");
        (await CommandLine.Run("simulate", plantFile, "--learnt", "--until", "1 s", "--variables", "HTS.Activity", "--out", csv))
            .Succeeded();
        var linear = await Json("linearize", plantFile, "--learnt", "--inputs", "Feed.Temperature", "--outputs", "HTS.Outlet.Dry.CO");

        Assert.Equal(last["HTS.Outlet.Dry.CO"], linear.GetProperty("outputs")[0].GetProperty("value").GetDouble(), 2e-4);
        Assert.True(last["HTS.Activity"] < 0.8 * plain.GetProperty("HTS.Activity").GetDouble());
        Assert.Equal(last["HTS.Activity"], learnt.GetProperty("HTS.Activity").GetDouble(), 1e-3);
        Assert.Equal(last["Feed.Flow"], learnt.GetProperty("Feed.Flow").GetDouble(), 0.1);
        Assert.Equal(last["HTS.Outlet.Dry.CO"], learnt.GetProperty("HTS.Outlet.Dry.CO").GetDouble(), 2e-4);
        Assert.Equal(640, changed.GetProperty("Feed.Temperature").GetDouble());
        Assert.Equal(last["Feed.Flow"], changed.GetProperty("Feed.Flow").GetDouble(), 0.1);
        Assert.Equal(last["HTS.Activity"], double.Parse(File.ReadLines(csv).Last().Split(',')[1], CultureInfo.InvariantCulture), 1e-3);
    }

    [Theory]
    [InlineData(2, true)]
    [InlineData(120, false)]
    public async Task Learnt_warns_of_an_estimate_that_was_still_warming_up(int minutes, bool warns)
    {
        var plant = PlantSource.Read(plantFile).Load();
        var (scanner, now) = (new Scanner(plant), TimeProvider.System.GetUtcNow());
        using (var store = new HistoryStore(plant, TimeProvider.System, NullLogger<HistoryStore>.Instance))
        {
            store.Append([Learn(scanner, now, minutes)], Checkpoints.Pack(scanner, new(now)));
        }

        var outcome = await CommandLine.Run("steady", plantFile, "--learnt");

        outcome.Succeeded();
        Assert.Equal(warns, outcome.Error.Contains("its status was function check", StringComparison.Ordinal));
    }

    private static async Task<JsonElement> Json(params string[] arguments) =>
        JsonElement.Parse((await CommandLine.Run([.. arguments, "--json"])).Succeeded());

    // A plant with half the activity and nine tenths of the flow.
    private ScanResult Learn(Scanner scanner, DateTimeOffset end, int minutes = 120)
    {
        var plant = PlantSource.Read(plantFile).Load();
        var real = new Train(plant.Train) { ["HTS.ActivityFactor"] = 0.5, ["Feed.Flow"] = 0.9 * plant.Train.Feed.Flow };
        real.Settle();
        return Enumerable.Range(-minutes, minutes + 1).Select(minute => scanner.Scan(
            end.AddMinutes(minute),
            TimeSpan.FromMinutes(1),
            [.. plant.Instruments.Select(tag => new TagReading(Shown(tag) * (1 + 1e-5 * Math.Sin(minute))))])).ToList()[^1];

        double Shown(Plant.Description.Tag tag) =>
            tag.Unit.FromSi(real[tag.Variable], real.MolarMassOf(real.Variables.IndexOf(tag.Variable)));
    }
}
