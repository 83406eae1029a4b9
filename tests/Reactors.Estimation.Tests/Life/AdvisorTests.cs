using Reactors.Estimation.Life;
using Reactors.Model;
using Reactors.Model.Beds;
using Reactors.Model.Kinetics;
using Reactors.Model.Units;
using Reactors.Thermo;

namespace Reactors.Estimation.Tests.Life;

public sealed class AdvisorTests
{
    private const string CO = "LTS.Outlet.Dry.CO";

    private static readonly FeedSpec Syngas = new()
    {
        Basis = FeedBasis.Dry,
        Temperature = 620,
        Pressure = 28e5,
        Flow = 970,
        SteamFlow = 540,
        Composition = new((Species.CO, 0.13), (Species.CO2, 0.09), (Species.H2, 0.74), (Species.CH4, 0.04)),
    };

    private static readonly BedSpec Iron = new()
    {
        Name = "HTS",
        Diameter = 4,
        Length = 3.5,
        Catalyst = Catalyst.FeCr,
        PelletRadius = 0.003,
        Strips = 12,
        Shells = 3,
    };

    private static readonly BedSpec Copper = Iron with { Name = "LTS", Catalyst = Catalyst.CuZnO, PelletRadius = 0.002, Activity = 0.08 };

    private static readonly CoolerSpec Cooler = new() { Name = "Cooler", Cooling = new SetTemperature(470) };

    [Fact]
    public void The_best_inlet_is_that_of_a_search_from_nothing_at_every_kelvin_and_the_inputs_are_left_alone()
    {
        var train = new Train(new(Syngas, [Iron, Cooler, Copper]));

        var advice = Advise(train)[1];

        Assert.Equal((470, 620, 540), (train["Cooler.Temperature"], train["Feed.Temperature"], train["Feed.SteamFlow"]));
        var plain = new Train(train.Spec);
        double best = Enumerable.Range(460, 40).MinBy(inlet => Settled(plain, "Cooler.Temperature", inlet)[CO]);
        Assert.Equal(best, advice.Best.Value, 0.6);
        Assert.Null(advice.Binding);
        Assert.Equal(Settled(plain, "Cooler.Temperature", 470)[CO] - Settled(plain, "Cooler.Temperature", best)[CO], advice.Gain, 1e-6);
    }

    [Fact]
    public void Advice_stops_at_the_limit_that_binds()
    {
        var train = new Train(new(Syngas, [Iron, Cooler, Copper]));
        Bound hotspot = new("LTS.Hotspot", 495, IsHigh: true), slip = new(CO, 0.006, IsHigh: true);

        var (inlet, steam) = (Advise(train, hotspot)[1], Advise(train, slip)[2]);

        Assert.Equal((hotspot, slip), (inlet.Binding, steam.Binding));
        Assert.Equal(495, Settled(new(train.Spec), "Cooler.Temperature", inlet.Best.Value)["LTS.Hotspot"], 0.01);
        Assert.Equal(0.006, Settled(new(train.Spec), "Feed.SteamFlow", steam.Best.Value)[CO], 1e-6);
    }

    [Fact]
    public void Without_limits_the_catalysts_range_still_holds_and_limits_that_cannot_be_kept_give_no_advice()
    {
        var train = new Train(new(Syngas, [Iron, Cooler, Copper with { Activity = 5 }]));

        Assert.Equal(new("LTS.DewPointMargin", 0, IsHigh: false) { IsOfCatalyst = true }, Advise(train)[1].Binding);
        Assert.All(Advise(train, new Bound("LTS.Hotspot", 400, IsHigh: true)), advice => Assert.False(advice.IsWithinLimits));
    }

    [Theory]
    [InlineData("Cooler.CoolantTemperature")]
    [InlineData("Quench.Flow")]
    public void An_exchanger_or_a_quench_is_moved_to_reach_the_inlet(string handle)
    {
        UnitSpec between = handle == "Quench.Flow"
            ? new InjectionSpec { Name = "Quench", Fluid = InjectedFluid.Water, Flow = 50, Temperature = 400 }
            : Cooler with { Cooling = new Exchanger(4e4, 580) };
        var train = new Train(new(Syngas, [Iron, between, Iron with { Name = "LTS", Activity = 0.5 }]));
        double held = train[handle];

        var advice = Advise(train)[1];

        Assert.Equal(held, train[handle]);
        Assert.True(advice.Gain > 0);
        Assert.All(advice.Curve, setting => Assert.True(setting.OutletCO >= advice.Best.OutletCO - 1e-7));
        Assert.InRange(advice.Curve[^1].Value - advice.Curve[0].Value, 20, 200);
    }

    [Theory]
    [InlineData(0, 0.04)]
    [InlineData(0.3, 0.01)]
    [InlineData(0.5, 0.06)]
    public void The_activity_that_a_front_takes_is_its_poisoned_share(double front, double width)
    {
        var traits = new double[BedCondition.Count];
        (traits[(int)Trait.Front], traits[(int)Trait.LogWidth]) = (front, Math.Log(width));

        Assert.Equal(front, new BedCondition(traits).PoisonedShare, 1e-4);
        Assert.Equal(1 - front, new BedCondition(traits).MeanActivity, 1e-4);
    }

    private static IReadOnlyList<Advice> Advise(Train train, params Bound[] limits) => new Advisor(new(train), limits).Advise();

    private static Train Settled(Train train, string input, double value)
    {
        train[input] = value;
        train.Settle();
        return train;
    }
}
