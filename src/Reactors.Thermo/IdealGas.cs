namespace Reactors.Thermo;

/// <summary>Ideal-gas properties of species and mixtures, from the NASA polynomials. Temperatures are in K.</summary>
public static class IdealGas
{
    /// <summary>J/(mol K).</summary>
    public const double GasConstant = 8.314462618;

    /// <summary>Pa: the standard state of the polynomials, 1 atm.</summary>
    public const double StandardPressure = 101_325;

    private const int MaxInversionSteps = 50;

    /// <summary>kg/mol.</summary>
    public static double MolarMass(this Species species) => species.Data().MolarMass;

    /// <summary>J/(mol K), at constant pressure.</summary>
    public static double HeatCapacity(this Species species, double temperature) =>
        species.Data().Thermo.HeatCapacity(new(temperature))[0];

    /// <summary>J/mol, including the enthalpy of formation.</summary>
    public static double Enthalpy(this Species species, double temperature) =>
        species.Data().Thermo.Enthalpy(new(temperature))[0];

    /// <summary>J/(mol K), at the standard pressure.</summary>
    public static double Entropy(this Species species, double temperature) =>
        species.Data().Thermo.Entropy(new(temperature), new(Math.Log(temperature)))[0];

    /// <summary>J/mol, at the standard pressure: h - T s.</summary>
    public static double GibbsEnergy(this Species species, double temperature) =>
        species.Enthalpy(temperature) - temperature * species.Entropy(temperature);

    /// <summary>kg/mol.</summary>
    public static double MolarMass(this in Composition mixture) => Mean(mixture, 0, static (species, _) => species.MolarMass());

    /// <summary>J/(mol K), at constant pressure.</summary>
    public static double HeatCapacity(this in Composition mixture, double temperature) => Mean(mixture, temperature, HeatCapacity);

    /// <summary>J/mol, including the enthalpies of formation.</summary>
    public static double Enthalpy(this in Composition mixture, double temperature) => Mean(mixture, temperature, Enthalpy);

    /// <summary>K: the temperature at which the mixture has an enthalpy in J/mol.</summary>
    public static double TemperatureAt(this in Composition mixture, double enthalpy) => mixture.TemperatureAt(enthalpy, guess: 700);

    internal static double TemperatureAt(this in Composition mixture, double enthalpy, double guess)
    {
        double temperature = guess;
        for (int i = 0; i < MaxInversionSteps; i++)
        {
            double correction = (enthalpy - mixture.Enthalpy(temperature)) / mixture.HeatCapacity(temperature);
            temperature += correction;
            if (Math.Abs(correction) < 1e-6)
            {
                break;
            }
        }

        return temperature;
    }

    private static double Mean(in Composition mixture, double temperature, Func<Species, double, double> property)
    {
        double sum = 0;
        foreach (var species in Composition.AllSpecies)
        {
            sum += mixture[species] == 0 ? 0 : mixture[species] * property(species, temperature);
        }

        return sum;
    }
}
