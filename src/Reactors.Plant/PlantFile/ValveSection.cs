using Reactors.Model;
using Reactors.Model.Hydraulics;
using Reactors.Plant.Json;
using Reactors.Plant.Measures;

namespace Reactors.Plant.PlantFile;

internal static class ValveSection
{
    // The US flow coefficient, in gallons a minute at 1 psi, over the metric one.
    private const double CvPerKv = 1.156;

    public static ValveSpec Read(Field field, TrainSpec train)
    {
        var valve = field.Section("downstreamPressure", "opening", "kv", "cv", "characteristic");
        if (valve["kv"] is not null && valve["cv"] is { } both)
        {
            throw both.Wrong("give \"kv\" or \"cv\", not both");
        }

        if (train.Units.Any(unit => unit.Name.Equals(Valve.Name, StringComparison.OrdinalIgnoreCase)))
        {
            throw field.Error($"needs the name \"{Valve.Name}\", which a unit has; rename that unit");
        }

        var spec = new ValveSpec
        {
            DownstreamPressure = valve.Required("downstreamPressure", "\"24 barg\"").Value(Dimension.Pressure, 1e4, train.Feed.Pressure),
            FlowCoefficient = valve["kv"]?.Number(1e-9, 1e7) ?? valve["cv"]?.Number(1e-9, 1e7) / CvPerKv,
            Characteristic = valve["characteristic"]?.Choice(
                ("linear", ValveCharacteristic.Linear), ("equalPercentage", ValveCharacteristic.EqualPercentage)) ?? default,
        };
        return spec with { Opening = valve["opening"]?.Value(Dimension.Fraction, 0, 1) ?? spec.Opening };
    }
}
