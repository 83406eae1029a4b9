namespace Reactors.Offline.Exports.Files;

/// <summary>Walks through rows, and can look ahead. Only rows that were looked at ahead are copied.</summary>
internal sealed class RowCursor : IDisposable
{
    private const int MaxRowsAhead = 200;
    private const int MaxCellsAhead = 1 << 19;

    private readonly Rows rows;

    // If there are any, the first is the current row.
    private readonly Queue<KeptRow> ahead = new();
    private int cellsAhead;

    public RowCursor(Rows rows)
    {
        this.rows = rows;
        HasRow = rows.Next();
    }

    public bool HasRow { get; private set; }

    public Row Current => ahead.TryPeek(out var kept) ? kept : rows;

    public void Skip(int count = 1)
    {
        for (int i = 0; i < count; i++)
        {
            cellsAhead -= ahead.TryDequeue(out var passed) ? passed.Count : 0;
            HasRow = ahead.Count > 0 || rows.Next();
        }
    }

    /// <summary>The current row and those that follow it, as far as a header and a sample of its table can reach.</summary>
    public List<KeptRow> Ahead()
    {
        while (HasRow && ahead.Count < MaxRowsAhead && cellsAhead < MaxCellsAhead && (ahead.Count == 0 || rows.Next()))
        {
            ahead.Enqueue(new(rows));
            cellsAhead += rows.Count;
        }

        return [.. ahead];
    }

    public void Dispose() => rows.Dispose();
}
