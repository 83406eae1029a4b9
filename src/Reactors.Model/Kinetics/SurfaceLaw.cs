using System.Runtime.CompilerServices;
using Reactors.Model.Simd;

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

    // Equations (10), (11), (13) and (15) of the paper. Each coverage's balance is linear in that coverage, so it is solved here.
    [MethodImpl(Lane.Kernel)]
    internal override Lanes React(in RateConditions conditions, in Fields gas, in Coverages before, double storage, out Coverages after)
    {
        var warmth = Warmth(gas.T);
        var adsorption = Adsorption.At(warmth);
        var desorption = Desorption.At(warmth);
        var forward = Reaction.At(warmth);
        var reverse = forward * conditions.InverseEquilibrium(warmth) * (adsorption / desorption);
        var (f, inertia) = (conditions.Factor, new Lanes(storage));

        // Γ dθ_h/dt = f k_H2 (x_H2 - θ_h)
        var exchange = f * HydrogenExchange.At(warmth);
        var hydrogen = (inertia * before.Hydrogen + exchange * gas.H2) / (inertia + exchange);

        // Γ dθ_w/dt = r_w - r = filling (1 - θ_w) - emptying θ_w
        var shifting = forward * gas.CO;
        var unshifting = reverse * hydrogen * gas.CO2;
        var filling = f * Lane.Positive(adsorption * gas.H2O + unshifting);
        var emptying = f * (desorption + Lane.Positive(shifting));
        var steam = (inertia * before.Steam + filling) / (inertia + filling + emptying);

        after = new(steam, hydrogen);
        return f * (shifting * steam - unshifting * (Lanes.One - steam));
    }
}
