using Reactors.Offline.Exports.Files;
using Reactors.Offline.Exports.Headers;
using Reactors.Offline.Exports.Samples;
using Reactors.Plant;

namespace Reactors.Offline.Exports.Tables;

/// <summary>A column for each tag, with one time column for all or one for each. An empty cell is no sample.</summary>
internal sealed class WideLayout : Layout
{
    private readonly List<Group> groups;
    private readonly bool givesRowTimes;

    public WideLayout(Table table, TimeColumn? time)
        : base(table, time)
    {
        var intake = table.Intake;
        List<TimeColumn> times = time is null || intake.IgnoresTime ? [] : [time, .. TimeFinder.Others(table, time)];
        var columns = new WideColumns(table);
        IsTitled = columns.IsTitled;
        groups = times.Count == 0 ? [new(null)] : [.. times.OrderBy(each => each.Index).Select(each => new Group(each))];
        Unread.AddRange(UnreadColumn.Among(table, columns.Doubtful));
        foreach (int column in table.Free.Where(column => !table.Headings[column].Is(Words.Bookkeeping)))
        {
            intake.AddOtherName(table.Headings[column].Name, table[column].HasNumbers);
        }

        var tags = columns.Tags.FindAll(columns.IsRead);
        HasTags = tags.Count > 0;
        Problem = ProblemWith(tags);
        foreach (var tag in Problem is null ? tags : [])
        {
            var reader = new TagReader(table, tag.Heading, isOnlyTag: columns.Tags.Count == 1);
            reader.Source.IsColumn = true;
            GroupOf(tag, columns.Tags[0].Column).Tags.Add((tag, reader));
        }

        CheckOtherDates(tags);
        bool isAlone = intake.Files.Sheets.Count == 1 && table is { IsFirst: true, IsLast: true };
        givesRowTimes = intake.RowCount == 0 && times.Count == 1 && (tags.Count > 0 || isAlone);
    }

    public override string Form => groups.Count > 1 ? "a column and a time for each tag" : "a column for each tag";

    /// <summary>Whether its one tag is named by a title or by the sheet, and not by the header.</summary>
    public bool IsTitled { get; }

    public bool HasTags { get; }

    public override bool IsData(Row row) => base.IsData(row) || (!row.IsComment && groups.Exists(group => group.Time?.IsIn(row) == true));

    public override void Finish()
    {
        base.Finish();
        Table.Intake.IsOneTable &= RowsRead == 0 || (givesRowTimes && Order.FirstStepBack is null);
        foreach (var time in groups.Select(group => group.Time).OfType<TimeColumn>())
        {
            Table.Assign(time.Index, time.Description);
        }

        if (Order.FirstStepBack is { } line)
        {
            Table.Note($"the time goes back in line {line}, so the rows are read in order of time", "goes back");
        }
    }

    protected override bool Read(Row row)
    {
        bool isRead = false;
        Group? timeless = null;
        foreach (var group in groups)
        {
            if (group.Tags.Count == 0 && !givesRowTimes)
            {
                continue;
            }

            if (TimeOf(group, row) is { } ticks)
            {
                ReadTags(group, row, ticks);
                isRead = true;
            }
            else if (group.Time is not null && (group.Time.IsIn(row) || group.HasNumbersIn(row)))
            {
                timeless = group;
            }
        }

        if (isRead && timeless is not null)
        {
            throw Table.Sheet.Error(row.Line, $"the time {timeless.Time!.Shown(row)} in column {timeless.Column + 1} cannot be read");
        }

        if (isRead)
        {
            Count(row);
        }

        return isRead || (timeless is null && IsData(row));
    }

    // Without times, rows are a second apart.
    private long? TimeOf(Group group, Row row) => group.Time switch
    {
        { } time => Order.Read(time, row, group.Track),
        _ => IsData(row) ? Table.Intake.RowCount * TimeSpan.TicksPerSecond : null,
    };

    private void ReadTags(Group group, Row row, long ticks)
    {
        foreach (var (columns, reader) in group.Tags)
        {
            bool isEmpty = row.IsEmpty(columns.Column);
            ushort quality = columns.Qualities.MarkOf(row, isOfValue: !isEmpty);
            if (!isEmpty || quality != Marks.Good)
            {
                reader.State(row[columns.UnitColumn]);
                reader.Read(row, columns.Column, ticks, quality);
            }
        }

        foreach (var column in Unread)
        {
            column.Watch(row, 0, Marks.Good);
        }

        if (givesRowTimes)
        {
            Table.Intake.RowTimes.Add(new(ticks, 0, row.Line, 0, Marks.Good));
        }
    }

    private BadInputException? ProblemWith(List<TagColumns> tags)
    {
        if (Table.Header is { Length: 0, Headings.Count: 0 })
        {
            return Table.Sheet.Error("it is empty, and has no header");
        }

        if (tags.Count == 0 && Table.Header.Line == 0)
        {
            return Table.Sheet.Error(
                $"there is no header above its data in the first {HeaderSearch.MaxTitleRows} rows. It needs a row that names its columns, "
                + $"such as \"{string.Join(',', Table.Intake.Names.All.Take(2).Select(name => name.Name).Prepend("time"))}\"");
        }

        if (tags.Count == 0 && !Table.IsFirst && Table.Named(Words.Value).Any())
        {
            Table.Note($"the table in line {Table.Header.Line} names none of the plant's tags, and is left out", "untitled");
        }

        return Time is null && !Table.Intake.IgnoresTime ? NoTime() : null;
    }

    // The time that bears its name; else the one before it, or after it where the table begins with a value.
    private Group GroupOf(TagColumns tag, int firstValue)
    {
        if (groups is [var only])
        {
            return only;
        }

        var unnamed = groups.FindAll(group => Table.Headings[group.Column].Tag < 0);
        bool timesFollow = firstValue < groups[0].Column;
        return groups.Find(group => Table.Headings[group.Column].Tag == tag.Heading.Tag)
            ?? unnamed.Where(group => (group.Column > tag.Column) == timesFollow).MinBy(group => Math.Abs(group.Column - tag.Column))
            ?? throw Table.Sheet.Error($"{Table.Shown(tag.Column)} has no time column of its own. Name one for all with --time-column");
    }

    private void CheckOtherDates(List<TagColumns> tags)
    {
        var between = Table.Free.Where(column => tags.Exists(tag => tag.Column < column) && tags.Exists(tag => tag.Column > column));
        if (!Table.Intake.IgnoresTime && between.FirstOrDefault(column => Table[column].HasDates, -1) is >= 0 and var dated)
        {
            throw Table.Sheet.Error(
                $"{Table.Shown(dated)} is a second time. If the tags after it go by it, add --time-column for each time column; "
                + $"if not, add --ignore-column {dated + 1}");
        }
    }

    /// <summary>A time column and the tags that go by it.</summary>
    /// <param name="Time">Null where times are not read.</param>
    private sealed record Group(TimeColumn? Time)
    {
        public TimeTrack Track { get; } = new();

        public List<(TagColumns Columns, TagReader Reader)> Tags { get; } = [];

        public int Column => Time!.Index;

        public bool HasNumbersIn(Row row) => Tags.Exists(tag => CellKinds.IsMeasure(row[tag.Columns.Column].ToString()));
    }
}
