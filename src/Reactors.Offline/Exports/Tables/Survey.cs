using Reactors.Offline.Exports.Files;
using Reactors.Offline.Exports.Headers;
using Reactors.Plant;

namespace Reactors.Offline.Exports.Tables;

/// <summary>Reads all sheets of a history, and answers for each that gives nothing.</summary>
internal static class Survey
{
    /// <exception cref="BadInputException">A file cannot be read, or none has anything that is wanted.</exception>
    public static void ReadAll(Intake intake, CancellationToken cancellation)
    {
        List<Failure> failures = [];
        Header? before = null;
        foreach (var sheet in intake.Files.Sheets)
        {
            long rows = intake.RowCount;
            using var reader = new SheetReader(intake, sheet, before);
            reader.Read(cancellation);
            before = reader.Layout.Table.Header;
            failures.AddRange(reader.Failures);
            if (intake.RowCount == rows)
            {
                intake.Account.LeaveOut("files and sheets that give no sample", sheet.Place);
                failures.AddRange(sheet.Book is null && reader.Failures.Count == 0 ? [new(sheet, null, Matters: true)] : []);
            }
        }

        intake.CheckColumnOptions();
        if (intake.RowCount == 0)
        {
            throw failures.Where(each => each.Why is not null).MinBy(each => !each.Matters)?.Why ?? Emptiness(intake);
        }

        failures.ForEach(failure => Answer(failure, intake));
        foreach (string other in intake.Files.OtherFiles)
        {
            intake.Account.LeaveOut("files in an archive that are no tables", other);
            intake.Notes.Add(other, "it is no table by the ending of its name, and is not read");
        }
    }

    /// <summary>The first table that has a wanted name, with its columns' roles; or else the first of all.</summary>
    public static Layout First(Intake intake)
    {
        Layout? first = null;
        foreach (var sheet in intake.Files.Sheets)
        {
            using var reader = new SheetReader(intake, sheet, null);
            first ??= reader.Layout;
            if (reader.Layout is LongLayout { Time: not null } or WideLayout { HasTags: true })
            {
                return reader.Layout;
            }
        }

        return first!;
    }

    // A workbook or an archive may hold other things too; a file that the user named was meant to be read.
    private static void Answer(Failure failure, Intake intake)
    {
        var (sheet, why, matters) = failure;
        bool wasNamed = sheet is { Book: null, IsPacked: false };
        if (why is null)
        {
            intake.Notes.Add(sheet.Place, "it has no sample of the tags that are needed");
        }
        else if (wasNamed && (matters || failure.IsAlone))
        {
            throw why;
        }
        else if (matters || (sheet.IsPacked && failure.IsAlone))
        {
            intake.Notes.Add(sheet.Place, $"a table is left out{why.Message[sheet.Place.Length..].TrimEnd('.')}");
        }
    }

    private static BadInputException Emptiness(Intake intake) => new($"{intake.Files.Place}: " + intake switch
    {
        { OtherNames.Count: > 0 } => $"it has none of the tags that are needed. Its tags are {Wording.List(intake.OtherNames.Keys)}."
            + intake.Names.PrefixAdvice(intake.OtherNames.Keys),
        { Options.Conditions.Count: > 0 } => "--where chooses none of its rows.",
        { IgnoresTime: true } => "no row has a number.",
        _ => "there are no rows of data below the header.",
    });
}

/// <summary>A table that could not be read.</summary>
/// <param name="Why">Null for a sheet that has no fault, but nothing that is wanted either.</param>
/// <param name="Matters">Whether it may hold samples, and is not plainly a list of tags or of totals.</param>
internal sealed record Failure(Sheet Sheet, BadInputException? Why, bool Matters)
{
    /// <summary>Whether its sheet has no other table.</summary>
    public bool IsAlone { get; init; }
}
