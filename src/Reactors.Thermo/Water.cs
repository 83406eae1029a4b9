namespace Reactors.Thermo;

/// <summary>
/// Water on its saturation line. Temperatures are in K and pressures in Pa; beyond the line's ends, the end's value holds.
/// </summary>
/// <remarks>The line is region 4 of IAPWS-IF97. The liquid is from the IAPWS supplementary release on saturation (1992).</remarks>
public static class Water
{
    public const double FreezingPoint = 273.15;
    public const double CriticalTemperature = 647.096;
    public const double CriticalPressure = 22.064e6;

    private const double FreezingPressure = 611.212677;
    private const double CriticalDensity = 322;

    // JANAF's enthalpy of formation of the liquid, J/mol, at its temperature.
    private const double FormationEnthalpy = -285_830;
    private const double FormationTemperature = 298.15;

    private const double N1 = 0.11670521452767e4;
    private const double N2 = -0.72421316703206e6;
    private const double N3 = -0.17073846940092e2;
    private const double N4 = 0.12020824702470e5;
    private const double N5 = -0.32325550322333e7;
    private const double N6 = 0.14915108613530e2;
    private const double N7 = -0.48232657361591e4;
    private const double N8 = 0.40511340542057e6;
    private const double N9 = -0.23855557567849;
    private const double N10 = 0.65017534844798e3;

    private static readonly double SteamTableDatum = FormationEnthalpy - SteamTableEnthalpy(FormationTemperature);

    public static double SaturationPressure(double temperature)
    {
        double t = OnLine(temperature);
        double theta = t + N9 / (t - N10);
        double a = (theta + N1) * theta + N2;
        double b = (N3 * theta + N4) * theta + N5;
        double c = (N6 * theta + N7) * theta + N8;
        return 1e6 * Math.Pow(2 * c / (Math.Sqrt(b * b - 4 * a * c) - b), 4);
    }

    /// <summary>The temperature at which steam of this partial pressure condenses. It is the freezing point for dry gas.</summary>
    public static double DewPoint(double partialPressure)
    {
        double beta = Math.Sqrt(Math.Sqrt(Math.Clamp(partialPressure, FreezingPressure, CriticalPressure) / 1e6));
        double e = (beta + N3) * beta + N6;
        double f = (N1 * beta + N4) * beta + N7;
        double g = (N2 * beta + N5) * beta + N8;
        double d = 2 * g / (-f - Math.Sqrt(f * f - 4 * e * g));
        return (N10 + d - Math.Sqrt((N10 + d) * (N10 + d) - 4 * (N9 + N10 * d))) / 2;
    }

    /// <summary>Whether a gas of these mole fractions is below its dew point, by Raoult's law.</summary>
    public static bool Condenses(in Composition mixture, double temperature, double pressure) =>
        temperature < CriticalTemperature && mixture[Species.H2O] * pressure > SaturationPressure(temperature);

    /// <summary>J/mol of the saturated liquid, including the enthalpy of formation as <see cref="IdealGas"/> does.</summary>
    public static double LiquidEnthalpy(double temperature) => SteamTableDatum + SteamTableEnthalpy(OnLine(temperature));

    /// <summary>J/mol that turn the liquid into an ideal gas: the latent heat of evaporation into a dilute gas.</summary>
    public static double LatentHeat(double temperature) => Species.H2O.Enthalpy(temperature) - LiquidEnthalpy(temperature);

    private static double OnLine(double temperature) => Math.Clamp(temperature, FreezingPoint, CriticalTemperature);

    // h' = α + (T/ρ') dp/dT, in J/mol from the liquid at the triple point.
    private static double SteamTableEnthalpy(double temperature)
    {
        const double Step = 1e-3;
        double theta = temperature / CriticalTemperature;
        double alpha = 1000 * (-1135.905627715 - 5.65134998e-8 * Math.Pow(theta, -19) + 2690.66631 * theta
            + 127.287297 * Math.Pow(theta, 4.5) - 135.003439 * Math.Pow(theta, 5) + 0.981825814 * Math.Pow(theta, 54.5));
        double x = Math.Cbrt(1 - theta);
        double density = CriticalDensity * (1 + 1.99274064 * x + 1.09965342 * x * x - 0.510839303 * Math.Pow(x, 5)
            - 1.75493479 * Math.Pow(x, 16) - 45.5170352 * Math.Pow(x, 43) - 6.74694450e5 * Math.Pow(x, 110));
        double warmer = OnLine(temperature + Step);
        double colder = OnLine(temperature - Step);
        double slope = (SaturationPressure(warmer) - SaturationPressure(colder)) / (warmer - colder);
        return (alpha + temperature / density * slope) * Species.H2O.MolarMass();
    }
}
