using Reactors.Model.Units;
using Reactors.Thermo;

namespace Reactors.Model.Tests.Units;

public class CoolerTests
{
    private static readonly CoolerSpec Controlled = new() { Name = "E", Cooling = new SetTemperature(480, Lag: 30) };
    private static readonly CoolerSpec Boiler = new() { Name = "E", Cooling = new Exchanger(60e3, 470, MetalMass: 20e3) };

    [Theory]
    [InlineData(0.1)]
    [InlineData(1000)]
    public void A_set_point_is_followed_exactly_with_any_step(double step)
    {
        var train = OneUnit.Settled(Controlled);
        train.MaxStep = step;
        train["E.Temperature"] = 500;

        train.Advance(45);

        Assert.Equal(500 - 20 * Math.Exp(-1.5), train["E.Outlet.Temperature"], 1e-9);
    }

    [Fact]
    public void The_bypass_mixes_by_enthalpy_and_the_duty_is_what_the_gas_lost()
    {
        var train = OneUnit.Settled(Controlled with { Bypass = 0.25, PressureDrop = 0.3e5 });
        var gas = OneUnit.Syngas.Composition;

        Assert.Equal(750 * (gas.Enthalpy(700) - gas.Enthalpy(480)), train["E.Duty"], 1e-3);
        Assert.Equal(train.Streams[0].EnthalpyFlow - train.Streams[1].EnthalpyFlow, train["E.Duty"], 1e-3);
        Assert.Equal(27.7e5, train["E.Outlet.Pressure"]);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.5)]
    [InlineData(2)]
    [InlineData(5)]
    [InlineData(1000)]
    public void An_exchanger_has_the_textbook_effectiveness(double transferUnits)
    {
        var gas = OneUnit.Syngas.Composition;
        double greatestDuty = 1000 * (gas.Enthalpy(700) - gas.Enthalpy(470));

        var train = OneUnit.Settled(Boiler with { Cooling = new Exchanger(transferUnits * greatestDuty / 230, 470) });

        Assert.Equal(1 - Math.Exp(-transferUnits), train["E.Duty"] / greatestDuty, 5e-4);
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(500)]
    public void What_the_gas_loses_goes_to_the_metal_and_the_coolant(double step)
    {
        var train = OneUnit.Settled(Boiler with { Bypass = 0.1 });
        var exchanger = (HeatExchanger)train.Units[0];
        var hotter = train.Streams[0] with { Temperature = 760, Flow = 1300 };
        double before = exchanger.StoredHeat;

        var outlet = exchanger.Advance(hotter, step);

        double lost = (hotter.EnthalpyFlow - outlet.EnthalpyFlow) * step;
        Assert.True(exchanger.StoredHeat > before);
        Assert.Equal(lost, exchanger.StoredHeat - before + train["E.CoolantDuty"] * step, 1e-8 * lost);
    }

    [Fact]
    public void An_exchanger_survives_no_flow_and_no_conductance_and_recovers()
    {
        var train = OneUnit.Settled(Boiler);
        double steady = train["E.Outlet.Temperature"];

        (train["Feed.Flow"], train["E.UA"]) = (0, 0);
        train.Advance(100);
        Assert.InRange(train["E.Outlet.Temperature"], 470 - 1e-6, 700);
        Assert.Equal(0, train["E.Duty"]);

        (train["Feed.Flow"], train["E.UA"]) = (1000, 60e3);
        train.Advance(5000);
        Assert.Equal(steady, train["E.Outlet.Temperature"], 1e-6);
    }

    [Fact]
    public void Condensation_is_named_although_the_bypass_hides_it()
    {
        var train = OneUnit.Settled(Controlled with { Bypass = 0.5 });
        Assert.Empty(train.Warnings());

        train["E.Temperature"] = 400;
        train.Advance(300);

        Assert.Contains("dew point of 165 °C", Assert.Single(train.Warnings()));
    }
}
