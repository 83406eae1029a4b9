using System.Numerics;
using static Reactors.Thermo.Species;

namespace Reactors.Thermo.Tests;

public class GasTransportTests
{
    [Fact]
    public void Air_has_its_measured_viscosity_and_conductivity()
    {
        // Handbook values at 600 K.
        var (viscosity, conductivity) = GasTransport.Mix(Lanes(new((N2, 0.781), (O2, 0.21), (Ar, 0.009))), new(600));
        Assert.Equal(1, viscosity[0] / 305.8e-7, 0.02);
        Assert.Equal(1, conductivity[0] / 46.9e-3, 0.04);
    }

    [Fact]
    public void Hydrogen_hardly_lowers_the_viscosity_of_a_heavy_gas()
    {
        double Viscosity(double hydrogen) => GasTransport.Mix(Lanes(new((H2, hydrogen), (CO2, 1 - hydrogen))), new(300)).Viscosity[0];
        Assert.InRange(Viscosity(1) / Viscosity(0), 0.55, 0.65);
        Assert.InRange(Viscosity(0.5) / Viscosity(0), 0.97, 1.05);
    }

    // Handbook values in cm²/s, at 273 K and 1 atm.
    [Theory]
    [InlineData(H2, N2, 0.68)]
    [InlineData(H2, CO2, 0.55)]
    [InlineData(CO2, N2, 0.14)]
    public void Diffusivities_are_near_the_measured_ones(Species trace, Species carrier, double measured)
    {
        var factor = GasTransport.FullerFactor(new(273), new(IdealGas.StandardPressure));
        Assert.Equal(1, GasTransport.Diffusivity(trace, Lanes(Composition.Pure(carrier)), factor)[0] * 1e4 / measured, 0.08);
    }

    [Fact]
    public void The_fast_exponential_is_as_exact_as_it_says()
    {
        for (double x = -700; x <= 700; x += 0.037)
        {
            Assert.Equal(1, VectorMath.Exp(new(x))[0] / Math.Exp(x), 2e-12);
        }

        Assert.True(double.IsNaN(VectorMath.Exp(new(double.NaN))[0]));
        Assert.InRange(VectorMath.Exp(new(double.NegativeInfinity))[0], 0, 1e-300);
    }

    [Fact]
    public void The_short_exponential_and_the_logarithm_are_as_exact_as_they_say()
    {
        for (double share = -1; share <= 1; share += 1e-3)
        {
            double x = share * VectorMath.NearZero;
            Assert.Equal(1, VectorMath.ExpNearZero(new(x))[0] / Math.Exp(x), 1e-9);
            Assert.Equal(Math.Log(Math.Exp(share)), VectorMath.Log(new(Math.Exp(share)))[0], 2e-14);
            Assert.Equal(700 * share, VectorMath.Log(new(Math.Exp(700 * share)))[0], 3e-13);
        }

        Assert.Equal(-709, VectorMath.Log(new(0))[0], 0.1);
    }

    private static PerLightSpecies<Vector<double>> Lanes(Composition gas)
    {
        PerLightSpecies<Vector<double>> lanes = default;
        foreach (var species in Composition.LightSpecies)
        {
            lanes[(int)species] = new(gas[species]);
        }

        return lanes;
    }
}
