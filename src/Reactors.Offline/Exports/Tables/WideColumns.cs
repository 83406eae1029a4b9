using Reactors.Offline.Exports.Files;
using Reactors.Offline.Exports.Headers;
using Reactors.Offline.Exports.Samples;
using Reactors.Plant;

namespace Reactors.Offline.Exports.Tables;

/// <summary>One tag's columns in a wide table.</summary>
internal sealed class TagColumns(Table table, int column, Heading heading)
{
    public int Column => column;

    public Heading Heading => heading;

    public Qualities Qualities { get; } = new(table);

    /// <summary>-1 if it has none.</summary>
    public int UnitColumn { get; set; } = -1;
}

/// <summary>Finds the tags of a wide table, and gives each its quality and unit columns: by name, or else by standing beside it.</summary>
internal sealed class WideColumns
{
    private readonly Table table;

    // The columns of values, wanted or not.
    private readonly List<int> values;

    public WideColumns(Table table)
    {
        this.table = table;
        TakeTags();
        var helpers = table.Free.Select(column => (Column: column, Role: RoleOf(column))).Where(each => each.Role is not null).ToList();
        var unwanted = table.Free.Except(helpers.Select(each => each.Column)).Where(HoldsValues);
        values = [.. unwanted.Concat(Tags.Select(tag => tag.Column)).Order()];
        foreach (var role in helpers.GroupBy(each => each.Role!.Value, each => each.Column))
        {
            foreach (int column in role.OrderBy(column => !table.IsChosen(role.Key, column)))
            {
                Attach(column, role.Key, OwnersOf(column, [.. role.Where(other => table.Headings[other].Suffix == "")]));
            }
        }
    }

    /// <summary>The wanted ones, whether this job reads them or not.</summary>
    public List<TagColumns> Tags { get; } = [];

    /// <summary>Whether its one tag is named by a title or by the sheet, and not by the header.</summary>
    public bool IsTitled { get; private set; }

    /// <summary>Free columns that may be a quality after all.</summary>
    public IEnumerable<int> Doubtful => table.Free.Where(column => table.Headings[column] switch
    {
        { Tag: >= 0 } heading => IsCode(column) && Tags.Exists(tag => tag.Heading.Tag == heading.Tag && IsRead(tag)),
        _ when IsAnonymous(column) => Tags.Exists(tag => tag.Column == column - 1 && IsRead(tag)),
        { Unit: null, Suffix: "" } heading => Tags.Exists(IsRead) && (heading.Is(Words.Quality) || MentionsTag(heading)
            || (!CellKinds.MayBeTag(heading.Name) && (Tags.Count == 1 || QualityCodes.AreIn(table[column])))),
        _ => false,
    });

    public bool IsRead(TagColumns tag) => table.Intake.Names.All[tag.Heading.Tag].Kind != WantedAs.Nothing;

    /// <summary>The tag that the titles or the sheet's name give to a table whose header names none; or -1.</summary>
    public static int TagOfTitles(Table table)
    {
        var names = table.Intake.Names;
        int titled = names.MentionedIn(string.Join(' ', table.Header.Titles.SelectMany(title => title.Texts())));
        return titled >= 0 || !table.IsFirst ? titled : names.MentionedIn(table.Sheet.Name);
    }

    // A set point is a whole number too, but no small one.
    private bool IsCode(int column) => table[column].Numbers.All(code => code < 10 || code is 24 or 64 or 100 or 192 or 255);

    // A heading that comes with each tag, as State or State.1, names no instrument.
    private bool IsAnonymous(int column) => table.Headings[column] is var heading && (heading.Text == "" || heading.Tag >= 0
        || (heading.Word.All(char.IsLetter) && table.Headings.Count(other => other.Word == heading.Word) >= Math.Max(2, Tags.Count)));

    private bool MentionsTag(Heading heading) => table.Intake.Names.MentionedIn(heading.Text) >= 0;

    private bool HoldsValues(int column) => !IsAnonymous(column) && !table.Headings[column].Is(Words.Bookkeeping)
        && (table[column].HasNumbers || CellKinds.MayBeTag(table.Headings[column].Name));

    private void TakeTags()
    {
        var named = table.Free.Where(column => table.Headings[column].IsOfValues).ToLookup(column => table.Headings[column].Tag);
        foreach (var columns in named)
        {
            var best = columns.GroupBy(column => table.Headings[column].Distance).MinBy(rank => rank.Key)!;
            if (best.DistinctBy(column => table.Headings[column].Spelling.ToUpperInvariant()).Count() < best.Count())
            {
                throw table.Sheet.Error(
                    $"two columns are named {Wording.Quote(table.Headings[best.Last()].Name)}; "
                    + $"keep one, or pass over one by its number, as in --ignore-column {best.Last() + 1}");
            }

            Tags.AddRange(best.Select(column => new TagColumns(table, column, table.Headings[column])));
        }

        if (Tags.Count == 0 && TagOfTitles(table) is >= 0 and var titled)
        {
            var numbers = table.Free.Where(column => table[column].HasNumbers && RoleOf(column) is null).ToList();
            var only = numbers is [var one] && !CellKinds.MayBeTag(table.Headings[one].Name) ? numbers : [];
            if (table.Take(Role.Value, table.Named(Words.Value).Concat(table.Named(Words.Mean)).Concat(only)) is >= 0 and var column)
            {
                string name = table.Intake.Names.All[titled].Name;
                Tags.Add(new(table, column, new(name, name, table.Headings[column].Unit) { Tag = titled }));
                IsTitled = true;
            }
        }

        foreach (var tag in Tags)
        {
            string name = table.Intake.Names.All[tag.Heading.Tag].Name;
            table.Assign(tag.Column, IsRead(tag) ? $"values of {name}" : "not needed");
            if (tag.Heading.IsDescribed && IsRead(tag))
            {
                table.Note($"{table.Shown(tag.Column)} is read as {name}. If it is something else, add --ignore-column", "described");
            }
        }
    }

    private Role? RoleOf(int column)
    {
        var heading = table.Headings[column];
        var content = table[column];
        if (table.IsChosen(Role.Unit, column) || (heading.Is(Words.Unit) && (content.IsEmpty || content.Cells.Any(CellKinds.MayBeUnit))))
        {
            return Role.Unit;
        }

        // Under another tag's name, Good and 192 are that tag's own values; and "Status [1]" is a variable.
        bool isAnonymous = IsAnonymous(column);
        bool isNamed = heading.Unit is null && (heading.Is(Words.Quality) || heading.Is(Words.Bad));
        bool saysGood = content.Cells.Any(QualityCodes.SaysGood) && !CellKinds.MayBeTag(heading.Name);
        bool hasQualities = QualityCodes.AreIn(content) && (isAnonymous || saysGood);
        if (table.IsChosen(Role.Quality, column) || isNamed || hasQualities)
        {
            return Role.Quality;
        }

        return isAnonymous && content.HasUnits ? Role.Unit : null;
    }

    /// <param name="plain">The columns of its role that name no tag.</param>
    private List<TagColumns>? OwnersOf(int column, List<int> plain)
    {
        var heading = table.Headings[column];
        if (heading.Suffix != "")
        {
            return Tags.FindAll(tag => tag.Heading.Tag == heading.Tag
                && tag.Heading.Spelling.Equals(heading.Spelling, StringComparison.OrdinalIgnoreCase));
        }

        if (values.Count == 0)
        {
            return [];
        }

        // One for several tags may be a quality, or the state of the plant.
        bool isSure = table.IsChosen(Role.Quality, column) || QualityCodes.AreIn(table[column]);
        if (values.Count > 1 && (plain[0] > values[^1] || plain[^1] < values[0]))
        {
            return isSure || (heading.Word.StartsWith("qual", StringComparison.Ordinal) && !table[column].HasText) ? Tags : null;
        }

        bool standsBefore = plain[0] < values[0];
        int neighbour = standsBefore ? values.FirstOrDefault(other => other > column, -1) : values.Last(other => other < column);
        bool isLoneStatus = plain.Count == 1 && values.Count > 1 && heading.Word == "status";
        return isLoneStatus && !isSure ? null : Tags.FindAll(tag => tag.Column == neighbour);
    }

    /// <param name="owners">Null if it is not known whose it is.</param>
    private void Attach(int column, Role role, List<TagColumns>? owners)
    {
        bool hasCodes = role == Role.Quality && !table.Headings[column].Is(Words.Bad);
        if (owners is null || (hasCodes && owners.Exists(tag => tag.Qualities.HasCodes)))
        {
            return;
        }

        var read = owners.FindAll(IsRead);
        string whose = read.Count == 0 ? "a tag that is not read" : Wording.List(read.Select(tag => tag.Heading.Spelling));
        table.Assign(column, $"{role.ToString().ToLowerInvariant()} of {whose}");
        foreach (var tag in read)
        {
            if (role == Role.Unit)
            {
                tag.UnitColumn = column;
            }
            else
            {
                tag.Qualities.Add(column);
            }
        }
    }
}
