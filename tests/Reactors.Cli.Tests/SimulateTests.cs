using System.Globalization;
using static Reactors.Cli.Tests.CommandLine;

namespace Reactors.Cli.Tests;

public sealed class SimulateTests : IDisposable
{
    private static readonly string[] Coarse =
    [
        "simulate", Repository.Case("verify.json"), "--inputs", Repository.Case("verify-inputs.csv"),
        "--set", "HTS.scheme=null", "--set", "HTS.strips=40", "--set", "HTS.shells=6",
    ];

    private readonly ScratchFolder folder = new();

    private string Result => folder.PathOf("out.csv");

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task The_verification_case_meets_the_independent_solver()
    {
        string inputs = Repository.Case("verify-inputs.csv");
        (await Run("simulate", Repository.Case("verify.json"), "--inputs", inputs, "--out", Result, "--step", "0.25 s")).Succeeded();
        var ours = Table(Result);
        foreach (var (heading, expected) in Table(Repository.Case("verify-upwind.csv")))
        {
            Assert.Equal(expected.Length, ours[heading].Length);
            double[] errors = [.. expected.Zip(ours[heading], (a, b) => Math.Abs(a - b))];
            Assert.InRange(errors.Max(), 0, heading.EndsWith("[K]", StringComparison.Ordinal) ? 1 : 3e-4);
            Assert.InRange(Math.Sqrt(errors.Average(error => error * error)), 0, 0.3);
        }
    }

    [Fact]
    public async Task The_default_scheme_on_a_coarse_grid_is_within_a_kelvin_of_infinitely_many_strips()
    {
        (await Run([.. Coarse, "--out", Result])).Succeeded();
        var ours = Table(Result);
        foreach (var (heading, expected) in Table(Repository.Case("verify-limit.csv")))
        {
            double rms = Math.Sqrt(expected.Zip(ours[heading], (a, b) => (a - b) * (a - b)).Average());
            Assert.InRange(rms, 0, heading.EndsWith("[K]", StringComparison.Ordinal) ? 1 : 2e-4);
        }
    }

    // The runtime's switches give vectors of two lanes without fused multiply-add, and of eight where the processor has them.
    [Theory]
    [InlineData("DOTNET_EnableAVX", "0")]
    [InlineData("DOTNET_MaxVectorTBitWidth", "512")]
    public async Task Another_width_of_vector_takes_over_a_snapshot_and_agrees(string setting, string value)
    {
        string[] common = [.. Coarse, "--set", "HTS.strips=21", "--set", "HTS.transport=null", "--step", "10 s"];
        var (snapshot, other) = (folder.PathOf("snapshot"), folder.PathOf("other.csv"));
        (await Run([.. common, "--out", Result, "--until", "960 s", "--snapshot", snapshot])).Succeeded();
        (await Run([.. common, "--out", Result, "--restore", snapshot])).Succeeded();

        using var process = ReactorsProcess.Start(
            new Dictionary<string, string> { [setting] = value }, [.. common, "--out", other, "--restore", snapshot]);
        Assert.True(await process.WaitForExit() == 0, process.Error);
        var (expected, actual) = (Table(Result), Table(other));
        Assert.All(expected["HTS.T50 [K]"].Zip(actual["HTS.T50 [K]"]), pair => Assert.Equal(pair.First, pair.Second, 1e-4));
        Assert.All(expected["HTS.Outlet.CO [1]"].Zip(actual["HTS.Outlet.CO [1]"]), pair => Assert.Equal(pair.First, pair.Second, 1e-7));
    }

    [Fact]
    public async Task A_row_shows_the_state_before_its_inputs_act()
    {
        (await Simulate("time [min],Feed.SteamFlow [t/h]\n1,36\n2,50\n2.5,50")).Succeeded();
        var result = Table(Result);
        Assert.Equal([60, 120, 150], result["time [s]"]);
        Assert.All(result["Feed.Temperature [K]"], temperature => Assert.Equal(626.15, temperature));
        double[] flow = result["HTS.Outlet.Flow [mol/s]"];
        Assert.Equal(flow[0], flow[1], 1e-3);
        Assert.Equal(14e3 / 3600 / 0.018015, flow[2] - flow[1], 1.0);
    }

    [Fact]
    public async Task A_column_of_remarks_is_passed_over_and_one_that_may_mean_an_input_is_not()
    {
        var outcome = await Simulate("time [s],Feed.SteamFlow [t/h],Remarks\n0,36,start\n5,50,more steam");
        outcome.Succeeded();
        Assert.Contains("\"Remarks\" is no input", outcome.Error, StringComparison.Ordinal);

        (await Simulate("time [s],Feed.SteamFlow [t/h],Inlet temperature [K]\n0,36,630")).Refused("Inlet temperature", "Feed.Temperature");
    }

    [Fact]
    public async Task A_historian_export_drives_the_inputs_by_their_tags_and_a_bad_value_is_held()
    {
        var outcome = await Simulate(
            "Timestamp;TI100;TI101\n14.03.2026 08:00;350,5;1\n14.03.2026 08:01;Bad;1\n14.03.2026 08:02;355;1",
            "--interval", "40 s", "--variables", "Feed.Temperature [degC]");
        outcome.Succeeded();
        Assert.Contains("TI100 has 1 bad value", outcome.Error);
        Assert.Equal(["time [s],Feed.Temperature [degC]", "0,350.5", "40,350.5", "80,350.5", "120,350.5"], File.ReadLines(Result));
    }

    [Theory]
    [InlineData("time [s],Feed.Temprature [K]\n0,620", "\"Feed.Temperature\"")]
    [InlineData("time [s],Feed.Temperature\n0,350", "needs its unit")]
    [InlineData("time [s],Feed.Temperature [bar]\n0,350", "degC")]
    [InlineData("time [s],Feed.Temperature [degC]\n0,350\n10,3500", "line 3", "3500 degC", "1526.85 degC")]
    [InlineData("time [s],Feed.CO [%]\n0,16\n10,40", "line 3", "sum")]
    [InlineData("time [s],Feed.CO [%]\n0,high\n10,low", "no number")]
    public async Task Wrong_inputs_are_refused_and_leave_an_older_result_as_it_was(string inputs, params string[] fragments)
    {
        folder.Write("out.csv", "older");
        (await Simulate(inputs)).Refused(["in.csv", .. fragments]);
        Assert.Equal(["older"], File.ReadLines(Result));
        Assert.Equal(2, Directory.GetFiles(folder.Root).Length);
    }

    private static Dictionary<string, double[]> Table(string path)
    {
        string[][] rows = [.. File.ReadLines(path).Select(line => line.Split(','))];
        return rows[0].Index().ToDictionary(
            column => column.Item,
            column => rows[1..].Select(row => double.Parse(row[column.Index], CultureInfo.InvariantCulture)).ToArray());
    }

    private Task<Outcome> Simulate(string inputs, params string[] options) =>
        Run(["simulate", Repository.Case("aged.json"), "--inputs", folder.Write("in.csv", inputs), "--out", Result, .. options]);
}
