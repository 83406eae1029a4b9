using CsCheck;
using static Reactors.Thermo.Species;

namespace Reactors.Thermo.Tests;

public class PengRobinsonTests
{
    private const double Step = 1e-5;

    private static readonly PengRobinson Eos = new((H2O, CO2, 0.19), (CO2, H2, -0.16), (CH4, H2S, 0.08));

    private static Gen<(Composition, double, double)> States =>
        Gen.Select(Mixtures.Full, Mixtures.Temperature.Where(t => t > 650), Mixtures.Pressure);

    [Fact]
    public void Fugacity_is_the_partial_molar_departure_of_Gibbs_energy() => Gen.Select(States, Gen.Enum<Species>()).ForAll(300, sample =>
    {
        // This is the Gibbs-Duhem relation.
        var ((gas, t, p), species) = sample;
        double slope = (Departure(gas.With(species, gas[species] + Step), t, p) - Departure(gas.With(species, gas[species] - Step), t, p))
            / (2 * Step);
        Assert.Equal(Eos.LogFugacityCoefficients(gas, t, p)[species], slope, 1e-7);
    });

    [Fact]
    public void Departure_enthalpy_obeys_Gibbs_Helmholtz() => States.ForAll(300, state =>
    {
        var (gas, t, p) = state;
        double slope = (Departure(gas, t * (1 + Step), p) - Departure(gas, t * (1 - Step), p)) / (2 * Step);
        Assert.Equal(Eos.DepartureEnthalpy(gas, t, p), -IdealGas.GasConstant * t * slope, 0.01);
    });

    [Fact]
    public void Compressibility_is_the_slope_of_Gibbs_energy_with_pressure() => States.ForAll(300, state =>
    {
        var (gas, t, p) = state;
        double slope = (Departure(gas, t, p * (1 + Step)) - Departure(gas, t, p * (1 - Step))) / (2 * Step);
        Assert.Equal(Eos.Compressibility(gas, t, p) - 1, slope, 1e-7);
    });

    [Fact]
    public void A_thin_gas_is_ideal() => Assert.Equal(0, Eos.LogFugacityCoefficients(new((H2O, 0.5), (CO, 0.5)), 600, 1)[H2O], 1e-7);

    [Fact]
    public void Water_boils_near_its_saturation_pressure()
    {
        double boiling = Water.SaturationPressure(500);

        Assert.InRange(Eos.Compressibility(Composition.Pure(H2O), 500, 0.97 * boiling), 0.85, 0.95);
        Assert.InRange(Eos.Compressibility(Composition.Pure(H2O), 500, 1.03 * boiling), 0.01, 0.02);
    }

    [Fact]
    public void A_positive_interaction_weakens_the_attraction()
    {
        var gas = new Composition((H2O, 0.5), (CO2, 0.5));

        Assert.True(Eos.Compressibility(gas, 700, 28e6) > new PengRobinson().Compressibility(gas, 700, 28e6) + 0.01);
    }

    // The Gibbs energy of these moles less that of the ideal gas, over RT.
    private static double Departure(Composition moles, double temperature, double pressure)
    {
        var logs = Eos.LogFugacityCoefficients(moles.Normalized(), temperature, pressure);
        return Enum.GetValues<Species>().Sum(species => moles[species] * logs[species]);
    }
}
