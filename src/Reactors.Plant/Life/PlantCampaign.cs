using Reactors.Estimation.Life;
using Reactors.Model;
using Reactors.Plant.Description;

namespace Reactors.Plant.Life;

/// <summary>A plant file as an assessment of its catalyst needs it.</summary>
internal static class PlantCampaign
{
    /// <param name="hours">With the readings of the plant's inputs, and then of its measurements.</param>
    public static Campaign Of(PlantSpec plant, IReadOnlyList<LoggedHour> hours)
    {
        var variables = new Train(plant.Train).Variables;
        Meter[] meters = [.. plant.Instruments.Select(tag => new Meter(tag.Name, variables.IndexOf(tag.Variable)))];
        return new(plant.Train, meters, Bounds(plant, variables), hours);
    }

    /// <summary>The limits on the train's own variables. Those on a forecast or a sigma say nothing of how to run it.</summary>
    public static List<Bound> Bounds(PlantSpec plant, VariableTable variables) =>
    [
        .. from limit in plant.Limits
           where variables.IndexOf(limit.Variable) >= 0
           from side in new[] { (Value: limit.Low, IsHigh: false), (Value: limit.High, IsHigh: true) }
           where side.Value is not null
           select new Bound(limit.Variable, side.Value!.Value, side.IsHigh),
    ];
}
