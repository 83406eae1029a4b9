using Reactors.Model.Units;
using Reactors.Thermo;

namespace Reactors.Model.Tests.Units;

public class InjectionTests
{
    private static readonly InjectionSpec Quench = new() { Name = "Q", Fluid = InjectedFluid.Water, Flow = 100, Temperature = 380 };

    [Fact]
    public void Steam_adds_its_moles_and_its_enthalpy()
    {
        var train = OneUnit.Settled(Quench with { Fluid = InjectedFluid.Steam, Temperature = 550 });

        Assert.Equal(350.0 / 1100, train["Q.Outlet.H2O"], 1e-12);
        Assert.Equal(train.Streams[0].EnthalpyFlow + 100 * Species.H2O.Enthalpy(550), train.Streams[1].EnthalpyFlow, 1e-2);
    }

    [Theory]
    [InlineData(1000, 100, false)]
    [InlineData(1000, 600, true)]
    [InlineData(1, 1e5, true)]
    [InlineData(0, 100, true)]
    public void Water_evaporates_until_the_gas_is_saturated(double gasFlow, double waterFlow, bool drains)
    {
        var train = OneUnit.Settled(Quench with { Flow = waterFlow }, OneUnit.Syngas with { Flow = gasFlow });
        var outlet = train.Streams[1];
        double entered = train.Streams[0].EnthalpyFlow + waterFlow * Water.LiquidEnthalpy(380);

        Assert.Equal(gasFlow + waterFlow, outlet.Flow + train["Q.Drain"], 1e-6);
        Assert.Equal(entered, outlet.EnthalpyFlow + train["Q.Drain"] * Water.LiquidEnthalpy(outlet.Temperature), 1e-5 * Math.Abs(entered));
        Assert.InRange(outlet.Temperature, 379.9, 700);
        Assert.Equal(drains, train.Warnings().Count(warning => warning.StartsWith("Q:", StringComparison.Ordinal)) == 1);
    }

    [Fact]
    public void An_overquenched_gas_leaves_at_its_dew_point()
    {
        var train = OneUnit.Settled(Quench with { Flow = 600 });

        Assert.Equal(Water.DewPoint(train["Q.Outlet.H2O"] * 28e5), train["Q.Outlet.Temperature"], 1e-6);
    }
}
