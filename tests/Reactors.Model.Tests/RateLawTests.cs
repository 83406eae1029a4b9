using Reactors.Model.Kinetics;
using Reactors.Thermo;
using static Reactors.Thermo.Species;

namespace Reactors.Model.Tests;

public class RateLawTests
{
    private static readonly Composition Gas = new((CO, 0.12), (H2O, 0.4), (CO2, 0.1), (H2, 0.38));

    private static readonly PowerLaw Inhibited = new()
    {
        ReferenceTemperature = 650,
        ReferencePressure = 1e5,
        PressureExponent = 0.5,
        Reaction = new(0.02, 100e3),
        OrderCO = 0.9,
        OrderH2O = 0.25,
        OrderCO2 = -0.6,
        OrderH2 = -0.1,
    };

    [Theory]
    [InlineData(600, 10e5)]
    [InlineData(654, 30e5)]
    [InlineData(780, 60e5)]
    public void The_surface_law_settles_to_equation_14_of_the_paper(double t, double p)
    {
        double At(double value, double energy) => value * Math.Exp(-energy / IdealGas.GasConstant * (1 / t - 1 / 654.0));
        double adsorption = At(2, 60e3), desorption = At(0.0277, 72e3), forward = At(0.121, 114e3);
        double k = ShiftReaction.EquilibriumConstant(t), reverse = forward * adsorption / (desorption * k);
        double rate = forward * adsorption / desorption * (Gas[CO] * Gas[H2O] - Gas[H2] * Gas[CO2] / k)
            / (1 + adsorption / desorption * Gas[H2O] + forward / desorption * Gas[CO] + reverse / desorption * Gas[H2] * Gas[CO2]);

        Assert.Equal(1, Catalyst.FeCr.Kinetics.SteadyRate(Gas, t, p) / (Math.Pow(p / 30e5, 0.83) * rate), 1e-9);
    }

    [Fact]
    public void The_copper_preset_is_the_law_of_Choi_and_Stenger()
    {
        double perGramHour = 2.96e5 * Math.Exp(-47_400 / (IdealGas.GasConstant * 490))
            * (Gas[CO] * Gas[H2O] - Gas[CO2] * Gas[H2] / ShiftReaction.EquilibriumConstant(490));
        Assert.Equal(perGramHour / 3.6, Catalyst.CuZnO.Kinetics.SteadyRate(Gas, 490, 101_325), 1e-10);
    }

    [Fact]
    public void A_power_law_has_its_orders()
    {
        double approach = Gas[CO2] * Gas[H2] / (Gas[CO] * Gas[H2O] * ShiftReaction.EquilibriumConstant(650));
        double rate = 2 * 0.02 * Math.Pow(Gas[CO], 0.9) * Math.Pow(Gas[H2O], 0.25) * Math.Pow(Gas[CO2], -0.6) * Math.Pow(Gas[H2], -0.1);
        Assert.Equal(1, Inhibited.SteadyRate(Gas, 650, 4e5) / (rate * (1 - approach)), 1e-6);
    }

    [Fact]
    public void Every_law_vanishes_at_equilibrium_and_is_finite_without_a_species()
    {
        var balanced = Gas.With(CO, Gas[CO2] * Gas[H2] / (Gas[H2O] * ShiftReaction.EquilibriumConstant(700)));
        foreach (var law in new[] { Catalyst.FeCr.Kinetics, Catalyst.CuZnO.Kinetics, Inhibited })
        {
            Assert.Equal(0, law.SteadyRate(balanced, 700, 20e5) / law.SteadyRate(Gas, 700, 20e5), 1e-10);
            Assert.All([CO, H2O], species => Assert.InRange(law.SteadyRate(Gas.With(species, 0), 700, 20e5), -1e4, 0));
            Assert.All([CO2, H2], species => Assert.InRange(law.SteadyRate(Gas.With(species, 0), 700, 20e5), 0, 1e4));
            Assert.Equal(0, law.SteadyRate(Composition.Pure(N2), 700, 20e5));
        }
    }
}
