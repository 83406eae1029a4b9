using Reactors.Offline.Exports.Cells;
using Reactors.Offline.Exports.Files;
using Reactors.Offline.Exports.Headers;
using Reactors.Plant;

namespace Reactors.Offline.Exports.Tables;

/// <summary>A header with the first rows below it, by which each column is given its role.</summary>
internal sealed class Table
{
    private readonly ColumnContent?[] contents;
    private readonly string?[] roles;
    private readonly List<(Role Role, int Column)> chosen;

    /// <param name="below">The rows after the header. They may reach into the next table.</param>
    public Table(Intake intake, Sheet sheet, Notation notation, Header header, List<KeptRow> below)
    {
        Intake = intake;
        Sheet = sheet;
        Notation = notation;
        Header = header;
        var own = below.TakeWhile(row => !intake.Search.BeginsTable(row, header) || Repeats(row)).ToList();
        IsLast = own.Count == below.Count;
        FirstRows = [.. own.Where(row => !row.IsComment && (row.HasData() || row.HasNumbers()))];
        contents = new ColumnContent?[header.Headings.Count + 1];
        Headings = WithNamesOverValues(header.Headings);
        roles = new string?[Headings.Count];
        chosen = [.. intake.Options.Columns.SelectMany(named => intake.ColumnsCalled(named.Column, Headings).Select(i => (named.Role, i)))];
        Chosen(Role.Ignore).ForEach(column => Assign(column, "not read, as --ignore-column says"));
    }

    public Intake Intake { get; }

    public Sheet Sheet { get; }

    public Notation Notation { get; }

    public Header Header { get; }

    /// <summary>By position. A column without one has an empty text.</summary>
    public IReadOnlyList<Heading> Headings { get; }

    public IReadOnlyList<KeptRow> FirstRows { get; }

    /// <summary>Whether it is the first of its sheet.</summary>
    public bool IsFirst { get; init; }

    /// <summary>Whether no other table follows within sight.</summary>
    public bool IsLast { get; }

    /// <summary>The columns that have no role yet.</summary>
    public IEnumerable<int> Free => Enumerable.Range(0, Headings.Count).Where(IsFree);

    public IReadOnlyList<(string Heading, string Role)> Roles =>
        [.. Headings.Zip(roles, (heading, role) => (heading.Text, role ?? "not read"))];

    public ColumnContent this[int column] =>
        contents[column] ??= new([.. FirstRows.Select(row => row[column].ToString()).Where(cell => cell != "")]);

    public bool IsFree(int column) => roles[column] is null;

    public void Assign(int column, string role) => roles[column] = role;

    /// <summary>The columns that the user's option for a role names.</summary>
    public List<int> Chosen(Role role) => [.. chosen.Where(each => each.Role == role).Select(each => each.Column)];

    public bool IsChosen(Role role, int column) => chosen.Contains((role, column));

    public IEnumerable<int> Holding(Func<ColumnContent, bool> isSuch) => Free.Where(column => isSuch(this[column]));

    /// <summary>The free columns with one of the words, the best first.</summary>
    public IEnumerable<int> Named(string[] words) => Heading.FindAll(Headings, words).Where(IsFree);

    /// <summary>The column of a role: the user's choice, or else the first free one of the candidates; -1 if there is none.</summary>
    public int Take(Role role, IEnumerable<int> candidates)
    {
        int column = Chosen(role).Concat(candidates.Where(IsFree).Except(chosen.Select(each => each.Column))).FirstOrDefault(-1);
        if (column >= 0)
        {
            Assign(column, role.ToString().ToLowerInvariant());
        }

        return column;
    }

    /// <summary>A column as messages call it.</summary>
    public string Shown(int column) => $"column {(Headings[column].Text is [_, ..] text ? Wording.Quote(text) : column + 1)}";

    /// <summary>Whether a row is the header again, as where two exports were joined.</summary>
    public bool Repeats(KeptRow row) => row.Texts().SequenceEqual(Header.Texts);

    public void Note(string text, string? kind = null) => Intake.Notes.Add(Sheet.Place, text, kind);

    // PI DataLink writes each tag's name over its times, and nothing over its values.
    private IReadOnlyList<Heading> WithNamesOverValues(IReadOnlyList<Heading> headings)
    {
        if (!IsOverTimes(0) || !headings.Any(heading => heading.IsOfValues))
        {
            return headings;
        }

        List<Heading> moved = [.. headings, Heading.None];
        foreach (int column in Enumerable.Range(0, headings.Count).Where(IsOverTimes))
        {
            moved[column + 1] = headings[column] with { Unit = headings[column].Unit ?? moved[column + 1].Unit };
            moved[column] = Heading.None;
        }

        return moved[^1].Text == "" ? moved[..^1] : moved;

        bool IsOverTimes(int column) => headings.ElementAtOrDefault(column) is { Text: not "" } heading && !heading.Is(Words.Time)
            && headings.ElementAtOrDefault(column + 1) is null or { Text: "" }
            && (this[column].HasDates || this[column].Numbers.DefaultIfEmpty().All(Counting.IsExcelDay)) && this[column + 1].HasNumbers;
    }
}
