using Reactors.Estimation.Checks;
using Reactors.Model;
using Reactors.Plant.Description;
using Reactors.Plant.Measures;
using Reactors.Plant.Scanning;
using Reactors.Service.Store;

namespace Reactors.Service.Tags;

/// <summary>
/// The soft sensor's scans as a served table: the variables in SI, then each instrument's health as text. A stored scan shows
/// the same qualities as it did when it was new.
/// </summary>
internal sealed class ResultRows
{
    private readonly VariableTable variables;
    private readonly string[] instruments;

    // For each variable, the place of the input tag that drives it, or -1.
    private readonly int[] drivers;

    public ResultRows(PlantSpec plant, HistoryReader history)
    {
        variables = SensorVariables.Of(plant);
        instruments = [.. plant.Instruments.Select(tag => tag.Name)];
        var driven = plant.Inputs.Select(tag => tag.Variable).ToList();
        drivers = [.. variables.Select(variable => driven.IndexOf(variable.Name))];
        var ranges = new NormalRanges(plant);
        Table =
        [
            .. variables.Select((variable, i) => Of(variable, ranges) with { Past = PastOf(history, scan => StoredValue(scan, i)) }),
            .. instruments.Distinct().Select(tag => HealthOf(tag) with { Past = PastOf(history, scan => StoredHealth(scan, tag)) }),
        ];
    }

    public IReadOnlyList<ServedVariable> Table { get; }

    public static ServedVariable Of(Variable variable, NormalRanges ranges) => new(variable.Name, variable.Description)
    {
        Unit = Dimension.Of(variable.Quantity).Si.Symbol,
        Range = ranges.Of(variable),
        IsSwitch = variable is { IsDiscrete: true, Minimum: 0, Maximum: 1 },
    };

    public static ServedVariable HealthOf(string tag) =>
        new(tag + SensorVariables.Health, $"\"ok\", or what is wrong with {tag}") { IsText = true };

    public IEnumerable<ServedValue> ValuesOf(ScanResult result) =>
    [
        .. result.Values.Select((value, i) => drivers[i] < 0
            ? Result(variables[i], value, result.Status)
            : Input(value, result.Instruments[drivers[i]].Value, HealthText.Parse(result.Instruments[drivers[i]].Health))),
        .. result.Instruments.DistinctBy(report => report.Tag).Select(report => new ServedValue(double.NaN, Text: report.Health)),
    ];

    /// <summary>A prediction carries the scan's status. Status, Heartbeat and what the plant file fixes do not depend on it.</summary>
    private static ServedValue Result(Variable variable, double value, Status status) => new(value, status switch
    {
        _ when variable.IsInput || variable.Name is SensorVariables.Status or SensorVariables.Heartbeat => Quality.Good,
        Status.Failure => Quality.Failed,
        Status.FunctionCheck => Quality.Initial,
        Status.OutOfSpecification => Quality.Doubtful,
        _ => Quality.Good,
    });

    /// <summary>An input carries its own instrument's quality, whatever the other instruments and the model do.</summary>
    /// <param name="used">What the model took; NaN while it stands still.</param>
    private static ServedValue Input(double used, double reading, Health? health)
    {
        double value = double.IsFinite(used) ? used : reading;
        return health switch
        {
            Health.Ok => new(value),
            Health.Spike or Health.Stuck or Health.Drift => new(value, Quality.Inaccurate),
            _ => new(used, double.IsFinite(used) ? Quality.Held : Quality.SensorFailed),
        };
    }

    private static ServedValue StoredHealth(StoredScan scan, string tag) =>
        new(double.NaN, Text: scan[Layout.Health(tag)] is >= 0 and var code ? ((Health)code).Text() : null);

    private static PastValues PastOf(HistoryReader history, Func<StoredScan, ServedValue> read) => (from, to, count) =>
    {
        // Scans lie on whole milliseconds, and the store rounds a time down.
        var (earlier, later) = from <= to ? (from, to) : (to, from);
        return
        [
            .. history.Page(earlier, later, count + 1, backwards: to < from)
                .Select(scan => (Time: DateTimeOffset.FromUnixTimeMilliseconds(scan.Time), Value: read(scan)))
                .Where(past => past.Time >= earlier)
                .Take(count),
        ];
    };

    private ServedValue StoredValue(StoredScan scan, int variable)
    {
        double value = scan[variables[variable].Name];
        if (drivers[variable] < 0)
        {
            return Result(variables[variable], value, (Status)scan[SensorVariables.Status]);
        }

        // The first release stored no health.
        string tag = instruments[drivers[variable]];
        double reading = scan[Layout.Reading(tag)];
        var guessed = double.IsFinite(reading) ? Health.Ok : Health.BadQuality;
        return Input(value, reading, scan[Layout.Health(tag)] is >= 0 and var code ? (Health)code : guessed);
    }
}
