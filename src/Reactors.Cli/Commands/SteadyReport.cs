using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Json;
using Reactors.Cli.Frame;
using Reactors.Model;
using Reactors.Model.Beds;
using Reactors.Plant.Description;
using Reactors.Plant.Measures;
using Reactors.Thermo;

namespace Reactors.Cli.Commands;

/// <summary>A settled train, for people or for programs.</summary>
internal sealed class SteadyReport(Train train, DisplayUnits units, bool everyStrip)
{
    private const int ProfileRows = 11;

    public string Json()
    {
        var buffer = new ArrayBufferWriter<byte>();
        using var json = new Utf8JsonWriter(buffer, new() { Indented = true });
        json.WriteStartObject();
        for (int i = 0; i < train.Variables.Count; i++)
        {
            Write(json, train.Variables[i].Name, train[i]);
        }

        foreach (var bed in everyStrip ? train.Beds : [])
        {
            json.WriteStartArray($"{bed.Name}.Profile");
            foreach (var point in bed.Profile().Points)
            {
                Write(json, point);
            }

            json.WriteEndArray();
        }

        json.WriteEndObject();
        json.Flush();
        return Encoding.UTF8.GetString(buffer.WrittenSpan) + Environment.NewLine;
    }

    public string Tables()
    {
        using var text = new StringWriter(CultureInfo.InvariantCulture);
        WriteStreams(text);
        foreach (var unit in train.Units)
        {
            var own = train.Variables.Where(variable => variable.Name.StartsWith($"{unit.Name}.", StringComparison.Ordinal)
                && !variable.Name.StartsWith($"{unit.Name}.Outlet.", StringComparison.Ordinal));
            text.WriteLine();
            Columns.Write(text, [unit.Name, "Value", "Meaning"], own.Select(Row));
            if (unit is Bed bed)
            {
                text.WriteLine();
                WriteProfile(text, bed);
            }
        }

        text.WriteLine();
        text.WriteLine(string.Join("  ", Row(train.Variables[train.Variables.IndexOf("Plant.Conversion")])));
        return text.ToString();
    }

    private static void Write(Utf8JsonWriter json, string name, double value)
    {
        if (double.IsFinite(value))
        {
            json.WriteNumber(name, value);
        }
        else
        {
            json.WriteNull(name);
        }
    }

    private static void Write(Utf8JsonWriter json, in ProfilePoint point)
    {
        json.WriteStartObject();
        Write(json, nameof(point.Depth), point.Depth);
        Write(json, nameof(point.Temperature), point.Temperature);
        Write(json, nameof(point.CatalystTemperature), point.CatalystTemperature);
        Write(json, nameof(point.Pressure), point.Pressure);
        Write(json, nameof(point.Activity), point.Activity);
        foreach (var species in Composition.LightSpecies)
        {
            Write(json, species.ToString(), point.Composition[species]);
        }

        json.WriteEndObject();
    }

    // Four figures, or one decimal for a temperature: what an instrument would show.
    private static string Figure(double si, DisplayUnit unit)
    {
        double value = unit.FromSi(si);
        string format = unit.Symbol is "K" or "°C" or "°F" ? "0.0" : Math.Abs(value) switch
        {
            0 or >= 1000 => "F0",
            < 1e-4 => "0.00e0",
            var size => $"F{3 - (int)Math.Floor(Math.Log10(size))}",
        };
        return double.IsFinite(value) ? value.ToString(format, CultureInfo.InvariantCulture) : "-";
    }

    private string[] Row(Variable variable)
    {
        var unit = units.Of(variable);
        return [variable.Name, $"{Figure(train[variable.Name], unit)} {unit.Symbol}".TrimEnd(), variable.Description];
    }

    private void WriteStreams(TextWriter text)
    {
        var streams = train.Streams.ToArray();
        var (pressure, fraction) = (units.Of(Quantity.Pressure), units.Of(Quantity.Fraction));
        var present = Enum.GetValues<Species>().Where(species => streams.Any(stream => stream.Composition[species] > 0));
        Columns.Write(
            text,
            ["Stream", Feed.Name, .. train.Units.Select(unit => $"{unit.Name}.Outlet")],
            [
                Across("Temperature", units.Of(Quantity.Temperature), stream => stream.Temperature),
                Across(pressure.Offset == 0 ? "Pressure, absolute" : "Pressure", pressure, stream => stream.Pressure),
                Across("Flow, with steam", units["Feed.Flow"], stream => stream.Flow),
                .. present.Select(species => Across($"{species}", fraction, stream => stream.Composition[species])),
                Across("CO, dry", fraction, stream => stream.Composition.Dry()[Species.CO]),
            ]);

        string[] Across(string name, DisplayUnit unit, Func<GasStream, double> value) =>
            [$"{name} [{unit.Symbol}]", .. streams.Select(stream => Figure(value(stream), unit))];
    }

    private void WriteProfile(TextWriter text, Bed bed)
    {
        (string Name, Quantity Quantity, Func<ProfilePoint, double> Value)[] columns =
        [
            ("Depth", Quantity.Length, point => point.Depth),
            ("Gas", Quantity.Temperature, point => point.Temperature),
            ("Catalyst", Quantity.Temperature, point => point.CatalystTemperature),
            ("Pressure", Quantity.Pressure, point => point.Pressure),
            ("CO", Quantity.Fraction, point => point.Composition[Species.CO]),
            ("Dry CO", Quantity.Fraction, point => point.Composition.Dry()[Species.CO]),
        ];
        var points = bed.Profile().Points;
        int rows = everyStrip ? points.Count : Math.Min(ProfileRows, points.Count);
        Columns.Write(
            text,
            [.. columns.Select(column => $"{column.Name} [{units.Of(column.Quantity).Symbol}]")],
            Enumerable.Range(0, rows)
                .Select(row => points[row * (points.Count - 1) / Math.Max(1, rows - 1)])
                .Select(point => columns.Select(column => Figure(column.Value(point), units.Of(column.Quantity))).ToArray()));
    }
}
