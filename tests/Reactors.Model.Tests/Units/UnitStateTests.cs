using Reactors.Model.Units;
using Reactors.Thermo;

namespace Reactors.Model.Tests.Units;

public class UnitStateTests
{
    private static readonly TrainSpec EveryUnit = new(
        new() { Temperature = 770, Pressure = 30e5, Flow = 100, SteamFlow = 20, Composition = Composition.Pure(Species.CH4) },
        [
            new ReformerSpec { Name = "Reformer", Temperature = 770, Approach = 10 },
            new PartialOxidationSpec
            {
                Name = "POX", OxygenFlow = 60, OxygenTemperature = 500, AirFlow = 10, SteamFlow = 100, SteamTemperature = 700,
            },
            new CoolerSpec { Name = "Boiler", Cooling = new Exchanger(2e4, 520, 5000), Bypass = 0.1 },
            new InjectionSpec { Name = "Quench", Fluid = InjectedFluid.Water, Flow = 300, Temperature = 380 },
            new CoolerSpec { Name = "Trim", Cooling = new SetTemperature(480, 20), Bypass = 0.1 },
            new SeparatorSpec { Name = "Drum", Temperature = 320 },
        ]);

    [Fact]
    public void A_clone_taken_after_every_handle_moved_goes_on_alike()
    {
        var train = Disturbed();
        var clone = train.Clone();
        Assert.Equal(Values(train), Values(clone));
        Assert.Equal(train.Warnings(), clone.Warnings());

        train.Advance(7);
        clone.Advance(7);

        Assert.Equal(Values(train), Values(clone));
    }

    [Fact]
    public void A_step_allocates_nothing()
    {
        var train = Disturbed();
        train["POX.OxygenFlow"] = 62;
        long before = GC.GetAllocatedBytesForCurrentThread();

        train.Advance(7);

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    private static Train Disturbed()
    {
        var train = new Train(EveryUnit);
        train.Settle();
        foreach (var input in train.Variables.Where(variable => variable.IsInput))
        {
            train[input.Name] *= 0.98;
        }

        train.Advance(5);
        return train;
    }

    private static double[] Values(Train train) => [.. train.Variables.Select(variable => train[variable.Name])];
}
