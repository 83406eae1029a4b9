using Reactors.Thermo;

namespace Reactors.Model.Beds;

/// <summary>How a gas stands to the shift equilibrium.</summary>
internal static class ShiftEquilibrium
{
    // Where the search for an equilibrium temperature ends, K. A gas without one of the four species has none.
    private const double Coldest = 200, Hottest = 3000;

    /// <summary>ln (φ_CO2 φ_H2 / (φ_CO φ_H2O)), by which ln K in mole fractions is below the ideal gas's.</summary>
    public static double LogFugacityRatio(PengRobinson? fluid, in Composition gas, double temperature, double pressure)
    {
        if (fluid is null)
        {
            return 0;
        }

        var logs = fluid.LogFugacityCoefficients(gas, temperature, pressure);
        return logs[Species.CO2] + logs[Species.H2] - logs[Species.CO] - logs[Species.H2O];
    }

    /// <summary>K by which the gas is colder than the temperature at which it would be in equilibrium; 0 if it cannot react.</summary>
    public static double Approach(PengRobinson? fluid, in GasStream stream)
    {
        var gas = stream.Composition;
        double logQuotient = Math.Log(gas[Species.CO2] * gas[Species.H2] / (gas[Species.CO] * gas[Species.H2O]));
        if (double.IsNaN(logQuotient))
        {
            return 0;
        }

        // Newton in 1/T, in which ln K is nearly straight.
        logQuotient += LogFugacityRatio(fluid, gas, stream.Temperature, stream.Pressure);
        double temperature = stream.Temperature;
        for (int i = 0; i < 20; i++)
        {
            double excess = Math.Log(ShiftReaction.EquilibriumConstant(temperature)) - logQuotient;
            double inverse = 1 / temperature + excess * IdealGas.GasConstant / ShiftReaction.Enthalpy(temperature);
            double last = temperature;
            temperature = 1 / Math.Clamp(inverse, 1 / Hottest, 1 / Coldest);
            if (Math.Abs(temperature - last) < 1e-3)
            {
                break;
            }
        }

        return temperature - stream.Temperature;
    }
}
