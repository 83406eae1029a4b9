using System.Text.Json.Nodes;
using Reactors.Model;
using Reactors.Model.Beds;
using Reactors.Plant.Json;

namespace Reactors.Plant.PlantFile;

/// <summary>The section <c>learnt</c>, in which <c>--learnt</c> hands on a soft sensor's calibration. Its numbers are in SI.</summary>
internal static class LearntSection
{
    private const double GreatestFactor = 1e6;

    public static Calibration Read(Field field, Train train)
    {
        var section = field.Section("inputs", "corrections");
        var described = Calibration.Of(train);
        return new(
            Known(section["inputs"], described.Inputs.Keys).ToDictionary(input => input.Name, input => Input(input.Name, input.Field)),
            Known(section["corrections"], described.Corrections.Keys)
                .ToDictionary(part => part.Name, part => Numbers(part.Name, part.Field)));

        double Input(string name, Field value)
        {
            var variable = train.Variables[train.Variables.IndexOf(name)];
            return value.Number(variable.Minimum, variable.Maximum);
        }

        // What is 1 in an uncorrected train is a factor.
        double[] Numbers(string name, Field list) => list.OneOrMore(BedSpec.MaxStrips) is { Count: > 0 } items
            ? [.. items.Select(item => described.Corrections[name][0] == 1 ? item.Number(0, GreatestFactor) : item.Number())]
            : throw list.Error("is empty; give a number, or one for each strip");
    }

    /// <summary>The section, with only what differs from a description.</summary>
    public static Override Of(Calibration learnt, Calibration described)
    {
        JsonObject inputs = [], corrections = [];
        var changed = learnt.Inputs.Where(input => described.Inputs.GetValueOrDefault(input.Key, input.Value) != input.Value);
        foreach (var (name, value) in changed)
        {
            inputs[name] = value;
        }

        foreach (var (name, values) in learnt.Corrections)
        {
            if (described.Corrections.TryGetValue(name, out double[]? usual) && !usual.SequenceEqual(values))
            {
                corrections[name] = new JsonArray([.. values.Select(value => JsonValue.Create(value))]);
            }
        }

        return new("learnt", new JsonObject { ["inputs"] = inputs, ["corrections"] = corrections }.ToJsonString()) { Source = "--learnt" };
    }

    private static IEnumerable<(string Name, Field Field)> Known(Field? field, IEnumerable<string> names) =>
        field?.Section([.. names]) is { } section
            ? names.Where(name => section[name] is not null).Select(name => (name, section[name]!))
            : [];
}
