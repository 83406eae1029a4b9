using System.Runtime.CompilerServices;
using Reactors.Model.Simd;
using Reactors.Thermo;
using static Reactors.Thermo.VectorMath;

namespace Reactors.Model.Kinetics;

/// <summary>
/// What a rate law needs beside the gas in the pores. A pellet's shells differ by a few kelvin, so the rate constants are found once,
/// at one temperature, and each shell needs only a small factor on them.
/// </summary>
internal struct RateConditions
{
    /// <summary>f = activity × (P/P_ref)ⁿ.</summary>
    public Lanes Factor;

    /// <summary>1/RT, mol/J, at which the rest holds.</summary>
    public Lanes Coldness;

    /// <summary>ln K.</summary>
    public Lanes LogEquilibrium;

    /// <summary>ΔH, J/mol: the slope of the van 't Hoff line, along which ln K goes on from here.</summary>
    public Lanes Enthalpy;

    /// <summary>The largest warming that <see cref="Warmed"/> can follow.</summary>
    public Lanes Reach;

    /// <summary>mol/(kg s), of the reaction in its two directions.</summary>
    public Lanes Forward, Reverse;

    /// <summary>mol/(kg s), of a law with a surface.</summary>
    public Lanes Adsorption, Desorption, Exchange;

    [MethodImpl(Lane.Inline)]
    public static Lanes ColdnessAt(Lanes temperature) => new Lanes(1 / IdealGas.GasConstant) / temperature;

    /// <summary>A constant after a warming, for an energy in J/mol.</summary>
    [MethodImpl(Lane.Inline)]
    public static Lanes Warmed(Lanes constant, Lanes energy, Lanes warming) => constant * ExpNearZero(energy * warming);

    /// <summary>By how much 1/RT is less at another temperature.</summary>
    [MethodImpl(Lane.Inline)]
    public readonly Lanes WarmingTo(Lanes temperature) => Coldness - ColdnessAt(temperature);
}

/// <summary>θ_w and θ_h: the shares of the sites that hold steam and hydrogen.</summary>
internal struct Coverages(Lanes steam, Lanes hydrogen)
{
    public Lanes Steam = steam;
    public Lanes Hydrogen = hydrogen;
}

// Files hold shells number by number, so further state goes into an array with a name of its own.
internal struct Shell
{
    /// <summary>x_j and T.</summary>
    public Fields Pores;

    public Coverages Coverages;
}
