using Reactors.Estimation.Life;
using Reactors.Model;
using Reactors.Plant.Description;
using Reactors.Plant.Scanning;

namespace Reactors.Plant.Life;

/// <summary>A plant file as an assessment of its catalyst needs it.</summary>
internal static class PlantCampaign
{
    /// <param name="hours">With the readings of the plant's inputs, and then of its measurements.</param>
    public static Campaign Of(PlantSpec plant, IReadOnlyList<LoggedHour> hours)
    {
        var train = new Train(plant.Train);
        var instruments = plant.Instruments.Select(tag => new Instrument(tag, train).ForEstimator(train));
        Meter[] meters = [.. instruments.Select(instrument => new Meter(instrument.Tag, instrument.Variable, instrument.Accuracy))];
        return new(plant.Train, meters, Bounds(plant, train.Variables), hours);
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
