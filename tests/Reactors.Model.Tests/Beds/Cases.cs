using Reactors.Model.Beds;
using Reactors.Model.Kinetics;
using Reactors.Model.Units;
using Reactors.Thermo;
using static Reactors.Thermo.Species;

namespace Reactors.Model.Tests.Beds;

/// <summary>An industrial high-temperature shift bed and its feed, which tests vary by <c>with</c>.</summary>
internal static class Cases
{
    public static FeedSpec Syngas { get; } = new()
    {
        Temperature = 623.15,
        Pressure = 28e5,
        Flow = 1500,
        Composition = new((CO, 0.1156), (H2O, 0.2927), (CO2, 0.0492), (H2, 0.5171), (N2, 0.0016), (CH4, 0.0238)),
    };

    public static BedSpec Hts { get; } = new()
    {
        Name = "HTS",
        Diameter = 4,
        Length = 4.5,
        Catalyst = Catalyst.FeCr,
        PelletRadius = 3e-3,
        Activity = 0.5,
        Probes = [new("T20", 0.9), new("T50", 2.25), new("T80", 3.6)],
    };

    public static BedSpec Lts { get; } = Hts with { Name = "LTS", Catalyst = Catalyst.CuZnO };

    public static CoolerSpec Cooler { get; } = new() { Name = "Cooler", Cooling = new SetTemperature(480) };

    public static TransportSpec ConstantTransport { get; } =
        new() { Diffusivity = 7e-7, MassTransfer = 0.03, HeatTransfer = 800, AxialConductivity = 0 };

    public static Train Settled(this BedSpec bed, FeedSpec? feed = null, double step = 1)
    {
        var train = new Train(new(feed ?? Syngas, [bed])) { MaxStep = step };
        train.Settle();
        return train;
    }

    public static void Feed(this Train train, in Composition gas)
    {
        foreach (var species in Composition.LightSpecies)
        {
            train[$"Feed.{species}"] = gas[species];
        }
    }

    public static double[] Values(this Train train)
    {
        var values = new double[train.Variables.Count];
        train.Read(values);
        return values;
    }

    /// <summary>The order of convergence that three results show, each with twice the resolution of the last.</summary>
    public static double Order(Func<int, double> resultAt) =>
        Math.Log2((resultAt(1) - resultAt(2)) / (resultAt(2) - resultAt(4)));
}
