using System.Globalization;
using System.IO.Compression;
using Reactors.Plant.Json;
using Reactors.Plant.PlantFile;
using Reactors.Plant.Scanning;
using Reactors.Plant.Tests.Scanning.Simulated;

namespace Reactors.Plant.Tests.Scanning;

/// <summary>
/// 36 hours of a simulated hydrogen plant, from a model that has what ours lacks: a wall channel, balls, steel, other rate laws,
/// misplaced thermowells, and meters that feel the gas's density. The source of figures in docs/estimator.md.
/// </summary>
public sealed class WorksTests
{
    private const string Slip = "LTS.Outlet.Dry.CO";

    [Theory]
    [InlineData("ordinary")]
    [InlineData("trip")]
    [InlineData("instruments", "AI110", "AI210", "FI100", "FI101", "TI100")]
    public void While_the_process_is_sound_the_results_are_close_and_only_failed_instruments_are_named(string day, params string[] failed)
    {
        var score = Play("works.json", day);

        Assert.InRange(score.Misleading, 0, 0.005);
        Assert.InRange(score.UsableShare, 0.93, 1);
        Assert.Equal(failed, score.Named.Order(StringComparer.Ordinal));
        AssertClose(score, Run.CO, 0.06e-2, 0.06e-2);
        AssertClose(score, Slip, 0.01e-2, 0.01e-2);
        AssertClose(score, Run.Hotspot, 0.8, 0.8);
        AssertClose(score, "LTS.Hotspot", 0.8, 0.8);
    }

    [Fact]
    public void Upsets_mislead_for_minutes_at_most_and_blame_nobody()
    {
        var score = Play("works.json", "upsets");

        Assert.InRange(score.Misleading, 0, 0.03);
        Assert.InRange(score.LongestMisleading, 0, 15);
        Assert.InRange(score.LongestMissedAlarm, 0, 15);
        Assert.InRange(score.UsableShare, 0.65, 0.85);
        Assert.Empty(score.Named);
    }

    [Fact]
    public void Natural_gas_steam_and_one_analyser_at_the_end_tell_the_CO_between_the_beds()
    {
        var score = Play("works-lean.json", "ordinary");

        AssertClose(score, Run.CO, 0.1e-2, 0.15e-2);
        AssertClose(score, Slip, 0.008e-2, 0.008e-2);
        Assert.Empty(score.Named);
    }

    private static void AssertClose(Score score, string variable, double rms, double sigma)
    {
        Assert.InRange(score.Usable.Rms(variable), 0, rms);
        Assert.InRange(score.Usable.MeanSigma(variable), 0, sigma);
        Assert.InRange(score.Usable.Coverage(variable), 0.9, 1);
    }

    private static Score Play(string file, string day)
    {
        var plant = PlantSource.Read(Repository.PathOf("tests", "cases", "works", file)).Load() with { LookAhead = TimeSpan.Zero };
        var truth = Read($"{day}-truth").Where(row => row.Values["Running"] == 1).ToDictionary();
        var snapshots = Read($"{day}-history").Select(row => new Snapshot(
            (row.Time - Run.Midnight).TotalHours,
            [.. plant.Inputs.Concat(plant.Measurements).Select(tag => new TagReading(row.Values[tag.Name]))],
            truth.GetValueOrDefault(row.Time, [])));
        var score = new Score(plant, new Scanner(plant).Follow(plant, snapshots));
        TestContext.Current.TestOutputHelper!.WriteLine(score.ToString());
        return score;
    }

    private static List<(DateTimeOffset Time, Dictionary<string, double> Values)> Read(string name)
    {
        using var file = File.OpenRead(Repository.PathOf("tests", "cases", "works", $"{name}.csv.gz"));
        using var reader = new StreamReader(new GZipStream(file, CompressionMode.Decompress));
        string[][] rows = [.. reader.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(','))];
        return
        [
            .. rows[1..].Select(row => (
                DateTimeOffset.Parse(row[0], CultureInfo.InvariantCulture),
                rows[0].Zip(row).Skip(1)
                    .ToDictionary(cell => cell.First.Split(" [")[0], cell => double.Parse(cell.Second, CultureInfo.InvariantCulture)))),
        ];
    }
}
