namespace Reactors.Model.Kinetics;

/// <summary>r = k x_CO^a x_H2O^b x_CO2^c x_H2^d (1 - β) in mole fractions, where β = x_CO2 x_H2 / (K x_CO x_H2O).</summary>
public sealed record PowerLaw : RateLaw
{
    public required Arrhenius Reaction { get; init; }

    public double OrderCO { get; init; } = 1;

    public double OrderH2O { get; init; } = 1;

    public double OrderCO2 { get; init; }

    public double OrderH2 { get; init; }
}
