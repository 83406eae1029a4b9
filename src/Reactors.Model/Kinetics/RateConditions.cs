using System.Runtime.CompilerServices;
using Reactors.Model.Simd;
using static Reactors.Thermo.VectorMath;

namespace Reactors.Model.Kinetics;

/// <summary>What a rate law needs beside the gas in the pores. It holds for the few kelvin by which a pellet's shells differ.</summary>
internal struct RateConditions
{
    /// <summary>f = activity × (P/P_ref)ⁿ.</summary>
    public Lanes Factor;

    /// <summary>ln K at the law's reference temperature, on the van 't Hoff line that touches the true curve at the pellet's.</summary>
    public Lanes LogEquilibrium;

    /// <summary>ΔH, J/mol: the slope of that line.</summary>
    public Lanes Enthalpy;

    /// <summary>1/K.</summary>
    [MethodImpl(Lane.Inline)]
    public readonly Lanes InverseEquilibrium(Lanes warmth) => Exp(-MultiplyAdd(Enthalpy, warmth, LogEquilibrium));
}

/// <summary>θ_w and θ_h: the shares of the sites that hold steam and hydrogen.</summary>
internal record struct Coverages(Lanes Steam, Lanes Hydrogen);
