using Reactors.Model;
using Reactors.Plant.Measures;
using Reactors.Plant.Simulation;
using Reactors.Service.Tags;

namespace Reactors.Service.Twin;

/// <summary>A write to a variable of the simulator.</summary>
/// <param name="Unit">That of the value; null for SI.</param>
internal readonly record struct HandleWrite(int Index, double Value, UnitOfMeasure? Unit = null);

/// <summary>Carries out users' writes, so that each either takes effect or is refused and changes nothing.</summary>
internal sealed class HandleWriter(Simulator simulator)
{
    private readonly double[] before = new double[simulator.StateLength];
    private readonly double[] trainState = new double[simulator.Train.StateLength];

    public static WriteOutcome OutOfRange(Variable variable, double value) => new(WriteVerdict.OutOfRange,
        $"{variable.Name} cannot be {Measure.ForDisplay(value, variable.Quantity)}; " +
        $"it must be {(variable.IsDiscrete ? "a whole number " : "")}" +
        $"from {Measure.ForDisplay(variable.Minimum, variable.Quantity)} to {Measure.ForDisplay(variable.Maximum, variable.Quantity)}.");

    public WriteOutcome[] Write(IReadOnlyList<HandleWrite> writes)
    {
        // Fractions come first, since a flow by mass needs the molar mass.
        var fractions = Enumerable.Range(0, writes.Count)
            .Where(i => Feed.IsFraction(simulator.Variables[writes[i].Index]))
            .ToList();
        var others = Enumerable.Range(0, writes.Count).Except(fractions).ToList();
        var outcomes = new WriteOutcome[writes.Count];
        if (!TryTogether([.. fractions, .. others]))
        {
            TryTogether(fractions);
            others.ForEach(i => TryTogether([i]));
        }

        return outcomes;

        bool TryTogether(List<int> group)
        {
            simulator.Save(before);
            group.ForEach(i => outcomes[i] = Set(writes[i]));
            var done = group.FindAll(i => outcomes[i].IsDone);
            if (!done.Exists(i => writes[i].Index < simulator.Train.Variables.Count) || UndoIfUnworkable() is not { } problem)
            {
                return true;
            }

            done.ForEach(i => outcomes[i] = new(WriteVerdict.OutOfRange, problem));
            return false;
        }
    }

    private WriteOutcome Set(HandleWrite write)
    {
        var variable = simulator.Variables[write.Index];
        double value = write.Unit?.ToSi(write.Value, simulator.MolarMassOf(write.Index)) ?? write.Value;
        if (!variable.Accepts(value))
        {
            return OutOfRange(variable, value);
        }

        if (simulator.HolderOf(write.Index) is { } holder)
        {
            return new(WriteVerdict.InvalidState, $"{variable.Name} cannot be set now: {holder}.");
        }

        simulator.Set(write.Index, value);
        return WriteOutcome.Done;
    }

    // A plant that could not go on before the writes keeps them, since they may be a part of its mend.
    private string? UndoIfUnworkable()
    {
        string? unbalanced = simulator.FeedProblem;
        if ((unbalanced ?? TrialStep()) is not { } problem)
        {
            return null;
        }

        var after = new double[simulator.StateLength];
        simulator.Save(after);
        simulator.Restore(before);
        if (unbalanced is null ? TrialStep() is null : simulator.FeedProblem is null)
        {
            return problem;
        }

        simulator.Restore(after);
        return null;
    }

    // Only the model knows that it cannot take, say, oxygen, or more gas than the pressure can drive through a bed.
    private string? TrialStep()
    {
        var train = simulator.Train;
        train.Save(trainState);
        try
        {
            train.Advance(train.MaxStep);
            return null;
        }
        catch (ModelException exception)
        {
            return exception.Message;
        }
        finally
        {
            train.Restore(trainState);
        }
    }
}
