namespace Reactors.Offline.Exports.Tables;

/// <summary>How a kind of table was read.</summary>
/// <param name="Place">Of the first such table.</param>
/// <param name="Form">Its layout and separator, in words.</param>
internal sealed record TableAccount(string Place, int HeaderLine, string Form, IReadOnlyList<(string Heading, string Role)> Columns)
{
    public int Tables { get; set; }

    public long Rows { get; set; }
}

/// <summary>What became of every column, row and sheet of a history.</summary>
internal sealed class Account
{
    private const int MaxEntries = 200;

    private readonly OrderedDictionary<string, TableAccount> tables = [];
    private readonly OrderedDictionary<string, (string First, long Count)> leftOut = [];

    /// <summary>Tables that were read alike stand once.</summary>
    public IReadOnlyList<TableAccount> Tables => tables.Values;

    /// <summary>For each reason: how many rows or sheets it cost, and where the first stands.</summary>
    public IEnumerable<(string What, long Count, string First)> LeftOut =>
        leftOut.Select(each => (each.Key, each.Value.Count, each.Value.First));

    public void Add(TableAccount table, long rows)
    {
        string key = $"{table.Form}\n{string.Join('\n', table.Columns)}";
        if (tables.Count < MaxEntries)
        {
            tables.TryAdd(key, table);
        }

        if (tables.TryGetValue(key, out var kind))
        {
            kind.Tables++;
            kind.Rows += rows;
        }
    }

    /// <param name="line">0 for a whole sheet.</param>
    public void LeaveOut(string what, string place, int line = 0, long count = 1)
    {
        if (count > 0)
        {
            leftOut[what] = leftOut.TryGetValue(what, out var before)
                ? (before.First, before.Count + count)
                : (line > 0 ? $"{place}, line {line}" : place, count);
        }
    }
}
