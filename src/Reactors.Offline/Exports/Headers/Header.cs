using Reactors.Offline.Exports.Files;

namespace Reactors.Offline.Exports.Headers;

/// <summary>A table's headings, with what the rows around them add: units, and a second row of headings.</summary>
/// <param name="Titles">The rows above it.</param>
/// <param name="Line">0 for a table that has no header.</param>
/// <param name="Length">How many rows it takes, from the first title to the last row before the data.</param>
internal sealed record Header(IReadOnlyList<Heading> Headings, IReadOnlyList<KeptRow> Titles, int Line, int Length)
{
    private const int MaxRowsBelow = 8;

    /// <summary>The row of headings as it stands in the file.</summary>
    public string[] Texts { get; init; } = [];

    /// <summary>Whether its words are those of a table with one row for each sample of each tag.</summary>
    public bool IsNamedLong =>
        new[] { Words.Value, Words.Tag }.All(words => Headings.Any(heading => heading.Tag < 0 && heading.Is(words)));

    /// <summary>The header whose headings are one of these rows.</summary>
    public static Header At(List<KeptRow> rows, int index, NameIndex names)
    {
        string[] texts = rows[index].Texts();
        Heading[] headings = [.. texts.Select(text => Heading.Parse(text, names))];
        var header = new Header(headings, rows[..index], rows[index].Line, index + 1) { Texts = texts };
        foreach (var below in rows.Skip(index + 1).Take(MaxRowsBelow).TakeWhile(IsPartOfHeader))
        {
            header = (header.WithSubheadings(below, names) ?? header.WithUnits(below, names) ?? header) with { Length = header.Length + 1 };
        }

        // A title is a row of units only if it is plainly one, and no line of a list of tags.
        var values = header.ValueColumns;
        var above = header.Titles.Where(NamesNoTag)
            .Where(title => 2 * values.Count(i => CellKinds.IsUnit(Symbol(title, i))) >= values.Count);
        header = above.Reverse().Aggregate(header, (known, title) => known.WithUnits(title, names) ?? known);
        var beside = rows[Math.Max(index - 1, 0)..header.Length].Where(NamesNoTag).ToList();
        return header with { Headings = [.. header.Headings.Select(WithUnitOfDescription)] };

        // As in "Inlet pressure (psig)".
        Heading WithUnitOfDescription(Heading heading, int column) => heading is { IsOfValues: true, Unit: null }
            ? heading with
            {
                Unit = beside.Select(row => Heading.Parse(row[column].ToString(), names).Unit)
                    .FirstOrDefault(unit => CellKinds.IsUnit(unit ?? "") && names.All[heading.Tag].Dimension.Unit(unit!) is not null),
            }
            : heading;

        bool NamesNoTag(KeptRow row) => row.Texts().All(cell => names.IndexOf(cell) < 0);

        bool IsPartOfHeader(KeptRow row)
        {
            // 1 is the unit of a plain number, and PI DataLink counts each tag's values above them.
            var cells = row.Texts().Where(cell => cell != "1").ToList();
            bool isText = cells.Count > 0 && !cells.Exists(cell => CellKinds.IsTime(cell) || CellKinds.IsMeasure(cell)) && NamesNoTag(row);
            return isText || cells.Exists(cell => cell.StartsWith("Number of Values", StringComparison.OrdinalIgnoreCase));
        }
    }

    // Those of the wanted tags or, where the header names none, all but the first.
    private List<int> ValueColumns => Headings.Any(heading => heading.IsOfValues)
        ? [.. Enumerable.Range(0, Headings.Count).Where(column => Headings[column].IsOfValues)]
        : [.. Enumerable.Range(0, Headings.Count).Skip(1)];

    /// <summary>The header with the units of a row, or null if that is no row of units. A heading's own unit stays.</summary>
    public Header? WithUnits(KeptRow row, NameIndex names)
    {
        string[] symbols = [.. ValueColumns.Select(column => Symbol(row, column)).Where(symbol => symbol is not ("" or "1" or "-"))];
        bool isLabelled = Heading.Parse(row[0].ToString(), names).Is(Words.Unit);
        bool hasUnits = symbols.Length > 0 ? 2 * symbols.Count(CellKinds.MayBeUnit) >= symbols.Length : CellKinds.IsUnit(Symbol(row, 0));
        if (!(isLabelled || hasUnits) || row.Texts().Any(cell => cell != "1" && CellKinds.IsData(cell)))
        {
            return null;
        }

        return this with
        {
            Headings =
            [
                .. Headings.Select((heading, column) => Symbol(row, column) is "" or "-" || CellKinds.IsUnit(heading.Unit ?? "")
                    ? heading
                    : heading with { Unit = Symbol(row, column) }),
            ],
        };
    }

    /// <summary>The unit that a title gives a tag, as in "TI100,Reactor inlet,K"; or null.</summary>
    /// <param name="isOnlyTag">Whether the table has no other, so that "Unit: K" is enough.</param>
    public string? UnitInTitles(int tag, NameIndex names, bool isOnlyTag) => Titles
        .Select(title => title.Texts().SelectMany(cell => cell.Split([':', '='], StringSplitOptions.TrimEntries)).ToList())
        .SelectMany(cells => cells.Select(cell => Heading.Parse(cell, names))
            .Where(heading => (heading.Tag == tag && heading.IsOfValues) || (isOnlyTag && heading.Is(Words.Unit)))
            .SelectMany(heading => cells.Select(CellKinds.Unbracketed).Prepend(heading.Unit ?? "")))
        .FirstOrDefault(cell => CellKinds.IsUnit(cell) && names.All[tag].Dimension.Unit(cell) is not null);

    private static string Symbol(KeptRow row, int column) => CellKinds.Unbracketed(row[column].ToString());

    // "Time, Value, Quality" below each tag's name, which a merged cell gives only once.
    private Header? WithSubheadings(KeptRow row, NameIndex names)
    {
        Heading[] below = [.. row.Texts().Select(text => Heading.Parse(text, names))];
        if (!below.Any(heading => heading.Is(Words.Value)) || !Headings.Any(heading => heading.Tag >= 0))
        {
            return null;
        }

        List<Heading> joined = [];
        Heading? owner = null;
        for (int column = 0; column < Math.Max(below.Length, Headings.Count); column++)
        {
            var above = Headings.ElementAtOrDefault(column) is { Text: not "" } named ? named : null;
            var word = below.ElementAtOrDefault(column) ?? Heading.None;
            owner = above ?? (word.Text == "" || word.Is(Words.Time) ? null : owner);
            joined.Add(owner is null ? word : owner with
            {
                Text = $"{owner.Text} {word.Text}".TrimEnd(),
                Suffix = word.Name,
                Unit = word.Unit ?? owner.Unit,
            });
        }

        return this with { Headings = joined };
    }
}
