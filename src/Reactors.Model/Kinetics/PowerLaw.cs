using System.Numerics;
using System.Runtime.CompilerServices;
using Reactors.Model.Simd;
using static Reactors.Thermo.VectorMath;

namespace Reactors.Model.Kinetics;

/// <summary>r = k x_CO^a x_H2O^b x_CO2^c x_H2^d (1 - β) in mole fractions, where β = x_CO2 x_H2 / (K x_CO x_H2O).</summary>
public sealed record PowerLaw : RateLaw
{
    // Below about this fraction a species' order fades out, so that the rate stays finite and smooth without it.
    private const double Floor = 1e-4;

    public required Arrhenius Reaction { get; init; }

    public double OrderCO { get; init; } = 1;

    public double OrderH2O { get; init; } = 1;

    public double OrderCO2 { get; init; }

    public double OrderH2 { get; init; }

    internal override double Capacity => 0;

    [MethodImpl(Lane.Kernel)]
    private protected override void FindConstants(Lanes warmth, ref RateConditions conditions)
    {
        conditions.Forward = Reaction.At(warmth);
        conditions.Reverse = conditions.Forward * Exp(-conditions.LogEquilibrium);
        conditions.Reach = new Lanes(NearZero) / (new Lanes(Math.Abs(Reaction.ActivationEnergy)) + Vector.Abs(conditions.Enthalpy));
    }

    [MethodImpl(Lane.Kernel)]
    private protected override void FindRates(
        in RateConditions conditions, Span<Shell> shells, ReadOnlySpan<Shell> before, double storage, Span<Lanes> rates)
    {
        var reverseEnergy = new Lanes(Reaction.ActivationEnergy) - conditions.Enthalpy;
        for (int m = 0; m < shells.Length; m++)
        {
            ref readonly var gas = ref shells[m].Pores;
            var forward = Reaction.Warmed(conditions.Forward, rates[m]);
            var reverse = RateConditions.Warmed(conditions.Reverse, reverseEnergy, rates[m]);
            var massAction = conditions.Factor * (forward * Product(gas.CO, gas.H2O) - reverse * Product(gas.CO2, gas.H2));
            var orders =
                LogPower(gas.CO, OrderCO - 1) + LogPower(gas.H2O, OrderH2O - 1) + LogPower(gas.CO2, OrderCO2) + LogPower(gas.H2, OrderH2);
            rates[m] = orders == Lanes.Zero ? massAction : massAction * Exp(orders);
        }
    }

    // Two fractions that a purge has left a trace below zero must not go on consuming each other.
    [MethodImpl(Lane.Inline)]
    private static Lanes Product(Lanes a, Lanes b) => a * b - 2 * Lane.Positive(-a) * Lane.Positive(-b);

    [MethodImpl(Lane.Inline)]
    private static Lanes LogPower(Lanes fraction, double order) =>
        order == 0 ? Lanes.Zero : order / 2 * Log(fraction * fraction + new Lanes(Floor * Floor));
}
