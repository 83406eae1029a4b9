using Reactors.Estimation.Checks;
using Reactors.Offline.Exports;
using Reactors.Offline.Exports.Files;
using Reactors.Offline.Exports.Samples;
using Reactors.Plant;
using Reactors.Plant.Description;
using Reactors.Plant.Measures;
using Reactors.Plant.Scanning;
using Reactors.Plant.Simulation;
using static System.FormattableString;

namespace Reactors.Offline.Transients;

/// <summary>
/// Drives a simulator's inputs from a history. An impossible value in a record is a bad one, which is held over;
/// in a typed schedule, which has variables' names and elapsed times, it is a mistake and is refused.
/// </summary>
internal sealed class InputSchedule : IDisposable
{
    private readonly RecordedTags tags;
    private readonly IEnumerator<(DateTimeOffset Time, IReadOnlyList<TagReading> Readings)> rows;
    private readonly Simulator simulator;
    private readonly Drive[] drives;
    private readonly string[] passedOver;
    private (int Count, string First) wrongSums;

    /// <param name="ignoreOthers">Whether a column that is no input may be passed over, though it might be a misspelt one.</param>
    public InputSchedule(ExportFiles files, PlantSpec plant, Simulator simulator, bool ignoreOthers, CancellationToken cancellation)
    {
        this.simulator = simulator;
        var inputs = simulator.Variables.Where(variable => variable.IsInput);
        var request = new TagRequest { Variables = [.. inputs], IgnoresMeasurements = true };
        tags = RecordedTags.Read(files, plant, request, cancellation);
        rows = tags.Rows(simulator.Step).GetEnumerator();
        passedOver = ignoreOthers ? [] : [.. tags.History.OtherNames.Keys];

        // A flow by mass needs the fractions of the same row.
        drives =
        [
            .. tags.Tags.Take(tags.Plant.Inputs.Count)
                .Select((bound, i) => new Drive(bound, i, simulator.Variables.IndexOf(bound.Tag.Variable)))
                .OrderBy(drive => (drive.Unit.ByMass, drive.Index)),
        ];
        if (ProblemWith([.. request.Variables.Select(variable => variable.Name), .. plant.Inputs.Select(tag => tag.Source)]) is { } problem)
        {
            tags.Dispose();
            throw new BadInputException($"{files.Place}: {problem}.");
        }
    }

    /// <summary>The date at which the run's time is 0; null if the history has no dates.</summary>
    public DateTimeOffset? Origin => tags.History.IsElapsed ? null : tags.Start;

    /// <summary>The row's time: as the file counts it, or from the first row where the file has dates.</summary>
    public TimeSpan Time => rows.Current.Time - (Origin ?? DateTimeOffset.UnixEpoch);

    /// <inheritdoc cref="RecordedTags.IsRecorded"/>
    public bool IsRecorded => tags.IsRecorded;

    /// <summary>Where the row stands, for messages.</summary>
    public string Place => tags.History.Position;

    public bool NextRow() => rows.MoveNext();

    /// <summary>Takes the row's values. One that is bad or missing keeps its last good value.</summary>
    public void Take()
    {
        foreach (var drive in drives)
        {
            double value = Possible(drive, rows.Current.Readings[drive.Reading].Value);
            drive.HasChanged = !double.IsNaN(value) && !double.IsNaN(drive.Value) && value != drive.Value;
            drive.Value = double.IsNaN(value) ? drive.Value : value;
        }
    }

    /// <summary>Sets the inputs to the values that were last taken.</summary>
    /// <param name="isStart">Whether they are those of the steady state, from which a controller takes over.</param>
    public void Apply(bool isStart = false)
    {
        foreach (var drive in drives)
        {
            string? holder = isStart ? null : simulator.HolderOf(drive.Index);
            if (holder is not null && drive.HasChanged)
            {
                throw new BadInputException($"{Place}: {drive.Bound.Series.Name} cannot change now: {holder}.");
            }

            drive.Before = simulator.DemandOf(drive.Index);
            if (holder is null && !double.IsNaN(drive.Value))
            {
                double si = drive.Unit.ToSi(drive.Value, MolarMassOf(drive));
                simulator.Set(drive.Index, simulator.Variables[drive.Index].Accepts(si) ? si : throw OutOfRange(drive, drive.Value));
            }
        }

        if (simulator.FeedProblem is { } problem)
        {
            HoldFractions($"{Place}: {problem}", isStart);
        }
    }

    /// <summary>After the last row: what the user should know of the files.</summary>
    /// <exception cref="BadInputException">An input never had a possible value.</exception>
    public IReadOnlyList<string> Finish()
    {
        if (drives.FirstOrDefault(drive => double.IsNaN(drive.Value) && drive.FirstImpossible is not null) is { } wrong)
        {
            throw wrong.FirstImpossible!;
        }

        List<string> notes = [.. tags.Notes];
        notes.AddRange(drives.Where(drive => drive.Impossible > 0).Select(drive => $"{drive.FirstImpossible!.Message} "
            + $"It has {Notes.Counted(drive.Impossible, "such value")}. "
            + "Noise at a limit is taken as the limit; else the last good value holds."));
        if (wrongSums.Count > 0)
        {
            notes.Add($"{wrongSums.First} The last good fractions hold in {Notes.Counted(wrongSums.Count, "such row")}.");
        }

        if (tags.Holes is { Count: > 0 } holes && Origin is not null)
        {
            notes.Add(Invariant($"{tags.History.Place}: it has {Notes.Counted(holes.Count, "hole")} of ")
                + Invariant($"{Figures.Duration(holes.Length)} in all, first after {holes.First:u}. The inputs hold there."));
        }

        return [.. notes, .. passedOver.Select(name => $"{tags.History.Place}: {Wording.Quote(name)} is no input, and is not read.")];
    }

    public void Dispose()
    {
        rows.Dispose();
        tags.Dispose();
    }

    // A variable has a dot and a tag a digit. Plain words, such as "Remarks", are harmless unless they are part of an input's name.
    private static bool MayMeanAnInput(string column, string[] inputs) =>
        column.Any(letter => letter == '.' || char.IsDigit(letter))
        || column.Split(' ', '_', '-').Any(
            word => word.Length > 1 && inputs.Any(input => input.Contains(word, StringComparison.OrdinalIgnoreCase)));

    private string? ProblemWith(string[] inputs)
    {
        if (passedOver.FirstOrDefault(name => MayMeanAnInput(name, inputs)) is { } other)
        {
            return $"{Wording.Quote(other)} is not an input of this plant; the nearest is \"{Wording.Nearest(other, inputs)}\". "
                + "To pass over such columns, add --ignore-unknown";
        }

        if (drives.FirstOrDefault(drive => simulator.Scenario.Events.Any(each => each.Index == drive.Index)) is { } twice)
        {
            return $"{simulator.Variables[twice.Index].Name} has a column, and the scenario sets it too; keep one";
        }

        return drives.Select(drive => drive.Bound.Series)
            .FirstOrDefault(each => each.Summary is { BadCount: > 0, Least: double.NaN }) is { } idle
            ? $"{idle.Name} has no number at all, only text such as {Wording.Quote(idle.FaultOf(idle.Summary.FirstBad)!)}"
            : null;
    }

    private bool IsTyped(Drive drive) =>
        (drive.Bound.IsVariable && tags.History.IsElapsed) || simulator.Train.Variables.IndexOf(drive.Bound.Tag.Variable) < 0;

    private double MolarMassOf(Drive drive) => drive.Unit.ByMass ? simulator.MolarMassOf(drive.Index) : double.NaN;

    // The soft sensor's own check decides what is noise around a limit.
    private double Possible(Drive drive, double value)
    {
        double molarMass = MolarMassOf(drive);
        var variable = simulator.Variables[drive.Index];
        if (double.IsNaN(value) || IsTyped(drive) || variable.Accepts(drive.Unit.ToSi(value, molarMass)))
        {
            return value;
        }

        drive.Impossible += IsRecorded ? 1 : 0;
        drive.FirstImpossible ??= OutOfRange(drive, value);
        drive.Check ??= new(drive.Bound.Tag, new(tags.Plant.Train));
        drive.Check.Take(new(value), molarMass);
        double limit = drive.Unit.FromSi(drive.Check.Value, molarMass);
        return drive.Check.Health == Health.Ok && variable.Accepts(drive.Unit.ToSi(limit, molarMass)) ? limit : double.NaN;
    }

    private void HoldFractions(string problem, bool isStart)
    {
        var fractions = drives.Where(drive => Model.Feed.IsFraction(simulator.Variables[drive.Index])).ToList();
        if (isStart || fractions.Count == 0 || fractions.Exists(IsTyped))
        {
            throw new BadInputException($"{problem} A species without a column keeps the plant file's fraction.");
        }

        wrongSums = (wrongSums.Count + 1, wrongSums.First ?? problem);
        fractions.ForEach(drive => simulator.Set(drive.Index, drive.Before));
    }

    private BadInputException OutOfRange(Drive drive, double value)
    {
        var variable = simulator.Variables[drive.Index];
        return new($"{Place}: {drive.Bound.Series.Name} is {new Measure(value, drive.Unit)}; "
            + $"it must be {(variable.IsDiscrete ? "a whole number " : "")}from {InUnit(variable.Minimum)} to {InUnit(variable.Maximum)}.");

        Measure InUnit(double si) => new(drive.Unit.FromSi(si, MolarMassOf(drive)), drive.Unit);
    }

    /// <param name="Reading">Its place among the history's readings.</param>
    /// <param name="Index">Its place among the simulator's variables.</param>
    private sealed record Drive(BoundTag Bound, int Reading, int Index)
    {
        public UnitOfMeasure Unit => Bound.Tag.Unit;

        /// <summary>The last good value, in <see cref="Unit"/>.</summary>
        public double Value { get; set; } = double.NaN;

        /// <summary>The simulator's demand before this row, in SI.</summary>
        public double Before { get; set; }

        /// <summary>Whether the last row had another value than the one before.</summary>
        public bool HasChanged { get; set; }

        public int Impossible { get; set; }

        public BadInputException? FirstImpossible { get; set; }

        public Instrument? Check { get; set; }
    }
}
