using Reactors.Model.Beds;
using Reactors.Plant.Json;
using Reactors.Plant.Measures;
using static System.FormattableString;

namespace Reactors.Plant.PlantFile;

/// <summary>What a vessel is loaded with, and how much of it, as a vendor's sheet gives that.</summary>
internal static class ChargeSection
{
    public const double MinLength = 1e-3;
    public const double MaxLength = 100;

    private const double UsualVoidFraction = 0.4;
    private const double LeastVoidFraction = 0.1;
    private const double GreatestVoidFraction = 0.95;

    // A sheet rounds its densities, so a void fraction from them is no surer than this.
    private const double VoidFractionSlack = 0.02;

    public static readonly string[] Keys = ["length", "volume", "mass", "voidFraction", "catalyst"];

    /// <summary>A bed of this diameter in m, filled with the charge.</summary>
    public static BedSpec Read(Section charge, string name, double diameter)
    {
        var catalyst = CatalystSection.Open(charge.Required("catalyst", "{ \"preset\": \"fe-cr\", \"radius\": \"3 mm\" }"));
        var (voids, density) = Packing(charge, catalyst);
        var material = CatalystSection.Material(catalyst, density);
        double length = Length(charge, diameter, material.Density * (1 - voids));
        return CatalystSection.Bed(catalyst, material, name, diameter, length) with { VoidFraction = voids };
    }

    // Bulk density = (1 - ε) ρ_p, so any two give the third. The pellet's density is null where the preset's stands.
    private static (double VoidFraction, double? Density) Packing(Section charge, Section pellets)
    {
        double? voids = charge["voidFraction"]?.Value(Dimension.Fraction, LeastVoidFraction, GreatestVoidFraction);
        double? density = pellets["density"]?.Value(Dimension.Density, 100, 2e4);
        if (pellets["bulkDensity"] is not { } given)
        {
            return (voids ?? UsualVoidFraction, density);
        }

        double bulk = given.Value(Dimension.Density, 50, 1e4);
        if (density is null)
        {
            return (voids ?? UsualVoidFraction, bulk / (1 - (voids ?? UsualVoidFraction)));
        }

        double implied = 1 - bulk / density.Value;
        string consequence = Invariant($"with the pellets' \"density\" it gives a void fraction of {implied:0.00}");
        if (implied is < LeastVoidFraction or > GreatestVoidFraction)
        {
            throw given.Wrong($"{consequence}, which no bed has; leave one of the two out");
        }

        return Math.Abs(implied - (voids ?? implied)) <= VoidFractionSlack
            ? (implied, density)
            : throw given.Wrong($"{consequence}, which is not the \"voidFraction\"; leave one of the three out");
    }

    private static double Length(Section charge, double diameter, double bulkDensity)
    {
        double area = Math.PI / 4 * diameter * diameter;
        if (charge["mass"] is { } mass)
        {
            charge.Refuse("stands beside \"mass\"; give one of length, volume and mass", "length", "volume");
            return Depth(mass, Dimension.Mass, bulkDensity * area);
        }

        if (charge["volume"] is { } volume)
        {
            charge.Refuse("stands beside \"volume\"; give one of length, volume and mass", "length");
            return Depth(volume, Dimension.Volume, area);
        }

        return Depth(charge.Required("length", "\"4.5 m\", or its \"volume\" or \"mass\""), Dimension.Length, 1);
    }

    private static double Depth(Field amount, Dimension dimension, double perMetre) =>
        amount.Value(dimension, MinLength * perMetre, MaxLength * perMetre) / perMetre;
}
