using Reactors.Model;
using Reactors.Plant.Measures;
using Reactors.Plant.Scanning;

namespace Reactors.Service.Tags;

/// <summary>A scan's result as a served table: its variables in SI, then each instrument's health as text.</summary>
internal static class ResultRows
{
    /// <param name="instruments">The tags of <see cref="ScanResult.Instruments"/>, in order.</param>
    public static IEnumerable<ServedVariable> Of(VariableTable variables, IEnumerable<string> instruments) =>
    [
        .. variables.Select(Of),
        .. instruments.Distinct().Select(
            tag => new ServedVariable(tag + SensorVariables.Health, $"\"ok\", or what is wrong with {tag}") { IsText = true }),
    ];

    public static ServedVariable Of(Variable variable) => new(variable.Name, variable.Description)
    {
        Unit = Dimension.Of(variable.Quantity).Si.Symbol,
        Range = RangeOf(variable),
        IsSwitch = variable is { IsDiscrete: true, Minimum: 0, Maximum: 1 },
    };

    /// <summary>
    /// Predictions carry the scan's status as their quality. Status, Heartbeat and health are good whatever they say.
    /// </summary>
    public static IEnumerable<ServedValue> ValuesOf(ScanResult result)
    {
        var quality = result.Status switch
        {
            Status.Failure => Quality.Failed,
            Status.FunctionCheck => Quality.Initial,
            Status.OutOfSpecification => Quality.Doubtful,
            _ => Quality.Good,
        };
        return
        [
            .. result.Variables.Zip(
                result.Values, (variable, value) => new ServedValue(value, IsPrediction(variable.Name) ? quality : Quality.Good)),
            .. result.Instruments.DistinctBy(report => report.Tag).Select(
                report => new ServedValue(double.NaN, Text: report.Health)),
        ];
    }

    private static bool IsPrediction(string variable) => variable is not (SensorVariables.Status or SensorVariables.Heartbeat);

    // A display needs both ends of a scale, so an open end takes a value that shift plants stay within.
    private static (double, double)? RangeOf(Variable variable)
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
}
