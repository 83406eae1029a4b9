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

    public void Persist(ref StateArchive archive)
    {
        ActivationEnergy = archive.Kept("activationEnergy", ActivationEnergy);
        HeatCapacity = archive.Kept("heatCapacity", HeatCapacity);
        WallLoss = archive.Kept("wallLoss", WallLoss);
        Dispersion = archive.Kept("dispersion", Dispersion);
        LogEquilibrium = archive.Kept("logEquilibrium", LogEquilibrium);
        archive.Keep("activity", Activity);
    }
}
