namespace Reactors.Offline.Exports.Files;

/// <summary>One row of a text file or a sheet.</summary>
internal abstract class Row
{
    public const int MaxColumns = 16_384;

    /// <summary>Where the row starts, from 1.</summary>
    public int Line { get; protected set; }

    /// <summary>Cells up to the last that is not empty.</summary>
    public int Count { get; protected set; }

    /// <summary>Cells with the empty ones at its end. A sheet's rows have no end.</summary>
    public int Width { get; protected set; } = MaxColumns;

    /// <summary>Whether the file stops here without a line ending, as one does that was cut short.</summary>
    public bool IsUnended { get; protected set; }

    public bool IsComment => this[0] is ['#', ..] or ['/', '/', ..];

    /// <summary>A cell without its quotes and outer spaces. Empty beyond <see cref="Count"/>.</summary>
    public abstract ReadOnlySpan<char> this[int column] { get; }

    /// <summary>The number that a workbook stores in a cell, which needs no decimal mark; null for text.</summary>
    public virtual double? Stored(int column) => null;

    /// <summary>Whether a workbook shows the cell's number as a percentage, and so stores a plain fraction.</summary>
    public virtual bool IsPercent(int column) => false;

    public bool IsEmpty(int column) => Stored(column) is null && this[column].IsEmpty;

    public virtual string[] Texts() => [.. Enumerable.Range(0, Count).Select(column => this[column].ToString())];
}

/// <summary>The rows of a text file or a sheet, one at a time. It passes over empty rows.</summary>
internal abstract class Rows : Row, IDisposable
{
    public abstract bool Next();

    public abstract void Dispose();
}

/// <summary>A copy of a row, which stays valid when the reading moves on.</summary>
internal sealed class KeptRow : Row
{
    private readonly string[] texts;
    private readonly (double? Number, bool IsPercent)[] stored;

    public KeptRow(Row row)
    {
        Line = row.Line;
        Count = row.Count;
        Width = row.Width;
        IsUnended = row.IsUnended;
        texts = row.Texts();
        stored = row is SheetRows ? [.. texts.Select((_, column) => (row.Stored(column), row.IsPercent(column)))] : [];
    }

    public override ReadOnlySpan<char> this[int column] => (uint)column < (uint)Count ? texts[column] : default;

    public override double? Stored(int column) => (uint)column < (uint)stored.Length ? stored[column].Number : null;

    public override bool IsPercent(int column) => (uint)column < (uint)stored.Length && stored[column].IsPercent;

    public override string[] Texts() => texts;
}
