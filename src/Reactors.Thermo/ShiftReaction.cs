using System.Numerics;
using System.Runtime.CompilerServices;

namespace Reactors.Thermo;

/// <summary>CO + H2O ⇌ CO2 + H2 in the ideal gas. Temperatures are in K.</summary>
public static class ShiftReaction
{
    private static readonly NasaFit Change =
        Species.CO2.Data().Thermo + Species.H2.Data().Thermo - Species.CO.Data().Thermo - Species.H2O.Data().Thermo;

    /// <summary>Moles of each species that one mole of reaction makes.</summary>
    public static Composition Stoichiometry => new((Species.CO, -1), (Species.H2O, -1), (Species.CO2, 1), (Species.H2, 1));

    /// <summary>ΔH, J/mol.</summary>
    public static double Enthalpy(double temperature) => Enthalpy(new Vector<double>(temperature))[0];

    /// <summary>K = exp(-ΔG/RT), dimensionless.</summary>
    public static double EquilibriumConstant(double temperature) =>
        Math.Exp(LogEquilibriumConstant(new(temperature), new(Math.Log(temperature)))[0]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static Vector<double> Enthalpy(Vector<double> t) => Change.Enthalpy(t);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static Vector<double> LogEquilibriumConstant(Vector<double> t, Vector<double> logT) =>
        (Change.Entropy(t, logT) - Change.Enthalpy(t) / t) / IdealGas.GasConstant;
}
