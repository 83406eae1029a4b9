using System.Text.Json.Nodes;

namespace Reactors.Cli.Tests;

/// <summary>What people read is in the units of the plant's own tags. What programs read stays in SI.</summary>
public sealed class PlantUnitsTests : IDisposable
{
    private const double PoundsPerHour = 0.45359237 / 3600 / 0.018015;

    private static readonly string[] American =
    [
        Repository.Case("live.json"), "--set", "HTS.strips=8", "--set", "HTS.shells=3", "--set", "outputs=[]", "--set", "measurements=[]",
        "--set", "feed.temperature=662 degF", "--set", "feed.pressure=400 psig", "--set", "feed.steamFlow=80000 lb/h",
        "--set", """
            inputs=[
              { "variable": "Feed.Temperature", "tag": "TI", "unit": "degF" }, { "variable": "Feed.Pressure", "tag": "PI", "unit": "psig" },
              { "variable": "Feed.Flow", "tag": "FI", "unit": "MMscfd" }, { "variable": "Feed.SteamFlow", "tag": "FS", "unit": "lb/h" }]
            """,
    ];

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task The_steady_tables_and_their_report_are_in_the_plants_units()
    {
        string tables = (await CommandLine.Run(["steady", .. American, "--report", scratch.PathOf("page.html")])).Succeeded();

        Assert.Matches(@"Temperature \[°F\] +662\.0 ", tables);
        Assert.Matches(@"Pressure \[psig\] +400\.0 ", tables);
        Assert.Contains("[MMscfd]", tables);
        Assert.Matches(@"HTS\.PressureDrop +[\d.]+ psi ", tables);
        string page = System.Net.WebUtility.HtmlDecode(File.ReadAllText(scratch.PathOf("page.html")));
        Assert.Contains("Gauge pressure", page);
        Assert.DoesNotContain("°C", page);
    }

    [Fact]
    public async Task A_linear_model_stays_in_SI_and_stands_beside_that_in_the_plants_units()
    {
        string path = scratch.PathOf("model.json");
        string[] choice = ["--inputs", "Feed.SteamFlow", "--outputs", "HTS.Outlet.Temperature", "--order", "1", "--out", path];

        Assert.Contains("°F per lb/h", (await CommandLine.Run(["linearize", .. American, .. choice])).Succeeded());

        var si = JsonNode.Parse(File.ReadAllText(path))!;
        var own = si["inPlantUnits"]!;
        Assert.Equal(["mol/s", "lb/h"], new[] { si, own }.Select(model => (string?)model["inputs"]![0]!["unit"]));
        Assert.Equal(80_000, (double)own["inputs"]![0]!["value"]!, 1e-6);
        Assert.Equal(1, Only(own, "gains") / (1.8 * PoundsPerHour * Only(si, "gains")), 1e-3);
        Assert.Equal(1, (Only(own, "D") - Only(own, "C") * Only(own, "B") / Only(si, "A")) / Only(own, "gains"), 1e-3);

        static double Only(JsonNode model, string matrix) => (double)model[matrix]![0]![0]!;
    }
}
