using Reactors.Offline.Exports.Files;
using Reactors.Offline.Exports.Headers;
using Reactors.Plant;

namespace Reactors.Offline.Exports.Tables;

/// <summary>
/// Watches a column that has no role. One that takes a few values for one tag may be a quality under a name that is not known,
/// or may tell two sources apart.
/// </summary>
internal sealed class UnreadColumn(Table table, int column)
{
    // More are counters, measurements or free text.
    private const int MostValues = 16;

    private readonly Dictionary<(int Tag, ushort Quality), string> firstValues = [];
    private readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> values =
        new HashSet<string>().GetAlternateLookup<ReadOnlySpan<char>>();
    private long rows;

    /// <summary>Those of the columns that could be such, by their headings and their first rows.</summary>
    public static IEnumerable<UnreadColumn> Among(Table table, IEnumerable<int> columns) => columns
        .Where(column => table[column].MayHaveCodes && !table.Headings[column].Is(Words.Harmless))
        .Select(column => new UnreadColumn(table, column));

    /// <param name="quality">What only follows the quality that is read tells nothing new.</param>
    public void Watch(Row row, int tag, ushort quality)
    {
        if (values.Set.Count > MostValues)
        {
            return;
        }

        rows++;
        if (!firstValues.TryGetValue((tag, quality), out string? first))
        {
            firstValues[(tag, quality)] = row[column].ToString();
        }
        else if (!row[column].SequenceEqual(first))
        {
            values.Set.Add(first);
            values.Add(row[column]);
        }
    }

    public void Tell()
    {
        if (values.Set.Count is > 1 and <= MostValues && rows > values.Set.Count)
        {
            string name = table.Headings[column].Text == "" ? $"{column + 1}" : table.Headings[column].Text;
            table.Note(
                $"{table.Shown(column)} is not read, though it changes ({Wording.List(values.Set.Select(Wording.Quote))}). "
                + $"If it tells good values from bad, add --quality-column {Wording.Quote(name)}; "
                + $"if it tells sources apart, add --where {Wording.Quote($"{name}={values.Set.First()}")}; "
                + $"if it does not matter, add --ignore-column {Wording.Quote(name)}",
                $"unread {name}");
        }
    }
}
