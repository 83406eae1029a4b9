using Reactors.Estimation.Fitting;
using Reactors.Model;
using Reactors.Plant;
using Reactors.Plant.Description;
using Reactors.Plant.Files;
using Reactors.Plant.Measures;
using Reactors.Plant.Scanning;

namespace Reactors.Offline.Fitting;

/// <summary>The columns of a data file as instruments of the plant. A column is named as a tag, or as a variable with its unit.</summary>
internal sealed class Channels
{
    private readonly int[] inputColumns;
    private readonly int[] measurementColumns;
    private readonly TagReading[] readings;

    /// <param name="columns">Null where the file has nothing. All that follows counts them in this order.</param>
    /// <exception cref="BadInputException">A unit is wrong, two columns drive one input, or nothing is measured.</exception>
    public Channels(PlantSpec plant, string path, IReadOnlyList<Column?> columns)
    {
        var train = new Train(plant.Train);
        List<(int Column, Tag Tag)> inputs = [];
        List<(int Column, Tag Tag)> measurements = [];
        foreach (var (i, column) in columns.Index())
        {
            if (column is not null && TagOf(column, plant, train.Variables, path) is var (tag, isInput))
            {
                (isInput ? inputs : measurements).Add((i, tag));
            }
        }

        if (inputs.GroupBy(input => input.Tag.Variable).FirstOrDefault(drivers => drivers.Count() > 1) is { } twice)
        {
            throw new BadInputException(
                $"{path}: {Wording.List(twice.Select(input => input.Tag.Name))} all give {twice.Key}; keep one.");
        }

        if (measurements.Count == 0)
        {
            string example = plant.Measurements is [var first, ..]
                ? first.Name
                : $"{plant.Train.Units[^1].Name}.Outlet.Temperature [degC]";
            throw new BadInputException(
                $"{path}: no column holds a measurement of this plant. Add one, such as {Wording.Quote(example)}.");
        }

        Gate = new(plant with { Inputs = [.. inputs.Select(input => input.Tag)] });
        Measurements = [.. measurements.Select(measurement => new Instrument(measurement.Tag, train))];
        inputColumns = [.. inputs.Select(input => input.Column)];
        measurementColumns = [.. measurements.Select(measurement => measurement.Column)];
        readings = new TagReading[inputs.Count];
        var absent = plant.Inputs.Where(tag => !InputVariables.Contains(tag.Variable)).Select(tag => tag.Name).ToList();
        Notes = absent.Count > 0
            ? [$"{path}: there is no column for {Wording.List(absent)}, so the plant file's values stand in."]
            : [];
    }

    public InputGate Gate { get; }

    public IReadOnlyList<Instrument> Measurements { get; }

    public IReadOnlyList<string> InputVariables => [.. Gate.Instruments.Select(input => input.Tag.Variable)];

    public IReadOnlyList<string> Notes { get; }

    /// <summary>Every name that a column may have.</summary>
    public static string[] Names(PlantSpec plant) =>
    [
        .. plant.Inputs.Concat(plant.Measurements).Select(tag => tag.Name)
            .Concat(new Train(plant.Train).Variables.Select(variable => variable.Name)).Distinct(),
    ];

    public int ColumnOf(int measurement) => measurementColumns[measurement];

    /// <summary>Converts and checks one row. A measured flow by mass stays in kg/s.</summary>
    /// <param name="value">A column's number, or NaN.</param>
    public void Take(Func<int, double> value, TimeSpan elapsed)
    {
        for (int i = 0; i < readings.Length; i++)
        {
            readings[i] = new(value(inputColumns[i]));
        }

        Gate.Take(readings, elapsed);
        for (int i = 0; i < measurementColumns.Length; i++)
        {
            Measurements[i].Take(new(value(measurementColumns[i])), molarMass: 1);
        }
    }

    /// <param name="values">Its readings in SI.</param>
    public Gauge GaugeOf(int measurement, IEnumerable<double> values)
    {
        var tag = Measurements[measurement].Tag;
        return new(tag.Name, tag.Variable, tag.Noise * tag.Unit.Scale ?? Gauge.AssumedNoise(values), tag.Unit.ByMass);
    }

    private static (Tag Tag, bool IsInput)? TagOf(Column column, PlantSpec plant, VariableTable variables, string path)
    {
        var tags = plant.Inputs.Concat(plant.Measurements).ToList();
        if ((tags.Find(tag => tag.Name == column.Name) ?? tags.Find(tag => IsNamed(tag.Name))) is { } own)
        {
            var stated = column.UnitAs(Dimension.Of(variables[variables.IndexOf(own.Variable)].Quantity), path);
            return (stated is null ? own : own with { Unit = stated, Noise = Noise(own, stated), Range = null },
                plant.Inputs.Contains(own));
        }

        if (variables.FirstOrDefault(variable => IsNamed(variable.Name)) is not { } named)
        {
            return null;
        }

        var unit = column.RequiredUnit(Dimension.Of(named.Quantity), path);
        var instrument = plant.Measurements.FirstOrDefault(tag => tag.Variable == named.Name);
        double? noise = instrument is null ? null : Noise(instrument, unit);
        return (new(named.Name, named.Name, unit, null) { Noise = noise }, named.IsInput);

        bool IsNamed(string name) => name.Equals(column.Name, StringComparison.OrdinalIgnoreCase);
    }

    private static double? Noise(Tag tag, UnitOfMeasure unit) => tag.Unit.ByMass == unit.ByMass
        ? tag.Noise * tag.Unit.Scale / unit.Scale
        : null;
}
