using Reactors.Model;
using Reactors.Plant.Description;
using Reactors.Plant.Json;
using Reactors.Plant.Measures;

namespace Reactors.Plant.PlantFile;

internal static class LimitsSection
{
    private const int MaxLimits = 200;

    public static IReadOnlyList<Limit> Read(Field field, Train train) =>
        [.. field.Items(MaxLimits).Select(item => Limit(item, train))];

    private static Limit Limit(Field field, Train train)
    {
        var limit = field.Section("variable", "low", "high", "deadband", "delay");
        var variable = limit.Required("variable", "\"HTS.Hotspot\"").Variable(train.Variables, "a variable");
        var dimension = Dimension.Of(variable.Quantity);
        double molarMass = train.MolarMassOf(train.Variables.IndexOf(variable.Name));

        // A bare 3 for a fraction is 3 % with its unit forgotten, and would never be reached.
        var (least, most) = variable.Quantity == Quantity.Fraction ? (0, 1) : (double.MinValue, double.MaxValue);
        double? low = limit["low"]?.Value(dimension, least, most, molarMass);
        double? high = limit["high"]?.Value(dimension, low ?? least, most, molarMass);
        return low is null && high is null
            ? throw field.Error("needs \"low\", \"high\" or both")
            : new(
                variable.Name,
                low,
                high,
                limit["deadband"]?.Value(Dimension.Of(variable.Difference), 0, high - low ?? most, molarMass) ?? 0,
                limit["delay"]?.Duration(0, 86_400) ?? TimeSpan.Zero);
    }
}
