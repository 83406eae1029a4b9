using Reactors.Plant;
using Reactors.Plant.Files;

namespace Reactors.Offline.Exports;

/// <summary>How a table's rows hold samples.</summary>
internal abstract class Layout(TableFile table, NameIndex wanted)
{
    private const int MaxFaults = 100;

    private readonly List<string> faults = ["", "not a number"];
    private (int Line, BadInputException Error)? stray;

    /// <summary>For each wanted name, what the file has for it, or null.</summary>
    public Column?[] Columns { get; } = new Column?[wanted.Names.Count];

    /// <summary>The file's names that were not wanted.</summary>
    public SortedSet<string> OtherNames { get; } = new(StringComparer.Ordinal);

    /// <summary>The texts that stood in place of numbers.</summary>
    public IReadOnlyList<string> Faults => faults;

    public TimeColumn Time { get; } = new(table);

    /// <summary>The first line of the rows at the end that hold no data, such as totals; or null.</summary>
    public int? Footer => stray?.Line;

    protected TableFile Table => table;

    protected NameIndex Wanted => wanted;

    /// <summary>Forgets what one pass over the rows leaves behind.</summary>
    public virtual void Restart() => stray = null;

    /// <summary>The row's time, or null for a row without data.</summary>
    public abstract long? ReadTime(Rows rows);

    /// <summary>Adds the samples of the row whose time was just read.</summary>
    public abstract void ReadSamples(Rows rows, long ticks, List<Sample> samples);

    /// <summary>Why a file gave no data at all.</summary>
    public BadInputException Emptiness() => stray?.Error ?? new($"{table.Path}: there are no rows of data below the header.");

    /// <summary>A row's time. Rows without one may only close the file.</summary>
    protected long? TimeOf(Rows rows, ref Series series)
    {
        if (Time.Read(rows, ref series) is { } ticks)
        {
            return stray is { Error: var error } ? throw error : ticks;
        }

        bool hasNumbers = rows.Cells().Any(cell => NumberText.IsNumber(cell));
        if (!table.IsRemark(rows) && stray is null && (hasNumbers || rows[Time.Index].ContainsAnyInRange('0', '9')))
        {
            var error = table.Error(
                rows.Line,
                $"the time is {Time.Shown(rows)}; write it like 2026-03-02T14:30:00Z, or as a number under \"time [s]\"");

            // Elapsed times are typed or computed, not exported with totals below them.
            stray = Time.IsElapsed && hasNumbers ? throw error : (rows.Line, error);
        }

        return null;
    }

    protected Sample SampleOf(Rows rows, int column, long ticks, int tag) =>
        table.Number(rows, column) is var value && double.IsNaN(value)
            ? Bad(rows, rows[column].IsEmpty ? "no value" : rows[column], ticks, tag)
            : new(ticks, value, rows.Line, (short)tag, 0);

    protected Sample Bad(Rows rows, ReadOnlySpan<char> text, long ticks, int tag)
    {
        string fault = Wording.Printable(text.ToString());
        if (faults.Count < MaxFaults && !faults.Contains(fault))
        {
            faults.Add(fault);
        }

        return new(ticks, double.NaN, rows.Line, (short)tag, (short)Math.Max(1, faults.IndexOf(fault)));
    }
}
