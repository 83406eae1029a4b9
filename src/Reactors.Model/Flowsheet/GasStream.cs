using Reactors.Thermo;

namespace Reactors.Model;

/// <summary>Gas on its way between units.</summary>
/// <param name="Temperature">K.</param>
/// <param name="Pressure">Pa, absolute.</param>
/// <param name="Flow">mol/s.</param>
/// <param name="Composition">Mole fractions, which sum to one also when nothing flows.</param>
public readonly record struct GasStream(double Temperature, double Pressure, double Flow, Composition Composition)
{
    /// <summary>mol/s of each species.</summary>
    public Composition SpeciesFlows => Flow * Composition;

    /// <summary>W, including the enthalpies of formation.</summary>
    public double EnthalpyFlow => Flow * Composition.Enthalpy(Temperature);

    /// <summary>kg/s.</summary>
    public double MassFlow => Flow * Composition.MolarMass();
}
