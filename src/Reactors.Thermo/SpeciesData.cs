namespace Reactors.Thermo;

/// <summary>The constants of one species.</summary>
internal class SpeciesData
{
    public required Atoms Atoms { get; init; }

    /// <summary>kg/mol.</summary>
    public required double MolarMass { get; init; }

    public required CriticalPoint Critical { get; init; }

    public required NasaFit Thermo { get; init; }
}

/// <summary>A species that may pass through a bed, which also needs its transport properties.</summary>
internal sealed class LightSpeciesData : SpeciesData
{
    /// <summary>Diffusion volume of Fuller's correlation, dimensionless.</summary>
    public required double FullerVolume { get; init; }

    /// <summary>Pa s.</summary>
    public required DipprCorrelation Viscosity { get; init; }

    /// <summary>W/(m K).</summary>
    public required DipprCorrelation Conductivity { get; init; }
}

/// <summary>Atoms in a molecule, or moles of atoms in some gas.</summary>
internal readonly record struct Atoms(
    double Carbon = 0, double Hydrogen = 0, double Oxygen = 0, double Nitrogen = 0, double Argon = 0, double Sulfur = 0);

/// <summary>Critical temperature, K, and pressure, Pa, with Pitzer's acentric factor.</summary>
internal readonly record struct CriticalPoint(double Temperature, double Pressure, double AcentricFactor);
