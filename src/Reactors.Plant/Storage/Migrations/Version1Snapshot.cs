using Reactors.Model;
using Reactors.Model.Beds;
using Reactors.Plant.Description;

namespace Reactors.Plant.Storage.Migrations;

/// <summary>A snapshot of version 1: the plant file's description, the twin's variables, and one list of numbers.</summary>
internal static class Version1Snapshot
{
    private const int MostSamples = 1000;

    /// <summary>The names of its controllers, in the order of their states.</summary>
    public static IEnumerable<string> Controllers(string[] variables) =>
        from variable in variables
        where variable.EndsWith(".SetPoint", StringComparison.Ordinal)
        let name = variable[..variable.LastIndexOf('.')]
        where variables.Contains($"{name}.Mode") && variables.Contains($"{name}.Output")
        select name;

    /// <summary>Its parts, or null if the numbers do not fit the plant.</summary>
    /// <param name="plant">One that has the snapshot's description and controllers.</param>
    /// <param name="table">That plant's twin's variables today.</param>
    public static Dictionary<string, double[]>? Parts(double[] state, string[] variables, PlantSpec plant, VariableTable table)
    {
        Dictionary<string, double[]> parts = [];
        var numbers = new Version1Numbers(state, parts);
        numbers.Each("twin", "ticks");
        numbers.Train("twin/train", plant.SimulatedTrain, hasMatrices: true);
        numbers.Each("twin/actuators", "tripped");
        numbers.Inputs.ForEach(input => numbers.Each($"twin/actuators/{input}", "demand stuck"));
        numbers.Each("twin/scenario", "hasPlayed");
        foreach (string handle in variables.Where(name => table.IndexOf(name) is >= 0 and var index && table[index].IsInput))
        {
            numbers.Each($"twin/scenario/{handle}", "from to start end");
        }

        foreach (var tag in plant.Inputs.Concat(plant.Measurements).DistinctBy(tag => tag.Name))
        {
            numbers.Each($"twin/tag {tag.Name}", "before lagged frozen stuck bad bias driftPerHour drifted");
            if (plant.Twin.Sampling && (tag.Period is not null || tag.Delay > TimeSpan.Zero))
            {
                long period = Math.Max((tag.Period ?? plant.Scan).Ticks, tag.Delay.Ticks / MostSamples);
                numbers.Take($"twin/tag {tag.Name}/results", (int)(tag.Delay.Ticks / period) + 2);
            }
        }

        foreach (var bed in plant.Train.Units.OfType<BedSpec>())
        {
            numbers.Each($"twin/poison {bed.Name}", "front perHour");
        }

        foreach (string name in Controllers(variables))
        {
            bool isPid = plant.Controllers.Any(controller => controller is PidSpec && controller.Name == name);
            numbers.Each($"twin/controller {name}", "setPoint mode lastOutput");
            numbers.Each($"twin/controller {name}", isPid ? "pid/reset pid/proportional pid/derivative pid/lastMeasurement" : "bias");
        }

        return numbers.Fits ? parts : null;
    }
}
