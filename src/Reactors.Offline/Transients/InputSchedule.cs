using Reactors.Model;
using Reactors.Offline.Exports;
using Reactors.Plant;
using Reactors.Plant.Description;
using Reactors.Plant.Measures;
using Reactors.Plant.Simulation;

namespace Reactors.Offline.Transients;

/// <summary>Drives a simulator's inputs from a history, whose columns are named as the inputs or as their tags.</summary>
internal sealed class InputSchedule : IDisposable
{
    private readonly HistoryFile history;
    private readonly Simulator simulator;
    private readonly Drive[] drives;
    private readonly string[] passedOver;

    /// <param name="ignoreOthers">Whether a column that is no input may be passed over, though it might be a misspelt one.</param>
    public InputSchedule(
        string path, TableOptions options, PlantSpec plant, Simulator simulator, bool ignoreOthers, CancellationToken cancellation)
    {
        this.simulator = simulator;
        var variables = simulator.Variables.Where(variable => variable.IsInput).ToList();
        string[] names = [.. variables.Select(variable => variable.Name), .. plant.Inputs.Select(tag => tag.Name)];
        history = HistoryFile.Open(path, names, options, cancellation);
        try
        {
            var tags = plant.Measurements.Concat(plant.Outputs).Select(tag => tag.Name);
            passedOver = ignoreOthers ? [] : [.. history.OtherNames.Except(tags, StringComparer.OrdinalIgnoreCase)];
            if (passedOver.FirstOrDefault(name => MayMeanAnInput(name, names)) is { } other)
            {
                throw new BadInputException(
                    $"{path}: {Wording.Quote(other)} is not an input of this plant; the nearest is \"{Wording.Nearest(other, names)}\". "
                    + "To pass over such columns, add --ignore-unknown.");
            }

            // A flow by mass needs the fractions of the same row.
            drives =
            [
                .. variables.Select((variable, i) => DriveOf(variable, i, plant.Inputs, variables.Count))
                    .OfType<Drive>()
                    .OrderBy(drive => drive.Unit.ByMass),
            ];
            var scripted = simulator.Scenario.Events.Select(each => each.Index).ToHashSet();
            if (drives.FirstOrDefault(drive => scripted.Contains(drive.Index)) is { } twice)
            {
                throw new BadInputException(
                    $"{path}: {simulator.Variables[twice.Index].Name} has a column, and the scenario sets it too; keep one.");
            }
        }
        catch
        {
            history.Dispose();
            throw;
        }
    }

    /// <summary>The row's time: as the file counts it, or from the first row where the file has dates.</summary>
    public TimeSpan Time => history.Time - (history.IsElapsed ? DateTimeOffset.UnixEpoch : history.Start);

    /// <summary>Where the row stands, for messages.</summary>
    public string Place => $"{history.Path}, line {history.Line}";

    public bool NextRow() => history.Read();

    /// <summary>Takes the row's values. One that is bad or missing keeps its last good value.</summary>
    public void Take()
    {
        foreach (var drive in drives)
        {
            double value = history.Value(drive.Name);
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
                throw new BadInputException($"{Place}: {history.Column(drive.Name)!.Name} cannot change now: {holder}.");
            }

            if (holder is null && !double.IsNaN(drive.Value))
            {
                double molarMass = drive.Unit.ByMass ? simulator.MolarMassOf(drive.Index) : double.NaN;
                double si = drive.Unit.ToSi(drive.Value, molarMass);
                simulator.Set(drive.Index, simulator.Variables[drive.Index].Accepts(si) ? si : throw OutOfRange(drive, molarMass));
            }
        }

        if (simulator.FeedProblem is { } problem)
        {
            throw new BadInputException($"{Place}: {problem} A species without a column keeps the plant file's fraction.");
        }
    }

    /// <summary>After the last row: what the user should know of the file.</summary>
    /// <exception cref="BadInputException">A column had nothing but text.</exception>
    public IReadOnlyList<string> Finish() =>
        drives.FirstOrDefault(drive => double.IsNaN(drive.Value) && history.BadCount(drive.Name) > 0) is { } idle
        ? throw new BadInputException(
            $"{history.Path}: {history.Column(idle.Name)!.Name} has no number at all, "
            + $"only text such as {Wording.Quote(history.Fault(idle.Name)!)}. "
            + "Write bare numbers, with the unit in the header.")
        : [.. history.Notes(), .. passedOver.Select(name => $"{history.Path}: {Wording.Quote(name)} is no input, and is not read.")];

    public void Dispose() => history.Dispose();

    // A variable has a dot and a tag a digit. Plain words, such as "Remarks", are harmless unless they are part of an input's name.
    private static bool MayMeanAnInput(string column, string[] inputs) =>
        column.Any(letter => letter == '.' || char.IsDigit(letter))
        || column.Split(' ', '_', '-').Any(
            word => word.Length > 1 && inputs.Any(input => input.Contains(word, StringComparison.OrdinalIgnoreCase)));

    private Drive? DriveOf(Variable variable, int name, IReadOnlyList<Tag> tags, int firstTag)
    {
        var dimension = Dimension.Of(variable.Quantity);
        int index = simulator.Variables.IndexOf(variable.Name);
        int tag = tags.ToList().FindIndex(tag => tag.Variable == variable.Name);
        if (tag >= 0 && history.Column(firstTag + tag) is { } tagged)
        {
            return history.Column(name) is null || tags[tag].Name == variable.Name
                ? new(firstTag + tag, index, tagged.UnitAs(dimension, history.Path) ?? tags[tag].Unit)
                : throw new BadInputException($"{history.Path}: both {variable.Name} and its tag {tagged.Name} have a column; keep one.");
        }

        return history.Column(name) is { } column ? new(name, index, column.RequiredUnit(dimension, history.Path)) : null;
    }

    private BadInputException OutOfRange(Drive drive, double molarMass)
    {
        var variable = simulator.Variables[drive.Index];
        return new($"{Place}: {history.Column(drive.Name)!.Name} is {new Measure(drive.Value, drive.Unit)}; "
            + $"it must be {(variable.IsDiscrete ? "a whole number " : "")}from {InUnit(variable.Minimum)} to {InUnit(variable.Maximum)}.");

        Measure InUnit(double si) => new(drive.Unit.FromSi(si, molarMass), drive.Unit);
    }

    /// <param name="Name">Its place among the history's names.</param>
    /// <param name="Index">Its place among the simulator's variables.</param>
    private sealed record Drive(int Name, int Index, UnitOfMeasure Unit)
    {
        /// <summary>The last good value, in <see cref="Unit"/>.</summary>
        public double Value { get; set; } = double.NaN;

        /// <summary>Whether the last row had another value than the one before.</summary>
        public bool HasChanged { get; set; }
    }
}
