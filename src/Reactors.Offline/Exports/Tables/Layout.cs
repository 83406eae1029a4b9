using Reactors.Offline.Exports.Files;
using Reactors.Offline.Exports.Headers;
using Reactors.Plant;

namespace Reactors.Offline.Exports.Tables;

/// <summary>How a table's rows hold samples.</summary>
internal abstract class Layout
{
    private readonly List<(int Column, string Value)> conditions = [];
    private (int First, long Count) filtered;

    protected Layout(Table table, TimeColumn? time)
    {
        Table = table;
        Time = time;
        Order = new(table);
        foreach (var (name, value) in table.Intake.Options.Conditions)
        {
            conditions.AddRange(table.Intake.ColumnsCalled(name, table.Headings).Select(column => (column, value)));
        }

        conditions.ForEach(condition => table.Assign(condition.Column, "chooses rows, as --where says"));
    }

    public Table Table { get; }

    /// <summary>Null for a table without one.</summary>
    public TimeColumn? Time { get; }

    /// <summary>Why the table cannot be read, or null.</summary>
    public BadInputException? Problem { get; protected set; }

    /// <summary>Rows that gave samples or times.</summary>
    public long RowsRead { get; private set; }

    /// <summary>In words.</summary>
    public abstract string Form { get; }

    protected TimeOrder Order { get; }

    protected List<UnreadColumn> Unread { get; } = [];

    /// <summary>Long if a column names tags, and otherwise wide.</summary>
    public static Layout Of(Table table)
    {
        var time = TimeFinder.Main(table);
        return LongLayout.Fits(table) ? new LongLayout(table, time) : new WideLayout(table, time);
    }

    /// <summary>Whether a row looks like data, and not like a title, a header or a remark.</summary>
    public virtual bool IsData(Row row) =>
        !row.IsComment && (Time is null || Table.Intake.IgnoresTime ? row.HasNumbers() : Time.IsIn(row));

    /// <summary>Reads a row.</summary>
    /// <returns>Whether it is one of data.</returns>
    public bool Take(Row row)
    {
        foreach (var (column, value) in conditions)
        {
            if (!row[column].Equals(value, StringComparison.OrdinalIgnoreCase) && IsData(row))
            {
                filtered = (filtered.Count == 0 ? row.Line : filtered.First, filtered.Count + 1);
                return true;
            }
        }

        return Problem is null ? !row.IsComment && Read(row) : IsData(row);
    }

    /// <summary>After the table's last row.</summary>
    public virtual void Finish()
    {
        Order.CheckClockChange();
        Unread.ForEach(column => column.Tell());
        Table.Intake.Account.LeaveOut("rows that --where does not choose", Table.Sheet.Place, filtered.First, filtered.Count);
        if (Time is not null)
        {
            Table.Assign(Time.Index, Table.Intake.IgnoresTime && this is WideLayout ? "time, not read" : Time.Description);
        }
    }

    protected abstract bool Read(Row row);

    /// <summary>Counts a row as read. One that is wider than the header is refused: its values may be in the wrong columns.</summary>
    protected void Count(Row row)
    {
        if (row.Count > Table.Headings.Count)
        {
            throw Table.Sheet.Error(
                row.Line,
                $"the row has {row.Count} cells, but the header in line {Table.Header.Line} has {Table.Headings.Count}. "
                + "Name every column; and where commas separate the cells, write numbers with a decimal point");
        }

        RowsRead++;
        Table.Intake.RowCount++;
    }

    protected BadInputException NoTime() => Table.Sheet.Error(
        $"there is no time column among {Wording.List(Table.Headings.Select((each, i) => each.Name is "" ? $"{i + 1}" : each.Name))}. "
        + "Name it \"time [s]\" for elapsed seconds, or \"time\" for dates; or say which it is with --time-column");
}
