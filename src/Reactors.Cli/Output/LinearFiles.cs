using System.Text.Json;
using System.Text.Json.Nodes;
using Reactors.Estimation.Linear;
using Reactors.Model;
using Reactors.Plant.Description;
using Reactors.Plant.Files;
using Reactors.Plant.Measures;

namespace Reactors.Cli.Output;

/// <summary>A linear model for programs, in SI. Every matrix is a list of rows, so MATLAB and NumPy read it as it is.</summary>
internal static class LinearFiles
{
    private const int Version = 1;

    public static void WriteJson(TextWriter output, PlantSpec plant, Linearisation model, IEnumerable<string> warnings)
    {
        var file = new JsonObject
        {
            ["version"] = Version,
            ["plant"] = plant.Name,
            ["inputs"] = List(model.Inputs, OperatingPoint),
            ["outputs"] = List(model.Outputs, OperatingPoint),
            ["order"] = model.System.Order,
            ["resolution"] = model.Resolution,
            ["A"] = Rows(model.System.A.ToRowArrays()),
            ["B"] = Rows(model.System.B.ToRowArrays()),
            ["C"] = Rows(model.System.C.ToRowArrays()),
            ["D"] = Rows(model.System.D.ToRowArrays()),
            ["error"] = Each(channel => channel.Error),
            ["gains"] = Each(channel => channel.Full.Gain),
            ["rga"] = model.RelativeGains is { } relative ? Rows(relative.ToRowArrays()) : null,
            ["fopdt"] = new JsonObject
            {
                ["timeConstant"] = Each(channel => channel.FirstOrder?.TimeConstant),
                ["deadTime"] = Each(channel => channel.FirstOrder?.DeadTime),
                ["error"] = Each(channel => channel.FirstOrder?.Error),
                ["inverse"] = Each(channel => channel.FirstOrder?.Inverse is not null),
            },
            ["warnings"] = List(warnings, warning => warning),
            ["inPlantUnits"] = InPlantUnits(new(plant), model),
        };
        output.WriteLine(file.ToJsonString(new JsonSerializerOptions { WriteIndented = true }));

        JsonArray Each(Func<Channel, JsonNode?> figure) => List(model.Channels, row => List(row, figure));
    }

    /// <summary>The responses to unit steps: the full model's, each with the state-space model's beside it.</summary>
    public static void WriteCsv(Stream stream, Linearisation model)
    {
        var csv = new CsvWriter(stream);
        csv.Write(new Column("time", "s"));
        foreach (var channel in model.AllChannels)
        {
            string name = $"{channel.Output.Name}/{channel.Input.Name}", unit = $"{SiUnit(channel.Output)} per {SiUnit(channel.Input)}";
            csv.Write(new Column(name, unit));
            csv.Write(new Column($"{name} linear", unit));
        }

        csv.EndRow();
        foreach (var (k, time) in model.Times.Index())
        {
            csv.Write(time);
            foreach (var channel in model.AllChannels)
            {
                csv.Write(channel.Full.Values[k]);
                csv.Write(channel.Reduced[k]);
            }

            csv.EndRow();
        }

        csv.Flush();
    }

    // A has no unit but time, so it serves both.
    private static JsonObject InPlantUnits(DisplayUnits units, Linearisation model)
    {
        double[] inputs = [.. model.Inputs.Select(input => units.Of(input.Variable).Scale)];
        double[] outputs = [.. model.Outputs.Select(output => units.Of(output.Variable).Scale)];
        double[] states = [.. Enumerable.Repeat(1.0, model.System.Order)];
        return new()
        {
            ["inputs"] = List(model.Inputs, Point),
            ["outputs"] = List(model.Outputs, Point),
            ["B"] = Scaled(model.System.B.ToRowArrays(), states, inputs),
            ["C"] = Scaled(model.System.C.ToRowArrays(), outputs, states),
            ["D"] = Scaled(model.System.D.ToRowArrays(), outputs, inputs),
            ["gains"] = Scaled(model.Channels.Select(row => row.Select(channel => channel.Full.Gain)), outputs, inputs),
        };

        JsonObject Point(OperatingValue point)
        {
            var unit = units.Of(point.Variable);
            return OperatingPoint(point.Name, unit.Symbol is "" ? "1" : UnitAlgebra.Plain(unit.Symbol), unit.FromSi(point.Value));
        }

        static JsonArray Scaled(IEnumerable<IEnumerable<double>> matrix, double[] rowUnits, double[] columnUnits) =>
            Rows([.. matrix.Zip(rowUnits, (row, of) => row.Zip(columnUnits, (value, per) => value * per / of).ToArray())]);
    }

    private static string SiUnit(Variable variable) => Dimension.Of(variable.Quantity).Si.Symbol;

    private static JsonObject OperatingPoint(OperatingValue point) => OperatingPoint(point.Name, SiUnit(point.Variable), point.Value);

    private static JsonObject OperatingPoint(string name, string unit, double value) =>
        new() { ["name"] = name, ["unit"] = unit, ["value"] = value };

    private static JsonArray Rows(double[][] rows) => List(rows, row => List(row, value => value));

    private static JsonArray List<T>(IEnumerable<T> items, Func<T, JsonNode?> node) => [.. items.Select(node)];
}
