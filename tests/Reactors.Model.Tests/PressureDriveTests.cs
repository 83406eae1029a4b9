using Reactors.Model.Hydraulics;
using Reactors.Model.Tests.Beds;
using Reactors.Thermo;

namespace Reactors.Model.Tests;

public class PressureDriveTests
{
    private static readonly ValveSpec Valve = new() { DownstreamPressure = 25e5, Opening = 0.6 };

    [Fact]
    public void A_valve_without_a_size_passes_the_design_flow()
    {
        var (driven, imposed) = (Settled(Valve), Settled(null));
        Assert.Equal(1500, driven["Feed.Flow"], 1e-3);
        Assert.Equal(imposed["Plant.Conversion"], driven["Plant.Conversion"], 1e-7);
        Assert.Throws<InvalidInputException>(() => driven["Feed.Flow"] = 1000);
    }

    [Fact]
    public void A_valve_passes_what_IEC_60534_gives()
    {
        var train = Settled(Valve with { FlowCoefficient = 1000 });
        var gas = train.Streams[^1];

        // In the standard's units, kg/h and kPa, with N6 = 3.16.
        double ratio = 1 - 25e5 / gas.Pressure,
            density = gas.Pressure * gas.Composition.MolarMass() / (IdealGas.GasConstant * gas.Temperature);
        Assert.Equal(1, gas.MassFlow * 3600 / (3.16 * 600 * (1 - ratio / 2.1) * Math.Sqrt(ratio * gas.Pressure / 1e3 * density)), 1e-3);
    }

    [Fact]
    public void With_a_huge_valve_the_beds_take_the_whole_pressure_difference()
    {
        var train = Settled(new() { DownstreamPressure = 27.8e5, FlowCoefficient = 1e7 });
        Assert.Equal(0.2e5, train["HTS.PressureDrop"] + train["LTS.PressureDrop"], 1.0);
    }

    [Theory]
    [InlineData("Valve.Opening", 0.9)]
    [InlineData("Valve.Opening", 0)]
    [InlineData("Feed.Pressure", 30e5)]
    [InlineData("Feed.Pressure", 26e5)]
    public void Mass_closes_through_a_step(string input, double value)
    {
        const double Step = 0.25;
        var train = Settled(Valve);
        var gas = train.Streams[0].Composition;
        double Held() => train.Units.Sum(unit => unit.Holdup.MolarMass());
        double start = Held(), fed = 0, passed = 0;
        train[input] = value;
        for (int i = 0; i < 400; i++)
        {
            train.Advance(Step);
            fed += Step * train["Feed.Flow"] * gas.MolarMass();
            passed += Step * train.Streams[^1].MassFlow;
        }

        // What is left comes from sampling the outlet at the end of each step. The beds hold some 600 kg.
        Assert.True(Math.Abs(Held() - start) > 0.3);
        Assert.Equal(Held() - start, fed - passed, 0.02);
    }

    [Fact]
    public void When_the_supply_falls_the_feed_stops_until_the_train_has_drained_through_the_valve()
    {
        var train = Settled(Valve);
        train["Feed.Pressure"] = 25.5e5;
        train.Advance(0.5);
        Assert.Equal(0, train["Feed.Flow"]);
        Assert.InRange(train["LTS.Outlet.Pressure"], 27e5, 27.9e5);
        Assert.InRange(train["LTS.Outlet.Flow"], 1300, 1500);

        train.Advance(6000);
        var settled = train.Clone();
        settled.Settle();
        Assert.Equal(settled["Feed.Flow"], train["Feed.Flow"], 0.1);
    }

    [Fact]
    public void Steam_against_a_shut_valve_has_no_steady_state()
    {
        var train = Settled(Valve);
        (train["Valve.Opening"], train["Feed.SteamFlow"]) = (0, 100);
        Assert.Contains("cannot pass the steam", Assert.Throws<ModelException>(train.Settle).Message, StringComparison.Ordinal);
    }

    private static Train Settled(ValveSpec? valve)
    {
        var train = new Train(new(Cases.Syngas, [Cases.Hts, Cases.Cooler, Cases.Lts]) { Valve = valve });
        train.Settle();
        return train;
    }
}
