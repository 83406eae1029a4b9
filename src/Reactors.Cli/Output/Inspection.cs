using Reactors.Offline.Exports;
using Reactors.Offline.Exports.Samples;
using Reactors.Offline.Exports.Tables;
using Reactors.Plant;
using Reactors.Plant.Measures;
using static System.FormattableString;
using Table = Reactors.Offline.Reports.Table;

namespace Reactors.Cli.Output;

/// <summary>How a history is read: each column's role, each tag's samples, and all that is left out.</summary>
internal static class Inspection
{
    /// <summary>Goes through the history, as a job would.</summary>
    public static (string Summary, IReadOnlyList<Table> Tables) Of(RecordedTags tags, CancellationToken cancellation)
    {
        var history = tags.History;
        long times = 0;
        foreach (var _ in tags.Rows())
        {
            cancellation.ThrowIfCancellationRequested();
            times++;
        }

        string summary = $"{Notes.Counted(times, "time")} from {Time(history, tags.Start)} to {Time(history, tags.End)}"
            + (history.IsElapsed ? "." : $", which is {Figures.Duration(tags.End - tags.Start)}. Times are shown in UTC.");
        if (tags.Holes is { Count: > 0 } holes)
        {
            summary += $" It has {Notes.Counted(holes.Count, "hole")} of {Figures.Duration(holes.Length)} in all, "
                + $"first after {Time(history, holes.First)}.";
        }

        string[] header = ["Tag", "Variable", "Unit in the file", "Samples", "From", "To", "Spacing", "Longest gap", "Range", "Bad"];
        var leftOut = history.Account.LeftOut.Select(each => (string[])[each.What, Invariant($"{each.Count}"), each.First]);
        return (summary,
        [
            .. history.Account.Tables.Select(Columns),
            new("Tags", header, [.. tags.Tags.Select(bound => Row(history, bound))]),
            new("Left out", ["What", "Count", "First"], [.. leftOut]),
            new("Other names", ["Not read"], [.. history.OtherNames.Keys.Chunk(8).Select(names => (string[])[Wording.List(names)])]),
        ]);
    }

    private static Table Columns(TableAccount table) => new(
        table.Place + (table.HeaderLine > 0 ? $", header in line {table.HeaderLine}" : ", no header")
            + (table.Tables > 1 ? $", and {Notes.Counted(table.Tables - 1, "table")} like it" : "")
            + $": {table.Form}; {Notes.Counted(table.Rows, "row")} read",
        ["Column", "Heading", "Read as"],
        [.. table.Columns.Select((column, i) =>
            (string[])[Invariant($"{i + 1}"), Wording.Printable(column.Heading), Wording.Printable(column.Role)])]);

    private static string[] Row(History history, BoundTag bound)
    {
        var series = bound.Series;
        var summary = series.Summary;
        var units = series.Sources.Select(source => source.Unit).OfType<UnitOfMeasure>()
            .Select(unit => Wording.Printable(unit.Symbol) + (ReferenceEquals(unit, series.Wanted.Unit) ? " (plant file's)" : ""));
        string spacing = summary.Cycle is { } cycle ? Figures.Duration(cycle) : $"irregular, {Figures.Duration(summary.MeanGap)}";
        string[] span = summary.Count switch
        {
            0 => [Figures.None, Figures.None, Figures.None, Figures.None],
            1 => [Time(history, summary.First), Time(history, summary.Last), Figures.None, Figures.None],
            _ => [Time(history, summary.First), Time(history, summary.Last), spacing, Figures.Duration(summary.LongestGap)],
        };
        string range = double.IsNaN(summary.Least)
            ? Figures.None
            : $"{Figures.Rounded(summary.Least, 5)} to {Figures.Rounded(summary.Most, 5)} {series.Unit.Label}".TrimEnd();
        return
        [
            series.Name, bound.Tag.Variable, string.Join(", ", units.Distinct().DefaultIfEmpty(Figures.None)),
            Invariant($"{summary.Count}"), .. span, range, Invariant($"{summary.BadCount}"),
        ];
    }

    private static string Time(History history, Sample sample) => Time(history, DateTimeOffset.UnixEpoch.AddTicks(sample.Ticks));

    private static string Time(History history, DateTimeOffset time) =>
        history.IsElapsed ? Figures.Duration(time - DateTimeOffset.UnixEpoch) : Invariant($"{time:yyyy-MM-dd HH:mm:ss}");
}
