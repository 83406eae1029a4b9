using Reactors.Model;

namespace Reactors.Plant.Simulation;

/// <summary>One variable's change in a scenario.</summary>
/// <param name="Index">The variable's place in the simulator's table.</param>
/// <param name="Value">In SI.</param>
/// <param name="Ramp">How long it takes; zero for a step.</param>
internal sealed record ScenarioEvent(TimeSpan At, int Index, double Value, TimeSpan Ramp)
{
    /// <summary>Whether <see cref="Value"/> is added to what the variable is asked to be at that time.</summary>
    public bool IsRelative { get; init; }
}

/// <summary>
/// Plays timed steps and ramps. A ramp that has begun is part of the state, so a snapshot needs no scenario to finish it.
/// </summary>
internal sealed class Scenario(Simulator simulator) : IStateful
{
    private readonly int[] handles = [.. Enumerable.Range(0, simulator.Variables.Count).Where(index => simulator.Variables[index].IsInput)];
    private readonly Ramp[] ramps = new Ramp[simulator.Variables.Count];
    private ScenarioEvent[] events = [];
    private int next, running;

    // 1 from the playing of an instant's events until the plant has moved on, which a failed step keeps it from doing.
    private double hasPlayed;

    /// <summary>In order of time.</summary>
    public IReadOnlyList<ScenarioEvent> Events => events;

    /// <summary>When the next event comes or a ramp ends.</summary>
    public TimeSpan NextChange
    {
        get
        {
            var time = next < events.Length ? events[next].At : TimeSpan.MaxValue;
            for (int i = 0; running > 0 && i < handles.Length; i++)
            {
                time = ramps[handles[i]] is { IsRunning: true } ramp ? Grid.Earlier(time, new((long)ramp.End)) : time;
            }

            return time;
        }
    }

    /// <summary>Takes the events from a time on. Earlier ones are in the state already, if that was restored.</summary>
    public void Load(IEnumerable<ScenarioEvent> all, TimeSpan from) =>
        (events, next) = ([.. all.Where(each => each.At >= from).OrderBy(each => each.At)], 0);

    /// <summary>Carries out the events that are due.</summary>
    public void Play(TimeSpan time)
    {
        for (hasPlayed = 1; next < events.Length && events[next].At <= time; next++)
        {
            var (_, index, value, length) = events[next];
            var variable = simulator.Variables[index];
            double from = simulator.DemandOf(index);
            double to = events[next].IsRelative ? Math.Clamp(from + value, variable.Minimum, variable.Maximum) : value;
            if (simulator.HolderOf(index) is { } holder)
            {
                simulator.Notice(FormattableString.Invariant(
                    $"At {time.TotalSeconds} s the scenario could not set {variable.Name}: {holder}."));
            }
            else if (length > TimeSpan.Zero)
            {
                Cancel(index);
                ramps[index] = new() { From = from, To = to, Start = time.Ticks, End = (time + length).Ticks };
                running++;
            }
            else
            {
                simulator.Set(index, to);
            }
        }
    }

    /// <summary>Puts each ramp where it is at a time.</summary>
    public void Move(TimeSpan time)
    {
        for (int i = 0; running > 0 && i < handles.Length; i++)
        {
            int index = handles[i];
            if (ramps[index] is not { IsRunning: true } ramp)
            {
                continue;
            }

            bool isHeld = simulator.HolderOf(index) is not null;
            if (!isHeld)
            {
                simulator.Drive(index, double.Lerp(ramp.From, ramp.To, (time.Ticks - ramp.Start) / (ramp.End - ramp.Start)));
            }

            if (isHeld || time.Ticks >= ramp.End)
            {
                Cancel(index);
            }
        }
    }

    /// <summary>The plant has reached a later time.</summary>
    public void Arrive(TimeSpan time)
    {
        Move(time);
        hasPlayed = 0;
    }

    /// <summary>Ends a variable's ramp where it is.</summary>
    public void Cancel(int index)
    {
        running -= ramps[index].IsRunning ? 1 : 0;
        ramps[index] = default;
    }

    /// <summary>The simulator's time is restored before this.</summary>
    public void Persist(ref StateArchive archive)
    {
        archive.Keep("hasPlayed", ref hasPlayed);
        foreach (int index in handles)
        {
            archive.Keep(simulator.Variables[index].Name, ref ramps[index]);
        }

        if (archive.IsRestoring)
        {
            running = 0;
            foreach (var ramp in ramps)
            {
                running += ramp.IsRunning ? 1 : 0;
            }

            next = 0;
            while (next < events.Length && (events[next].At < simulator.Time || (events[next].At == simulator.Time && hasPlayed > 0)))
            {
                next++;
            }
        }
    }

    // Times are in ticks.
    private struct Ramp : IStateful
    {
        public double From, To, Start, End;

        public readonly bool IsRunning => End > Start;

        public void Persist(ref StateArchive archive)
        {
            archive.Keep("from", ref From);
            archive.Keep("to", ref To);
            archive.Keep("start", ref Start);
            archive.Keep("end", ref End);
        }
    }
}
