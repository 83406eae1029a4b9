using Reactors.Model;
using Reactors.Plant;
using Reactors.Plant.Simulation;
using Reactors.Service.Tags;
using static System.FormattableString;

namespace Reactors.Service.Twin;

/// <summary>What writes under <c>Simulation</c> do: they set the speed, advance, take a snapshot, and go back.</summary>
/// <param name="saveSnapshot">Saves the state to the user's file; null without one.</param>
internal sealed class TimeControls(Simulator simulator, TruthReport report, TwinClock clock, Action? saveSnapshot)
{
    private readonly TwinMoment start = new(simulator, report);
    private readonly TwinMoment marked = new(simulator, report);
    private TwinMoment? snapshot, markedSnapshot;
    private TimeSpan? end;

    public IReadOnlyList<Signal> Signals { get; } =
    [
        new(SimulationVariables.Speed, () => clock.Speed),
        new(SimulationVariables.Advance, () => 0),
        new(SimulationVariables.Snapshot, () => 0),
        new(SimulationVariables.Restore, () => 0),
        new(SimulationVariables.Reset, () => 0),
    ];

    /// <summary>What is left of the advance that is under way; null if none is.</summary>
    public TimeSpan? Remaining => end - simulator.Time;

    /// <summary>Keeps the present for <see cref="Undo"/>.</summary>
    public void Mark()
    {
        marked.Keep();
        markedSnapshot = snapshot;
    }

    public void Undo()
    {
        marked.Return();
        snapshot = markedSnapshot;
    }

    /// <remarks>An advance that is refused may have gone part of its way. The caller must then <see cref="Undo"/> it.</remarks>
    public WriteOutcome Write(string name, double value, CancellationToken cancellation)
    {
        if (Signals.FirstOrDefault(each => each.Variable.Name == name) is not { Variable: var variable })
        {
            return new(WriteVerdict.InvalidState, $"{Wording.Quote(name)} is not a variable that can be written.");
        }

        if (!variable.Accepts(value))
        {
            return HandleWriter.OutOfRange(variable, value);
        }

        if (variable == SimulationVariables.Speed)
        {
            clock.Speed = value;
            return WriteOutcome.Done;
        }

        return value switch
        {
            0 => WriteOutcome.Done,
            _ when variable == SimulationVariables.Advance => Advance(Grid.FromSeconds(value), cancellation),
            _ when variable == SimulationVariables.Snapshot => TakeSnapshot(),
            _ => ReturnTo(variable == SimulationVariables.Reset ? start : snapshot),
        };
    }

    private static WriteOutcome ReturnTo(TwinMoment? moment)
    {
        moment?.Return();
        return moment is not null ? WriteOutcome.Done : new(
            WriteVerdict.InvalidState,
            $"This run has no snapshot yet. {SimulationVariables.Snapshot.Name} takes one, "
            + $"and {SimulationVariables.Reset.Name} goes back to the start.");
    }

    private WriteOutcome Advance(TimeSpan span, CancellationToken cancellation)
    {
        if (span == TimeSpan.Zero)
        {
            return new(WriteVerdict.OutOfRange, "The twin's clock counts in steps of 1e-7 s.");
        }

        try
        {
            end = simulator.Time + span;
            simulator.Advance(span, cancellation);
            return WriteOutcome.Done;
        }
        catch (ModelException exception)
        {
            return Stopped(WriteVerdict.InvalidState, exception.Message);
        }
        catch (OperationCanceledException)
        {
            return Stopped(WriteVerdict.TimedOut, "The client would not wait for it. Advance by less, or set a longer timeout.");
        }
        finally
        {
            end = null;
        }

        WriteOutcome Stopped(WriteVerdict verdict, string reason) =>
            new(verdict, Invariant($"The advance stopped at {simulator.Time.TotalSeconds} s, and was undone. {reason}"));
    }

    private WriteOutcome TakeSnapshot()
    {
        try
        {
            saveSnapshot?.Invoke();
            snapshot = new(simulator, report);
            return WriteOutcome.Done;
        }
        catch (Exception exception) when (exception is BadInputException or IOException or UnauthorizedAccessException)
        {
            return new(WriteVerdict.InvalidState, exception.Message);
        }
    }
}
