using static Reactors.Cli.Tests.CommandLine;

namespace Reactors.Cli.Tests;

public class DoubtfulPlantTests
{
    private const string BulkAsPellet = "HTS.catalyst.density=1200 kg/m3";

    private static readonly string Train = Repository.PathOf("config", "shift-train.json");

    [Theory]
    [InlineData("units[0].catalyst.density is \"1200 kg/m3\"", "\"bulkDensity\"", BulkAsPellet)]
    [InlineData("5 ppm of H2S", "poisons its cu-zno", "feed.composition.H2S=5 ppm")]
    [InlineData("3000 ppm of H2S", "activity of its fe-cr", "feed.composition.H2S=0.3 %")]
    [InlineData("radius is \"6 mm\"", "diameter", "HTS.catalyst.cylinder=null", "HTS.catalyst.radius=6 mm")]
    [InlineData("feed.composition sums to 1.03", "scaled", "feed.composition.Ar=0.03")]
    [InlineData("units[0] gets no steam", "steamFlow", "feed.steamFlow=null")]
    public async Task A_doubtful_description_runs_with_a_warning(string subject, string reason, params string[] settings)
    {
        var outcome = await Run(["steady", Train, .. settings.SelectMany(setting => new[] { "--set", setting })]);

        outcome.Succeeded();
        string warning = Assert.Single(outcome.Error.Split('\n'), line => line.Contains(subject) && line.Contains(reason));
        Assert.StartsWith("warning: ", warning);
    }

    [Fact]
    public async Task A_command_that_loads_the_file_again_and_again_warns_once()
    {
        using var scratch = new ScratchFolder();
        var outcome = await Run(
            "fit", Repository.PathOf("config", "lab-reactor.json"), Repository.PathOf("config", "lab-reactor-points.csv"),
            "--set", "LAB.catalyst.density=1200 kg/m3", "--set", "LAB.strips=6", "--out", scratch.PathOf("fitted.json"));

        outcome.Succeeded();
        Assert.Single(outcome.Error.Split('\n'), line => line.Contains("bulkDensity"));
    }

    [Theory]
    [InlineData("feed.composition.He=0.001", "add it to Ar")]
    [InlineData("feed.composition.NH3=0.001", "add it to N2")]
    [InlineData("feed.composition.COS=0.001", "add it to H2S")]
    [InlineData("feed.composition.n-C5H12=0.001", "count it as C4H10")]
    [InlineData("feed.composition.C02=0.001", "the nearest is \"CO2\"")]
    [InlineData("inputs[0].variable=Feed.COS", "add it to H2S")]
    [InlineData("measurements[0].variable=HTS.Outlet.Dry.He", "add it to Ar")]
    public async Task A_gas_that_is_no_species_gets_a_chemists_hint(string setting, string hint) =>
        (await Run("steady", Train, "--set", setting)).Refused(hint);
}
