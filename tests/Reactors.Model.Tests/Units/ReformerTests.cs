using Reactors.Model.Beds;
using Reactors.Model.Kinetics;
using Reactors.Model.Units;
using Reactors.Thermo;
using static Reactors.Model.Tests.Units.OneUnit;
using static Reactors.Thermo.Species;

namespace Reactors.Model.Tests.Units;

public class ReformerTests
{
    private static readonly ReformerSpec Reformer = new() { Name = "R", Temperature = 1130, PressureDrop = 2e5 };
    private static readonly BedSpec Bed =
        new() { Name = "HTS", Diameter = 4, Length = 3, Catalyst = Catalyst.FeCr, PelletRadius = 3e-3, Strips = 8 };

    [Fact]
    public void Atoms_and_energy_close()
    {
        var train = Settled(Reformer with { Approach = 15 }, NaturalGas);
        var (inlet, outlet) = (train.Streams[0], train.Streams[1]);

        AssertSameAtoms(inlet.SpeciesFlows, outlet.SpeciesFlows);
        Assert.Equal(outlet.EnthalpyFlow, inlet.EnthalpyFlow + train["R.Duty"], 1e-3);
        Assert.Equal((1130, 28e5), (outlet.Temperature, outlet.Pressure));
        Assert.Equal(800 / (250 * 1.1), train["R.SteamToCarbon"], 1e-12);
        Assert.Empty(train.Warnings());
    }

    // The equilibrium keeps a few ppm of ethane, which the reformer does not.
    [Fact]
    public void Without_an_approach_it_gives_the_equilibrium()
    {
        var train = Settled(Reformer, NaturalGas);
        var exact = new Equilibrium().AtTemperature(train.Streams[0].SpeciesFlows, 1130, 28e5).Composition;

        Assert.All(Enum.GetValues<Species>(), species => Assert.Equal(exact[species], train.Streams[1].Composition[species], 1e-5));
    }

    [Fact]
    public void The_shift_is_in_equilibrium_at_the_outlet_and_the_reforming_an_approach_below()
    {
        var gas = Settled(Reformer with { Approach = 20 }, NaturalGas).Streams[1].Composition;
        var colder = Settled(Reformer with { Temperature = 1110 }, NaturalGas).Streams[1].Composition;

        Assert.Equal(ShiftReaction.EquilibriumConstant(1130), gas[CO2] * gas[H2] / (gas[CO] * gas[H2O]), 1e-9);
        Assert.Equal(1, Quotient(gas) / Quotient(colder), 1e-9);

        static double Quotient(Composition y) => y[CO] * Math.Pow(y[H2], 3) / (y[CH4] * y[H2O]);
    }

    [Fact]
    public void Extra_carbon_acts_as_a_heavier_gas_does()
    {
        var heavier = Settled(Reformer, NaturalGas with { Composition = new((CH4, 0.88), (C2H6, 0.1), (N2, 0.02)) });
        var train = Settled(Reformer, NaturalGas with { Composition = new((CH4, 0.98), (N2, 0.02)) });

        ((Reformer)train.Units[0]).ExtraCarbon = 0.1 / 0.98;
        train.Advance(1);

        Assert.Equal(heavier["R.Outlet.Flow"], train["R.Outlet.Flow"], 1e-8);
        Assert.Equal(heavier["R.Outlet.CO"], train["R.Outlet.CO"], 1e-12);
    }

    [Theory]
    [InlineData("no gas flows", "Feed.Flow", "Feed.SteamFlow")]
    [InlineData("coke", "Feed.SteamFlow")]
    [InlineData(null, "Feed.Flow")]
    [InlineData(null, "Feed.SteamFlow", "Feed.CH4", "Feed.C2H6", "Feed.C3H8", "Feed.C4H10")]
    public void A_bed_behind_it_lives_through_a_trip_and_a_purge(string? warning, params string[] stopped)
    {
        var cooler = new CoolerSpec { Name = "Boiler", Cooling = new SetTemperature(620) };
        var train = new Train(new(NaturalGas with { Balance = N2 }, [Reformer, cooler, Bed]));
        train.Settle();

        Array.ForEach(stopped, input => train[input] = 0);
        train.Advance(60);

        Assert.All(train.Variables, variable => Assert.True(double.IsFinite(train[variable.Name]), variable.Name));
        Assert.Equal(1, train.Streams[1].Composition.Total, 1e-12);
        Assert.False(train.Streams[1].Composition.HasHeavySpecies);
        Assert.Equal(warning is null ? 0 : 1, train.Warnings().Count(text => text.Contains("coke") || text.Contains("no gas flows")));
        Assert.True(warning is null || train.Warnings().Any(text => text.Contains(warning)));
    }

    [Fact]
    public void Only_the_streams_ahead_of_it_have_heavy_species()
    {
        var heater = new CoolerSpec { Name = "Heater", Cooling = new SetTemperature(800) };

        var names = new Train(new(NaturalGas, [heater, Reformer, Bed])).Variables.Select(variable => variable.Name);

        Assert.Equal(["Feed.C3H8", "Heater.Outlet.C3H8", "Heater.Outlet.Dry.C3H8"], names.Where(name => name.Contains("C3H8")));
        Assert.DoesNotContain(new Train(new(Syngas, [Bed, Reformer])).Variables, variable => variable.Name.Contains("C3H8"));
        Assert.Throws<InvalidInputException>(() => new Train(new(NaturalGas, [Bed, Reformer])));
    }

    [Fact]
    public void A_flame_without_oxygen_or_steam_cracks_the_heavy_species_and_says_so()
    {
        var train = Settled(new PartialOxidationSpec { Name = "S" }, NaturalGas with { SteamFlow = 0 });

        Assert.False(train.Streams[1].Composition.HasHeavySpecies);
        Assert.Contains(train.Warnings(), warning => warning.Contains("soot"));
    }

    [Fact]
    public void A_secondary_reformer_closes_its_atoms_and_energy_with_air()
    {
        var secondary = new PartialOxidationSpec { Name = "S", AirFlow = 360, AirTemperature = 750 };
        var train = new Train(new(NaturalGas, [Reformer with { Temperature = 1070 }, secondary]));
        train.Settle();
        Composition air = new((N2, 360 * 0.7808), (O2, 360 * 0.2095), (Ar, 360 * 0.0093), (CO2, 360 * 0.0004));

        AssertSameAtoms(train.Streams[1].SpeciesFlows + air, train.Streams[2].SpeciesFlows);
        Assert.Equal(train.Streams[1].EnthalpyFlow + air.Enthalpy(750), train.Streams[2].EnthalpyFlow, 1.0);
        Assert.Equal(0, train["S.Outlet.O2"]);
        Assert.InRange(train["S.Outlet.Temperature"], 1200, 1300);
        Assert.Equal(28.96e-3, train.MolarMassOf(train.Variables.IndexOf("S.AirFlow")), 1e-5);
    }
}
