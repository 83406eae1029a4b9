namespace Reactors.Plant.Tests.Simulation;

public sealed class FaultTests
{
    [Fact]
    public void A_stuck_instrument_keeps_its_reading_until_it_is_mended()
    {
        var rig = new Rig();
        double before = rig["TI101.Reading"];

        (rig["Fault.TI101.Stuck"], rig["Feed.Temperature"]) = (1, 650);
        rig.Advance(300)["Fault.TI101.Stuck"] = 1;

        Assert.Equal(before, rig["TI101.Reading"]);
        Assert.True(rig["HTS.T1"] > before + 5);
        rig["Fault.TI101.Stuck"] = 0;
        Assert.Equal(rig["HTS.T1"], rig["TI101.Reading"], 1e-10);
    }

    [Fact]
    public void Drift_and_bias_add_up_and_a_bad_instrument_has_no_value()
    {
        var rig = new Rig("measurements[0].unit=degF");

        (rig["Fault.TI101.Drift"], rig["Fault.TI101.Bias"], rig["Fault.TI102.Bad"]) = (12, -3, 1);
        rig.Advance(300);

        Assert.Equal(-2, rig["TI101.Reading"] - rig["HTS.T1"], 1e-9);
        Assert.True(double.IsNaN(rig["TI102.Reading"]));
        (rig["Fault.TI101.Drift"], rig["Fault.TI101.Bias"]) = (0, 0);
        Assert.Equal(rig["HTS.T1"], rig["TI101.Reading"], 1e-9);
    }

    [Fact]
    public void A_stuck_valve_goes_to_its_demand_once_it_is_free()
    {
        var rig = new Rig();
        double before = rig["Feed.SteamFlow"];

        (rig["Fault.Feed.SteamFlow.StuckValve"], rig["Feed.SteamFlow"]) = (1, 600);

        Assert.Equal(before, rig.Advance(5)["Feed.SteamFlow"]);
        rig["Fault.Feed.SteamFlow.StuckValve"] = 0;
        Assert.Equal(600, rig["Feed.SteamFlow"]);
    }

    [Fact]
    public void A_steam_trip_is_at_once_and_the_steam_comes_back_through_its_valve()
    {
        var rig = new Rig("""twin.actuators=[{ "variable": "Feed.SteamFlow", "lag": "10 s" }]""");
        double steam = rig["Feed.SteamFlow"];

        rig["Fault.SteamTrip"] = 1;

        Assert.Equal(0, rig["Feed.SteamFlow"]);
        Assert.Equal(0, rig.Advance(10)["Feed.SteamFlow"]);
        rig["Fault.SteamTrip"] = 0;
        Assert.Equal(steam * (1 - Math.Exp(-1)), rig.Advance(10)["Feed.SteamFlow"], 1e-9);
    }

    [Fact]
    public void A_steam_trip_leaves_the_dry_gas_of_a_wet_feed()
    {
        var rig = new Rig(Rig.Source("verify.json"));

        rig["Fault.SteamTrip"] = 1;
        rig.Advance(2);

        Assert.Equal(0, rig["Feed.H2O"]);
        Assert.Equal(1500 * 0.1156, rig["Feed.Flow"] * rig["Feed.CO"], 1e-9);
        Assert.Equal(1500 * (1 - 0.2927), rig["Feed.Flow"], 1e-9);
        rig["Fault.SteamTrip"] = 0;
        Assert.Equal((1500, 0.2927), (rig["Feed.Flow"], rig["Feed.H2O"]));
    }

    [Fact]
    public void Poison_moves_down_the_bed_from_its_inlet()
    {
        var rig = new Rig();
        double first = rig["HTS.T1"];

        rig["Fault.HTS.Poisoning"] = 1;
        rig.Advance(900);

        var activity = rig.Simulator.Train.Beds[0].Activity;
        Assert.Equal(0.25, rig["Fault.HTS.Poisoned"], 1e-12);
        Assert.Equal([0.02, 0.02, 0.02, 1, 1], Enumerable.Range(0, 5).Select(strip => Math.Round(activity[strip], 9)));
        Assert.True(rig["HTS.T1"] < first - 5);
    }
}
