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
}
