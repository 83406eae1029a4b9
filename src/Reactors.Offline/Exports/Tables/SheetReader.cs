using System.Diagnostics.CodeAnalysis;
using Reactors.Offline.Exports.Files;
using Reactors.Offline.Exports.Headers;
using Reactors.Plant;

namespace Reactors.Offline.Exports.Tables;

/// <summary>Walks once through a sheet, table by table. Each row is data, a header, a title, a remark, or a fault.</summary>
internal sealed class SheetReader : IDisposable
{
    private readonly Intake intake;
    private readonly Sheet sheet;
    private readonly RowCursor cursor;
    private readonly Notation notation;
    private readonly TextRows? text;
    private Layout layout;
    private RowLengths lengths;

    // The first row with numbers and no time since the last row of data. Only a table's end may have such rows.
    private (int Line, BadInputException Error)? stray;

    /// <param name="before">The header of the sheet before, which one without a header goes on from.</param>
    /// <exception cref="BadInputException">It cannot be cut into rows.</exception>
    public SheetReader(Intake intake, Sheet sheet, Header? before)
    {
        this.intake = intake;
        this.sheet = sheet;
        var rows = intake.Open(sheet);
        text = rows as TextRows;
        cursor = new(rows);
        var top = cursor.Ahead();
        var header = intake.Search.Find(top) is >= 0 and var at ? Header.At(top, at, intake.Names) : WithoutHeader(top, before);
        notation = new(intake, sheet, top.ElementAtOrDefault(header.Length)?.Line ?? 0);
        Begin(header, isFirst: true);
    }

    /// <summary>The table that it has reached.</summary>
    public Layout Layout => layout;

    /// <summary>Tables that could not be read, and why.</summary>
    public List<Failure> Failures { get; } = [];

    public void Read(CancellationToken cancellation)
    {
        while (cursor.HasRow)
        {
            cancellation.ThrowIfCancellationRequested();
            var row = cursor.Current;
            long read = layout.RowsRead;
            if (layout.Problem is not null)
            {
                intake.LookForUnit(row);
            }

            bool isLastData = row is { IsUnended: true, IsComment: false } && (layout.IsData(row) || row.HasNumbers());
            if (isLastData && stray is null && lengths.IsCut(row))
            {
                intake.Account.LeaveOut("rows that are cut short", sheet.Place, row.Line);
            }
            else if (!layout.Take(row))
            {
                PassOtherRows();
                continue;
            }

            if (layout.RowsRead > read)
            {
                lengths.Add(stray is { Error: var error } ? throw error : row);
            }

            cursor.Skip();
        }

        End();
    }

    public void Dispose() => cursor.Dispose();

    private Header WithoutHeader(List<KeptRow> top, Header? before)
    {
        var data = top.SkipWhile(row => !row.HasNumbers()).ToList();
        int width = data.Select(row => row.Count).DefaultIfEmpty().Max();
        var titles = top[..^data.Count];
        if (before is not { Line: > 0 } || before.Headings.Count != width || intake.Names.MentionedIn(sheet.Name) >= 0)
        {
            return new([.. Enumerable.Repeat(Heading.None, width)], titles, 0, titles.Count);
        }

        // Excel's rows run out at about a million.
        if (sheet.Book is null)
        {
            intake.Notes.Add(sheet.Place, "it has no header, so it is read with that of the file before");
        }

        return before with { Length = titles.Count };
    }

    [MemberNotNull(nameof(layout), nameof(lengths))]
    private void Begin(Header header, bool isFirst)
    {
        intake.Account.LeaveOut("titles above a header", sheet.Place, cursor.Current.Line, header.Titles.Count);
        cursor.Ahead()[..header.Length].ForEach(intake.LookForUnit);
        cursor.Skip(header.Length);
        var table = new Table(intake, sheet, notation, header, cursor.Ahead()) { IsFirst = isFirst };
        layout = Layout.Of(table);
        lengths = new(table, text?.IsAligned == true);
    }

    private void End()
    {
        var table = layout.Table;
        layout.Finish();
        lengths.Tell();
        intake.Account.Add(new(sheet.Place, table.Header.Line, layout.Form + Separator(), table.Roles), layout.RowsRead);
        if ((layout.Problem ?? (layout.RowsRead == 0 ? stray?.Error : null)) is { } why)
        {
            // Rows of totals and of tags' descriptions begin with a word.
            bool hasSamples = table.FirstRows.Any(row => row.HasNumbers()
                && (row.Texts().Any(CellKinds.IsTime) || CellKinds.IsData(row.Texts()[0])));
            bool mayBeOurs = layout is LongLayout or WideLayout { HasTags: true } || table.Header.Line == 0;
            Failures.Add(new(sheet, why, hasSamples && mayBeOurs) { IsAlone = table.IsFirst && !cursor.HasRow });
        }
        else if (stray is { Line: var line })
        {
            table.Note($"the rows from line {line} on have no time, and are left out", "footer");
        }

        stray = null;
    }

    private string Separator() => text switch
    {
        null => "",
        { IsAligned: true } => ", aligned with spaces",
        { Separator: '\t' } => ", with tabs between cells",
        _ => $", with \"{text.Separator}\" between cells",
    };

    // The current row is no data. It and those up to the next data may hold another table's header.
    private void PassOtherRows()
    {
        var ahead = cursor.Ahead();
        int count = 1 + ahead.Skip(1).TakeWhile(row => !layout.IsData(row)).Count();
        ahead[..count].ForEach(intake.LookForUnit);
        if (NextHeader(ahead, count) is not { } header)
        {
            ahead[..count].ForEach(PassOver);
            cursor.Skip(count);
            return;
        }

        // Totals stand right below their table, and so above the next one's titles.
        foreach (var row in header.Titles.Where(row => !row.IsComment && row.HasNumbers() && row.Count > 2).Take(1))
        {
            layout.Table.Note($"the rows from line {row.Line} to the next header have no time, and are left out", "footer");
        }

        var current = layout.Table.Header;
        bool statesNothingNew = header.Texts.SequenceEqual(current.Texts)
            && header.Headings.Zip(current.Headings).All(pair => pair.First.Unit is null || pair.First.Unit == pair.Second.Unit)
            && !(header.Titles.Count > 0 && (layout is WideLayout { IsTitled: true } || layout.RowsRead == 0));
        if (statesNothingNew)
        {
            intake.Account.LeaveOut("rows of a header that is repeated", sheet.Place, ahead[0].Line, header.Length);
            cursor.Skip(header.Length);
            stray = null;
            return;
        }

        End();
        Begin(header, isFirst: false);
    }

    private Header? NextHeader(List<KeptRow> ahead, int count)
    {
        var current = layout.Table.Header;
        var block = ahead[..count];
        int first = block.FindIndex(row => intake.Search.BeginsTable(row, current));
        if (first >= 0)
        {
            int best = first + Math.Max(0, intake.Search.Find(block[first..]));
            return Header.At(ahead, best, intake.Names);
        }

        // Another row of units, or another tag's title, goes with the same headings.
        Heading[] headings = [.. current.Headings.Select(heading => heading with { Unit = null })];
        var bare = current with { Headings = headings, Titles = block, Length = count };
        var withUnits = block.Where(row => !row.IsComment).Select(row => bare.WithUnits(row, intake.Names))
            .OfType<Header>().FirstOrDefault();
        bool goesByTitles = layout is WideLayout { IsTitled: true } or WideLayout { HasTags: false };
        bool hasTitle = goesByTitles && block.Exists(row => row.Texts().SelectMany(cell => cell.Split(' ')).Any(CellKinds.MayBeTag));
        if (count == ahead.Count && withUnits is not null && !withUnits.Headings.SequenceEqual(current.Headings))
        {
            layout.Table.Note("units below the data are not read. Put them below the header, or give them with --unit");
        }

        return count == ahead.Count ? null : withUnits ?? (hasTitle ? bare : null);
    }

    private void PassOver(KeptRow row)
    {
        bool hasNumbers = row.HasNumbers();
        bool hasDigitsForTime = layout.Time is { } column && row[column.Index].ContainsAnyInRange('0', '9');
        bool isRemark = row.IsComment || !(hasNumbers || hasDigitsForTime);
        if (isRemark || layout.Time is not { } time || layout.Problem is not null || intake.IgnoresTime)
        {
            intake.Account.LeaveOut("comments and rows of text", sheet.Place, row.Line);
            return;
        }

        intake.Account.LeaveOut("rows without a time", sheet.Place, row.Line);
        var error = sheet.Error(
            row.Line, $"the time is {time.Shown(row)}; write it like 2026-03-02T14:30:00Z, or as a number under \"time [s]\"");

        // Rows such as Minimum and Maximum may stand above the data too.
        if (layout.RowsRead == 0 && !hasDigitsForTime && !row[time.Index].IsEmpty && layout.Table.FirstRows.Any(layout.IsData))
        {
            layout.Table.Note($"the row {time.Shown(row)} above the data has no time, and is left out");
            return;
        }

        // Elapsed times are typed or computed, not exported with totals below them.
        stray ??= intake.IsElapsed == true && hasNumbers ? throw error : (row.Line, error);
    }
}
