using Reactors.Model;

namespace Reactors.Plant.Tests.Simulation;

public sealed class RealismTests
{
    private const double Inlet = 626.15;

    [Fact]
    public void Unless_realism_is_asked_for_the_simulator_is_the_train()
    {
        var rig = new Rig();
        var train = new Train(rig.Plant.Train) { MaxStep = 1 };
        train.Settle();

        rig["Feed.Temperature"] = train["Feed.Temperature"] = 640;
        rig.Advance(700);
        train.Advance(700);

        Assert.All(train.Variables, variable => Assert.Equal(train[variable.Name], rig[variable.Name]));
        Assert.Equal(rig["HTS.T1"], rig["TI101.Reading"], 1e-10);
    }

    [Fact]
    public void An_actuator_follows_at_its_rate_and_then_by_its_lag()
    {
        var rig = new Rig(
            """twin.actuators=[{ "variable": "Feed.Temperature", "lag": "10 s", "rate": { "change": "30 K", "per": "1 min" } }]""");

        rig["Feed.Temperature"] = Inlet + 20;

        // The lag asks for less than 0.5 K/s once the gap is 5 K, which is after 30 s.
        Assert.Equal((Inlet, Inlet + 20), (rig["Feed.Temperature"], rig["Feed.Temperature.Demand"]));
        Assert.Equal(Inlet + 10, rig.Advance(20)["Feed.Temperature"], 1e-9);
        Assert.Equal(Inlet + 20 - 5 * Math.Exp(-1.75), rig.Advance(27.5)["Feed.Temperature"], 1e-9);
    }

    [Fact]
    public void A_rate_limit_without_a_lag_arrives_and_stays()
    {
        var rig = new Rig("""twin.actuators=[{ "variable": "Feed.Temperature", "rate": { "change": "2 K", "per": "1 s" } }]""");

        rig["Feed.Temperature"] = Inlet - 5;

        Assert.Equal([-2, -4, -5, -5], rig.Record("Feed.Temperature", 4).Select(value => Math.Round(value - Inlet, 9)));
    }

    [Fact]
    public void An_instrument_has_its_lag_gain_and_offset_in_its_own_unit()
    {
        var rig = new Rig("""twin.instruments=[{ "tag": "TI100", "lag": "8 s", "gain": 1.01, "offset": -2 }]""");

        rig["Feed.Temperature"] = Inlet + 10;

        Assert.Equal(273.15 + 1.01 * (363 - 10 * Math.Exp(-1.5)) - 2, rig.Advance(12)["TI100.Reading"], 1e-9);
    }

    [Fact]
    public void Noise_is_white_with_the_tags_deviation_and_comes_from_the_seed()
    {
        double[] Errors(int seed)
        {
            var rig = new Rig("twin.noise=true", $"twin.seed={seed}");
            return [.. rig.Record("TI101.Reading", 2000).Select(reading => reading - rig["HTS.T1"])];
        }

        double[] errors = Errors(7);

        // Each bound is four standard errors.
        Assert.Equal(0, errors.Average(), 0.023);
        Assert.Equal(0.25, Math.Sqrt(errors.Average(error => error * error)), 0.016);
        Assert.Equal(0, errors.Zip(errors.Skip(1), (first, second) => first * second).Average() / (0.25 * 0.25), 0.09);
        Assert.Equal(errors, Errors(7));
        Assert.NotEqual(errors, Errors(8));
    }

    [Theory]
    [InlineData(20, 0)]
    [InlineData(20, 20)]
    [InlineData(20, 47)]
    public void An_analyser_holds_what_the_gas_was_a_delay_before_its_result(int period, int delay)
    {
        var rig = new Rig($"measurements[6].period={period} s", $"measurements[6].delay={delay} s")
            .Play("""{ "at": "0 s", "change": { "Feed.SteamFlow": "20 t/h" }, "ramp": "200 s" }""");
        List<double> truth = [rig["HTS.Outlet.Dry.CO"]];

        for (int second = 1; second <= 150; second++)
        {
            truth.Add(rig.Advance(1)["HTS.Outlet.Dry.CO"]);
            Assert.Equal(truth[Math.Max(second / period * period - delay, 0)], rig["AI110.Reading"], 1e-15);
        }
    }

    [Fact]
    public void A_catalyst_with_an_ageing_law_ages()
    {
        var rig = new Rig("""HTS.catalyst.ageing={ "timeConstant": "1 h" }""");

        Assert.Equal(Math.Exp(-0.1), rig.Advance(360)["HTS.Activity"], 1e-9);
    }

    [Fact]
    public void A_step_with_everything_switched_on_allocates_nothing()
    {
        var rig = new Rig(
            "twin.noise=true",
            "measurements[6].period=10 s",
            """twin.actuators=[{ "variable": "Feed.Flow", "lag": "10 s" }]""",
            """twin.instruments=[{ "tag": "TI101", "lag": "8 s" }, { "tag": "FI101", "lag": "2 s" }]""")
            .Play("""{ "at": "1 s", "set": { "Feed.Flow": "90000 Nm3/h", "Fault.HTS.Poisoning": "5 %" }, "ramp": "1 h" }""")
            .Advance(30);

        long before = GC.GetAllocatedBytesForCurrentThread();
        rig.Advance(100);

        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
    }
}
