namespace Reactors.Plant.Tests.Scanning.Simulated;

/// <summary>Gas in the simulated plant: K, bar absolute, and mol/s of each species.</summary>
internal readonly record struct Gas(double Temperature, double Pressure, double CO, double H2O, double CO2, double H2, double Inert)
{
    public double Flow => CO + H2O + CO2 + H2 + Inert;

    public double DryCO => CO / (Flow - H2O);

    /// <summary>W/K, from straight lines through each species' heat capacity at 500 and 700 K.</summary>
    public double HeatFlow(double kelvin)
    {
        double t = (kelvin - 500) / 200;
        return CO * (29.8 + 1.4 * t) + H2O * (35.2 + 2.3 * t) + CO2 * (44.6 + 5 * t) + H2 * (29.26 + 0.18 * t) + Inert * (45.3 + 11 * t);
    }

    public Gas Times(double share) => new(Temperature, Pressure, share * CO, share * H2O, share * CO2, share * H2, share * Inert);

    public Gas Mixed(Gas other) => new(
        other.Flow > 0 ? double.Lerp(Temperature, other.Temperature, other.Flow / (Flow + other.Flow)) : Temperature,
        Pressure, CO + other.CO, H2O + other.H2O, CO2 + other.CO2, H2 + other.H2, Inert + other.Inert);
}

/// <summary>What a simulated bed is really like.</summary>
/// <param name="Rate">mol/(m³ s) for each unit of driving force, at the reference temperature in K.</param>
/// <param name="Energy">The apparent activation energy, J/mol.</param>
/// <param name="HeatCapacity">J/(m³ K) of bed.</param>
internal sealed record BedTruth(
    string Name, double Diameter, double Length, double Rate, double Reference, double Energy, double HeatCapacity)
{
    public double SteamOrder { get; init; } = 0.3;

    public double PressureOrder { get; init; } = 0.5;

    /// <summary>W/(m² K).</summary>
    public double WallLoss { get; init; } = 1;

    /// <summary>More cells hold a front better.</summary>
    public int Cells { get; init; } = 100;

    /// <summary>The factor on the rate, by hour and relative depth.</summary>
    public Func<double, double, double> Activity { get; init; } = (_, _) => 1;

    /// <summary>W/m of bed that the shift does not make, by hour and relative depth.</summary>
    public Func<double, double, double> StrayHeat { get; init; } = (_, _) => 0;

    /// <summary>The share of the gas that goes round the bed, by hour.</summary>
    public Func<double, double> Bypass { get; init; } = _ => 0;

    /// <summary>Whether the outlet thermocouple sits ahead of where that gas joins again.</summary>
    public bool JoinsLate { get; init; }

    /// <summary>m of inert balls above the catalyst, and as much below it.</summary>
    public double Balls { get; init; }

    /// <summary>W/(m² K) from the gas to a steel shell of 60 mm.</summary>
    public double ShellTransfer { get; init; }
}

/// <summary>
/// A bed that shares no code and few assumptions with the product's: no pellets and no gas holdup, a power law, Moe's
/// equilibrium constant, mixed cells and explicit steps.
/// </summary>
internal sealed class LumpedBed(BedTruth truth, double kelvin)
{
    // J/(m³ K) of a layer of alumina balls, and J/(m² K) of the shell.
    private const double BallsCapacity = 1.4e6;
    private const double ShellCapacity = 2.6e5;

    private readonly double[] temperatures = [.. Enumerable.Repeat(kelvin, truth.Cells)];
    private readonly double[] shell = [.. Enumerable.Repeat(kelvin, truth.Cells)];
    private readonly double[] above = [kelvin, kelvin, kelvin], below = [kelvin, kelvin, kelvin];
    private readonly double[] activities = new double[truth.Cells], strayHeat = new double[truth.Cells];

    public double Bypass { get; private set; }

    public BedTruth Truth => truth;

    /// <summary>With the gas that went round.</summary>
    public Gas Outlet { get; private set; }

    /// <summary>K at the outlet thermocouple.</summary>
    public double OutletTemperature { get; private set; }

    /// <summary>Pa, by the inertial term of Ergun's equation for pellets of 6 mm. It does not act on the gas.</summary>
    public double PressureDrop { get; private set; }

    public double Hotspot => temperatures.Max();

    private double CrossSection => Math.PI / 4 * truth.Diameter * truth.Diameter;

    public double TemperatureAt(double metres)
    {
        double place = Math.Clamp(metres / truth.Length * truth.Cells - 1, 0, truth.Cells - 1.001);
        return double.Lerp(temperatures[(int)place], temperatures[(int)place + 1], place % 1);
    }

    public void Age(double hours)
    {
        Bypass = truth.Bypass(hours);
        for (int i = 0; i < activities.Length; i++)
        {
            activities[i] = truth.Activity(hours, (i + 0.5) / truth.Cells);
            strayHeat[i] = truth.StrayHeat(hours, (i + 0.5) / truth.Cells) * truth.Length / truth.Cells;
        }
    }

    /// <summary>Brings the shell to the gas's temperatures, which would take hours by itself.</summary>
    public void Soak() => temperatures.CopyTo(shell, 0);

    public void Step(Gas inlet, double seconds)
    {
        var round = inlet.Times(Bypass);
        var through = Pass(React(Pass(inlet.Times(1 - Bypass), above, seconds), seconds), below, seconds);
        double kilograms = (28 * through.CO + 18 * through.H2O + 44 * through.CO2 + 2 * through.H2 + 17 * through.Inert) / 1000;
        double velocity = through.Flow * 8.314 * temperatures.Average() / (1e5 * through.Pressure) / CrossSection;
        PressureDrop = 1.75 * 0.6 / 0.064 * kilograms / CrossSection * velocity / 0.006 * truth.Length;
        Outlet = through.Mixed(round);
        OutletTemperature = truth.JoinsLate ? through.Temperature : Outlet.Temperature;
    }

    private Gas Pass(Gas gas, double[] balls, double seconds)
    {
        for (int i = 0; truth.Balls > 0 && i < balls.Length; i++)
        {
            double capacity = BallsCapacity * CrossSection * truth.Balls / balls.Length;
            balls[i] = double.Lerp(gas.Temperature, balls[i], Math.Exp(-seconds * gas.HeatFlow(balls[i]) / capacity));
            gas = gas with { Temperature = balls[i] };
        }

        return gas;
    }

    private Gas React(Gas gas, double seconds)
    {
        double volume = CrossSection * truth.Length / truth.Cells;
        double wall = 4 / truth.Diameter * volume;
        double flow = Math.Max(gas.Flow, 1e-9);
        double scale = truth.Rate * volume / flow * Math.Pow(gas.Pressure / 28, truth.PressureOrder);
        for (int i = 0; i < temperatures.Length; i++)
        {
            double t = temperatures[i];
            double units = scale * activities[i] * Math.Exp(
                truth.Energy / 8.314 * (1 / truth.Reference - 1 / t) + truth.SteamOrder * Math.Log(gas.H2O / flow / 0.3 + 1e-9));
            double extent = ExtentToEquilibrium(gas, t) * units / (1 + units);
            double toShell = truth.ShellTransfer * (t - shell[i]);
            double heat = gas.HeatFlow(t) * (gas.Temperature - t) + extent * (39_830 - 9.7 * (t - 500)) + strayHeat[i]
                - wall * (truth.WallLoss * (t - 288) + toShell);
            temperatures[i] += seconds * heat / (truth.HeatCapacity * volume);
            shell[i] += seconds * toShell / ShellCapacity;
            gas = new(t, gas.Pressure, gas.CO - extent, gas.H2O - extent, gas.CO2 + extent, gas.H2 + extent, gas.Inert);
        }

        return gas;
    }

    private static double ExtentToEquilibrium(Gas gas, double kelvin)
    {
        double k = Math.Exp(4577.8 / kelvin - 4.33);
        double b = k * (gas.CO + gas.H2O) + gas.CO2 + gas.H2;
        double c = k * gas.CO * gas.H2O - gas.CO2 * gas.H2;
        return b > 0 ? 2 * c / (b + Math.Sqrt(b * b - 4 * (k - 1) * c)) : 0;
    }
}
