using Reactors.Offline.Exports.Files;
using Reactors.Offline.Exports.Headers;
using Reactors.Offline.Exports.Samples;
using Reactors.Plant;

namespace Reactors.Offline.Exports.Tables;

/// <summary>A row for each sample of each tag, as WinCC, IP.21, Wonderware and InfluxDB export them.</summary>
internal sealed class LongLayout : Layout
{
    private const int MaxSpellings = 20_000;

    // InfluxDB has the tag in _field or in _measurement; and the first rows may have only tags that are not wanted.
    private readonly int[] tagColumns;
    private readonly int valueColumn;
    private readonly int unitColumn;
    private readonly Qualities qualities;
    private readonly BadInputException? valueProblem;

    // Null for a name that is not wanted.
    private readonly Dictionary<string, TagReader?>.AlternateLookup<ReadOnlySpan<char>> readers =
        new Dictionary<string, TagReader?>().GetAlternateLookup<ReadOnlySpan<char>>();
    private readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> others =
        new HashSet<string>().GetAlternateLookup<ReadOnlySpan<char>>();
    private (int First, long Count) otherRows;

    public LongLayout(Table table, TimeColumn? time)
        : base(table, time)
    {
        Problem = time is null ? NoTime() : null;
        qualities = new(table);
        var namedTags = table.Named(Words.Tag).ToList();
        int tagColumn = table.Take(Role.Tag, namedTags.Concat(table.Free).Where(column => NamesTags(table, column)).Concat(namedTags));
        var results = table.Named(Words.Result).Where(column => table[column].HasNumbers);
        int namedValue = table.Take(Role.Value, table.Named(Words.Value).Concat(table.Named(Words.Mean)).Concat(results));
        unitColumn = table.Take(Role.Unit, table.Named(Words.Unit).Where(MayHoldUnits).Concat(table.Holding(cells => cells.HasUnits)));
        TakeQualities();
        valueColumn = namedValue >= 0 ? namedValue : TakeValueByContent(out valueProblem);

        var texts = table.Holding(cells => cells.HasText).OrderBy(column => !table[column].Cells.Any(CellKinds.MayBeTag));
        var alternatives = table.Chosen(Role.Tag).Count > 0 ? [] : namedTags.Concat(namedTags.Count == 0 && tagColumn < 0 ? texts : []);
        tagColumns = [.. alternatives.Prepend(tagColumn).Where(column => column >= 0).Distinct()];
        Problem ??= tagColumns.Length == 0 ? table.Sheet.Error("no column names the tags; say which does with --tag-column") : null;
        bool hasOtherTimes = time is not null && table.Holding(cells => cells.HasDates).Any();
        if (hasOtherTimes && table.Named(Words.Value).Any() && table.Free.Any(column => NamesTags(table, column)))
        {
            table.Note("of tables side by side only the first is read. Put them below each other, or on sheets of their own");
        }
        else if (hasOtherTimes && !table.Headings[time!.Index].Is(Words.Time) && !TimeFinder.IsOfSampling(table, time.Index)
            && table.Chosen(Role.Time).Count == 0)
        {
            table.Note($"of its columns of times, {table.Shown(time.Index)} is read. --time-column names another");
        }

        Unread.AddRange(UnreadColumn.Among(table, table.Free));
    }

    public override string Form => "a row for each sample";

    public static bool Fits(Table table)
    {
        if (table.Header.IsNamedLong || table.Chosen(Role.Tag).Count > 0)
        {
            return true;
        }

        if (table.Headings.Any(heading => heading.IsOfValues))
        {
            return false;
        }

        // Its first rows may have only tags that are not wanted.
        bool repeatsTags = table.Free.Any(column => table[column].HasText && table[column].Cells.All(CellKinds.MayBeTag));
        return table.Free.Any(column => NamesTags(table, column))
            || (repeatsTags && WideColumns.TagOfTitles(table) < 0 && !table.Headings.Any(heading => CellKinds.MayBeTag(heading.Name)));
    }

    public override void Finish()
    {
        base.Finish();
        Table.Intake.IsOneTable &= RowsRead == 0;
        Table.Intake.Account.LeaveOut("rows of other tags", Table.Sheet.Place, otherRows.First, otherRows.Count);
    }

    protected override bool Read(Row row)
    {
        foreach (int column in tagColumns)
        {
            if (ReaderOf(row, column) is { } reader)
            {
                return Read(row, reader);
            }
        }

        // WinCC's markers, such as $RT_COUNT$, are no tags.
        var name = row[tagColumns[0]];
        bool isMarker = name is ['$', ..];
        if (!isMarker && !Time!.IsIn(row))
        {
            return false;
        }

        otherRows = (otherRows.Count == 0 ? row.Line : otherRows.First, otherRows.Count + 1);
        if (!isMarker && !name.IsEmpty && others.Set.Count < MaxSpellings && others.Add(name) && Table.Intake.Names.IndexOf(name) < 0)
        {
            Table.Intake.AddOtherName(name.ToString(), hasNumbers: true);
        }

        if (name.IsEmpty && tagColumns.All(row.IsEmpty) && others.Add(name))
        {
            Table.Note($"rows without a tag's name are left out; the first is line {row.Line}", "no name");
        }

        return true;
    }

    private static bool NamesTags(Table table, int column) => !table[column].HasIntegers && !table[column].HasDates
        && table[column].Cells.Distinct().Any(cell => Heading.Parse(cell, table.Intake.Names) is { IsOfValues: true, Suffix: "" });

    private bool Read(Row row, TagReader reader)
    {
        if (Order.Read(Time!, row, reader.Track) is not { } ticks)
        {
            return false;
        }

        Count(row);
        ushort quality = qualities.MarkOf(row);
        reader.State(row[unitColumn]);
        reader.Read(row, valueProblem is null ? valueColumn : throw valueProblem, ticks, quality);
        foreach (var column in Unread)
        {
            column.Watch(row, reader.Tag, quality);
        }

        return true;
    }

    private TagReader? ReaderOf(Row row, int column)
    {
        if (readers.TryGetValue(row[column], out var reader))
        {
            return reader;
        }

        var names = Table.Intake.Names;
        var heading = Heading.Parse(row[column].ToString(), names);
        if (heading.IsOfValues && !heading.Is(Words.Mean) && names.All[heading.Tag].Kind != WantedAs.Nothing)
        {
            // The next header may have a tag's name here.
            if (Time?.IsIn(row) != true && !row.HasNumbers())
            {
                return null;
            }

            string? ofValues = valueColumn >= 0 && Table.Headings[valueColumn].Unit is { } unit && CellKinds.IsUnit(unit) ? unit : null;
            reader = new(Table, heading with { Unit = heading.Unit ?? ofValues }, isOnlyTag: false);
            Table.Assign(column, "tag");
        }
        else if (heading is { Tag: >= 0, Suffix: not "" } && heading.Is(Words.Quality) && names.All[heading.Tag].Kind != WantedAs.Nothing)
        {
            Table.Note($"{Wording.Quote(heading.Text)} may be a quality in rows of its own, which are not read", "quality rows");
        }

        if (readers.Dictionary.Count < MaxSpellings || reader is not null)
        {
            readers[row[column]] = reader;
        }

        return reader;
    }

    // "Unit" may also be the part of the plant.
    private bool MayHoldUnits(int column) => Table[column].IsEmpty || Table[column].Cells.Any(CellKinds.MayBeUnit)
        || !Table[column].Cells.Any(cell => cell.Any(char.IsDigit) || cell.Contains(' '));

    private void TakeQualities()
    {
        string[] stems = ["qual", "status", "valid"];
        var stemmed = Table.Free.Where(column => stems.Any(Table.Headings[column].Word.Contains) && !Table.Headings[column].Is(Words.Bad));
        int main = Table.Take(Role.Quality, Table.Named(Words.Quality).Concat(Table.Holding(QualityCodes.AreIn)).Concat(stemmed));
        foreach (int column in Table.Named(Words.Bad).Prepend(main).Where(column => column >= 0).ToList())
        {
            Table.Assign(column, "quality");
            qualities.Add(column);
        }

        foreach (int column in main >= 0 && Table.Headings[main].Is(Words.VendorsQuality) ? stemmed.ToList() : [])
        {
            Table.Assign(column, $"not read, since {Table.Headings[main].Text} is");
        }
    }

    // Of several columns of numbers, those of whole numbers are likely to be ids and codes.
    private int TakeValueByContent(out BadInputException? problem)
    {
        var numbers = Table.Free.Where(column => Table[column].HasNumbers && !Table.Headings[column].Is(Words.Harmless)).ToList();
        var fractions = numbers.FindAll(column => !Table[column].HasIntegers);
        bool isConstant = fractions is [var only] && Table[only].Cells.Count > 1 && Table[only].Cells.Distinct().Count() == 1;
        var candidates = fractions.Count > 0 && !isConstant ? fractions : numbers;
        problem = candidates.Count == 1 ? null : Table.Sheet.Error(
            $"the values may be in {Wording.List(Table.Free.Select(Table.Shown))}. Say where with --value-column");
        return Table.Take(Role.Value, candidates.Count == 1 ? candidates : []);
    }
}
