using Reactors.Model;
using Reactors.Plant.Description;
using Reactors.Plant.Json;
using Reactors.Plant.Measures;
using Reactors.Plant.Simulation;

namespace Reactors.Plant.PlantFile;

internal static class TwinSection
{
    private const double Day = 86_400;

    public static TwinSettings Read(Field field, PlantSpec plant, Train train)
    {
        var twin = field.Section("noise", "seed", "sampling", "actuators", "instruments");
        var usual = new TwinSettings();
        HashSet<string> actuated = [], tags = [];
        return new()
        {
            Noise = twin["noise"]?.Flag() ?? usual.Noise,
            Seed = twin["seed"]?.Integer(0, int.MaxValue) ?? usual.Seed,
            Sampling = twin["sampling"]?.Flag() ?? usual.Sampling,
            Actuators = [.. Items("actuators").Select(item => Actuator(item, train, actuated))],
            Instruments = [.. Items("instruments").Select(item => Instrument(item, plant, tags))],
        };

        IReadOnlyList<Field> Items(string key) => twin[key]?.Items(TagSections.MaxTags) ?? [];
    }

    private static ActuatorSpec Actuator(Field field, Train train, HashSet<string> seen)
    {
        var actuator = field.Section("variable", "lag", "rate");
        var name = actuator.Required("variable", "\"Feed.SteamFlow\"");
        var variable = name.Variable(train.Variables.Where(Actuators.CanHaveValve), "an input with an actuator");
        return seen.Add(variable.Name)
            ? new(variable.Name, Lag(actuator), actuator["rate"] is { } rate ? Rate(rate, variable, train) : double.PositiveInfinity)
            : throw name.Wrong("it has an actuator already; keep one");
    }

    private static double Rate(Field field, Variable variable, Train train)
    {
        var rate = field.Section("change", "per");
        var change = rate.Required("change", "\"5 t/h\"");
        double molarMass = train.MolarMassOf(train.Variables.IndexOf(variable.Name));
        double size = change.Value(Dimension.Of(variable.Difference), 0, double.MaxValue, molarMass);
        return size > 0
            ? size / rate.Required("per", "\"1 min\"").Value(Dimension.Time, 0.001, Day)
            : throw change.Wrong("it must be above 0");
    }

    private static TransmitterSpec Instrument(Field field, PlantSpec plant, HashSet<string> seen)
    {
        var instrument = field.Section("tag", "lag", "gain", "offset");
        var tag = instrument.Required("tag", "\"TI101\"");
        var known = plant.Inputs.Concat(plant.Measurements).Select(each => each.Name).ToList();
        if (!known.Contains(tag.Text()))
        {
            throw tag.Wrong("no input or measurement has that tag"
                + (known.Count > 0 ? $"; the nearest is \"{Wording.Nearest(tag.Text(), known)}\"" : ""));
        }

        return seen.Add(tag.Text())
            ? new(
                tag.Text(),
                Lag(instrument),
                instrument["gain"]?.Number(0.01, 100) ?? 1,
                instrument["offset"] is { } offset ? TagSections.InTagUnit(offset) : 0)
            : throw tag.Wrong("it is listed already; keep one");
    }

    private static double Lag(Section section) => section["lag"]?.Value(Dimension.Time, 0, Day) ?? 0;
}
