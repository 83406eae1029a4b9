using Reactors.Plant.Measures;
using Reactors.Plant.Simulation;
using Reactors.Service.Tags;

namespace Reactors.Service.Twin;

/// <param name="Variable">Null for an output tag, which only keeps what it is given.</param>
/// <param name="Node">Where it came by OPC UA: the node, in whose unit the value is.</param>
internal readonly record struct TwinWrite(string? Variable, double Value, TwinNode? Node = null)
{
    public bool IsAdvance => Variable == SimulationVariables.Advance.Name && Value > 0 && SimulationVariables.Advance.Accepts(Value);
}

/// <summary>
/// Carries out one request's writes in their order, so that a request can set inputs and then advance. If any of them is refused,
/// none of its advances happens.
/// </summary>
internal sealed class TwinWriter(Simulator simulator, TimeControls controls)
{
    private static readonly WriteOutcome HeldBack =
        new(WriteVerdict.InvalidState, "The twin did not advance, because another write of the same request was refused.");

    private readonly HandleWriter handles = new(simulator);

    /// <summary>Raised when an advance has ended and its request has more to do.</summary>
    public event Action? Passed;

    /// <summary>Raised when all that a request has done so far is taken back.</summary>
    public event Action? Undone;

    public Handle[] Handles() =>
    [
        .. simulator.Variables.Index().Where(each => each.Item.IsInput).Select(each => new Handle(
            each.Item,
            each.Index < simulator.ProcessCount ? HandleKind.Process : HandleKind.Fault,
            simulator.DemandOf(each.Index),
            simulator.HolderOf(each.Index))),
        .. controls.Signals.Select(control => new Handle(control.Variable, HandleKind.Simulation, control.Get())),
    ];

    /// <param name="hasRefusal">Whether the request had more writes, which the server has refused.</param>
    public WriteOutcome[] Write(TwinWrite[] writes, bool hasRefusal, CancellationToken cancellation)
    {
        int lastAdvance = Array.FindLastIndex(writes, write => write.IsAdvance);
        if (hasRefusal || lastAdvance < 0)
        {
            return WithoutAdvancing(writes);
        }

        controls.Mark();
        var outcomes = new WriteOutcome[writes.Length];
        foreach (var group in Groups(writes))
        {
            // An advance shows whether the model can take the inputs before it, and so spares them their trial step.
            Carry(writes.AsSpan(group), outcomes.AsSpan(group), needsTrial: group.Start.Value > lastAdvance, cancellation);
            if (Array.FindIndex(outcomes, outcome => !outcome.IsDone) is >= 0 and var refused)
            {
                controls.Undo();
                Undone?.Invoke();
                var again = WithoutAdvancing(writes);
                again[refused] = again[refused].IsDone || writes[refused].IsAdvance ? outcomes[refused] : again[refused];
                return again;
            }

            if (writes[group.Start].IsAdvance && group.End.Value < writes.Length)
            {
                Passed?.Invoke();
            }
        }

        return outcomes;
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

    private static WriteOutcome? BeyondSpan(TwinWrite write) =>
        write.Node?.Tag is { Range: var (low, high) } tag && (write.Value < low || write.Value > high)
            ? new(WriteVerdict.OutOfRange, $"The range of {tag.Name} is {new Measure(low, tag.Unit)} to {new Measure(high, tag.Unit)}.")
            : null;

    private WriteOutcome[] WithoutAdvancing(TwinWrite[] writes)
    {
        var outcomes = new WriteOutcome[writes.Length];
        foreach (var group in Groups(writes))
        {
            if (writes[group.Start].IsAdvance)
            {
                outcomes[group.Start] = HeldBack;
            }
            else
            {
                Carry(writes.AsSpan(group), outcomes.AsSpan(group), needsTrial: true, CancellationToken.None);
            }
        }

        return outcomes;
    }

    // Each write under Simulation stands alone, and those between two of them are judged together.
    private IEnumerable<Range> Groups(TwinWrite[] writes)
    {
        for (int start = 0, end = 1; end <= writes.Length; end++)
        {
            if (end == writes.Length || IsControl(writes[start]) || IsControl(writes[end]))
            {
                yield return start..end;
                start = end;
            }
        }
    }

    private bool IsControl(TwinWrite write) =>
        write.Variable is { } name && !(simulator.Variables.IndexOf(name) is >= 0 and var index && simulator.Variables[index].IsInput);

    private void Carry(ReadOnlySpan<TwinWrite> group, Span<WriteOutcome> outcomes, bool needsTrial, CancellationToken cancellation)
    {
        List<int> places = [];
        List<HandleWrite> inputs = [];
        for (int i = 0; i < group.Length; i++)
        {
            var (name, value, node) = group[i];
            if (BeyondSpan(group[i]) is { } refusal)
            {
                outcomes[i] = refusal;
            }
            else if (name is null)
            {
                outcomes[i] = Keep(node!, value);
            }
            else if (IsControl(group[i]))
            {
                outcomes[i] = controls.Write(name, value, cancellation);
            }
            else
            {
                places.Add(i);
                inputs.Add(new(simulator.Variables.IndexOf(name), value, node?.Tag?.Unit));
            }
        }

        foreach (var (place, outcome) in places.Zip(inputs is [] ? [] : handles.Write(inputs, needsTrial)))
        {
            outcomes[place] = outcome;
        }
    }
}
