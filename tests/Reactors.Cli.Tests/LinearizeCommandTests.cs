using System.Globalization;
using System.Text.Json;
using MathNet.Numerics.LinearAlgebra;
using Reactors.Model;
using Reactors.Plant.Json;
using Reactors.Plant.PlantFile;

namespace Reactors.Cli.Tests;

public sealed class LinearizeCommandTests
{
    private static readonly string ShiftTrain = Repository.PathOf("config", "shift-train.json");

    [Theory]
    [InlineData("config/shift-train.json", 2400)]
    [InlineData("tests/cases/live.json", 1800)]
    public async Task The_linear_model_follows_a_small_step_of_the_full_model_within_2_percent(string file, int seconds)
    {
        string plant = Repository.PathOf(file);
        var model = await Model(plant);

        // An input that cannot reach an output is judged against the earlier ones, which do.
        var largest = new double[model.Outputs.Length];
        foreach (var (j, input) in model.Inputs.Index())
        {
            // One-sided, and smaller than the steps from which the model was made: at 0.4 % of the flow, curvature alone can make 2 %.
            double step = input.Unit == "K" ? 0.1 : 0.001 * input.Value;
            var (full, linear) = (FullResponse(plant, model, input.Name, step, seconds), model.Response(j, step, seconds));
            foreach (var (i, output) in model.Outputs.Index())
            {
                double change = full.Row(i).AbsoluteMaximum(), miss = (full.Row(i) - linear.Row(i)).AbsoluteMaximum();
                largest[i] = Math.Max(largest[i], change);
                double allowed = change > 1e-4 * largest[i] ? 0.02 * change : 0.005 * largest[i];
                Assert.True(miss <= allowed, $"{input.Name} to {output.Name}: off by {miss}, in a change of {change}.");
            }
        }
    }

    [Fact]
    public async Task By_default_it_takes_what_the_controllers_move_and_measure()
    {
        string[] coarse = ["--set", "HTS.strips=8", "--set", "LTS.strips=8"];
        var model = await Model([Repository.PathOf("config", "controlled-train.json"), "--order", "4", .. coarse]);

        Assert.Equal(["Feed.Temperature", "Feed.Flow", "Feed.SteamFlow", "Cooler.Bypass"], model.Inputs.Select(input => input.Name));
        Assert.Equal("Cooler.Outlet.Temperature", model.Outputs[^1].Name);
    }

    [Fact]
    public async Task A_warmer_feed_first_cools_the_outlet_in_both_models_and_the_user_is_warned()
    {
        var outcome = await CommandLine.Run(
            "linearize", ShiftTrain, "--inputs", "Feed.Temperature", "--outputs", "HTS.Outlet.Temperature", "--json");
        var model = LinearFile.Parse(outcome.Succeeded());

        var (full, linear) = (FullResponse(ShiftTrain, model, "Feed.Temperature", 0.2, 1800).Row(0), model.Response(0, 0.2, 1800).Row(0));
        Assert.True(full.Minimum() < -0.1 && full[^1] > 0.2, "The full model goes the wrong way first.");
        Assert.InRange((full - linear).AbsoluteMaximum(), 0, 0.02 * full[^1]);
        Assert.InRange(model.A.Length, 3, 12);
        Assert.Contains(
            "warning: Feed.Temperature to HTS.Outlet.Temperature is an inverse response", outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Without_the_first_minute_a_few_states_follow_the_rest()
    {
        var model = await Model(ShiftTrain, "--inputs", "Feed.SteamFlow", "--outputs", "LTS.Outlet.Dry.CO", "--resolution", "1 min");

        var full = FullResponse(ShiftTrain, model, "Feed.SteamFlow", 0.5, 1800).Row(0);
        Assert.InRange((full - model.Response(0, 0.5, 1800).Row(0)).Skip(59).Max(Math.Abs), 0, 0.02 * Math.Abs(full[^1]));
        Assert.InRange(model.A.Length, 1, 5);
    }

    [Fact]
    public async Task A_sensitive_input_gets_a_smaller_step()
    {
        var model = await Model(
            Repository.PathOf("config", "partial-oxidation.json"), "--inputs", "POX.OxygenFlow", "--outputs", "HTS.Outlet.Temperature");

        Assert.DoesNotContain(model.Warnings, warning => warning.Contains("not linear", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_low_order_keeps_the_gains_of_two_steady_states_and_owns_up_to_its_error()
    {
        var model = await Model(
            ShiftTrain, "--inputs", "Feed.CO,Cooler.Bypass", "--outputs", "HTS.Conversion,LTS.Outlet.Temperature", "--order", "4");

        var (a, b, c, d) = model.Matrices;
        Assert.Equal(4, a.RowCount);
        Assert.All(a.Evd().EigenValues, pole => Assert.True(pole.Real < 0));
        Assert.Contains(model.Warnings, warning => warning.Contains("A higher --order", StringComparison.Ordinal));
        var gains = d - c * a.Solve(b);
        foreach (var (j, input) in model.Inputs.Index())
        {
            var train = new Train(PlantSource.Read(ShiftTrain).Load().Train) { [input.Name] = input.Value + 2e-5 };
            train.Settle();
            foreach (var (i, output) in model.Outputs.Index())
            {
                double gain = (train[output.Name] - output.Value) / 2e-5;
                Assert.Equal(gain, model.Gains[i][j], 0.005 * Math.Abs(gain) + 1e-6);
                Assert.Equal(model.Gains[i][j], gains[i, j], 1e-4 * Math.Abs(gain) + 1e-5);
            }
        }
    }

    [Fact]
    public async Task It_prints_tables_and_writes_the_model_the_steps_and_a_page()
    {
        using var scratch = new ScratchFolder();
        var outcome = await CommandLine.Run(
            "linearize", ShiftTrain, "--inputs", "Cooler.Temperature", "--outputs", "Cooler.Outlet.Temperature",
            "--out", scratch.PathOf("model.json"), "--steps", scratch.PathOf("steps.csv"), "--report", scratch.PathOf("page.html"));

        // The cooler is a lag of one minute.
        Assert.Matches(@"Cooler.Outlet.Temperature +Cooler.Temperature +1 K per K +60 s +0 s", outcome.Succeeded());
        Assert.Equal(-1 / 60.0, Assert.Single(LinearFile.Parse(File.ReadAllText(scratch.PathOf("model.json"))).A)[0], 1e-5);
        string[] lines = File.ReadAllLines(scratch.PathOf("steps.csv"));
        const string Channel = "Cooler.Outlet.Temperature/Cooler.Temperature";
        Assert.Equal($"time [s],{Channel} [K per K],{Channel} linear [K per K]", lines[0]);
        foreach (string line in lines[1..])
        {
            double[] row = Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture));
            Assert.Equal(1 - Math.Exp(-row[0] / 60), row[1], 1e-5);
            Assert.Equal(row[1], row[2], 1e-3);
        }

        Assert.Contains(
            "<h2>A step of 0.5 K in Cooler.Temperature</h2>", File.ReadAllText(scratch.PathOf("page.html")), StringComparison.Ordinal);
    }

    [Fact]
    public async Task An_output_that_no_input_reaches_gets_a_model_of_zeros()
    {
        var model = await Model(ShiftTrain, "--inputs", "Cooler.Temperature", "--outputs", "HTS.Conversion");

        Assert.Equal(0, model.Response(0, 1, 100).L1Norm());
        Assert.Null(model.Rga);
    }

    [Theory]
    [InlineData("--inputs", "Feed.Temp", "the nearest is \"Feed.Temperature\"")]
    [InlineData("--inputs", "HTS.Hotspot", "is not among this plant's inputs")]
    [InlineData("--outputs", "HTS.Hotspt", "the nearest is \"HTS.Hotspot\"")]
    [InlineData("--inputs", "a,b,c,d,e,f,g,h,i", "the limit is 8")]
    [InlineData("--order", "0", "from 1 to 80")]
    [InlineData("--report", "no-such-folder/page.html", "its folder does not exist")]
    public async Task A_wrong_option_is_refused_with_what_would_be_right(string option, string value, string advice) =>
        (await CommandLine.Run("linearize", ShiftTrain, option, value)).Refused(advice);

    private static async Task<LinearFile> Model(params string[] arguments) =>
        LinearFile.Parse((await CommandLine.Run(["linearize", .. arguments, "--json"])).Succeeded());

    // One column for each second. The first minute, in which the gas passes, is taken in short steps.
    private static Matrix<double> FullResponse(string plant, LinearFile model, string input, double step, int seconds)
    {
        var train = new Train(PlantSource.Read(plant).Load().Train);
        train.Settle();
        train[input] += step;
        return Matrix<double>.Build.DenseOfColumnArrays(Enumerable.Range(0, seconds).Select(second =>
        {
            train.MaxStep = second < 60 ? 0.25 : 1;
            train.Advance(1);
            return Array.ConvertAll(model.Outputs, output => train[output.Name] - output.Value);
        }));
    }

    private sealed record Point(string Name, string Unit, double Value);

    private sealed record LinearFile(
        Point[] Inputs, Point[] Outputs, double[][] A, double[][] B, double[][] C, double[][] D, double[][] Gains,
        double[][]? Rga, string[] Warnings)
    {
        public (Matrix<double> A, Matrix<double> B, Matrix<double> C, Matrix<double> D) Matrices => (Of(A), Of(B), Of(C), Of(D));

        public static LinearFile Parse(string json) => JsonSerializer.Deserialize<LinearFile>(json, JsonSerializerOptions.Web)!;

        // By the trapezoidal rule in 64 steps a second, which shares nothing with the product's matrix exponential.
        public Matrix<double> Response(int input, double step, int seconds)
        {
            var (a, b, c, d) = Matrices;
            var identity = Matrix<double>.Build.DenseIdentity(a.RowCount);
            var second = (identity - a / 128).Solve(identity + a / 128).Power(64);
            var rest = -a.Solve(b.Column(input) * step);
            var distance = -rest;
            return Matrix<double>.Build.DenseOfColumnVectors(
                Enumerable.Range(0, seconds).Select(_ => c * (rest + (distance = second * distance)) + d.Column(input) * step));
        }

        private static Matrix<double> Of(double[][] rows) => Matrix<double>.Build.DenseOfRowArrays(rows);
    }
}
