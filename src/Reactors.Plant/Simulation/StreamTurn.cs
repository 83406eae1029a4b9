using Reactors.Plant.Description;

namespace Reactors.Plant.Simulation;

/// <summary>An instrument's share of an analyser that serves several streams: each has an equal part of the cycle.</summary>
/// <param name="Place">Which of the <paramref name="Streams"/> it is. An instrument with an analyser of its own is the only one.</param>
internal sealed record StreamTurn(int Place, int Streams, TimeSpan Cycle)
{
    private static readonly TimeSpan UsualCycle = TimeSpan.FromMinutes(10);

    /// <summary>How far into each cycle its result appears.</summary>
    public TimeSpan Phase => new(Cycle.Ticks / Streams * Place);

    public static StreamTurn Of(Tag tag, PlantSpec plant)
    {
        var fellows = plant.Instruments
            .Where(other => other.ValidWhen is { } condition && (condition.Tag == tag.ValidWhen?.Tag || other.Source == tag.Source))
            .ToList();
        var streams = fellows.Select(fellow => fellow.ValidWhen).Distinct().ToList();
        return streams.Count > 1 && tag.ValidWhen is not null
            ? new(streams.IndexOf(tag.ValidWhen), streams.Count, fellows[0].Period ?? UsualCycle)
            : new(0, 1, UsualCycle);
    }

    public bool IsOn(TimeSpan time) => Math.Min(time.Ticks % Cycle.Ticks / (Cycle.Ticks / Streams), Streams - 1) == Place;
}
