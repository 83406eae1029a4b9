using Reactors.Model;
using Reactors.Plant;
using Reactors.Plant.Description;
using Reactors.Plant.Measures;
using Reactors.Plant.Scanning;
using Reactors.Thermo;

namespace Reactors.Offline.Exports;

/// <summary>A plant's tags as a history shows them at each moment, and never what came later.</summary>
internal sealed class RecordedTags : IDisposable
{
    // A table that had every input in each of so many rows, and then falls silent for ten times as long as between any two of
    // them, has a hole. Values that were stored on change are rightly silent for any time.
    private const int RegularRows = 30;
    private static readonly TimeSpan ShortestHole = TimeSpan.FromMinutes(5);

    private readonly HistoryFile history;
    private readonly Source[] sources;
    private readonly TagReading[] readings;
    private readonly TagReading[] missing;
    private readonly List<string> notes = [];
    private readonly Queue<TimeSpan> spacings = new();
    private DateTimeOffset lastRow;
    private bool hasNext;

    private RecordedTags(HistoryFile history, PlantSpec plant)
    {
        this.history = history;
        var design = new Train(plant.Train);
        Tag[] tags = [.. plant.Inputs, .. plant.Measurements];
        var found = tags.Select((tag, i) => Find(tag, i, tags.Length, design)).ToList();
        if (found.Take(plant.Inputs.Count).All(source => source is null))
        {
            throw new BadInputException(
                $"{history.Path}: it has none of the plant's input tags ({Wording.List(plant.Inputs.Select(tag => tag.Name))}). "
                + $"It has {Wording.List(history.OtherNames.DefaultIfEmpty("no others"))}.");
        }

        var absent = tags.Index().Where(tag => found[tag.Index] is null);
        notes.AddRange(absent.Select(tag => Absence(tag.Item, tag.Index < plant.Inputs.Count)));
        Plant = plant with
        {
            Inputs = [.. plant.Inputs.Where((_, i) => found[i] is not null)],
            Measurements = [.. plant.Measurements.Where((_, i) => found[plant.Inputs.Count + i] is not null)],
            Outputs = [],
        };
        sources = [.. found.OfType<Source>()];
        readings = new TagReading[sources.Length];
        missing = [.. sources.Select(_ => new TagReading(double.NaN, "the history has a hole"))];
        (lastRow, hasNext) = (history.Start, history.Read());
    }

    /// <summary>The plant with only the tags that the history has, and no outputs.</summary>
    public PlantSpec Plant { get; }

    public DateTimeOffset Start => history.Start;

    public DateTimeOffset End => history.End;

    /// <summary>What the user should know of the file so far, as sentences.</summary>
    public IEnumerable<string> Notes => notes.Concat(history.Notes());

    /// <exception cref="BadInputException">The file cannot be read, or does not fit the plant.</exception>
    public static RecordedTags Open(IReadOnlyList<string> paths, PlantSpec plant, TableOptions options, CancellationToken cancellation)
    {
        string path = paths is [var only] ? only : throw new BadInputException("Name one history.");
        Tag[] tags = [.. plant.Inputs, .. plant.Measurements];
        var history = HistoryFile.Open(path, [.. tags.Select(tag => tag.Name), .. tags.Select(tag => tag.Variable)], options, cancellation);
        try
        {
            return new(history, plant);
        }
        catch
        {
            history.Dispose();
            throw;
        }
    }

    /// <summary>The readings of <see cref="PlantSpec"/>'s inputs and measurements. The time may not go back.</summary>
    public ReadOnlySpan<TagReading> At(DateTimeOffset time)
    {
        for (; hasNext && history.Time <= time; hasNext = history.Read())
        {
            TakeRow();
        }

        var silence = time - lastRow;
        return silence > ShortestHole && spacings.Count == RegularRows && silence > 10 * spacings.Max() ? missing : readings;
    }

    /// <summary>The readings at the history's own times, in order. The list is valid until the next.</summary>
    public IEnumerable<(DateTimeOffset Time, IReadOnlyList<TagReading> Readings)> Rows()
    {
        while (hasNext)
        {
            var time = history.Time;
            At(time);
            yield return (time, readings);
        }
    }

    public void Dispose() => history.Dispose();

    private void TakeRow()
    {
        bool isComplete = true;
        for (int i = 0; i < sources.Length; i++)
        {
            int name = sources[i].Name;
            readings[i] = new(sources[i].ToTagUnit(history.Value(name)), history.Fault(name));
            isComplete &= i >= Plant.Inputs.Count || history.IsFresh(name);
        }

        spacings.Enqueue(history.Time - lastRow);
        while (spacings.Count > (isComplete ? RegularRows : 0))
        {
            spacings.Dequeue();
        }

        lastRow = history.Time;
    }

    // A column is named as the tag, or else as its variable with a unit, which is how the product's own files name it.
    private Source? Find(Tag tag, int name, int tags, Train design)
    {
        name = history.Column(name) is null && history.Column(name + tags)?.Unit is not null ? name + tags : name;
        if (history.Column(name) is not { } column)
        {
            return null;
        }

        int index = design.Variables.IndexOf(tag.Variable);
        var unit = column.UnitAs(Dimension.Of(design.Variables[index].Quantity), history.Path) ?? tag.Unit;
        double molarMass = design.Variables[index].IsInput
            ? design.MolarMassOf(index)
            : new Feed(design.Spec.Feed).Stream.Composition.MolarMass();
        return new(name, unit == tag.Unit ? value => value : value => tag.Unit.FromSi(unit.ToSi(value, molarMass), molarMass));
    }

    private string Absence(Tag tag, bool isInput) =>
        $"{history.Path}: it has no {Wording.Printable(tag.Name)}, "
        + (isInput ? $"so {tag.Variable} keeps the plant file's value." : "which is left out.")
        + (Wording.Nearest(tag.Name, history.OtherNames) is { } other ? $" The nearest of its other names is {Wording.Quote(other)}." : "");

    /// <param name="Name">Its place among the history's names.</param>
    private sealed record Source(int Name, Func<double, double> ToTagUnit);
}
