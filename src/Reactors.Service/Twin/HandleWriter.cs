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
    private readonly int[] trainInputs =
        [.. simulator.Train.Variables.Index().Where(each => each.Item.IsInput).Select(each => each.Index)];

    public static WriteOutcome OutOfRange(Variable variable, double value) => new(WriteVerdict.OutOfRange,
        $"{variable.Name} cannot be {Measure.ForDisplay(value, variable.Quantity)}; " +
        $"it must be {(variable.IsDiscrete ? "a whole number " : "")}" +
        $"from {Measure.ForDisplay(variable.Minimum, variable.Quantity)} to {Measure.ForDisplay(variable.Maximum, variable.Quantity)}.");

    /// <param name="needsTrial">False if the caller goes on to advance, and undoes the writes if that fails.</param>
    public WriteOutcome[] Write(IReadOnlyList<HandleWrite> writes, bool needsTrial)
    {
        // Fractions come first, since a flow by mass needs the molar mass.
        var places = Enumerable.Range(0, writes.Count).ToLookup(i => Feed.IsFraction(simulator.Variables[writes[i].Index]));
        int[] fractions = [.. places[true]], others = [.. places[false]], all = [.. fractions, .. others];
        var outcomes = new WriteOutcome[writes.Count];
        if (!needsTrial)
        {
            SetAll(all);
        }
        else if (!TryTogether(all))
        {
            TryTogether(fractions);
            Array.ForEach(others, i => TryTogether([i]));
        }

        return outcomes;

        void SetAll(int[] group) => Array.ForEach(group, i => outcomes[i] = Set(writes[i]));

        bool TryTogether(int[] group)
        {
            simulator.Save(before);
            double[] inputs = TrainInputs();
            SetAll(group);
            int[] done = Array.FindAll(group, i => outcomes[i].IsDone);

            // Behind an actuator, a new demand has not moved the train's input yet.
            if (!Array.Exists(done, i => writes[i].Index < simulator.Train.Variables.Count) || inputs.SequenceEqual(TrainInputs()))
            {
                return true;
            }

            if (UndoAndJudge() is not { } problem)
            {
                SetAll(group);
                return true;
            }

            Array.ForEach(done, i => outcomes[i] = new(WriteVerdict.OutOfRange, problem));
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

    private double[] TrainInputs() => Array.ConvertAll(trainInputs, index => simulator.Train[index]);

    // A plant that could not go on before the writes has no objection to them, since they may be a part of its mend.
    private string? UndoAndJudge()
    {
        if (simulator.FeedProblem is { } unbalanced)
        {
            simulator.Restore(before);
            return simulator.FeedProblem is null ? unbalanced : null;
        }

        return TryStepAndUndo() is { } problem && TryStepAndUndo() is null ? problem : null;
    }

    // Only the model knows that it cannot take, say, oxygen, or more gas than the pressure can drive through a bed.
    private string? TryStepAndUndo()
    {
        try
        {
            simulator.Train.Advance(simulator.Train.MaxStep);
            return null;
        }
        catch (ModelException exception)
        {
            return exception.Message;
        }
        finally
        {
            simulator.Restore(before);
        }
    }
}
