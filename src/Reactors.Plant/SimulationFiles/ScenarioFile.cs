using Reactors.Model;
using Reactors.Plant.Json;
using Reactors.Plant.Measures;
using Reactors.Plant.Simulation;

namespace Reactors.Plant.SimulationFiles;

/// <summary>
/// Reads a file of timed steps, ramps and faults. It is JSON as a plant file is, with the same units and the same errors.
/// </summary>
internal static class ScenarioFile
{
    public const int Version = 1;

    private const int MaxEvents = 10_000;
    private const double LongestTime = 10 * 365 * 86_400.0;

    /// <returns>Its changes, in order of time.</returns>
    /// <exception cref="BadInputException">It is wrong, or does not fit the simulator's plant.</exception>
    public static IReadOnlyList<ScenarioEvent> Read(PlantSource source, Simulator simulator)
    {
        var document = source.Root();
        if (document.Members().FirstOrDefault(member => member.HasKey("version")) is { } version && version.Number() != Version)
        {
            throw version.Wrong($"this release of Reactors reads scenarios of version {Version}");
        }

        var file = document.Section("version", "events");
        file.Required("version", $"{Version}");
        var changes = file
            .Required("events", "[{ \"at\": \"10 min\", \"set\": { \"Feed.Temperature\": \"360 degC\" } }]")
            .Items(MaxEvents)
            .SelectMany(item => Changes(item, simulator))
            .OrderBy(change => change.Event.At)
            .ToList();
        CheckFractions(changes.Where(change => change.Event.At >= simulator.Time), simulator);
        return [.. changes.Select(change => change.Event)];
    }

    private static List<(ScenarioEvent Event, Field Field)> Changes(Field field, Simulator simulator)
    {
        var entry = field.Section("at", "set", "change", "ramp");
        var at = entry.Required("at", "\"10 min\"").Duration(0, LongestTime);
        var ramp = entry["ramp"]?.Duration(0, LongestTime) ?? TimeSpan.Zero;
        List<(ScenarioEvent, Field)> changes = [.. Of("set", isRelative: false), .. Of("change", isRelative: true)];
        return changes.Count > 0
            ? changes
            : throw field.Error("changes nothing; add, for example, \"set\": { \"Feed.Temperature\": \"360 degC\" }");

        IEnumerable<(ScenarioEvent, Field)> Of(string key, bool isRelative) => (entry[key]?.Members() ?? []).Select(member =>
        {
            int index = IndexOf(member, simulator.Variables);
            var variable = simulator.Variables[index];
            double span = variable.Maximum - variable.Minimum;
            double value = variable.IsDiscrete && (isRelative || ramp > TimeSpan.Zero)
                    ? throw member.Error("is a switch, so it takes \"set\" without \"ramp\"")
                : variable.IsDiscrete ? Switch(member, variable)
                : isRelative ? member.Value(Dimension.Of(variable.Difference), -span, span, simulator.MolarMassOf(index))
                : member.Value(variable, simulator.MolarMassOf(index));
            return (new ScenarioEvent(at, index, value, ramp) { IsRelative = isRelative }, member);
        });
    }

    private static double Switch(Field field, Variable variable) =>
        field.IsBareNumber ? field.Integer((int)variable.Minimum, (int)variable.Maximum) : field.Flag() ? 1 : 0;

    private static int IndexOf(Field member, VariableTable variables) =>
        variables.IndexOf(member.Key) is var index && index >= 0 && variables[index].IsInput
            ? index
            : throw member.Error(
                $"is {(index < 0 ? "no variable of this plant" : "a result")}; the nearest that can be set is " +
                $"\"{Wording.Nearest(member.Key, variables.Where(variable => variable.IsInput).Select(variable => variable.Name))}\"");

    // Now, and not hours into the run.
    private static void CheckFractions(IEnumerable<(ScenarioEvent Event, Field Field)> changes, Simulator simulator)
    {
        var fractions = simulator.Variables.Index()
            .Where(each => Feed.IsFraction(each.Item))
            .ToDictionary(each => each.Index, each => simulator.DemandOf(each.Index));
        foreach (var instant in changes.Where(change => fractions.ContainsKey(change.Event.Index)).GroupBy(change => change.Event.At))
        {
            foreach (var (change, _) in instant)
            {
                fractions[change.Index] = Math.Clamp(change.Value + (change.IsRelative ? fractions[change.Index] : 0), 0, 1);
            }

            if (Feed.ProblemWithSum(Feed.Sum(simulator.Train.Spec.Feed, fractions.Values.Sum())) is { } problem)
            {
                throw instant.Last().Field.Error($"needs another fraction to change with it. {problem.TrimEnd('.')}");
            }
        }
    }
}
