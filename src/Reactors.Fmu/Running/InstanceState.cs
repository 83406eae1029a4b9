using Reactors.Plant;
using Reactors.Plant.Simulation;
using Reactors.Plant.Storage;

namespace Reactors.Fmu.Running;

/// <summary>FMI's FMUstate. Any instance of the same FMU can take it.</summary>
/// <param name="Simulator">By position, which is quick, and holds for this process only.</param>
/// <param name="Experiment">By name.</param>
internal sealed record InstanceState(string Guid, double[] Simulator, Dictionary<string, double[]> Experiment)
{
    public const string ExperimentName = "experiment";

    public void Demand(string guid)
    {
        if (guid != Guid)
        {
            throw new BadInputException("The state is of another FMU.");
        }
    }
}

/// <summary>Turns states into bytes and back, in the envelope of snapshots.</summary>
/// <param name="newSimulator">Gives a spare one, which knows the names of the numbers.</param>
internal sealed class StateSerialiser(string guid, Func<Simulator> newSimulator)
{
    private const string GuidKey = "guid";

    private readonly Lazy<Simulator> spare = new(newSimulator);

    public string Guid => guid;

    public byte[] Pack(InstanceState state)
    {
        state.Demand(guid);
        spare.Value.Restore(state.Simulator);
        return new StoredState(new() { [GuidKey] = guid }, new(spare.Value.SaveParts().Concat(state.Experiment))).Pack();
    }

    public InstanceState Unpack(ReadOnlySpan<byte> bytes)
    {
        var stored = StoredState.Unpack(bytes) ?? throw new BadInputException("The bytes are no serialised state, or a damaged one.");
        var state = new InstanceState(
            stored.Fingerprint.GetValueOrDefault(GuidKey, ""),
            new double[spare.Value.StateLength],
            new(stored.Parts.Where(part => part.Key.StartsWith(InstanceState.ExperimentName, StringComparison.Ordinal))));
        state.Demand(guid);
        if (!spare.Value.TryRestore(stored.Parts))
        {
            throw new BadInputException("The state has other sizes than this FMU's, so another release may have written it.");
        }

        spare.Value.Save(state.Simulator);
        return state;
    }
}
