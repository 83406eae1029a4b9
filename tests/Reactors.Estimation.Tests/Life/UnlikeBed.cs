using Reactors.Model;
using Reactors.Thermo;

namespace Reactors.Estimation.Tests.Life;

/// <summary>
/// A steady bed that ages, and is unlike the product's on purpose: plug flow in a core and a looser wall channel, a power law with
/// Thiele's effectiveness, sintering that follows each slice's temperature, and a logistic poison front.
/// </summary>
internal sealed class UnlikeBed
{
    private const int Slices = 60;
    private const double WallShare = 0.15;

    private readonly double[] sintered = [.. Enumerable.Repeat(1.0, Slices)], temperatures = new double[Slices + 1];
    private readonly double energy, orderCO, orderSteam, thiele, wallSpeed, width, residual, equilibriumError;

    public UnlikeBed(Random random)
    {
        energy = random.Between(65e3, 115e3);
        orderCO = random.Between(0.85, 1);
        orderSteam = random.Between(0.1, 0.8);
        thiele = random.Between(0.3, 2.5);
        wallSpeed = random.Between(1.05, 1.3);
        width = random.Between(0.02, 0.06);
        residual = random.Between(0.1, 0.3);
        equilibriumError = random.Between(-0.02, 0.02);
    }

    /// <summary>The gas for which the bed was sized.</summary>
    public required GasStream Design { get; init; }

    /// <summary>Transfer units of the fresh bed at that gas's temperature.</summary>
    public required double Size { get; init; }

    /// <summary>1/year at the design inlet.</summary>
    public required double Sintering { get; init; }

    /// <summary>Shares of the bed in a year at the design flow.</summary>
    public required double Poisoning { get; init; }

    public double Front { get; private set; }

    public double Activity => Enumerable.Range(0, Slices).Average(slice => ActivityOf(slice, 1));

    /// <summary>K in the core at the last pass, at a share of the depth.</summary>
    public double TemperatureAt(double depth)
    {
        double place = Math.Clamp(depth, 0, 1 - 1e-9) * Slices;
        return double.Lerp(temperatures[(int)place], temperatures[(int)place + 1], place % 1);
    }

    public void Renew()
    {
        Array.Fill(sintered, 1);
        Front = 0;
    }

    /// <summary>At the temperatures of the last pass.</summary>
    /// <param name="poison">The poison that arrives, over that at the design flow.</param>
    public void Age(double years, double poison)
    {
        Front += Poisoning * poison * years;
        for (int slice = 0; slice < Slices; slice++)
        {
            sintered[slice] -= years * Sintering * Math.Exp(40e3 * Warmth(temperatures[slice])) * Math.Pow(sintered[slice] - residual, 2);
        }
    }

    public GasStream Pass(GasStream inlet)
    {
        double wall = Converted(inlet, wallSpeed), core = Converted(inlet, (1 - WallShare * wallSpeed) / (1 - WallShare));
        var gas = inlet.Composition + double.Lerp(core, wall, WallShare * wallSpeed) * ShiftReaction.Stoichiometry;
        return new(gas.TemperatureAt(inlet.Composition.Enthalpy(inlet.Temperature)), inlet.Pressure - 2e4, inlet.Flow, gas);
    }

    private double Warmth(double temperature) => (1 / Design.Temperature - 1 / temperature) / IdealGas.GasConstant;

    private double ActivityOf(int slice, double speed)
    {
        double depth = (slice + 0.5) / Slices;
        return sintered[slice] * (1 + Math.Exp(-depth / width)) / (1 + Math.Exp((Front * speed - depth) / width));
    }

    private double Converted(GasStream inlet, double speed)
    {
        var (gas, design) = (inlet.Composition, Design.Composition);
        double warm = inlet.Temperature + 500 * gas[Species.CO], heat = ShiftReaction.Enthalpy(warm);
        double logK = Math.Log(ShiftReaction.EquilibriumConstant(warm)) + equilibriumError - heat * Warmth(warm);
        var shifted = gas + 0.7 * gas[Species.CO] * ShiftReaction.Stoichiometry;
        double rise = (shifted.TemperatureAt(gas.Enthalpy(inlet.Temperature)) - inlet.Temperature) / (0.7 * gas[Species.CO]);
        double units = Size / Slices * Design.Flow / (inlet.Flow * speed) * Math.Sqrt(inlet.Pressure / Design.Pressure)
            * thiele / Math.Tanh(thiele);
        double converted = 0;
        temperatures[0] = inlet.Temperature;
        for (int slice = 0; slice < Slices; slice++)
        {
            double activity = ActivityOf(slice, speed);
            converted += Rate(converted + Rate(converted, activity) / 2, activity);
            temperatures[slice + 1] = inlet.Temperature + rise * converted;
        }

        return converted;

        double Rate(double x, double activity)
        {
            double co = gas[Species.CO] - x, steam = gas[Species.H2O] - x, warmth = Warmth(inlet.Temperature + rise * x);
            double k = activity * Math.Exp(energy * warmth), modulus = thiele * Math.Sqrt(k) + 1e-9;
            double beta = (gas[Species.CO2] + x) * (gas[Species.H2] + x) / (co * steam * Math.Exp(logK + heat * warmth));
            double orders = Math.Pow(co / design[Species.CO], orderCO - 1) * Math.Pow(steam / design[Species.H2O], orderSteam);
            return Math.Min(units * k * Math.Tanh(modulus) / modulus * orders, 0.7) * co * (1 - beta);
        }
    }
}

internal static class Draws
{
    public static double Between(this Random random, double low, double high) => double.Lerp(low, high, random.NextDouble());

    public static double Normal(this Random random) => MathNet.Numerics.Distributions.Normal.Sample(random, 0, 1);
}
