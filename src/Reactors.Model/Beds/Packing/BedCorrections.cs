namespace Reactors.Model.Beds;

/// <summary>How a real bed differs from its description, as far as an estimator can tell. They act from the next step on.</summary>
internal sealed class BedCorrections(int strips) : IStateful
{
    /// <summary>A factor on the rates of each strip.</summary>
    public double[] Activity { get; } = [.. Enumerable.Repeat(1.0, strips)];

    /// <summary>J/mol, added to every activation energy.</summary>
    public double ActivationEnergy { get; set; }

    /// <summary>A factor on the catalyst's heat capacity.</summary>
    public double HeatCapacity { get; set; } = 1;

    /// <summary>W/(m² K), through the wall to the air outside.</summary>
    public double WallLoss { get; set; }

    /// <summary>m. Uneven flow smears a front as if this length, times N c_p, were added to λ_z. Never negative.</summary>
    public double Dispersion { get; set; }

    /// <summary>Added to ln K.</summary>
    public double LogEquilibrium { get; set; }

    /// <summary>A factor on diffusion and conduction within the pellets.</summary>
    public double Diffusivity { get; set; } = 1;

    /// <summary>W in each strip that the shift does not make, as from air that leaks in, or methanation.</summary>
    public double[] StrayHeat { get; } = new double[strips];

    /// <summary>The share of the gas for the bed that leaks or channels past the catalyst.</summary>
    public double Leak { get; set; }

    /// <summary>The share of the feed that goes round the bed, and joins only behind the place of the outlet's temperature.</summary>
    public double LateBypass { get; set; }

    /// <summary>A factor on Ergun's pressure drop.</summary>
    public double Resistance { get; set; } = 1;

    /// <summary>The heat capacity of the balls and steel behind the catalyst, as mol of gas. Never negative.</summary>
    public double SupportMoles { get; set; }

    /// <summary>K by which the hottest place across the bed exceeds the model's hotspot, which is a mean across it.</summary>
    public double RadialExcess { get; set; }

    public void Persist(ref StateArchive archive)
    {
        ActivationEnergy = archive.Kept("activationEnergy", ActivationEnergy);
        HeatCapacity = archive.Kept("heatCapacity", HeatCapacity);
        WallLoss = archive.Kept("wallLoss", WallLoss);
        Dispersion = archive.Kept("dispersion", Dispersion);
        LogEquilibrium = archive.Kept("logEquilibrium", LogEquilibrium);
        Diffusivity = archive.Kept("diffusivity", Diffusivity);
        Leak = archive.Kept("leak", Leak);
        LateBypass = archive.Kept("lateBypass", LateBypass);
        Resistance = archive.Kept("resistance", Resistance);
        SupportMoles = archive.Kept("supportMoles", SupportMoles);
        RadialExcess = archive.Kept("radialExcess", RadialExcess);
        archive.Keep("activity", Activity);
        archive.Keep("strayHeat", StrayHeat);
    }
}
