using Reactors.Offline.Exports.Files;
using Reactors.Offline.Exports.Headers;
using Reactors.Offline.Exports.Samples;
using Reactors.Offline.Exports.Tables;
using Reactors.Plant;

namespace Reactors.Offline.Exports;

/// <summary>
/// The files of one run as a series for each wanted name. All of them are read and checked at once, in memory that does not grow
/// with their length. The samples then come in order of time.
/// </summary>
internal sealed class History : IDisposable
{
    private readonly Intake intake;
    private readonly Dictionary<Series, SampleCursor> cursors;

    // The rows of a history that is one table. Two of them may share a time, as where a step is written as two rows.
    private readonly SampleCursor? rows;

    private History(Intake intake, CancellationToken cancellation)
    {
        this.intake = intake;
        Survey.ReadAll(intake, cancellation);
        intake.Close(cancellation);
        cursors = intake.Series.OfType<Series>().ToDictionary(series => series, series => new SampleCursor(series.Samples()));
        rows = intake.IsOneTable && !intake.IgnoresTime ? new(intake.RowTimes.Sorted()) : null;
        Start = NextTime ?? throw new BadInputException($"{Place}: the columns of the tags that are needed are empty.");
        End = DateTimeOffset.UnixEpoch.AddTicks(rows is not null
            ? intake.RowTimes.Sorted().Last().Ticks
            : cursors.Keys.Where(series => series.Summary.Count > 0).Max(series => series.Summary.Last.Ticks));
        TellOfValues();
    }

    /// <summary>What messages call all its files together.</summary>
    public string Place => intake.Files.Place;

    /// <summary>Whether its times count from a start. They are then given as if that start were 1970-01-01.</summary>
    public bool IsElapsed => intake.IsElapsed != false;

    /// <summary>Whether it is one table with a row for each time and a column for each tag.</summary>
    public bool IsOneTable => rows is not null;

    /// <summary>Whether all its tables have a column for each tag.</summary>
    public bool HasOnlyColumns => cursors.Keys.All(series => series.Sources.All(source => source.IsColumn));

    public DateTimeOffset Start { get; }

    public DateTimeOffset End { get; }

    /// <summary>Its columns or tags that were not asked for, each with whether it has numbers.</summary>
    public IReadOnlyDictionary<string, bool> OtherNames => intake.OtherNames;

    public Account Account => intake.Account;

    public Notes Notes => intake.Notes;

    /// <summary>The time that <see cref="Read"/> last reached.</summary>
    public DateTimeOffset Time { get; private set; }

    /// <summary>The time that <see cref="Read"/> will reach next, or null at the end.</summary>
    public DateTimeOffset? NextTime
    {
        get
        {
            long next = rows?.Next?.Ticks ?? long.MaxValue;
            foreach (var cursor in cursors.Values)
            {
                next = Math.Min(next, cursor.Next?.Ticks ?? long.MaxValue);
            }

            return next < long.MaxValue ? DateTimeOffset.UnixEpoch.AddTicks(next) : null;
        }
    }

    /// <summary>The line of the row at <see cref="Time"/>.</summary>
    public int Line => cursors.Values.Append(rows).FirstOrDefault(cursor => cursor?.IsFresh == true)?.Latest?.Line ?? 0;

    /// <summary>Where that row stands, such as "day.csv, line 7".</summary>
    public string Position => cursors.FirstOrDefault(each => each.Value.IsFresh) is ({ } series, { Latest: { } sample })
        ? series.PlaceOf(sample)
        : $"{Place}, line {Line}";

    public NameIndex Names => intake.Names;

    /// <summary>The series of a wanted name, or null if no file has it.</summary>
    public Series? this[string name] => intake.Names.IndexOf(name) is >= 0 and var tag ? intake.Series[tag] : null;

    /// <param name="ignoresTime">Whether the rows are operating points, which are then given a second apart.</param>
    /// <exception cref="BadInputException">A file cannot be read, or can be read in two ways.</exception>
    public static History Of(ExportFiles files, IReadOnlyList<Wanted> wanted, bool ignoresTime, CancellationToken cancellation)
    {
        var intake = new Intake(files, wanted) { IgnoresTime = ignoresTime };
        try
        {
            return new(intake, cancellation);
        }
        catch
        {
            intake.Dispose();
            throw;
        }
    }

    /// <summary>Looks only at the top of the first table: its columns' names, and whether it has a time.</summary>
    public static (IReadOnlyList<string> Names, bool HasTime) Peek(ExportFiles files, IReadOnlyList<Wanted> wanted)
    {
        using var intake = new Intake(files, wanted);
        var layout = Survey.First(intake);
        return ([.. layout.Table.Headings.Select(heading => heading.Name)], layout.Time is not null);
    }

    /// <summary>A problem with the row at <see cref="Time"/>.</summary>
    public BadInputException Error(string problem) => new($"{Position}: {problem}.");

    public SampleCursor CursorOf(Series series) => cursors[series];

    /// <summary>Moves on to the next row of one table, or to the next time of several.</summary>
    public bool Read()
    {
        if (NextTime is not { } time)
        {
            return false;
        }

        Time = time;
        long ticks = (time - DateTimeOffset.UnixEpoch).Ticks;
        int line = rows?.Next?.Line ?? int.MaxValue;
        rows?.MoveTo(ticks, line);
        foreach (var cursor in cursors.Values)
        {
            cursor.MoveTo(ticks, line);
        }

        return true;
    }

    public void Dispose() => intake.Dispose();

    private void TellOfValues()
    {
        // An operating point that lacks a value is told by its line.
        foreach (var series in cursors.Keys.Where(series => series.Summary.BadCount > 0 && !intake.IgnoresTime))
        {
            var first = series.Summary.FirstBad;
            Notes.Add(
                series.Sources[first.Source].Sheet.Place,
                $"{series.Name} has {Notes.Counted(series.Summary.BadCount, "bad value")}; "
                + $"the first is {Wording.Quote(series.FaultOf(first)!)} in line {first.Line}");
        }

        foreach (var series in cursors.Keys.Where(series => series.Summary.Count == 0 && !intake.IgnoresTime))
        {
            Notes.Add(series.Sources[0].Sheet.Place, $"the column of {series.Name} is empty");
        }

        var torn = cursors.Keys.Where(series => series.Summary.Conflicts > 0).ToList();
        if (torn.Count > 0 && !(IsOneTable && IsElapsed))
        {
            var first = torn[0].Summary.FirstConflict;
            bool isWholeMinute = !IsElapsed && first.Ticks % TimeSpan.TicksPerMinute == 0;
            Notes.Add(
                torn[0].PlaceOf(first),
                $"a tag has two values at one time in {Notes.Counted(torn.Sum(series => series.Summary.Conflicts), "place")}, "
                + $"of which this is one ({torn[0].Name}); the later row counts. "
                + (isWholeMinute ? "If the times have lost their seconds, as Excel's do, export them again. " : "")
                + "If the rows are of two sources, choose one with --where");
        }
    }
}
