using System.Text.Json;
using static Reactors.Cli.Tests.CommandLine;

namespace Reactors.Cli.Tests;

public class SteadyAndInitTests
{
    [Fact]
    public async Task Steady_gives_the_reference_state_by_variable_name()
    {
        string json = (await Run("steady", Repository.Case("verify.json"), "--json")).Succeeded();
        var values = JsonSerializer.Deserialize<Dictionary<string, double>>(json)!;
        Assert.Equal(0.039799, values["HTS.Outlet.CO"], 3e-5);
        Assert.Equal(694.22, values["HTS.T50"], 0.1);
    }

    [Fact]
    public async Task Steady_shows_engineering_units_and_warns_apart_from_them()
    {
        var outcome = await Run("steady", Repository.Case("live.json"), "--set", "feed.temperature=280 degC");
        Assert.Matches(@"Temperature \[°C\] +280\.0", outcome.Succeeded());
        Assert.Contains("Depth [m]", outcome.Out);
        Assert.StartsWith("warning: ", outcome.Error);
    }

    [Fact]
    public async Task A_wrong_plant_gets_exit_code_2()
    {
        (await Run("steady", "nowhere.json")).Refused("nowhere.json", "no such file");
        (await Run("steady", Repository.Case("live.json"), "--set", "feed.pressure=27")).Refused(
            "live.json", "feed.pressure", "27", "barg");
        (await Run("steady", Repository.Case("live.json"), "--set", "feed.composition.O2=0.01")).Refused("live.json", "HTS");
    }

    [Fact]
    public async Task Init_writes_a_plant_that_runs_and_never_replaces_one()
    {
        using var folder = new ScratchFolder();
        (await Run("init", folder.Root)).Succeeded();
        var outcome = await Run("steady", folder.PathOf("plant.json"));
        Assert.Contains("HTS.Conversion", outcome.Succeeded());
        Assert.Empty(outcome.Error);
        Assert.True(File.Exists(folder.PathOf("plant.schema.json")));

        string mine = folder.Write("plant.json", "mine");
        (await Run("init", mine)).Refused("exists already");
        Assert.Equal("mine", await File.ReadAllTextAsync(mine, TestContext.Current.CancellationToken));
    }
}
