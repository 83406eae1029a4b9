using Reactors.Model.Units;
using Reactors.Thermo;
using static Reactors.Model.Tests.Units.OneUnit;

namespace Reactors.Model.Tests.Units;

public class SeparatorTests
{
    private static readonly SeparatorSpec Drum = new() { Name = "Drum", Temperature = 313.15, PressureDrop = 1e5 };

    // The steam tables give 7.385 kPa at 40 °C.
    [Fact]
    public void The_gas_leaves_saturated_and_atoms_and_energy_close()
    {
        var train = Settled(Drum);
        var (inlet, outlet, drain) = (train.Streams[0], train.Streams[1], train["Drum.Drain"]);

        Assert.Equal(7385, outlet.Composition[Species.H2O] * 27e5, 2.0);
        AssertSameAtoms(inlet.SpeciesFlows, outlet.SpeciesFlows + drain * Composition.Pure(Species.H2O));
        double sensible = inlet.EnthalpyFlow - inlet.SpeciesFlows.Enthalpy(313.15);
        Assert.Equal(sensible + drain * Water.LatentHeat(313.15), train["Drum.Duty"], 1e-3);
        Assert.Empty(train.Warnings());
    }

    [Fact]
    public void Above_the_dew_point_it_only_cools()
    {
        var train = Settled(Drum with { Temperature = 480 });

        Assert.Equal((0, 480, Syngas.Composition), (train["Drum.Drain"], train.Streams[1].Temperature, train.Streams[1].Composition));
    }

    [Fact]
    public void Pure_steam_is_all_drained()
    {
        var train = Settled(Drum, Syngas with { Composition = Composition.Pure(Species.H2O) });

        Assert.Equal((1000, 0), (train["Drum.Drain"], train["Drum.Outlet.Flow"]));
    }

    [Fact]
    public void A_cooler_ahead_of_it_may_condense()
    {
        var train = new Train(new(Syngas, [new CoolerSpec { Name = "Cooler", Cooling = new SetTemperature(350) }, Drum]));
        train.Settle();

        Assert.Empty(train.Warnings());
        Assert.Equal(Settled(Drum)["Drum.Duty"], train["Cooler.Duty"] + train["Drum.Duty"], 1e-3);
    }
}
