using Reactors.Model;
using Reactors.Plant.Description;

namespace Reactors.Plant.Scanning;

/// <summary>
/// Each variable's range in normal operation, in SI: round numbers about the plant file's steady state and its limits. Displays
/// scale by it and percent deadbands are shares of it, so a CO slip of 0.3 % must not have the range 0 to 100 %.
/// </summary>
internal sealed class NormalRanges
{
    private const double ZeroCelsius = 273.15;

    // A temperature's range reaches at least this far beyond its design value and its limits, to a multiple of the step.
    private const double KelvinMargin = 50;
    private const double KelvinStep = 50;

    // Any other range reaches at least these multiples of the design value and of a limit.
    private const double DesignHeadroom = 2;
    private const double LimitHeadroom = 1.25;

    private const double SigmaShare = 0.1;

    // Below these a value is as good as nothing, and says nothing about its range.
    private const double Nothing = 1e-9;
    private const double LeastFraction = 1e-4;
    private const double LeastKelvins = 10;

    private readonly PlantSpec plant;
    private readonly Train design;
    private readonly bool isSettled;

    public NormalRanges(PlantSpec plant)
    {
        this.plant = plant;
        design = new(plant.Train);
        try
        {
            design.Settle();
            isSettled = true;
        }
        catch (ModelException)
        {
            // The plant may well run where the file's feed does not. Results then have their widest ranges.
        }
    }

    /// <summary>The range that any shift plant stays within; null for a count or a time without bounds.</summary>
    public static (double Low, double High)? Widest(Variable variable)
    {
        (double Low, double High) usual = variable.Quantity switch
        {
            Quantity.Fraction => (0, 1),
            Quantity.Temperature => (273.15, 1773.15),
            Quantity.TemperatureDifference => (-500, 500),
            Quantity.Pressure => (0, 4e7),
            Quantity.PressureDifference => (0, 1e6),
            Quantity.Flow => (0, 2e4),
            Quantity.Length => (0, 20),
            _ => (double.NaN, double.NaN),
        };
        double low = double.IsFinite(variable.Minimum) ? variable.Minimum : usual.Low;
        double high = double.IsFinite(variable.Maximum) ? variable.Maximum : usual.High;
        return low < high ? (low, high) : null;
    }

    /// <summary>For a variable of the train, its sigma or its forecast. Any other has its widest range.</summary>
    public (double Low, double High)? Of(Variable variable)
    {
        int dot = Math.Max(variable.Name.LastIndexOf('.'), 0);
        string source = variable.Name[..dot];
        var range = variable.Name[dot..] switch
        {
            SensorVariables.Sigma => About(source) is var (low, high) ? (0, SigmaShare * (high - low)) : null,
            SensorVariables.Forecast or SensorVariables.ForecastPeak => About(source),
            SensorVariables.TimeToLimit when plant.LookAhead > TimeSpan.Zero => (0, plant.LookAhead.TotalSeconds),
            _ => About(variable.Name),
        };
        return range ?? Widest(variable);
    }

    /// <summary>The next of 1, 2, 5, 10, 20 and so on.</summary>
    private static double RoundUp(double value)
    {
        double decade = Math.Pow(10, Math.Floor(Math.Log10(value)));
        return decade * (value / decade) switch { <= 1 => 1, <= 2 => 2, <= 5 => 5, _ => 10 };
    }

    private static (double, double) TemperatureRange(double[] marks) => (
        ZeroCelsius + (KelvinStep * Math.Floor((marks.Min() - KelvinMargin - ZeroCelsius) / KelvinStep)),
        ZeroCelsius + (KelvinStep * Math.Ceiling((marks.Max() + KelvinMargin - ZeroCelsius) / KelvinStep)));

    private (double Low, double High)? About(string name)
    {
        int index = design.Variables.IndexOf(name);
        if (index < 0 || design.Variables[index] is not { IsDiscrete: false } variable || !(isSettled || variable.IsInput))
        {
            return null;
        }

        double value = design[index];
        var stated = plant.Limits.Where(limit => limit.Variable == name);
        double[] limits = [.. stated.SelectMany(limit => new[] { limit.Low, limit.High }).OfType<double>()];
        double reach = limits.Select(limit => LimitHeadroom * Math.Abs(limit)).Append(DesignHeadroom * Math.Abs(value)).Max();
        if (!double.IsFinite(reach) || reach < Nothing)
        {
            return null;
        }

        var (low, high) = variable.Quantity switch
        {
            Quantity.Temperature => TemperatureRange([value, .. limits]),
            Quantity.Fraction => (0, RoundUp(Math.Max(reach, LeastFraction))),
            Quantity.TemperatureDifference => Symmetric(Math.Max(reach, LeastKelvins)),
            _ when variable.Quantity == Quantity.Power || value < 0 => Symmetric(reach),
            _ => (0, RoundUp(reach)),
        };
        (low, high) = (Math.Max(low, variable.Minimum), Math.Min(high, variable.Maximum));
        return low < high ? (low, high) : null;

        static (double, double) Symmetric(double size) => (-RoundUp(size), RoundUp(size));
    }
}
