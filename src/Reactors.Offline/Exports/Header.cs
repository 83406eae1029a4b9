using Reactors.Model;
using Reactors.Plant;
using Reactors.Plant.Files;
using Reactors.Plant.Measures;

namespace Reactors.Offline.Exports;

/// <summary>A table's header, found among whatever titles stand above it, with the units from a row below it.</summary>
/// <param name="Open">Reads the file with the separator, or from the sheet, that gave this header.</param>
/// <param name="LastLine">The header's last line, after its units and descriptions.</param>
internal sealed record Header(Func<Rows> Open, string[] Cells, IReadOnlyList<Column> Columns, int Line, int LastLine)
{
    public const int MaxTitleRows = 100;

    private const int MaxRowsBelow = 4;

    /// <param name="expected">Names that a header is likely to have.</param>
    public static Header Find(TableSource source, NameIndex expected)
    {
        Header? best = null;
        long bestScore = 0;
        BadInputException? failure = null;
        foreach (var open in source.Readings())
        {
            var top = Top(open, ref failure);
            for (int i = 0; i < top.Count; i++)
            {
                if (Score(top[i].Cells, expected) is var score && score > bestScore)
                {
                    (best, bestScore) = (At(top, i, open, expected), score);
                }
            }
        }

        return best ?? throw failure ?? new BadInputException(
            $"{source.Path}: there is no header in the first {MaxTitleRows} rows. The table needs a row that names its columns, "
            + $"such as \"{string.Join(',', expected.Names.Take(2).Prepend("time"))}\".");
    }

    private static List<(int Line, string[] Cells)> Top(Func<Rows> open, ref BadInputException? failure)
    {
        List<(int, string[])> top = [];
        using var rows = open();
        try
        {
            while (top.Count < MaxTitleRows && rows.Next())
            {
                top.Add((rows.Line, rows.Cells()));
            }
        }
        catch (BadInputException problem)
        {
            // Perhaps only with this separator. If it is the right one, reading the rows meets the problem again.
            failure ??= problem;
        }

        return top;
    }

    // Names that are known count first, and width only among equals.
    private static long Score(string[] cells, NameIndex expected)
    {
        if (cells.Any(cell => IsData(cell) && expected.IndexOf(cell) < 0)
            || cells[0] is "#group" or "#datatype" or "#default")
        {
            return 0;
        }

        Column[] columns = [.. cells.Select(expected.ColumnOf)];
        int known = columns.Count(column => expected.IndexOf(column.Name) >= 0)
            + (Headings.Find(columns, Headings.Time) >= 0 ? 1 : 0)
            + (Headings.AreLong(columns) ? 2 : 0);
        return (long)known * 2 * Rows.MaxColumns + cells.Count(cell => cell.Length > 0);
    }

    private static Header At(List<(int Line, string[] Cells)> top, int index, Func<Rows> open, NameIndex expected)
    {
        var (line, headings) = top[index];
        Column[] columns = [.. headings.Select(expected.ColumnOf)];
        int last = line;
        foreach (var (below, cells) in top.Skip(index + 1).Take(MaxRowsBelow))
        {
            string[] symbols = [.. cells.Select(cell => cell is ['[' or '(', .. var inner, ']' or ')'] ? inner : cell)];
            if (AreUnits(symbols))
            {
                for (int i = 0; i < Math.Min(symbols.Length, columns.Length); i++)
                {
                    columns[i] = columns[i] with { Unit = columns[i].Unit ?? (symbols[i] is "" or "-" ? null : symbols[i]) };
                }
            }
            else if (cells.Any(IsData))
            {
                break;
            }

            last = below;
        }

        return new(open, headings, columns, line, last);
    }

    private static bool AreUnits(string[] cells) =>
        !cells.Any(cell => cell != "1" && IsData(cell))
        && cells.Count(cell => cell is not ("" or "1") && IsUnit(cell)) is > 0 and var units
        && 2 * units + cells.Count(cell => cell == "1") + 1 >= cells.Count(cell => cell.Length > 0);

    private static bool IsUnit(string symbol) =>
        Dimension.Rate.Unit(symbol) is not null
            || Enum.GetValues<Quantity>().Any(quantity => Dimension.Of(quantity).Unit(symbol) is not null);

    private static bool IsData(string cell) => NumberText.IsNumber(cell) || TimeText.TryParse(cell, out _);
}
