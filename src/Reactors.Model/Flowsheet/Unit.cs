using Reactors.Thermo;

namespace Reactors.Model;

/// <summary>The description of one unit of a train.</summary>
public abstract record UnitSpec
{
    private protected UnitSpec()
    {
    }

    /// <summary>The first part of each of its variables' names.</summary>
    public required string Name { get; init; }
}

/// <summary>One unit of a running train. A step allocates nothing.</summary>
internal abstract class Unit(string name) : IStateful
{
    public string Name => name;

    /// <summary>Its handles and results, other than the outlet stream, which the train adds.</summary>
    public abstract IEnumerable<Signal> Signals();

    /// <summary>Finds the steady state, whatever the present one is.</summary>
    public abstract void Settle(in GasStream inlet);

    /// <summary>Advances by <paramref name="seconds"/> with a constant inlet.</summary>
    /// <returns>The mean of what left in that time, so that the next unit receives every mole and joule.</returns>
    public abstract GasStream Advance(in GasStream inlet, double seconds);

    /// <summary>What leaves at this instant, given what enters at this instant. Leaves the state as it is.</summary>
    public abstract GasStream Outlet(in GasStream inlet);

    /// <summary>
    /// What would leave over a step with this inlet, without taking it. The flow is negative if the unit would draw gas back.
    /// </summary>
    public virtual GasStream Foresee(in GasStream inlet, double seconds) => Outlet(inlet);

    /// <summary>Passes each part of its state, handles included, to the archive.</summary>
    public abstract void Persist(ref StateArchive archive);

    /// <summary>Adds, as sentences, the reasons why its results are out of specification now.</summary>
    public virtual void Warn(ICollection<string> warnings)
    {
    }

    /// <summary>Moles of each species that it holds. Gas in pipes and exchangers is neglected.</summary>
    public virtual Composition Holdup => default;
}

/// <summary>A variable with the way to its value.</summary>
/// <param name="Set">Null for a result.</param>
/// <param name="MolarMass">kg/mol of what flows, for a flow that may be given by mass.</param>
internal sealed record Signal(Variable Variable, Func<double> Get, Action<double>? Set = null, Func<double>? MolarMass = null);
