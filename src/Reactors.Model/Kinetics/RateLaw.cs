using System.Numerics;
using System.Runtime.CompilerServices;
using Reactors.Model.Simd;
using Reactors.Thermo;
using static Reactors.Thermo.VectorMath;

namespace Reactors.Model.Kinetics;

/// <summary>A rate constant, k(T) = k(T_ref) exp(-E/R (1/T - 1/T_ref)).</summary>
/// <param name="Value">mol/(kg s), at the law's reference temperature and pressure.</param>
/// <param name="ActivationEnergy">J/mol.</param>
public readonly record struct Arrhenius(double Value, double ActivationEnergy)
{
    /// <param name="warmth">(1/T_ref - 1/T) / R, in mol/J.</param>
    [MethodImpl(Lane.Inline)]
    internal Lanes At(Lanes warmth) => Value * Exp(ActivationEnergy * warmth);
}

/// <summary>How fast a catalyst shifts, for each kg of it. Every rate is multiplied by activity × (P/P_ref)ⁿ.</summary>
public abstract record RateLaw
{
    private protected RateLaw()
    {
    }

    /// <summary>T_ref, K.</summary>
    public required double ReferenceTemperature { get; init; }

    /// <summary>P_ref, Pa.</summary>
    public required double ReferencePressure { get; init; }

    /// <summary>n.</summary>
    public double PressureExponent { get; init; }

    /// <summary>Γ, mol/kg: how much can be adsorbed.</summary>
    internal abstract double Capacity { get; }

    /// <summary>mol/(kg s) of fresh catalyst that has settled in a gas, with no resistance to diffusion.</summary>
    /// <param name="gas">Mole fractions.</param>
    /// <param name="temperature">K.</param>
    /// <param name="pressure">Pa.</param>
    public double SteadyRate(in Composition gas, double temperature, double pressure)
    {
        var state = new FieldPoint(gas, temperature).Spread();
        var conditions = ConditionsAt(state.T, new(pressure), Lanes.One);
        return React(conditions, state, default, 0, out _)[0];
    }

    /// <summary>What is shared by the shells of a pellet near a temperature in K, at a pressure in Pa.</summary>
    [MethodImpl(Lane.Kernel)]
    internal RateConditions ConditionsAt(Lanes temperature, Lanes pressure, Lanes activity)
    {
        var enthalpy = ShiftReaction.Enthalpy(temperature);
        return new()
        {
            Factor = activity * Exp(PressureExponent * Vector.Log(pressure / ReferencePressure)),
            LogEquilibrium = ShiftReaction.LogEquilibriumConstant(temperature, Vector.Log(temperature)) - enthalpy * Warmth(temperature),
            Enthalpy = enthalpy,
        };
    }

    /// <summary>The rate r in mol/(kg s), with the coverages at the end of an implicit step.</summary>
    /// <param name="gas">Mole fractions in the pores, and the temperature.</param>
    /// <param name="before">The coverages from which the step starts.</param>
    /// <param name="storage">Γ over the step's length, mol/(kg s); zero at the steady state.</param>
    internal abstract Lanes React(in RateConditions conditions, in Fields gas, in Coverages before, double storage, out Coverages after);

    /// <summary>(1/T_ref - 1/T) / R, which an energy in J/mol turns into the exponent of Arrhenius or van 't Hoff.</summary>
    internal double Warmth(double temperature) => (1 / ReferenceTemperature - 1 / temperature) / IdealGas.GasConstant;

    /// <inheritdoc cref="Warmth(double)"/>
    [MethodImpl(Lane.Inline)]
    internal Lanes Warmth(Lanes temperature) =>
        new Lanes(1 / (IdealGas.GasConstant * ReferenceTemperature)) - new Lanes(1 / IdealGas.GasConstant) / temperature;
}
