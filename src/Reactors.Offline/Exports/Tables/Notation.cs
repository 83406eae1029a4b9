using Reactors.Offline.Exports.Cells;
using Reactors.Offline.Exports.Files;
using Reactors.Plant;

namespace Reactors.Offline.Exports.Tables;

/// <summary>How one sheet writes numbers and dates. A cell that can be read in two ways is read as the others are written.</summary>
/// <param name="firstLine">The first that is no title.</param>
internal sealed class Notation(Intake intake, Sheet sheet, int firstLine)
{
    private const int Witnesses = 200;

    private char? decimalMark = intake.Options.DecimalMark;
    private DateOrder? dateOrder = intake.Options.DateOrder;
    private DateEvidence? dates;

    /// <summary>The text of a row's time.</summary>
    public delegate ReadOnlySpan<char> TimeOfRow(Row row);

    /// <summary>A cell's number, or NaN.</summary>
    public double Number(Row row, int column) => row.Stored(column) ?? Number(row[column], row.Line);

    public double Number(ReadOnlySpan<char> text, int line)
    {
        char mark = decimalMark ?? (text.ContainsAny('.', ',') ? NumberText.MarkOf(text) ?? SurveyMark(text, line) : '.');
        return NumberText.TryParse(text, mark, out double value) || NumberText.TryParse(text, mark == '.' ? ',' : '.', out value)
            ? value
            : double.NaN;
    }

    /// <exception cref="BadInputException">Neither this sheet nor the others show it.</exception>
    public DateOrder OrderOf(in TimeText time, Row row, TimeOfRow timeOf)
    {
        if (dateOrder is { } settled)
        {
            return settled;
        }

        if (time.Form == DateForm.Known || (!time.HasShortYear && (time.Form == DateForm.Dotted || time.First == time.Second)))
        {
            return DateOrder.DayFirst;
        }

        // Each other sheet may be a day of the same history.
        string shown = Wording.Quote(timeOf(row).ToString());
        dates ??= SurveyDates([sheet], timeOf);
        if (!dates.IsSettled && intake.Files.Sheets.Count > 1
            && (intake.CommonDates ??= SurveyDates(intake.Files.Sheets, timeOf)) is { Order: { } common } && dates.Allows(common))
        {
            dates = intake.CommonDates;
        }

        if (dates.Order is null && time.First == time.Second)
        {
            return DateOrder.DayFirst;
        }

        dateOrder = dates.Order ?? throw sheet.Error(
            row.Line,
            $"the date in {shown} may have its day or its month first, and the file does not show which. "
            + $"Add --date-order day-first or --date-order month-first{(dates.Allows(DateOrder.YearFirst) ? ", or year-first" : "")}");

        // A later date that is not in the future is at least as likely.
        if (!dates.IsSettled && time.Local(dateOrder.Value) is { } taken && time.Local(DateOrder.YearFirst) is { } other
            && other > taken && other.Year <= sheet.YearSaved)
        {
            intake.Notes.Add(
                sheet.Place,
                FormattableString.Invariant($"the date in {shown} is read as {taken:yyyy-MM-dd}, but may be {other:yyyy-MM-dd}. ")
                + "Say which with --date-order, such as year-first",
                "year first");
        }

        return dateOrder.Value;
    }

    private DateEvidence SurveyDates(IEnumerable<Sheet> sheets, TimeOfRow timeOf)
    {
        var evidence = new DateEvidence();
        foreach (var each in sheets.TakeWhile(_ => !evidence.IsCertain))
        {
            using var rows = intake.Open(each);
            while (!evidence.IsCertain && rows.Next())
            {
                bool isTitle = ReferenceEquals(each, sheet) && rows.Line < firstLine;
                if (!isTitle && TimeText.TryParse(timeOf(rows), out var time) && time.Form is DateForm.Open or DateForm.Dotted)
                {
                    evidence.Add(time);
                }
            }
        }

        return evidence;
    }

    private char SurveyMark(ReadOnlySpan<char> doubtful, int line)
    {
        if (!NumberText.IsNumber(doubtful))
        {
            return '.';
        }

        int points = 0;
        int commas = 0;
        using var rows = intake.Open(sheet);
        while (points + commas < Witnesses && rows.Next())
        {
            for (int i = 0; i < rows.Count && rows.Line >= firstLine; i++)
            {
                char? mark = rows.Stored(i) is null ? NumberText.MarkOf(rows[i][..NumberText.LengthOfNumber(rows[i])]) : null;
                points += mark == '.' ? 1 : 0;
                commas += mark == ',' ? 1 : 0;
            }
        }

        // Semicolons separate cells where the comma is the decimal mark.
        char usual = rows is TextRows { Separator: ';' } ? ',' : '.';
        if (points == commas && (points > 0 || !doubtful.Contains(usual)))
        {
            throw sheet.Error(
                line,
                $"{Wording.Quote(doubtful.ToString())} has a decimal mark or a mark between thousands, "
                + "and the file does not show which. Add --decimal point or --decimal comma");
        }

        char commoner = points > commas ? '.' : ',';
        decimalMark = points == commas ? usual : commoner;
        return decimalMark.Value;
    }
}
