using Reactors.Model;
using Reactors.Plant;
using Reactors.Plant.Measures;
using Reactors.Plant.Simulation;
using Reactors.Service.Tags;

namespace Reactors.Service.Twin;

/// <param name="Variable">Null for an output tag, which only keeps what it is given.</param>
/// <param name="Node">Where it came by OPC UA: the node, in whose unit the value is.</param>
internal readonly record struct TwinWrite(string? Variable, double Value, TwinNode? Node = null);

/// <summary>Carries out one request's writes in their order, so that a request can set inputs and then advance.</summary>
internal sealed class TwinWriter
{
    private readonly Simulator simulator;
    private readonly HandleWriter handles;
    private readonly Action? saveSnapshot;
    private readonly double[] before;

    public TwinWriter(Simulator simulator, TwinClock clock, Action? saveSnapshot)
    {
        (this.simulator, this.saveSnapshot) = (simulator, saveSnapshot);
        handles = new(simulator);
        before = new double[simulator.StateLength];
        Controls =
        [
            new(SimulationVariables.Speed, () => clock.Speed, value => clock.Speed = value),
            new(SimulationVariables.Advance, () => 0),
            .. saveSnapshot is null ? [] : new Signal[] { new(SimulationVariables.Snapshot, () => 0) },
        ];
    }

    /// <summary>The variables under <c>Simulation</c> that can be written.</summary>
    public IReadOnlyList<Signal> Controls { get; }

    public Handle[] Handles() =>
    [
        .. simulator.Variables.Index().Where(each => each.Item.IsInput).Select(each => new Handle(
            each.Item,
            each.Index < simulator.ProcessCount ? HandleKind.Process : HandleKind.Fault,
            simulator.DemandOf(each.Index),
            simulator.HolderOf(each.Index))),
        .. Controls.Select(control => new Handle(control.Variable, HandleKind.Simulation, control.Get())),
    ];

    public WriteOutcome[] Write(IReadOnlyList<TwinWrite> writes, CancellationToken cancellation)
    {
        var outcomes = new WriteOutcome[writes.Count];
        List<(int Place, HandleWrite Write)> waiting = [];
        foreach (var (place, (name, value, node)) in writes.Index())
        {
            if (node?.Tag is { Range: var (low, high) } tag && (value < low || value > high))
            {
                outcomes[place] = new(
                    WriteVerdict.OutOfRange, $"The range of {tag.Name} is {new Measure(low, tag.Unit)} to {new Measure(high, tag.Unit)}.");
            }
            else if (name is null)
            {
                outcomes[place] = Keep(node!, value);
            }
            else if (simulator.Variables.IndexOf(name) is >= 0 and var index && simulator.Variables[index].IsInput)
            {
                waiting.Add((place, new(index, value, node?.Tag?.Unit)));
            }
            else
            {
                Flush();
                outcomes[place] = Control(name, value, cancellation);
            }
        }

        Flush();
        return outcomes;

        void Flush()
        {
            var written = waiting.Count == 0 ? [] : handles.Write([.. waiting.Select(entry => entry.Write)]);
            foreach (var (entry, outcome) in waiting.Zip(written))
            {
                outcomes[entry.Place] = outcome;
            }

            waiting.Clear();
        }
    }

    private static WriteOutcome Keep(TwinNode node, double value)
    {
        if (!double.IsFinite(value))
        {
            return new(WriteVerdict.OutOfRange, $"{node.Row.Name} takes finite numbers only.");
        }

        node.Kept = value;
        return WriteOutcome.Done;
    }

    private WriteOutcome Control(string name, double value, CancellationToken cancellation)
    {
        if (Controls.FirstOrDefault(each => each.Variable.Name == name) is not { Variable: var variable } control)
        {
            return new(WriteVerdict.InvalidState, $"{Wording.Quote(name)} is not a variable that can be written.");
        }

        if (!variable.Accepts(value))
        {
            return HandleWriter.OutOfRange(variable, value);
        }

        control.Set?.Invoke(value);
        return value == 0 ? WriteOutcome.Done
            : variable == SimulationVariables.Advance ? Advance(Grid.FromSeconds(value), cancellation)
            : variable == SimulationVariables.Snapshot ? Save()
            : WriteOutcome.Done;
    }

    // All of it, or none.
    private WriteOutcome Advance(TimeSpan span, CancellationToken cancellation)
    {
        if (span == TimeSpan.Zero)
        {
            return new(WriteVerdict.OutOfRange, "The twin's clock counts in steps of 1e-7 s.");
        }

        simulator.Save(before);
        try
        {
            simulator.Advance(span, cancellation);
            return WriteOutcome.Done;
        }
        catch (Exception exception) when (exception is ModelException or OperationCanceledException)
        {
            double reached = simulator.Time.TotalSeconds;
            simulator.Restore(before);
            string reason = exception is ModelException ? exception.Message : "The client has gone.";
            return new(
                WriteVerdict.InvalidState, FormattableString.Invariant($"The advance stopped at {reached} s, and was undone. {reason}"));
        }
    }

    private WriteOutcome Save()
    {
        try
        {
            saveSnapshot!();
            return WriteOutcome.Done;
        }
        catch (Exception exception) when (exception is BadInputException or IOException or UnauthorizedAccessException)
        {
            return new(WriteVerdict.InvalidState, exception.Message);
        }
    }
}
