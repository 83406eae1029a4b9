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

    /// <inheritdoc cref="RateConditions.Warmed"/>
    [MethodImpl(Lane.Inline)]
    internal Lanes Warmed(Lanes constant, Lanes warming) => RateConditions.Warmed(constant, new(ActivationEnergy), warming);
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
        Span<Shell> shell = [new() { Pores = new FieldPoint(gas, temperature).Spread() }];
        Span<Lanes> rate = [default];
        FindConditions(new(temperature), new(pressure), Lanes.One, Lanes.Zero, out var conditions);
        React(conditions, shell, shell, 0, rate);
        return rate[0][0];
    }

    /// <summary>What is shared by the shells of a pellet near a temperature in K, at a pressure in Pa.</summary>
    /// <param name="logShift">What is added to the ideal gas's ln K.</param>
    [MethodImpl(Lane.Kernel)]
    internal void FindConditions(Lanes temperature, Lanes pressure, Lanes activity, Lanes logShift, out RateConditions conditions)
    {
        Unsafe.SkipInit(out conditions);
        conditions.Factor = activity * Exp(PressureExponent * Log(1 / ReferencePressure * pressure));
        conditions.Coldness = RateConditions.ColdnessAt(temperature);
        conditions.LogEquilibrium = ShiftReaction.LogEquilibriumConstant(temperature, Log(temperature)) + logShift;
        conditions.Enthalpy = ShiftReaction.Enthalpy(temperature);
        FindConstants(Warmth(temperature), ref conditions);
    }

    /// <summary>Finds each shell's rate r in mol/(kg s), and its coverages at the end of an implicit step.</summary>
    /// <param name="before">The coverages from which the step starts.</param>
    /// <param name="storage">Γ over the step's length, mol/(kg s); zero at the steady state.</param>
    [MethodImpl(Lane.Kernel)]
    internal void React(in RateConditions conditions, Span<Shell> shells, ReadOnlySpan<Shell> before, double storage, Span<Lanes> rates)
    {
        Lanes farthest = default;
        for (int m = 0; m < shells.Length; m++)
        {
            var warming = rates[m] = conditions.WarmingTo(shells[m].Pores.T);
            farthest = Vector.MaxNative(farthest, Vector.Abs(warming));
        }

        if (Vector.GreaterThanAny(farthest, conditions.Reach))
        {
            ReactOneByOne(conditions, shells, before, storage, rates);
        }
        else
        {
            FindRates(conditions, shells, before, storage, rates);
        }
    }

    /// <summary>(1/T_ref - 1/T) / R, which an energy in J/mol turns into the exponent of Arrhenius or van 't Hoff.</summary>
    internal double Warmth(double temperature) => (1 / ReferenceTemperature - 1 / temperature) / IdealGas.GasConstant;

    /// <inheritdoc cref="Warmth(double)"/>
    [MethodImpl(Lane.Inline)]
    internal Lanes Warmth(Lanes temperature) =>
        new Lanes(1 / (IdealGas.GasConstant * ReferenceTemperature)) - new Lanes(1 / IdealGas.GasConstant) / temperature;

    /// <summary>Sets the constants that the law uses, at a warmth, and their reach.</summary>
    private protected abstract void FindConstants(Lanes warmth, ref RateConditions conditions);

    /// <inheritdoc cref="React"/>
    /// <remarks>Each rate takes the place of its shell's warming.</remarks>
    private protected abstract void FindRates(
        in RateConditions conditions, Span<Shell> shells, ReadOnlySpan<Shell> before, double storage, Span<Lanes> rates);

    // For shells so far apart in temperature that each needs constants of its own.
    [MethodImpl(Lane.Kernel)]
    private void ReactOneByOne(in RateConditions shared, Span<Shell> shells, ReadOnlySpan<Shell> before, double storage, Span<Lanes> rates)
    {
        var own = shared;
        for (int m = 0; m < shells.Length; m++)
        {
            own.LogEquilibrium = shared.LogEquilibrium + shared.Enthalpy * rates[m];
            FindConstants(Warmth(shells[m].Pores.T), ref own);
            rates[m] = Lanes.Zero;
            FindRates(own, shells.Slice(m, 1), before[m..], storage, rates[m..]);
        }
    }
}
