using Reactors.Offline.Exports.Files;

namespace Reactors.Offline.Exports.Tables;

/// <summary>Watches for rows that are cut short. Where many are short, their program just leaves out the last empty cells.</summary>
internal sealed class RowLengths(Table table, bool isAligned)
{
    private const int RareOneIn = 5;

    private long rows;
    private long shortRows;
    private int firstShortLine;
    private int wholeDigits;

    /// <summary>Whether a row of data is the torn end of its file. The user is told.</summary>
    public bool IsCut(Row row)
    {
        bool isCut = row.IsUnended && row.Width < table.Headings.Count && rows > 0 && shortRows == 0;
        if (isCut)
        {
            table.Note($"its last row, line {row.Line}, is cut short and is left out", "cut");
        }

        return isCut;
    }

    /// <summary>Takes a row that was read.</summary>
    public void Add(Row row)
    {
        rows++;
        if (row.Width < table.Headings.Count && shortRows++ == 0)
        {
            firstShortLine = row.Line;
        }

        if (isAligned && row.Count < table.Headings.Count)
        {
            throw table.Sheet.Error(
                row.Line, "the row lacks a cell, and spaces do not show which. Export the table with commas or tabs between its cells");
        }

        // 435.91 in one row and 43 at the very end.
        var last = row[table.Headings.Count - 1];
        if (row.IsUnended && last is [>= '1' and <= '9', ..] && !last.ContainsAnyExceptInRange('0', '9') && last.Length < wholeDigits)
        {
            table.Note($"it may be cut short: it stops in line {row.Line} at the value {last}, which is read as it stands", "cut value");
        }

        wholeDigits = last.IndexOfAny('.', ',');
    }

    public void Tell()
    {
        if (shortRows > 0 && RareOneIn * shortRows <= rows)
        {
            table.Note(
                $"line {firstShortLine} has fewer cells than the others ({shortRows} such in all); its last cells count as empty",
                "short rows");
        }
    }
}
