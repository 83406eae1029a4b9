using Reactors.Model.Beds;
using Reactors.Model.Kinetics;
using Reactors.Thermo;
using static Reactors.Thermo.Species;

namespace Reactors.Model.Tests.Beds;

public class RobustnessTests
{
    private static readonly Catalyst Vendor = Catalyst.FeCr with
    {
        Kinetics = new PowerLaw
        {
            ReferenceTemperature = 654,
            ReferencePressure = 30e5,
            Reaction = new(0.05, 111e3),
            OrderH2O = 0,
            OrderCO2 = -0.36,
            OrderH2 = -0.09,
        },
    };

    private static readonly Dictionary<string, Action<Train>> Upsets = new()
    {
        ["zero flow"] = train => train["Feed.Flow"] = 0,
        ["a trickle"] = train => train["Feed.Flow"] = 1e-3,
        ["nitrogen purge"] = train => train.Feed(Composition.Pure(N2)),
        ["steam alone"] = train => train.Feed(Composition.Pure(H2O)),
        ["no steam"] = train => train.Feed(new((CO, 0.4), (H2, 0.6))),
        ["no products"] = train => train.Feed(new((CO, 0.5), (H2O, 0.5))),
        ["products alone"] = train => train.Feed(new((CO2, 0.5), (H2, 0.5))),
        ["cold gas"] = train => train["Feed.Temperature"] = 290,
        ["100 K up"] = train => train["Feed.Temperature"] += 100,
        ["100 K down"] = train => train["Feed.Temperature"] -= 100,
        ["blowdown"] = train => (train["Feed.Pressure"], train["Feed.Flow"]) = (1e5, 20),
        ["dead catalyst"] = train => train["HTS.ActivityFactor"] = 0,
    };

    public static MatrixTheoryData<string, string> EachUpset => new(Upsets.Keys, ["fe-cr", "cu-zno", "vendor", "upwind"]);

    [Theory]
    [MemberData(nameof(EachUpset))]
    public void A_bed_goes_through_an_upset_and_returns(string upset, string kind)
    {
        var (bed, feed) = kind switch
        {
            "cu-zno" => (Cases.Hts with { Catalyst = Catalyst.CuZnO }, Cases.Syngas with { Temperature = 473 }),
            "vendor" => (Cases.Hts with { Catalyst = Vendor }, Cases.Syngas),
            "upwind" => (Cases.Hts with { Scheme = AxialScheme.Upwind }, Cases.Syngas),
            _ => (Cases.Hts, Cases.Syngas),
        };
        var train = (bed with { Strips = 20 }).Settled(feed, step: 30);
        var normal = train.Values();

        Upsets[upset](train);
        var settled = train.Clone();
        settled.Settle();
        AssertSound(settled);
        Run(train, 2400);

        foreach (var (index, _) in train.Variables.Index().Where(each => each.Item.IsInput))
        {
            train[index] = normal[index];
        }

        Run(train, 12_000);
        Assert.Equal(normal[train.Variables.IndexOf("HTS.Conversion")], train["HTS.Conversion"], 1e-4);
    }

    [Fact]
    public void A_steady_adiabatic_bed_never_passes_equilibrium()
    {
        var random = new Random(2026);
        double Between(double low, double high) => low * Math.Pow(high / low, random.NextDouble());
        for (int i = 0; i < 150; i++)
        {
            Species[] all = [CO, H2O, CO2, H2, N2];
            var gas = new Composition([.. all.Select(species => (species, random.Next(6) == 0 ? 0 : Between(0.01, 1)))]).With(CH4, 0.01);
            var feed = new FeedSpec
            {
                Temperature = Between(450, 800),
                Pressure = Between(5e5, 80e5),
                Flow = Between(1, 1500),
                Composition = gas.Normalized(),
            };
            var catalyst = new[] { Catalyst.FeCr, Catalyst.CuZnO, Vendor }[i % 3];
            var train = (Cases.Hts with { Catalyst = catalyst, Activity = Between(0.05, 5), Scheme = (AxialScheme)(i % 2) }).Settled(feed);

            // Were equilibrium passed, the distance from it would have changed its sign.
            double before = Distance(train.Streams[0]), after = Distance(train.Streams[1]);
            Assert.True(after * Math.Sign(before) >= -1e-6, $"{feed} on {catalyst.Name}: from {before} to {after}");
        }

        static double Distance(in GasStream gas) => gas.Composition[CO] * gas.Composition[H2O]
            - gas.Composition[CO2] * gas.Composition[H2] / ShiftReaction.EquilibriumConstant(gas.Temperature);
    }

    [Fact]
    public void A_long_bed_reaches_the_equilibrium_of_its_equation_of_state()
    {
        var (fluid, feed) = (new PengRobinson(), Cases.Syngas with { Pressure = 250e5, Flow = 100, Temperature = 700 });
        var outlet = (Cases.Hts with { EquationOfState = fluid }).Settled(feed);
        var gas = outlet.Streams[1];

        var logs = fluid.LogFugacityCoefficients(gas.Composition, gas.Temperature, gas.Pressure);
        double quotient = new[] { CO, H2O, CO2, H2 }.Sum(
            species => ShiftReaction.Stoichiometry[species] * (Math.Log(gas.Composition[species]) + logs[species]));
        Assert.Equal(Math.Log(ShiftReaction.EquilibriumConstant(gas.Temperature)), quotient, 1e-4);
        Assert.Equal(0, outlet["HTS.ApproachToEquilibrium"], 0.05);
        Assert.True(Cases.Hts.Settled(feed)["HTS.Conversion"] > outlet["HTS.Conversion"] + 0.005);
    }

    [Fact]
    public void A_flow_that_the_pressure_cannot_drive_is_reported_and_the_bed_goes_on()
    {
        var train = Cases.Hts.Settled();
        var before = train["HTS.Conversion"];
        train["Feed.Flow"] = 1e5;
        Assert.Contains("cannot drive", Assert.Throws<ModelException>(() => train.Advance(1)).Message, StringComparison.Ordinal);
        AssertSound(train);

        train["Feed.Flow"] = 1500;
        train.Advance(10);
        Assert.Equal(before, train["HTS.Conversion"], 1e-6);
    }

    [Fact]
    public void Oxygen_is_refused()
    {
        var train = Cases.Hts.Settled();
        train["Feed.O2"] = 0.01;
        Assert.Contains("O2", Assert.Throws<InvalidInputException>(() => train.Advance(1)).Message, StringComparison.Ordinal);
    }

    private static void Run(Train train, int seconds)
    {
        for (int i = 0; i < 10; i++)
        {
            train.Advance(1);
            AssertSound(train);
        }

        for (int i = 0; i < 20; i++)
        {
            train.Advance(seconds / 20.0);
            AssertSound(train);
        }
    }

    private static void AssertSound(Train train)
    {
        Assert.All(train.Values(), value => Assert.True(double.IsFinite(value)));
        Assert.InRange(train["HTS.Hotspot"], 250, 1200);
        Assert.Equal(1, train.Streams[1].Composition.Total, 1e-12);
    }
}
