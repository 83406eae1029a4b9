using Reactors.Model.Beds;

namespace Reactors.Estimation.Life;

/// <summary>The numbers that say how a bed differs from its description at one time.</summary>
internal enum Trait
{
    /// <summary>ln of the factor on the activity of unpoisoned catalyst, at half the bed's depth.</summary>
    Level,

    /// <summary>By how much that logarithm is greater at the outlet than at the inlet.</summary>
    Tilt,

    /// <summary>The share of the bed that the poison taken up so far would fill.</summary>
    Front,

    /// <summary>ln of the poison front's width, as a share of the bed.</summary>
    LogWidth,

    /// <summary>J/mol, added to the rate law's.</summary>
    ActivationEnergy,

    /// <summary>ln of the factor on diffusion in the pellets, which decides how much of a loss in activity shows.</summary>
    LogDiffusivity,

    /// <summary>Added to ln K.</summary>
    LogEquilibrium,

    /// <summary>ln of the factor on the pressure drop.</summary>
    LogResistance,
}

/// <summary>A bed's traits, and the activity along it that they mean.</summary>
/// <remarks>
/// A poison that the catalyst holds for good leaves Bohart and Adams' front. With depth z, front f and width w as shares of the bed,
/// the activity that remains is e^(z/w) / (e^(z/w) + e^(f/w) - 1).
/// </remarks>
internal readonly struct BedCondition(double[] traits)
{
    public const int Count = (int)Trait.LogResistance + 1;

    private const int Slices = 40;
    private const double Sharpest = 0.01, Broadest = 0.3, FarBeyondTheBed = 3;

    /// <summary>The share of the bed that is spent.</summary>
    public double PoisonedShare => Math.Clamp(1 - Unpoisoned(0, 1), 0, 1);

    /// <summary>The mean over the bed of the factor on its activity.</summary>
    public double MeanActivity
    {
        get
        {
            double sum = 0;
            for (double slice = 0; slice < Slices; slice++)
            {
                sum += Activity(slice / Slices, (slice + 1) / Slices);
            }

            return sum / Slices;
        }
    }

    public double this[Trait trait] => traits[(int)trait];

    /// <param name="spans">Where each strip begins and ends, as shares of the bed's catalyst.</param>
    public void ApplyTo(BedCorrections corrections, IReadOnlyList<(double From, double To)> spans)
    {
        foreach (var (strip, (from, to)) in spans.Index())
        {
            corrections.Activity[strip] = to > from ? Activity(from, to) : 1;
        }

        corrections.ActivationEnergy = this[Trait.ActivationEnergy];
        corrections.Diffusivity = Math.Exp(this[Trait.LogDiffusivity]);
        corrections.LogEquilibrium = this[Trait.LogEquilibrium];
        corrections.Resistance = Math.Exp(this[Trait.LogResistance]);
    }

    private double Activity(double from, double to) =>
        Math.Exp(this[Trait.Level] + this[Trait.Tilt] * (from + to - 1) / 2) * Unpoisoned(from, to);

    // The mean of the front's formula between two depths.
    private double Unpoisoned(double from, double to)
    {
        double width = Math.Clamp(Math.Exp(this[Trait.LogWidth]), Sharpest, Broadest);
        double uptake = Math.Exp(Math.Clamp(this[Trait.Front], -2 * width, FarBeyondTheBed) / width) - 1;
        return width * Math.Log((Math.Exp(to / width) + uptake) / (Math.Exp(from / width) + uptake)) / (to - from);
    }
}
