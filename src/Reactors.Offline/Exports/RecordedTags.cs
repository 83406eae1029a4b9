using Reactors.Offline.Exports.Files;
using Reactors.Offline.Exports.Samples;
using Reactors.Plant;
using Reactors.Plant.Description;
using Reactors.Plant.Scanning;

namespace Reactors.Offline.Exports;

/// <summary>
/// A plant's tags as a history shows them at each moment: the one way from files to readings, for every command.
/// Use either <see cref="At"/> or <see cref="Rows"/>.
/// </summary>
internal sealed class RecordedTags : IDisposable
{
    private readonly BoundTag[] tags;
    private readonly SampleCursor[] cursors;
    private readonly bool[] isJoined;
    private readonly TagReading[] readings;
    private readonly Silences silences;
    private readonly TagGate gate;
    private readonly int instruments;
    private readonly bool ignoresTime;
    private readonly string[] absences;
    private DateTimeOffset? nextRow;

    private RecordedTags(History history, TagBinding binding, TagRequest request, bool? isLinear)
    {
        History = history;
        (Plant, tags) = binding.Bind(history);
        instruments = Plant.Instruments.Count();
        ignoresTime = request.IgnoresTime;
        cursors = [.. tags.Select(bound => history.CursorOf(bound.Series))];
        readings = new TagReading[tags.Length];
        silences = new(history, tags[..instruments], Plant.Inputs.Count);
        gate = new(Plant);
        nextRow = history.NextTime;

        // A job that takes variables by name has the plant file's values as its rule, and says itself what it lacks.
        var absent = binding.Plant.Instruments.Where(tag => history[tag.Source] is null && history[tag.Variable] is null);
        absences = request.Variables.Count > 0 ? [] : [.. absent.Select(tag => Absence(tag, binding.Plant))];

        // An analyser's result, a flag and a mode hold, however the history was stored.
        var steps = request.Variables.Where(variable => variable.IsDiscrete).Select(variable => variable.Name).ToHashSet();
        bool[] isSignal = [.. tags.Select((bound, i) => i < instruments && !bound.Tag.IsSampled && !steps.Contains(bound.Tag.Variable))];
        isJoined = [.. isSignal.Select(signal => signal && isLinear == true && !ignoresTime)];
        if (isLinear is null && Compression.IsLikely(history, tags.Where((_, i) => isSignal[i]), Plant.Scan))
        {
            history.Notes.Add(
                history.Place,
                "its samples look like the points that a historian's compression has kept, and each is held until the next. "
                + "Add --between linear to join them by lines, or --between hold if they were stored on change");
        }
    }

    /// <summary>The plant with only the tags that the history has, and no outputs.</summary>
    public PlantSpec Plant { get; }

    public History History { get; }

    /// <summary>The instruments of <see cref="Plant"/>, then its companions.</summary>
    public IReadOnlyList<BoundTag> Tags => tags;

    public DateTimeOffset Start => History.Start;

    public DateTimeOffset End => History.End;

    /// <summary>Whether the last of <see cref="Rows"/> is the history's own, and not one that was put between two of those.</summary>
    public bool IsRecorded { get; private set; }

    /// <summary>Whether an input was missing just before the last of <see cref="Rows"/>, so that it did not hold until then.</summary>
    public bool FollowsHole { get; private set; }

    /// <inheritdoc cref="Silences.Holes"/>
    public (int Count, DateTimeOffset First, TimeSpan Length) Holes => silences.Holes;

    /// <summary>What the user should know of the files so far, as sentences.</summary>
    public IEnumerable<string> Notes => absences.Concat(History.Notes.Sentences).Concat(silences.Notes);

    /// <summary>Reads the plant file's inputs and measurements.</summary>
    /// <exception cref="BadInputException">A file cannot be read, or the history does not fit the plant.</exception>
    public static RecordedTags Open(IReadOnlyList<string> paths, PlantSpec plant, TableOptions options, CancellationToken cancellation)
    {
        using var files = ExportFiles.Open(paths, options, cancellation);
        var tags = Read(files, plant, new(), cancellation);
        if (tags.Plant.Inputs.Count == 0 && plant.Inputs.Count > 0)
        {
            tags.Dispose();
            var others = tags.Plant.Measurements.Select(tag => tag.Name).Concat(tags.History.OtherNames.Keys);
            throw new BadInputException(
                $"{files.Place}: it has none of the plant's input tags ({Wording.List(plant.Inputs.Select(tag => tag.Name))}). "
                + $"It has {Wording.List(others.DefaultIfEmpty("no others"))}." + tags.History.Names.PrefixAdvice(others));
        }

        return tags;
    }

    /// <summary>Reads what a job asks for. The files are no longer needed afterwards.</summary>
    /// <exception cref="BadInputException">A file cannot be read, or the history does not fit the plant.</exception>
    public static RecordedTags Read(ExportFiles files, PlantSpec plant, TagRequest request, CancellationToken cancellation)
    {
        var binding = new TagBinding(plant, request);
        var history = History.Of(files, binding.Wanted, request.IgnoresTime, cancellation);
        try
        {
            return new(history, binding, request, files.Options.IsLinear);
        }
        catch
        {
            history.Dispose();
            throw;
        }
    }

    /// <summary>The readings of the instruments of <see cref="Plant"/>, each in its tag's unit. The time may not go back.</summary>
    public ReadOnlySpan<TagReading> At(DateTimeOffset time)
    {
        while (nextRow <= time)
        {
            TakeRow();
        }

        return ReadingsAt(time);
    }

    /// <summary>The readings at the history's own times, in order.</summary>
    /// <param name="step">Where tags follow lines, more rows are put between those, so that none are further apart than this.</param>
    public IEnumerable<(DateTimeOffset Time, IReadOnlyList<TagReading> Readings)> Rows(TimeSpan? step = null)
    {
        step = isJoined.Contains(true) ? step : null;
        while (nextRow is { } time)
        {
            TakeRow();
            IsRecorded = true;
            yield return (time, ReadingsAt(time));

            IsRecorded = false;
            FollowsHole = false;
            for (var between = time + step; between < nextRow && !silences.IsHole(between.Value); between += step)
            {
                yield return (between.Value, ReadingsAt(between.Value));
            }
        }
    }

    /// <summary>Whether an instrument has a value of its own in the last of <see cref="Rows"/>, and is not just held.</summary>
    public bool IsFresh(int instrument) => isJoined[instrument] || (IsRecorded && cursors[instrument].IsFresh);

    public void Dispose() => History.Dispose();

    private static double UnixSeconds(DateTimeOffset time) => (time - DateTimeOffset.UnixEpoch).TotalSeconds;

    private void TakeRow()
    {
        History.Read();
        nextRow = History.NextTime;
        FollowsHole = silences.TakeRow();
        for (int i = 0; i < instruments; i++)
        {
            // A laboratory's result stands at its sampling time, and is known only later.
            if (tags[i].Tag is { IsManual: true } tag && cursors[i] is { IsFresh: true, Latest.Value: not double.NaN and var value })
            {
                double sampledAt = UnixSeconds(History.Time);
                gate.Enter(tag.Name, new(tags[i].InTagUnit(value), sampledAt), knownAt: sampledAt + tag.Delay.TotalSeconds);
            }
        }
    }

    private TagReading[] ReadingsAt(DateTimeOffset time)
    {
        bool isHole = silences.IsHole(time);
        for (int i = 0; i < readings.Length; i++)
        {
            readings[i] = isHole ? new(double.NaN, "the history has a hole") : ReadingOf(i, time);
        }

        return gate.Pass(UnixSeconds(time), readings);
    }

    private TagReading ReadingOf(int i, DateTimeOffset time)
    {
        if (cursors[i].Latest is not { } latest || (ignoresTime && !cursors[i].IsFresh))
        {
            return new(double.NaN, "no value yet");
        }

        if (i < instruments && silences.IsBlank(i, time))
        {
            return new(double.NaN, "blank in the history");
        }

        double value = isJoined[i] ? cursors[i].Between((time - DateTimeOffset.UnixEpoch).Ticks) : latest.Value;
        return new(tags[i].InTagUnit(value), tags[i].Series.FaultOf(latest));
    }

    private string Absence(Tag tag, PlantSpec whole) =>
        $"{History.Place}: it has no {Wording.Printable(tag.Source)}, "
        + (whole.Inputs.Contains(tag) ? $"so {tag.Variable} keeps the plant file's value." : "which is left out.")
        + (Wording.Nearest(tag.Source, History.OtherNames.Keys) is { } other
            ? $" The nearest of its other names is {Wording.Quote(other)}."
            : "");
}
