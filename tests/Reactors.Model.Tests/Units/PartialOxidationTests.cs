using Reactors.Model.Units;
using Reactors.Thermo;

namespace Reactors.Model.Tests.Units;

public class PartialOxidationTests
{
    private static readonly FeedSpec Methane = new()
    {
        Temperature = 773.15,
        Pressure = 30 * IdealGas.StandardPressure,
        Flow = 1,
        Composition = Composition.Pure(Species.CH4),
    };

    private static readonly PartialOxidationSpec Burner = new() { Name = "POX", OxygenFlow = 0.6, SteamFlow = 1 };

    [Fact]
    public void Oxygen_and_steam_may_come_with_the_feed()
    {
        var premixed = new Composition((Species.CH4, 1), (Species.O2, 0.6), (Species.H2O, 1)).Normalized();

        var byLines = OneUnit.Settled(Burner, Methane);
        var byFeed = OneUnit.Settled(new PartialOxidationSpec { Name = "POX" }, Methane with { Flow = 2.6, Composition = premixed });

        Assert.Equal(1363.6, byLines["POX.Outlet.Temperature"], 0.1);
        Assert.Equal(byLines["POX.Outlet.Temperature"], byFeed["POX.Outlet.Temperature"], 1e-5);
        Assert.Equal(0, byFeed["POX.Outlet.O2"]);
    }

    [Fact]
    public void Lines_bring_the_enthalpy_of_their_own_temperatures()
    {
        var train = OneUnit.Settled(Burner with { OxygenTemperature = 400, SteamTemperature = 600 }, Methane);

        double entered = train.Streams[0].EnthalpyFlow + 0.6 * Species.O2.Enthalpy(400) + Species.H2O.Enthalpy(600);
        Assert.Equal(entered, train.Streams[1].EnthalpyFlow, 1e-2);
    }

    [Fact]
    public void A_lost_flame_is_named_and_a_trip_is_survived()
    {
        var train = OneUnit.Settled(Burner, Methane);
        Assert.Empty(train.Warnings());

        train["POX.OxygenFlow"] = 0;
        train.Advance(1);
        Assert.Contains("flame", Assert.Single(train.Warnings()));

        (train["Feed.Flow"], train["POX.SteamFlow"]) = (0, 0);
        train.Advance(1);
        Assert.Equal(0, train["POX.Outlet.Flow"]);
        Assert.Equal(1, train.Streams[1].Composition.Total, 1e-12);
    }

    [Fact]
    public void A_flame_beyond_the_data_is_an_error_that_names_the_unit()
    {
        var error = Assert.Throws<ModelException>(() => OneUnit.Settled(Burner with { OxygenFlow = 2, SteamFlow = 0 }, Methane));

        Assert.StartsWith("POX:", error.Message);
    }
}
