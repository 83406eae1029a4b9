using System.Text.Json;
using System.Text.Json.Nodes;
using Reactors.Cli.Frame;
using Reactors.Plant.Json;
using Reactors.Plant.PlantFile;
using static Reactors.Cli.Tests.CommandLine;

namespace Reactors.Cli.Tests;

/// <summary>The plants that <c>init --template</c> writes.</summary>
public sealed class TemplateTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    private string Plant => folder.PathOf("plant.json");

    // Only the ports and the scan differ from the file as it is written.
    [Theory]
    [InlineData("hydrogen")]
    [InlineData("ammonia")]
    [InlineData("coal-gas")]
    public async Task The_soft_sensor_connects_to_its_twin_and_gives_the_twins_values(string template)
    {
        var steady = await SteadyState(template);
        string page = $"http://127.0.0.1:{Loopback.FreePort()}";
        string[] shared = [Plant, "--set", $"opcUa.endpoint=opc.tcp://127.0.0.1:{Loopback.FreePort()}", "--set", "scan=0.1 s"];
        using var stop = new CancellationTokenSource();
        using var web = new HttpClient();
        JsonNode? latest = null;
        Task<int>[] services = [Start(["twin", .. shared, "--set", "web=null"]), Start(["run", .. shared, "--set", $"web.url={page}"])];

        await Eventually.Holds(async () => services.Any(service => service.IsCompleted) || await Predicts(), "the sensor predicts");
        await stop.CancelAsync();

        Assert.All(await Task.WhenAll(services), code => Assert.Equal(ExitCode.Success, code));
        Assert.Equal(steady["LTS.Outlet.Dry.CO"], (double)latest!["LTS.Outlet.Dry.CO"]!, 1e-5);
        Assert.Equal(steady["LTS.Hotspot"], (double)latest["LTS.Hotspot"]!, 0.1);

        Task<int> Start(string[] arguments) => Task.Run(
            () => Application.RunAsync(arguments, new Terminal(TextWriter.Null, TextWriter.Null), stop.Token), CancellationToken.None);

        // Status 2 is the sensor's warm-up.
        async Task<bool> Predicts()
        {
            try
            {
                latest = JsonNode.Parse(await web.GetStringAsync(new Uri($"{page}/api/latest"), stop.Token));
                return (double)latest!["Status"]! is 0 or 2 && (double)latest["Heartbeat"]! > 3;
            }
            catch (HttpRequestException)
            {
                return false;
            }
        }
    }

    [Fact]
    public async Task The_ammonia_plant_makes_three_H2_for_each_N2()
    {
        var steady = await SteadyState("ammonia");

        Assert.Equal(3, steady["Drum.Outlet.H2"] / steady["Drum.Outlet.N2"], 0.05);
    }

    // The tutorial's fourth step, from steady points.
    [Fact]
    public async Task A_fit_finds_the_activity_of_a_layered_beds_main_charge()
    {
        (await Run("init", Plant, "--template", "hydrogen")).Succeeded();
        string weaker = (await Run("steady", Plant, "--json", "--set", "LTS.layers.main.catalyst.activity=0.2")).Succeeded();
        string[] measured = ["HTS.T1", "HTS.T2", "LTS.T2", "LTS.T3"];
        string points = folder.Write(
            "points.csv",
            string.Join(',', measured.Select(name => $"{name} [K]")) + "\n"
            + string.Join(',', measured.Select(name => JsonNode.Parse(weaker)![name]!.ToJsonString())));

        var fitted = JsonNode.Parse((await Run("fit", Plant, points, "--json")).Succeeded())!["Parameters"]!;

        Assert.Equal(0.7, (double)fitted["HTS.catalyst.activity"]!["Value"]!, 1e-3);
        Assert.Equal(0.2, (double)fitted["LTS.layers[2].catalyst.activity"]!["Value"]!, 1e-3);
    }

    [Fact]
    public async Task A_template_brings_its_scenarios_and_replaces_none_of_the_users()
    {
        string own = folder.Write("faults.json", "mine");

        string said = (await Run("init", Plant, "--template", "shift-train")).Succeeded();

        Assert.Contains("faults.json exists already", said);
        Assert.Equal("mine", File.ReadAllText(own));
        string shipped = File.ReadAllText(Repository.PathOf("config", "scenarios", "feed-upset.json"));
        Assert.Equal(shipped, File.ReadAllText(folder.PathOf("feed-upset.json")));
    }

    [Fact]
    public async Task An_unknown_template_is_refused_and_writes_nothing()
    {
        (await Run("init", Plant, "--template", "methanol")).Refused("hydrogen, ammonia, coal-gas");

        Assert.Empty(Directory.GetFiles(folder.Root));
    }

    public void Dispose() => folder.Dispose();

    /// <summary>Asserts that it is reached without a warning, and within the file's limits.</summary>
    private async Task<Dictionary<string, double>> SteadyState(string template)
    {
        (await Run("init", Plant, "--template", template)).Succeeded();
        var outcome = await Run("steady", Plant, "--json");
        var values = JsonSerializer.Deserialize<Dictionary<string, double>>(outcome.Succeeded())!;
        Assert.Empty(outcome.Error);
        Assert.All(
            PlantSource.Read(Plant).Load().Limits,
            limit => Assert.InRange(values[limit.Variable], limit.Low ?? double.MinValue, limit.High ?? double.MaxValue));
        return values;
    }
}
