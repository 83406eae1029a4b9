using Reactors.Plant;
using Reactors.Plant.Files;

namespace Reactors.Offline.Exports;

/// <summary>A table of numbers as people have it: CSV, TSV or xlsx, in any country's spelling, below any titles.</summary>
internal sealed class TableFile : IDisposable
{
    private const int Witnesses = 200;

    private readonly TableSource source;
    private readonly Header header;
    private char? decimalMark;

    private TableFile(TableSource source, TableOptions options, NameIndex expected)
    {
        this.source = source;
        Expected = expected;
        Options = options;
        decimalMark = options.DecimalMark;
        header = Header.Find(source, expected);
    }

    public string Path => source.Path;

    public TableOptions Options { get; }

    public NameIndex Expected { get; }

    /// <summary>By position. One without a heading has an empty name.</summary>
    public IReadOnlyList<Column> Columns => header.Columns;

    /// <summary>Whether it is a history, to be read by <see cref="HistoryFile"/>, and not a list of points.</summary>
    public bool HasTime => TimeColumn.Find(this) >= 0;

    /// <param name="expected">Names that its columns are likely to have, by which the header is told from a title.</param>
    /// <exception cref="BadInputException">It cannot be read, or has no header.</exception>
    public static TableFile Open(string path, IReadOnlyList<string> expected, TableOptions options)
    {
        var source = new TableSource(path, options);
        try
        {
            return new(source, options, new(expected));
        }
        catch
        {
            source.Dispose();
            throw;
        }
    }

    /// <summary>Each row's line and one value for each column: NaN for an empty cell or for text.</summary>
    public IEnumerable<(int Line, double[] Values)> ReadNumbers()
    {
        using var rows = OpenRows();
        while (rows.Next())
        {
            CheckWidth(rows);
            if (!IsRemark(rows))
            {
                yield return (rows.Line, [.. Enumerable.Range(0, Columns.Count).Select(column => Number(rows, column))]);
            }
        }
    }

    /// <summary>A cursor that stands before the first row of data.</summary>
    public Rows OpenRows()
    {
        var rows = header.Open();
        while (rows.Line < header.LastLine && rows.Next())
        {
        }

        return rows;
    }

    /// <summary>A cell's number, or NaN.</summary>
    public double Number(Rows rows, int column)
    {
        if (rows.Stored(column) is { } stored)
        {
            return stored;
        }

        var text = rows[column];
        char mark = decimalMark ?? (text.ContainsAny('.', ',') ? NumberText.MarkOf(text) ?? SurveyMark(rows, column) : '.');
        return NumberText.TryParse(text, mark, out double value) || NumberText.TryParse(text, mark == '.' ? ',' : '.', out value)
            ? value
            : double.NaN;
    }

    /// <summary>Whether a row is a comment, or the header again, as where two exports were joined.</summary>
    public bool IsRemark(Rows rows) =>
        rows[0] is ['#', ..] or ['/', '/', ..] || (rows.Count == header.Cells.Length && rows.Cells().SequenceEqual(header.Cells));

    /// <summary>Refuses a row that is wider than the header, since its values may stand in the wrong columns.</summary>
    public void CheckWidth(Rows rows)
    {
        if (rows.Count > Columns.Count && !IsRemark(rows))
        {
            throw Error(
                rows.Line,
                $"the row has {rows.Count} cells, but the header in line {header.Line} has {Columns.Count}. "
                + "Name every column; and where commas separate the cells, write numbers with a decimal point");
        }
    }

    public BadInputException Error(int line, string problem) => new($"{Path}, line {line}: {problem}.");

    public void Dispose() => source.Dispose();

    // 1,234 is read as the file's other numbers are written.
    private char SurveyMark(Rows asking, int column)
    {
        var doubtful = asking[column];
        if (!NumberText.IsNumber(doubtful))
        {
            return '.';
        }

        int points = 0;
        int commas = 0;
        using var rows = OpenRows();
        while (points + commas < Witnesses && rows.Next())
        {
            for (int i = 0; i < rows.Count; i++)
            {
                char? mark = rows.Stored(i) is null ? NumberText.MarkOf(rows[i]) : null;
                points += mark == '.' ? 1 : 0;
                commas += mark == ',' ? 1 : 0;
            }
        }

        // Semicolons separate cells where the comma is the decimal mark.
        bool hasSemicolons = rows is TextRows { Separator: ';' };
        decimalMark = points != commas ? (points > commas ? '.' : ',')
            : points == 0 && doubtful.Contains(hasSemicolons ? ',' : '.') ? (hasSemicolons ? ',' : '.')
            : throw Error(
                asking.Line,
                $"{Wording.Quote(doubtful.ToString())} has a decimal mark or a mark between thousands, "
                + "and the file does not show which. Add --decimal point or --decimal comma");
        return decimalMark.Value;
    }
}
