using Reactors.Model.Beds;
using Reactors.Model.Kinetics;
using Reactors.Thermo;
using static Reactors.Thermo.Species;

namespace Reactors.Model.Tests.Beds;

/// <summary>Cases whose answer is known in closed form.</summary>
public class AnalyticTests
{
    [Theory]
    [InlineData(AxialScheme.Muscl, 6, 0.5, 0.001)]
    [InlineData(AxialScheme.Muscl, 6, 5.0, 0.001)]
    [InlineData(AxialScheme.Muscl, 6, 20.0, 0.001)]
    [InlineData(AxialScheme.Muscl, 100, 100.0, 0.001)]
    [InlineData(AxialScheme.Upwind, 60, 3.0, 0.003)]
    public void A_first_order_reaction_has_the_effectiveness_factor_of_a_sphere(
        AxialScheme scheme, int shells, double thiele, double tolerance) =>
        Assert.Equal(1, Effectiveness(scheme, shells, thiele) / (3 * (thiele / Math.Tanh(thiele) - 1) / (thiele * thiele)), tolerance);

    [Fact]
    public void Equal_shells_converge_at_second_order() =>
        Assert.Equal(2, Cases.Order(n => Effectiveness(AxialScheme.Upwind, 10 * n, thiele: 3)), 0.1);

    [Fact]
    public void The_wall_cools_inert_gas_exponentially()
    {
        var nitrogen = Cases.Syngas with { Temperature = 601, Composition = Composition.Pure(N2) };
        var train = (Cases.Hts with { Wall = new(1000, 599), Transport = Cases.ConstantTransport }).Settled(nitrogen);

        double units = 1000 * Math.PI * 4 * 4.5 / (1500 * N2.HeatCapacity(600));
        Assert.Equal(599 + 2 * Math.Exp(-units), train["HTS.Outlet.Temperature"], 1e-3);
        Assert.Equal(599 + 2 * Math.Exp(-units / 2), train["HTS.T50"], 1e-3);
        Assert.Equal(train.Streams[0].EnthalpyFlow - train.Streams[1].EnthalpyFlow, train["HTS.HeatLoss"], 1.0);
    }

    [Fact]
    public void Axial_conduction_gives_the_solution_of_Danckwerts()
    {
        var nitrogen = Cases.Syngas with { Temperature = 601, Composition = Composition.Pure(N2) };
        var transport = Cases.ConstantTransport with { AxialConductivity = 5000 };
        var train = (Cases.Hts with { Wall = new(1000, 599), Transport = transport }).Settled(nitrogen);

        double capacity = 1500 * N2.HeatCapacity(600), units = 1000 * Math.PI * 4 * 4.5 / capacity;
        double peclet = capacity / (Math.PI * 4) * 4.5 / 5000, a = Math.Sqrt(1 + 4 * units / peclet);
        double left =
            4 * a * Math.Exp(peclet / 2) / ((1 + a) * (1 + a) * Math.Exp(a * peclet / 2) - (1 - a) * (1 - a) * Math.Exp(-a * peclet / 2));
        Assert.Equal(599 + 2 * left, train["HTS.Outlet.Temperature"], 2e-3);
    }

    [Fact]
    public void The_pressure_falls_as_Ergun_says()
    {
        var train = Cases.Hts.Settled(Cases.Syngas with { Temperature = 600, Composition = Composition.Pure(N2) });

        // Nitrogen's viscosity at 600 K is 29.6 µPa s.
        double density = (28e5 - train["HTS.PressureDrop"] / 2) * N2.MolarMass() / (IdealGas.GasConstant * 600);
        double speed = 1500 * N2.MolarMass() / (density * Math.PI * 4);
        double gradient = (150 * 29.6e-6 * 0.6 / 6e-3 + 1.75 * density * speed) * speed * 0.6 / (0.064 * 6e-3);
        Assert.Equal(1, train["HTS.PressureDrop"] / (4.5 * gradient), 2e-3);
    }

    [Theory]
    [InlineData(1.0)]
    [InlineData(2.0)]
    public void Ageing_follows_its_law(double order)
    {
        var law = new AgeingLaw(TimeConstant: 1000, Order: order, Residual: 0.2);
        var train = (Cases.Hts with { Activity = 1, Ageing = law }).Settled(step: 50);
        train.Advance(500);
        Assert.Equal(0.2 + (order == 1 ? 0.8 * Math.Exp(-0.5) : 1 / (1 / 0.8 + 0.5)), train["HTS.Activity"], 1e-12);
    }

    [Fact]
    public void Dead_catalyst_at_the_inlet_acts_like_a_shorter_bed()
    {
        var whole = Cases.Hts with { Activity = 0.2, Transport = Cases.ConstantTransport, Scheme = AxialScheme.Upwind };
        var poisoned = (whole with { ActivityProfile = [new(2.24, 0), new(2.26, 1)] }).Settled();
        var shorter = (whole with { Length = 2.25, Strips = 20, Probes = [] }).Settled();
        Assert.Equal(shorter["HTS.Conversion"], poisoned["HTS.Conversion"], 5e-4);
        Assert.Equal(0.1, poisoned["HTS.Activity"], 1e-12);
    }

    // A trace of CO in steam reacts at first order, far from equilibrium and with no heat to speak of.
    private static double Effectiveness(AxialScheme scheme, int shells, double thiele)
    {
        const double Temperature = 500, Pressure = 1e6, Diffusivity = 1e-6, Length = 0.01;
        double rate = Math.Pow(thiele / 3e-3, 2) * Diffusivity * Pressure / (IdealGas.GasConstant * Temperature);
        var law = new PowerLaw
        {
            ReferenceTemperature = Temperature,
            ReferencePressure = Pressure,
            Reaction = new(rate / Catalyst.FeCr.Density, 0),
            OrderH2O = 0,
        };
        var bed = Cases.Hts with
        {
            Catalyst = Catalyst.FeCr with { Kinetics = law },
            Activity = 1,
            Length = Length,
            Probes = [],
            Scheme = scheme,
            Shells = shells,
            Transport = Cases.ConstantTransport with { Diffusivity = Diffusivity, MassTransfer = 1e3 },
        };
        double flow = 10 * rate * 0.6 * Math.PI * 4 * Length * Math.Min(1, 3 / thiele);
        var feed =
            new FeedSpec { Temperature = Temperature, Pressure = Pressure, Flow = flow, Composition = new((CO, 1e-4), (H2O, 1 - 1e-4)) };
        return -Math.Log(1 - bed.Settled(feed)["HTS.Conversion"]) * flow / (rate * 0.6 * Math.PI * 4 * Length);
    }
}
