using System.Numerics;
using System.Runtime.CompilerServices;
using Reactors.Model.Simd;
using static Reactors.Thermo.VectorMath;

namespace Reactors.Model.Kinetics;

/// <summary>The surface mechanism of Bittanti et al.: steam and hydrogen adsorb, and CO and CO2 react from the gas.</summary>
public sealed record SurfaceLaw : RateLaw
{
    /// <summary>k_ads, of steam.</summary>
    public required Arrhenius Adsorption { get; init; }

    /// <summary>k_des, of steam.</summary>
    public required Arrhenius Desorption { get; init; }

    /// <summary>k_rd. The reverse constant follows from the equilibrium constant.</summary>
    public required Arrhenius Reaction { get; init; }

    /// <summary>k_H2, which acts in transients only.</summary>
    public required Arrhenius HydrogenExchange { get; init; }

    /// <summary>Γ, mol/kg of active sites.</summary>
    public required double Sites { get; init; }

    internal override double Capacity => Sites;

    [MethodImpl(Lane.Kernel)]
    private protected override void FindConstants(Lanes warmth, ref RateConditions conditions)
    {
        conditions.Adsorption = Adsorption.At(warmth);
        conditions.Desorption = Desorption.At(warmth);
        conditions.Exchange = HydrogenExchange.At(warmth);
        conditions.Forward = Reaction.At(warmth);
        conditions.Reverse = conditions.Forward * Exp(-conditions.LogEquilibrium) * (conditions.Adsorption / conditions.Desorption);
        double steepest = double.MaxNative(
            double.MaxNative(Math.Abs(Adsorption.ActivationEnergy), Math.Abs(Desorption.ActivationEnergy)),
            double.MaxNative(Math.Abs(HydrogenExchange.ActivationEnergy), Math.Abs(Reaction.ActivationEnergy)));
        conditions.Reach = new Lanes(NearZero) / Vector.MaxNative(new(steepest), Vector.Abs(ReverseEnergy(conditions)));
    }

    // Equations (10), (11), (13) and (15) of the paper. Each coverage's balance is linear in that coverage, so it is solved here.
    [MethodImpl(Lane.Kernel)]
    private protected override void FindRates(
        in RateConditions conditions, Span<Shell> shells, ReadOnlySpan<Shell> before, double storage, Span<Lanes> rates)
    {
        var (f, inertia, reverseEnergy) = (conditions.Factor, new Lanes(storage), ReverseEnergy(conditions));
        for (int m = 0; m < shells.Length; m++)
        {
            // Γ dθ_h/dt = f k_H2 (x_H2 - θ_h)
            var exchange = f * HydrogenExchange.Warmed(conditions.Exchange, rates[m]);
            ref var shell = ref shells[m];
            shell.Coverages.Hydrogen = (inertia * before[m].Coverages.Hydrogen + exchange * shell.Pores.H2) / (inertia + exchange);
        }

        for (int m = 0; m < shells.Length; m++)
        {
            ref readonly var gas = ref shells[m].Pores;
            var (warming, hydrogen) = (rates[m], shells[m].Coverages.Hydrogen);

            // Γ dθ_w/dt = r_w - r = filling (1 - θ_w) - emptying θ_w
            var shifting = Reaction.Warmed(conditions.Forward, warming) * gas.CO;
            var unshifting = RateConditions.Warmed(conditions.Reverse, reverseEnergy, warming) * (hydrogen * gas.CO2);
            var filling = f * Lane.Positive(Adsorption.Warmed(conditions.Adsorption, warming) * gas.H2O + unshifting);
            var emptying = f * (Desorption.Warmed(conditions.Desorption, warming) + Lane.Positive(shifting));
            var steam = (inertia * before[m].Coverages.Steam + filling) / (inertia + filling + emptying);

            shells[m].Coverages.Steam = steam;
            rates[m] = f * (shifting * steam - unshifting * (Lanes.One - steam));
        }
    }

    [MethodImpl(Lane.Inline)]
    private Lanes ReverseEnergy(in RateConditions conditions) =>
        new Lanes(Reaction.ActivationEnergy + Adsorption.ActivationEnergy - Desorption.ActivationEnergy) - conditions.Enthalpy;
}
