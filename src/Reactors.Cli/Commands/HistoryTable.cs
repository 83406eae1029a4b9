using Reactors.Model;
using Reactors.Offline.Transients;
using Reactors.Plant;
using Reactors.Plant.Description;
using Reactors.Plant.Files;
using Reactors.Plant.Scanning;
using Reactors.Service.Store;

namespace Reactors.Cli.Commands;

/// <summary>The store's scans or their means as a table: the plant file's variables, then what each of its instruments read.</summary>
internal sealed class HistoryTable
{
    private readonly OutputColumn[] columns;

    /// <param name="choices">The user's choice of columns, or none for all.</param>
    public HistoryTable(PlantSpec plant, IEnumerable<string> choices)
    {
        var variables = SensorVariables.Of(plant);
        var readings = plant.Instruments
            .DistinctBy(tag => tag.Name)
            .Select(tag => variables[variables.IndexOf(tag.Variable)] with { Name = Layout.Reading(tag.Name) });
        columns = OutputColumn.Choose(new VariableTable([.. variables, .. readings]), choices);
        if (Array.Find(columns, column => column.Unit.ByMass) is { } byMass)
        {
            throw new BadInputException(
                $"--variables: the store has {byMass.Name} by moles, and no molar mass. Choose a unit such as kmol/h or Nm3/h.");
        }
    }

    /// <returns>The number of rows.</returns>
    public long WriteScans(ITableWriter table, IEnumerable<StoredScan> scans, CancellationToken cancellation) =>
        Write(table, scans.Select(scan => (scan.Time, (Func<string, double>)(name => scan[name]))), columns, cancellation);

    /// <summary>Each row stands at the start of its interval, and ends with the share of it that was usable.</summary>
    /// <returns>The number of rows.</returns>
    public long WriteMeans(ITableWriter table, IEnumerable<Rollup> summaries, CancellationToken cancellation)
    {
        var usable = new OutputColumn(Layout.Usable, -1, new("", 1));
        var rows = Intervals(summaries).Select(parts => (parts[0].Time, (Func<string, double>)(name => ValueOf(parts, name))));
        return Write(table, rows, [.. columns, usable], cancellation);
    }

    // An interval in which the plant file changed has a part for each layout.
    private static IEnumerable<List<Rollup>> Intervals(IEnumerable<Rollup> summaries)
    {
        List<Rollup> parts = [];
        foreach (var summary in summaries)
        {
            if (parts is [var first, ..] && first.Time != summary.Time)
            {
                yield return parts;
                parts = [];
            }

            parts.Add(summary);
        }

        if (parts.Count > 0)
        {
            yield return parts;
        }
    }

    // The mean of a code would be another code, or none. So a code is one that did occur, and is not normal if any was not.
    private static double ValueOf(List<Rollup> parts, string name)
    {
        var summary = parts.Aggregate(default(Summary), (sum, part) => sum.With(part[name]));
        return name switch
        {
            Layout.Usable => Math.Min(1, parts.Sum(part => part.Usable)),
            _ when summary.Count == 0 => double.NaN,
            SensorVariables.Status => summary.Min > 0 ? summary.Min : summary.Max,
            _ when name.EndsWith(SensorVariables.Alarm, StringComparison.Ordinal) => summary.Max,
            _ => summary.Mean,
        };
    }

    private static long Write(
        ITableWriter table,
        IEnumerable<(long Time, Func<string, double> ValueOf)> rows,
        OutputColumn[] columns,
        CancellationToken cancellation)
    {
        table.Write("time");
        Array.ForEach(columns, column => table.Write(column.Heading));
        table.EndRow();
        long count = 0;
        foreach (var (time, valueOf) in rows)
        {
            cancellation.ThrowIfCancellationRequested();
            table.Write(Database.ToTime(time));
            Array.ForEach(columns, column => table.Write(column.Unit.FromSi(valueOf(column.Name))));
            table.EndRow();
            count++;
        }

        table.Flush();
        return count;
    }
}
