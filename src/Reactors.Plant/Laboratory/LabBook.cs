using System.Collections.Concurrent;
using System.Collections.Immutable;
using Reactors.Estimation.Assumptions;
using Reactors.Estimation.Checks;
using Reactors.Model;
using Reactors.Plant.Description;
using Reactors.Plant.Events;
using Reactors.Plant.Measures;
using Reactors.Plant.Scanning;
using Reactors.Thermo;
using static System.FormattableString;

namespace Reactors.Plant.Laboratory;

/// <summary>
/// The results that were typed in for manual tags. Each is on disk before its writer hears that it was taken, and reaches the
/// scans through a queue, so that no writer can delay one.
/// </summary>
internal sealed class LabBook
{
    private const int KeptPerTag = 200;

    private readonly PlantSpec plant;
    private readonly LabFile file;
    private readonly ConcurrentQueue<LabEntry> news = new();
    private readonly Lock writing = new();

    // A checkpoint holds what these have done to the estimate, but not how to undo it.
    private readonly HashSet<(string Tag, DateTimeOffset EnteredAt)> usedBeforeRestart = [];
    private volatile string? caveat;
    private volatile ImmutableList<LabEntry> entries;

    /// <summary>The caller holds the lock on the plant's data directory.</summary>
    public LabBook(PlantSpec plant)
    {
        this.plant = plant;
        Tags = [.. plant.Instruments.Where(tag => tag.IsManual).DistinctBy(tag => tag.Name)];
        file = new(plant.DataDirectory);
        entries = Tags.Count > 0 ? file.Read() : [];
    }

    public IReadOnlyList<Tag> Tags { get; }

    /// <summary>In the order in which they were typed.</summary>
    public IReadOnlyList<LabEntry> Entries => entries;

    /// <summary>Why earlier entries are missing, or why the last withdrawal has not changed the estimate; or null.</summary>
    public string? Problem => caveat ?? file.Problem;

    /// <summary>Only a tag's last entry can be withdrawn, since the estimate has gone on from the earlier ones.</summary>
    public LabEntry? Withdrawable(string tag) => entries.FindLast(entry => entry.Tag == tag) is { WithdrawnAt: null } last ? last : null;

    /// <param name="now">The time of the last scan.</param>
    /// <exception cref="BadInputException">The result cannot be right.</exception>
    /// <exception cref="JobFailedException">It cannot be stored.</exception>
    public void Enter(string name, double value, DateTimeOffset sampledAt, DateTimeOffset now)
    {
        var tag = Find(name);
        double oldest = IsInput(name) ? DatedResults.OldestSample : Timing.OldestResult;
        var entry = new LabEntry(name, value, tag.Unit.Symbol, sampledAt, now);
        lock (writing)
        {
            bool isRepeat = entries.Exists(other => other.Tag == name && other.SampledAt == sampledAt && other.WithdrawnAt is null);
            string? problem = DatedResults.ProblemWith((now - sampledAt).TotalSeconds, oldest)
                ?? ProblemWith(tag, value)
                ?? (isRepeat ? "it has a result for that sampling time already; withdraw that one first" : null);
            if (problem is not null)
            {
                throw new BadInputException($"{name} was not entered: {problem}.");
            }

            var own = entries.FindAll(other => other.Tag == name);
            Store((own.Count < KeptPerTag ? entries : entries.Remove(own[0])).Add(entry), entry);
        }
    }

    /// <exception cref="BadInputException">That is not the tag's last result.</exception>
    /// <exception cref="JobFailedException">It cannot be stored.</exception>
    public void Withdraw(string name, DateTimeOffset sampledAt, DateTimeOffset now)
    {
        lock (writing)
        {
            if (Withdrawable(Find(name).Name) is not { } last || last.SampledAt != sampledAt)
            {
                throw new BadInputException($"Only the last result of {name} can be withdrawn, and only once.");
            }

            var withdrawn = last with { WithdrawnAt = now };
            Store(entries.Replace(last, withdrawn), withdrawn);
        }
    }

    /// <summary>Before the first scan: gives the gate the entries that the estimate does not know.</summary>
    /// <param name="checkpoint">The time of the state from which the estimate goes on, or null if it starts afresh.</param>
    public void Resume(TagGate gate, DateTimeOffset? checkpoint)
    {
        // A result in another unit than the tag's of today may have been typed for the wrong one.
        foreach (var entry in entries.Where(entry => Tags.Any(tag => tag.Name == entry.Tag && tag.Unit.Symbol == entry.Unit)))
        {
            bool isKnown = entry.EnteredAt < (checkpoint ?? DateTimeOffset.MaxValue) && !IsInput(entry.Tag);
            if (isKnown)
            {
                usedBeforeRestart.Add((entry.Tag, entry.EnteredAt));
            }
            else if (entry.WithdrawnAt is null)
            {
                Hand(entry, gate);
            }
        }
    }

    /// <summary>Before each scan: gives the gate what was typed since the last.</summary>
    /// <param name="record">Gets an event for each entry.</param>
    public void HandNews(TagGate gate, DateTimeOffset now, Action<PlantEvent> record)
    {
        while (news.TryDequeue(out var entry))
        {
            Hand(entry, gate);
            var tag = Find(entry.Tag);
            caveat = usedBeforeRestart.Contains((entry.Tag, entry.EnteredAt))
                ? $"The estimate used that result of {tag.Name} before a restart, and cannot undo it. Later results will outweigh it."
                : null;
            string result = Invariant($"{tag.Name} = {new Measure(entry.Value, tag.Unit)}, sampled at {entry.SampledAt:u}");
            string action = entry.WithdrawnAt is null ? "typed in" : "withdrawn";
            record(new(now, EventKind.Instrument, $"{result}, was {action}. {caveat}".TrimEnd())
            {
                IsWarning = caveat is not null,
                Variable = tag.Variable,
            });
        }
    }

    private static void Hand(LabEntry entry, TagGate gate)
    {
        var result = new LabResult(entry.Value, TagGate.Seconds(entry.SampledAt));
        if (entry.WithdrawnAt is null)
        {
            gate.Enter(entry.Tag, result);
        }
        else
        {
            gate.Withdraw(entry.Tag, result);
        }
    }

    private bool IsInput(string name) => plant.Inputs.Any(tag => tag.Name == name);

    private Tag Find(string name) => Tags.FirstOrDefault(tag => tag.Name == name) ?? throw new BadInputException(
        $"{Wording.Quote(name)} is no manual tag; this plant has {Wording.List(Tags.Select(tag => tag.Name))}.");

    // The checks that a scan would make, while the user is still there to hear of them.
    private string? ProblemWith(Tag tag, double value)
    {
        var design = new Train(plant.Train);
        var instrument = new Instrument(tag, design);
        instrument.Take(new(value), design.Spec.Feed.Composition.Normalized().MolarMass());
        return instrument.Health == Health.Ok ? null : $"{instrument.Detail} is {instrument.Health.Text()}";
    }

    private void Store(ImmutableList<LabEntry> all, LabEntry changed)
    {
        file.Write(all);
        entries = all;
        news.Enqueue(changed);
    }
}
