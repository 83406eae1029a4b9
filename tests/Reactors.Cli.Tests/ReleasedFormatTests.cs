using System.Globalization;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;
using Reactors.Plant.Json;
using Reactors.Plant.PlantFile;
using Reactors.Plant.Scanning;
using Reactors.Service.Sensor;
using Reactors.Service.Store;

namespace Reactors.Cli.Tests;

/// <summary>What users stored with each released version still opens. A failure here calls for a migration, never for new files.</summary>
public sealed class ReleasedFormatTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public static TheoryData<string> Releases =>
        [.. new DirectoryInfo(Repository.PathOf("tests", "released")).GetDirectories().Select(release => release.Name)];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Releases))]
    public async Task A_snapshot_goes_on_with_its_plant_file_and_scenario_as_it_did(string release)
    {
        string expected = Released(release, "continued.csv"), actual = folder.PathOf("continued.csv");
        (await CommandLine.Run(
            "simulate", Released(release, "plant.json"), "--scenario", Released(release, "scenario.json"),
            "--restore", Released(release, "twin.snapshot"), "--until", "10 min", "--interval", "2 min", "--out", actual,
            "--variables", File.ReadLines(expected).First().Split(',', 2)[1])).Succeeded();

        Assert.Equal(Numbers(expected).Length, Numbers(actual).Length);
        Assert.All(Numbers(expected).Zip(Numbers(actual)), pair => Assert.Equal(1, pair.Second / pair.First, 1e-4));

        static double[] Numbers(string path) => Array.ConvertAll(
            string.Join(',', File.ReadLines(path).Skip(1)).Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture));
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public void A_store_gives_back_its_scans_and_its_estimate(string release)
    {
        File.Copy(Released(release, HistoryStore.FileName), folder.PathOf(HistoryStore.FileName));
        var plant = PlantSource.Read(Released(release, "plant.json")).Load() with { DataDirectory = folder.Root };
        var time = new FakeTimeProvider();
        using var store = new HistoryStore(plant, time, NullLogger<HistoryStore>.Instance);

        var scans = store.Reader.Scans(DateTimeOffset.MinValue, DateTimeOffset.MaxValue).ToList();
        Assert.Equal(Enumerable.Range(1, scans.Count).Select(count => (double)count), scans.Select(scan => scan["Heartbeat"]));
        var last = DateTimeOffset.FromUnixTimeMilliseconds(scans[^1].Time);
        Assert.NotEmpty(store.Reader.ProfilesAt(last));

        // With another feed, only a model that was resumed is still at the stored hotspot.
        var scanner = new Scanner(plant);
        new Checkpoints(store, time, NullLogger<Checkpoints>.Instance).Resume(scanner, new(last + plant.Scan));
        var next =
            scanner.Scan(last + plant.Scan, plant.Scan, [new(370), new(86_000), new(double.NaN, "off"), new(double.NaN, "off")]);
        Assert.Equal(scans.Count + 1, next["Heartbeat"]);
        Assert.Equal(scans[^1]["HTS.Hotspot"], next["HTS.Hotspot"], 0.5);
    }

    private static string Released(string release, string name) => Repository.PathOf("tests", "released", release, name);
}
