using System.Diagnostics;
using System.Globalization;
using Reactors.Plant.Json;
using Reactors.Plant.Simulation;
using Reactors.Plant.SimulationFiles;

namespace Reactors.Interop.Tests;

public sealed class ExternalControllerTests
{
    // Through the scenario's first upset.
    private const int Seconds = 600;

    private static readonly string Plant = Repository.PathOf("config", "controlled-train.json");
    private static readonly string Upset = Repository.PathOf("config", "scenarios", "feed-upset.json");

    [Fact]
    public async Task The_example_on_node_opcua_closes_the_loop_in_lockstep_just_as_the_built_in_PID_does()
    {
        using var twin = ReactorsProcess.Start("twin", Plant, "--scenario", Upset, "--speed", "0", "--listen", "opc.tcp://127.0.0.1:0");
        string url = (await twin.WaitForLine("OPC UA: "))["OPC UA: ".Length..];

        var rows = await RunExample(url);

        var builtIn = new SimulationSetup(PlantSource.Read(Plant), Simulator.UsualStep, new(Upset)).Simulator;
        builtIn.Start();
        Assert.Equal(Seconds, rows.Count);
        foreach (double[] row in rows)
        {
            Assert.Equal(builtIn[builtIn.Variables.IndexOf("Cooler.Outlet.Temperature")], row[1], 1e-9);
            builtIn.Advance(Simulator.UsualStep, TestContext.Current.CancellationToken);
            Assert.Equal(builtIn[builtIn.Variables.IndexOf("InletTC.Output")], row[2], 1e-11);
        }

        Assert.True(rows[0][2] - rows[^1][2] > 0.005, "The upset made the controller close the bypass.");
        Assert.Equal(0, await twin.Terminate());
        Assert.Matches(@"Controller scores over 10 min\n(.*\n)*InletTC +manual", twin.Out);
    }

    private static async Task<List<double[]>> RunExample(string url)
    {
        string modules = Repository.PathOf("tests", "node", "node_modules");
        Prerequisite.Require(Directory.Exists(Path.Combine(modules, "node-opcua")), "node-opcua");

        // The client makes itself a certificate in its home.
        using var home = new ScratchFolder();
        using var node = Process.Start(
            new ProcessStartInfo(Prerequisite.Program("node"), [Repository.PathOf("examples", "lockstep-controller.js"), url, $"{Seconds}"])
            {
                Environment = { ["NODE_PATH"] = modules, ["HOME"] = home.Root, ["XDG_CONFIG_HOME"] = home.Root },
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            })!;
        try
        {
            var cancellation = TestContext.Current.CancellationToken;
            var (output, error) = (node.StandardOutput.ReadToEndAsync(cancellation), node.StandardError.ReadToEndAsync(cancellation));
            await node.WaitForExitAsync(cancellation).WaitAsync(TimeSpan.FromMinutes(5), cancellation);
            Assert.True(node.ExitCode == 0, await error);
            var lines = (await output).Split('\n', StringSplitOptions.RemoveEmptyEntries).Skip(1);
            return [.. lines.Select(line => Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture)))];
        }
        finally
        {
            node.Kill();
        }
    }
}
