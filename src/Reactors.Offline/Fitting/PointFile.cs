using Reactors.Estimation.Checks;
using Reactors.Estimation.Fitting;
using Reactors.Offline.Exports;
using Reactors.Plant;
using Reactors.Plant.Description;

namespace Reactors.Offline.Fitting;

/// <summary>A table with one steady operating point in each row.</summary>
internal static class PointFile
{
    public const int MaxPoints = 2000;

    /// <param name="ignoreOthers">Whether a column of numbers that the plant does not know may be passed over.</param>
    /// <param name="notes">Gains what the user should know of the file.</param>
    public static SteadyExperiment Read(TableFile table, PlantSpec plant, bool ignoreOthers, List<string> notes)
    {
        var rows =
            Rows(table, MaxPoints, Channels.Names(plant), ignoreOthers ? null : [.. plant.Outputs.Select(tag => tag.Name)]);
        var channels = new Channels(plant, table.Path, table.Columns);
        notes.AddRange(channels.Notes);
        List<(int Line, double[] Inputs, double[] Measured)> points = [];
        List<string> incomplete = [];
        foreach (var (line, values) in rows)
        {
            channels.Take(column => values[column], TimeSpan.Zero);
            var inputs = channels.Gate.Instruments;
            if (inputs.Concat(channels.Measurements)
                .FirstOrDefault(instrument => instrument.Health == Health.OutOfRange) is { } impossible)
            {
                throw table.Error(line, $"{impossible.Description}. Check the value, and the column's unit");
            }

            if (inputs.Any(input => input.Health == Health.BadQuality)
                || channels.Measurements.All(measurement => measurement.Health != Health.Ok))
            {
                incomplete.Add($"{line}");
            }
            else if (inputs.FirstOrDefault(input => input.Health != Health.Ok) is { } misfit)
            {
                throw table.Error(line, $"{misfit.Detail}. A species without a column keeps the plant file's fraction");
            }
            else
            {
                points.Add(
                    (line, channels.Gate.Values.ToArray(), [.. channels.Measurements.Select(measurement => measurement.Value)]));
            }
        }

        if (points.Count == 0)
        {
            throw new BadInputException(
                $"{table.Path}: no row has a number for every input and for a measurement. "
                + "Write bare numbers, with the unit in the header.");
        }

        if (incomplete.Count > 0)
        {
            notes.Add(
                $"{table.Path}: rows that lack an input, or every measurement, are left out: line {Wording.List(incomplete)}.");
        }

        Gauge[] gauges = [.. channels.Measurements.Select(
            (_, i) => channels.GaugeOf(i, points.Select(point => point.Measured[i]).Where(double.IsFinite)))];
        notes.AddRange(gauges.Where((_, i) => points.TrueForAll(point => double.IsNaN(point.Measured[i])))
            .Select(gauge => $"{table.Path}: {Wording.Printable(gauge.Name)} has no number in any row."));
        return new([
            .. points.Select(point => new OperatingPoint(
                $"Line {point.Line}",
                [.. channels.InputVariables.Zip(point.Inputs)],
                [.. gauges.Zip(point.Measured, (gauge, value) => new Estimation.Fitting.Sample(gauge, value))
                    .Where(sample => double.IsFinite(sample.Value))])),
        ]);
    }

    /// <summary>The rows that hold a number. Columns of text, such as a run's label, are passed over.</summary>
    /// <param name="known">The names that are read.</param>
    /// <param name="idle">The only other names that a column of numbers may have, or null for any.</param>
    public static List<(int Line, double[] Values)> Rows(TableFile table, int most, string[] known, string[]? idle)
    {
        var rows = table.ReadNumbers().Where(row => row.Values.Any(double.IsFinite)).Take(most + 1).ToList();
        if (rows.Count > most)
        {
            throw new BadInputException($"{table.Path}: there are more rows than the limit of {most}.");
        }

        int time = TimeColumn.Find(table);
        var unknown = table.Columns.Where((column, i) => idle is not null && i != time && rows.Exists(row => double.IsFinite(row.Values[i]))
            && !known.Concat(idle).Contains(column.Name, StringComparer.OrdinalIgnoreCase));
        return unknown.FirstOrDefault() is { Name: var name }
            ? throw new BadInputException(
                $"{table.Path}: the column {Wording.Quote(name)} is unknown; the nearest is \"{Wording.Nearest(name, known)}\". "
                + "To pass over such columns, add --ignore-unknown.")
            : rows;
    }
}
