using Reactors.Model;
using Reactors.Thermo;

namespace Reactors.Estimation.Assumptions;

/// <summary>The lasting error of a sound plant instrument, as a standard deviation. Noise comes on top.</summary>
/// <param name="Absolute">In SI.</param>
/// <param name="Share">Of the reading; for a temperature, of the reading in °C.</param>
internal readonly record struct Accuracy(double Absolute, double Share)
{
    /// <summary>K. A class 1 thermocouple may be 0.4 % off, which is 1.6 K at 400 °C; that is taken as three deviations.</summary>
    public const double Thermocouple = 0.55;

    /// <summary>K. Uneven packing and flow make thermocouples at one depth differ by several kelvin.</summary>
    public const double RadialSpread = 3;

    /// <summary>How long such an error lasts: about the time between two calibrations.</summary>
    public const double Hours = 800;

    /// <summary>What is usual for an instrument of a kind.</summary>
    public static Accuracy Usual(Quantity quantity) =>
        quantity is Quantity.Temperature or Quantity.TemperatureDifference ? new(Thermocouple, 0) : new(0, Relative(quantity));

    /// <summary>As a share of the reading.</summary>
    public static double Relative(Quantity quantity) => quantity switch
    {
        Quantity.Pressure => 0.005,
        Quantity.Fraction => 0.01,

        // An orifice plate, or a transmitter whose taps are not just at the catalyst's ends.
        Quantity.Flow or Quantity.PressureDifference => 0.02,
        _ => 0.05,
    };

    /// <summary>In SI, at a reading.</summary>
    public double At(double reading, Quantity quantity) =>
        Absolute + Share * Math.Abs(quantity == Quantity.Temperature ? reading - Water.FreezingPoint : reading);
}
