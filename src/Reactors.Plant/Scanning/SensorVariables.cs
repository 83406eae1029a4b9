using Reactors.Estimation.Life;
using Reactors.Model;
using Reactors.Model.Beds;
using Reactors.Plant.Description;

namespace Reactors.Plant.Scanning;

/// <summary>The names of all that a scan gives.</summary>
internal static class SensorVariables
{
    public const string Status = "Status";
    public const string Heartbeat = "Heartbeat";

    public const string Sigma = ".Sigma";
    public const string Health = ".Health";
    public const string Forecast = ".Forecast";
    public const string ForecastPeak = ".ForecastPeak";
    public const string TimeToLimit = ".TimeToLimit";
    public const string Alarm = ".Alarm";

    public static VariableTable Of(PlantSpec plant) => Of(new Train(plant.Train), plant.Limits);

    /// <summary>The table of <see cref="ScanResult.Variables"/>. It starts with the train's variables, in their order.</summary>
    public static VariableTable Of(Train train, IReadOnlyList<Limit> limits) => new(
    [
        .. train.Variables,
        .. train.Variables.Where(variable => !variable.IsInput).Select(SigmaOf),
        .. Forecasted(train, limits).SelectMany(variable => ForecastsOf(variable, LimitsAhead(train, limits, variable.Name).Any())),
        .. limits.Select(limit => limit.Variable).Distinct().Select(AlarmOf),
        .. LifeVariables.Of(train),
        new(Status, Quantity.Number, StatusNames.Legend) { Minimum = 0, Maximum = 4 },
        new(Heartbeat, Quantity.Number, "Completed scans") { Minimum = 0 },
    ]);

    /// <summary>What an output tag may name: a scan's variables, and each instrument's health as a code.</summary>
    /// <param name="instruments">The input and measurement tags.</param>
    public static VariableTable ForOutputs(Train train, IEnumerable<Tag> instruments, IReadOnlyList<Limit> limits) =>
        new([.. Of(train, limits), .. instruments.Select(tag => tag.Name).Distinct().Select(HealthOf)]);

    /// <summary>The look-ahead follows each bed's hotspot and outlet CO, and every other result that has a limit.</summary>
    public static IEnumerable<Variable> Forecasted(Train train, IReadOnlyList<Limit> limits) => train.Beds
        .SelectMany(bed => new[] { HotspotOf(bed), $"{bed.Name}.Outlet.Dry.CO" })
        .Concat(limits.Select(limit => limit.Variable))
        .Distinct()
        .Select(train.Variables.IndexOf)
        .Where(index => index >= 0 && !train.Variables[index].IsInput)
        .Select(index => train.Variables[index]);

    /// <summary>The limits that the look-ahead watches. A hotspot without one has its catalyst's highest temperature.</summary>
    public static IEnumerable<Limit> LimitsAhead(Train train, IReadOnlyList<Limit> limits, string variable)
    {
        var stated = limits.Where(limit => limit.Variable == variable).ToList();
        return stated.Count > 0
            ? stated
            : train.Beds
                .Where(bed => HotspotOf(bed) == variable && double.IsFinite(bed.Spec.Catalyst.MaximumTemperature))
                .Select(bed => new Limit(variable, null, bed.Spec.Catalyst.MaximumTemperature, 0, TimeSpan.Zero));
    }

    /// <summary>The place of a variable of the train, given its own name or that of its sigma or forecast.</summary>
    public static int SourceOf(string name, Train train) =>
        train.Variables.IndexOf(LifeVariables.MeasuredAs(name)) is >= 0 and var index
            ? index
            : train.Variables.IndexOf(name[..name.LastIndexOf('.')]);

    private static string HotspotOf(Bed bed) => $"{bed.Name}.Hotspot";

    private static Variable SigmaOf(Variable variable) =>
        new(variable.Name + Sigma, variable.Difference, $"Standard deviation of {variable.Name}") { Minimum = 0 };

    private static IEnumerable<Variable> ForecastsOf(Variable variable, bool hasLimit)
    {
        string name = variable.Name;
        yield return variable with { Name = name + Forecast, Description = $"{name} at the end of the look-ahead" };
        yield return variable with { Name = name + ForecastPeak, Description = $"Highest {name} within the look-ahead" };
        if (hasLimit)
        {
            string description = $"Time until {name} crosses a limit; the whole look-ahead if it does not";
            yield return new(name + TimeToLimit, Quantity.Time, description) { Minimum = 0 };
        }
    }

    private static Variable AlarmOf(string variable) =>
        new(variable + Alarm, Quantity.Number, $"0 while {variable} is within its limits, 1 low, 2 high") { Minimum = 0, Maximum = 2 };

    private static Variable HealthOf(string tag) =>
        new(tag + Health, Quantity.Number, "0 ok, 1 bad quality, 2 out of range, 3 spike, 4 stuck, 5 drift, 6 inconsistent")
        {
            Minimum = 0,
        };
}
