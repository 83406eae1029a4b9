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
    public static SteadyExperiment Read(RecordedTags tags, PlantSpec plant, bool ignoreOthers, List<string> notes)
    {
        var history = tags.History;
        CheckColumns(history, ignoreOthers);
        var channels = new Channels(tags, plant);
        List<(int Line, double[] Inputs, double[] Measured)> points = [];
        List<string> incomplete = [];
        foreach (var (_, readings) in tags.Rows())
        {
            CheckCount(history, points.Count + incomplete.Count, MaxPoints);
            int line = history.Line;
            channels.Take(readings, TimeSpan.Zero);
            var inputs = channels.Gate.Instruments;
            if (inputs.Concat(channels.Measurements)
                .FirstOrDefault(instrument => instrument.Health == Health.OutOfRange) is { } impossible)
            {
                throw history.Error($"{impossible.Description}. Check the value, and the column's unit");
            }

            if (inputs.Any(input => input.Health == Health.BadQuality)
                || channels.Measurements.All(measurement => measurement.Health != Health.Ok))
            {
                incomplete.Add($"{line}");
            }
            else if (inputs.FirstOrDefault(input => input.Health != Health.Ok) is { } misfit)
            {
                throw history.Error($"{misfit.Detail}. A species without a column keeps the plant file's fraction");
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
                $"{history.Place}: no row has a number for every input and for a measurement.");
        }

        notes.AddRange([.. channels.Notes, .. tags.Notes]);
        if (incomplete.Count > 0)
        {
            notes.Add(
                $"{history.Place}: rows that lack an input, or every measurement, are left out: line {Wording.List(incomplete)}.");
        }

        Gauge[] gauges = [.. channels.Measurements.Select(
            (_, i) => channels.GaugeOf(i, points.Select(point => point.Measured[i]).Where(double.IsFinite)))];
        notes.AddRange(gauges.Where((_, i) => points.TrueForAll(point => double.IsNaN(point.Measured[i])))
            .Select(gauge => $"{history.Place}: {Wording.Printable(gauge.Name)} has no number in any row."));
        return new([
            .. points.Select(point => new OperatingPoint(
                $"Line {point.Line}",
                [.. channels.InputVariables.Zip(point.Inputs)],
                [.. gauges.Zip(point.Measured, (gauge, value) => new Estimation.Fitting.Sample(gauge, value))
                    .Where(sample => double.IsFinite(sample.Value))])),
        ]);
    }

    /// <summary>Refuses a column of numbers that is not known. Columns of text, such as a run's label, are passed over.</summary>
    public static void CheckColumns(History history, bool ignoreOthers)
    {
        if (!ignoreOthers && history.OtherNames.FirstOrDefault(other => other.Value).Key is { } name)
        {
            throw new BadInputException(
                $"{history.Place}: the column {Wording.Quote(name)} is unknown; the nearest is "
                + $"\"{Wording.Nearest(name, history.Names.All.Select(wanted => wanted.Name))}\". "
                + "To pass over such columns, add --ignore-unknown.");
        }
    }

    /// <summary>Refuses one more row, if there are as many as there may be.</summary>
    public static void CheckCount(History history, int rows, int most)
    {
        if (rows == most)
        {
            throw new BadInputException($"{history.Place}: there are more rows than the limit of {most}.");
        }
    }
}
