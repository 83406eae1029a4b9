using System.Text.Json;
using System.Text.Json.Nodes;
using Reactors.Plant.Json;
using Reactors.Plant.PlantFile;
using Reactors.Plant.Scanning;
using Reactors.Plant.Simulation;
using Reactors.Service.Store;

namespace Reactors.Service.Tests.Store;

public class StoreSizeTests
{
    [Fact]
    public void Four_beds_with_noisy_instruments_at_a_scan_a_second_keep_their_retention_in_the_default_size()
    {
        const int Scans = 14 * ScanTable.RunLength;
        var plant = FourBeds().Load();
        using var rig = new StoreRig(scratch => plant with { DataDirectory = scratch.DataDirectory });
        var simulator = new Simulator(plant, plant.Scan);
        simulator.Start();
        var scanner = new Scanner(plant);

        // The first quarter of an hour also fills the newest rows, and the first page of each table.
        long before = SizeAfterScans();
        double perScan = (SizeAfterScans() - before) / (double)Scans;

        double days = plant.History.MaxSize / perScan / 86_400;
        TestContext.Current.TestOutputHelper!.WriteLine($"{perScan:0} bytes a scan, {days:0} days");
        Assert.InRange(days, plant.History.Retention.TotalDays, 365);

        long SizeAfterScans()
        {
            for (int scan = 0; scan < Scans; scan++)
            {
                simulator.Advance(plant.Scan);
                TagReading[] readings = [.. simulator.Transmitters.Select(each => new TagReading(each.Shown(simulator.Time)))];
                rig.Store.Append([scanner.Scan(StoreRig.Start + simulator.Time, plant.Scan, readings)]);
            }

            return rig.Store.Health.Size;
        }
    }

    // The shipped train, and then its cooler and low-temperature bed twice more, with their instruments.
    private static PlantSource FourBeds()
    {
        string shipped = File.ReadAllText(Repository.PathOf("config", "shift-train.json"));
        var file = JsonNode.Parse(shipped, null, new() { CommentHandling = JsonCommentHandling.Skip })!;
        string[] sections = ["units", "inputs", "measurements", "limits"];
        foreach (var list in sections.Select(key => file[key]!.AsArray()))
        {
            string[] parts =
                [.. list.Select(item => item!.ToJsonString()).Where(text => text.Contains("\"LTS") || text.Contains("\"Cooler"))];
            foreach (string copy in new[] { "B", "C" })
            {
                Array.ForEach(parts, text => list.Add(JsonNode.Parse(
                    text.Replace("\"LTS", $"\"LTS{copy}").Replace("\"Cooler", $"\"Cooler{copy}")
                        .Replace("\"tag\":\"", $"\"tag\":\"{copy}"))));
            }
        }

        return new PlantSource("four.json", file.ToJsonString()).With(new("twin.noise", "true"), new("twin.sampling", "true"));
    }
}
