using System.Globalization;
using Reactors.Plant.Description;
using Reactors.Plant.Json;
using Reactors.Plant.PlantFile;
using Reactors.Plant.Scanning;
using Reactors.Plant.SimulationFiles;

namespace Reactors.Plant.Tests.Storage;

/// <summary>Files that the first release wrote, of a plant with every kind of unit and controller.</summary>
public sealed class MigrationTests
{
    private static readonly byte[] Checkpoint = File.ReadAllBytes(PathOf("checkpoint.bin"));

    [Fact]
    public void A_snapshot_goes_on_as_it_did()
    {
        var files = new SimulationFiles.SimulationFiles(PathOf("scenario.json"), Restore: PathOf("twin.snapshot"));
        var simulator = new SimulationSetup(PlantSource.Read(PathOf("plant.json")), TimeSpan.FromSeconds(1), files).Simulator;
        string[][] rows = [.. File.ReadLines(PathOf("continued.csv")).Select(line => line.Split(','))];

        foreach (double[] row in rows[1..].Select(row => Array.ConvertAll(row, cell => double.Parse(cell, CultureInfo.InvariantCulture))))
        {
            simulator.Advance(TimeSpan.FromSeconds(row[0]) - simulator.Time, TestContext.Current.CancellationToken);
            Assert.All(rows[0].Zip(row).Skip(1), column =>
                Assert.Equal(1, simulator[simulator.Variables.IndexOf(column.First.Split(" [")[0])] / column.Second, 1e-4));
        }
    }

    [Fact]
    public void A_checkpoint_gives_back_its_model_its_learning_and_its_alarm()
    {
        var plant = Load();
        var scanner = new Scanner(plant);

        string note = Assert.Single(scanner.Resume(Checkpoint, TimeSpan.Zero));
        var (migrated, saved) = (ScanCheckpoint.Unpack(Checkpoint, plant)!, ScanCheckpoint.Unpack(scanner.Checkpoint(), plant)!);

        Assert.StartsWith("The estimate resumes", note, StringComparison.Ordinal);
        Assert.Equal("High shift.Hotspot", Assert.Single(saved.Alarms).Variable);
        Assert.Empty(migrated.Estimate.Keys.Except(saved.Estimate.Keys));

        // The file says 0.6, and the twin that it learnt from had 0.4.
        Assert.Equal(Math.Log(0.4 / 0.6), saved.Estimate["bed High shift/activity overall"][1], 0.15);
        Assert.Equal(1000 / 3.6, saved.Estimate["train/Feed.Flow"][0], 2.0);
        Assert.Equal(1000 / 3.6, saved.Estimate["train/POX.SteamFlow"][0], 1e-9);
        Assert.Equal(1, saved.Estimate["train/LTS.ActivityFactor"][0]);
    }

    [Theory]
    [InlineData("\"name\": \"LTS\",", "\"name\": \"LTS\", \"loaded\": \"2026-03-14\",", "learnt afresh: LTS.")]
    [InlineData("\"activity\": 0.6", "\"activity\": 0.5", "learnt afresh: High shift.")]
    [InlineData("\"tag\": \"TI210\"", "\"tag\": \"TI211\"", "learnt afresh: TI211.")]
    [InlineData("\"LTS.Outlet.Temperature\"", "\"Cooler.Outlet.Temperature\"", "lost or changed: TI210.")]
    public void What_was_changed_with_the_upgrade_is_noticed(string old, string changed, string note) =>
        Assert.EndsWith(note, new Scanner(Load(old, changed)).Resume(Checkpoint, TimeSpan.Zero)[^1], StringComparison.Ordinal);

    private static string PathOf(string name) => Repository.Case(Path.Combine("version-1", name));

    private static PlantSpec Load(string old = " ", string changed = " ") =>
        new PlantSource("plant.json", File.ReadAllText(PathOf("plant.json")).Replace(old, changed, StringComparison.Ordinal)).Load();
}
