using Reactors.Fmu.Packing;
using Reactors.Model;
using Reactors.Plant;
using Reactors.Plant.Simulation;
using static System.FormattableString;

namespace Reactors.Fmu.Running;

/// <summary>
/// Keeps what an importer sets until the next step. Most importers set every input before every step, so only a change counts as
/// a write: otherwise a constant input would undo what a scenario, a controller or a spreading fault does.
/// </summary>
/// <param name="starts">The start values of the description, by value reference.</param>
internal sealed class InputLatch(PortTable ports, double[] starts) : IStateful
{
    private readonly double[] last = [.. starts];

    // NaN where nothing has been set.
    private readonly double[] waiting = Array.ConvertAll(starts, _ => double.NaN);
    private readonly int[] inputs = [.. ports.All.Where(port => port.Variable.IsInput).Select(port => port.Index)];
    private readonly List<int> free = [], held = [];

    /// <summary>Takes all of the values, or none.</summary>
    /// <exception cref="BadInputException">One is no input, or outside its range.</exception>
    public void Set(ReadOnlySpan<uint> references, ReadOnlySpan<double> values)
    {
        for (int i = 0; i < references.Length; i++)
        {
            Check(ports[references[i]].Variable, values[i]);
        }

        for (int i = 0; i < references.Length; i++)
        {
            waiting[references[i]] = values[i];
        }
    }

    public double Get(int index, Simulator simulator) => double.IsNaN(waiting[index]) ? simulator.DemandOf(index) : waiting[index];

    /// <summary>Before the start a driven input can be set too: it is where its controller begins.</summary>
    public void WriteBeforeStart(Simulator simulator)
    {
        foreach (int index in inputs.Where(index => !double.IsNaN(waiting[index]) && waiting[index] != last[index]))
        {
            simulator.Set(index, waiting[index]);
        }
    }

    /// <summary>What <see cref="WriteBeforeStart"/> wrote is final.</summary>
    public void Accept()
    {
        foreach (int index in inputs.Where(index => !double.IsNaN(waiting[index])))
        {
            last[index] = Take(index);
        }
    }

    /// <summary>Writes what has changed. It allocates nothing.</summary>
    /// <exception cref="BadInputException">A controller drives one of them. The others have been written.</exception>
    public void Write(Simulator simulator)
    {
        free.Clear();
        held.Clear();
        foreach (int index in inputs)
        {
            if (!double.IsNaN(waiting[index]))
            {
                (simulator.HolderOf(index) is null ? free : held).Add(index);
            }
        }

        foreach (int index in free)
        {
            if (Take(index) is var value && value != last[index])
            {
                simulator.Set(index, last[index] = value);
            }
        }

        // These come last, since the writes above may have put their controllers in manual. Their values then count, changed or not.
        string? refusal = null;
        foreach (int index in held)
        {
            double value = Take(index);
            if (simulator.HolderOf(index) is not { } holder)
            {
                simulator.Set(index, last[index] = value);
            }
            else if (value != last[index] && value != simulator.DemandOf(index))
            {
                refusal ??= $"{simulator.Variables[index].Name} cannot be set now: {holder}.";
            }
        }

        if (refusal is not null)
        {
            throw new BadInputException(refusal);
        }
    }

    public void Persist(ref StateArchive archive)
    {
        archive.Keep("last", last);
        archive.Keep("waiting", waiting);
    }

    private static void Check(Variable variable, double value)
    {
        if (!variable.IsInput)
        {
            throw new BadInputException($"{variable.Name} is a result, and cannot be set.");
        }

        if (!variable.Accepts(value))
        {
            throw new BadInputException(Invariant(
                $"{variable.Name} cannot be {value}; in SI it must be {(variable.IsDiscrete ? "a whole number " : "")}")
                + Invariant($"from {variable.Minimum:G6} to {variable.Maximum:G6}."));
        }
    }

    private double Take(int index)
    {
        double value = waiting[index];
        waiting[index] = double.NaN;
        return value;
    }
}
