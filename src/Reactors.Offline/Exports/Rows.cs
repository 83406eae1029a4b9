namespace Reactors.Offline.Exports;

/// <summary>A cursor over the rows of a text file or a sheet. It passes over empty rows.</summary>
internal abstract class Rows : IDisposable
{
    public const int MaxColumns = 16_384;

    /// <summary>Where the row starts, from 1.</summary>
    public int Line { get; protected set; }

    /// <summary>Cells up to the last that is not empty.</summary>
    public int Count { get; protected set; }

    /// <summary>A cell without its quotes and outer spaces, valid until the next row. Empty beyond <see cref="Count"/>.</summary>
    public abstract ReadOnlySpan<char> this[int column] { get; }

    public abstract bool Next();

    /// <summary>The number that a workbook stores in a cell, which needs no decimal mark; null for text.</summary>
    public virtual double? Stored(int column) => null;

    public string[] Cells() => [.. Enumerable.Range(0, Count).Select(column => this[column].ToString())];

    public abstract void Dispose();
}
