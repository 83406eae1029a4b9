using Reactors.Thermo;

namespace Reactors.Model.Tests.Units;

/// <summary>Trains of a single unit.</summary>
internal static class OneUnit
{
    public static FeedSpec Syngas { get; } = new()
    {
        Temperature = 700,
        Pressure = 28e5,
        Flow = 1000,
        Composition = new((Species.CO, 0.05), (Species.H2O, 0.25), (Species.CO2, 0.1), (Species.H2, 0.6)),
    };

    public static Train Settled(UnitSpec unit, FeedSpec? feed = null)
    {
        var train = new Train(new(feed ?? Syngas, [unit]));
        train.Settle();
        return train;
    }
}
