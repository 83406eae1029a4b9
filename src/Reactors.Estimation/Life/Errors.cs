using Reactors.Estimation.Assumptions;
using Reactors.Model;

namespace Reactors.Estimation.Life;

/// <summary>How far a value may be off, one sigma: in K for a temperature, and else as the logarithm of a gain.</summary>
/// <param name="Lasting">Throughout the history.</param>
/// <param name="Drift">More after a year.</param>
/// <param name="Scatter">At the least, from one steady period to the next.</param>
internal sealed record Errors(bool IsOffset, double Lasting, double Drift, double Scatter)
{
    // A flow meter's passing errors average out over months, and those of a pressure drop are in the bed's resistance.
    private const double GreatestGain = 0.015;

    /// <summary>Of an input for which the plant file's value must stand.</summary>
    public static Errors OfUnmetered(Variable variable) => variable.Quantity switch
    {
        Quantity.Temperature => new(true, 3, 1, 1),
        Quantity.TemperatureDifference => new(true, 8, 2, 1),
        Quantity.ThermalConductance => new(false, 0.2, 0.1, 0.03),
        _ => new(false, 0.04, 0.01, 0.01),
    };

    /// <param name="usual">A typical reading, in SI.</param>
    public static Errors OfMeter(Meter meter, Variable variable, double usual)
    {
        double stated = meter.Accuracy?.At(usual, variable.Quantity) ?? double.NaN;
        if (variable.Quantity is Quantity.Temperature or Quantity.TemperatureDifference)
        {
            return new(true, stated > 0 ? stated : Accuracy.Thermocouple, 0.1, 0.1);
        }

        double lasting = stated > 0 && usual > 0 ? stated / usual : Math.Min(Accuracy.Relative(variable.Quantity), GreatestGain);
        return new(false, lasting, 0.15 * lasting, variable.Quantity == Quantity.Pressure ? 0.0003 : 0.003);
    }

    public double Apply(double value, double error) => IsOffset ? value + error : value * Math.Exp(error);

    /// <summary>The error that takes the second value to the first.</summary>
    public double Between(double value, double reference) => IsOffset ? value - reference : Math.Log(Math.Max(value / reference, 1e-6));
}
