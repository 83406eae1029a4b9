using Reactors.Model;

namespace Reactors.Estimation.Unknowns;

/// <summary>The lasting error of a sound plant instrument, as a standard deviation. Noise comes on top.</summary>
internal static class Accuracy
{
    /// <summary>K. A class 1 thermocouple may be 0.4 % off, which is 1.6 K at 400 °C; that is taken as three deviations.</summary>
    public const double Thermocouple = 0.55;

    /// <summary>As a share of the reading. An outlet analyser is checked against a standard gas, and so is the reference.</summary>
    public const double Reference = 0.001;

    /// <summary>How long such an error lasts.</summary>
    public const double Hours = 800;

    /// <summary>As a share of the reading.</summary>
    public static double Relative(Quantity quantity) => quantity switch
    {
        Quantity.Pressure => 0.005,
        Quantity.Fraction => 0.01,
        Quantity.Flow => 0.02,

        // The transmitter is good, but Ergun's equation knows nothing of dust, broken pellets and supports.
        Quantity.PressureDifference => 0.3,
        _ => 0.05,
    };
}
