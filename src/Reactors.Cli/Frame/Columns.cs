using Reactors.Offline.Reports;

namespace Reactors.Cli.Frame;

/// <summary>Aligned text that is never wrapped or cut, so that a row can be searched for and a cell pasted.</summary>
internal static class Columns
{
    // One long name must not push every other row apart.
    private const int MaxWidth = 60;

    /// <summary>Writes each table that has rows, under its title.</summary>
    public static void Write(TextWriter writer, IEnumerable<Table> tables)
    {
        foreach (var table in tables.Where(table => table.Rows.Count > 0))
        {
            writer.WriteLine();
            writer.WriteLine(table.Title);
            Write(writer, table.Header, table.Rows);
        }
    }

    public static void Write(TextWriter writer, string[] header, IEnumerable<string[]> rows)
    {
        string[][] table = [header, .. rows];
        int[] widths = [.. header.Select((_, column) => Math.Min(MaxWidth, table.Max(row => row[column].Length)))];
        foreach (string[] row in table)
        {
            writer.WriteLine(string.Join("  ", row[..^1].Select((cell, column) => cell.PadRight(widths[column])).Append(row[^1])));
        }
    }
}
