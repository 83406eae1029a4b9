using Reactors.Offline.Exports.Files;
using Reactors.Plant.Measures;

namespace Reactors.Offline.Exports.Samples;

/// <summary>A tag as one sheet has it under one name.</summary>
/// <param name="index">Its place among the series' sources.</param>
internal sealed class Source(Series series, Sheet sheet, string spelling, ushort index)
{
    public Sheet Sheet => sheet;

    public string Spelling => spelling;

    public ushort Index => index;

    public long Count { get; private set; }

    public long First { get; private set; } = long.MaxValue;

    public long Last { get; private set; } = long.MinValue;

    /// <summary>The unit of its last number, or null if it has none.</summary>
    public UnitOfMeasure? Unit { get; private set; }

    /// <summary>Whether it has a column of its own, in which an empty cell is no sample.</summary>
    public bool IsColumn { get; set; }

    public bool IsLeftOut { get; set; }

    /// <param name="unit">Null for a value that is no number.</param>
    public void Add(long ticks, double value, UnitOfMeasure? unit, int line, ushort mark)
    {
        Count++;
        First = Math.Min(First, ticks);
        Last = Math.Max(Last, ticks);
        Unit = unit ?? Unit;
        series.Add(new(ticks, value, line, index, mark), unit);
    }
}
