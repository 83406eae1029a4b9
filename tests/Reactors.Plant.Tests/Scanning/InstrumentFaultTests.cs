using System.Globalization;
using Reactors.Plant.Scanning;
using Reactors.Plant.Tests.Scanning.Simulated;

namespace Reactors.Plant.Tests.Scanning;

/// <summary>A simulated plant whose instruments fail.</summary>
public sealed class InstrumentFaultTests
{
    private static readonly string[] Thermocouples = ["TI101", "TI102", "TI103", "TI104", "TI105", "TI110"];

    /// <summary>The environment variable SURVEY_DAYS sets the count.</summary>
    public static TheoryData<int> Seeds =>
        [.. Enumerable.Range(1, int.Parse(Environment.GetEnvironmentVariable("SURVEY_DAYS") ?? "1", CultureInfo.InvariantCulture))];

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_drifting_and_a_stuck_thermocouple_are_named_and_the_estimate_holds(int seed) => Judge(seed, hours: 12, isCoarse: true);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Survey(int seed) => Judge(seed, hours: 24, isCoarse: false);

    [Theory]
    [InlineData(5)]
    [InlineData(900)]
    public void A_thermocouple_that_steps_is_left_out_and_returns_by_itself_once_it_is_sound(double kelvin)
    {
        var scans = Run.Of(Plants.OneBed(), Day.Varied(seed: 2, hours: 5).Shifted("TI104", from: 2, by: kelvin, until: 4));

        Assert.All(scans.During(2.25, 4), scan => Assert.Equal("drift", scan.Health("TI104")));
        Assert.All(scans.During(2.25, 4),
            scan => Assert.Contains(scan.Result.Reasons, reason => reason.StartsWith("TI104", StringComparison.Ordinal)));
        Assert.InRange(scans.During(2.25).Rms("HTS.T4"), 0, 1);
        Assert.Empty(scans.During(4.75).Named());
    }

    [Fact]
    public void A_thermocouple_that_leaps_and_stays_is_named_without_a_break()
    {
        var scans = Run.Of(Plants.OneBed(), Day.Varied(seed: 3, hours: 1.5).Shifted("TI103", from: 1, by: 10));

        Assert.DoesNotContain(scans.During(1), scan => scan.Health("TI103") == "ok");
    }

    [Fact]
    public void Thermocouples_that_are_wrong_from_the_start_are_named()
    {
        var scans = Run.Of(Plants.OneBed(), Day.Varied(seed: 1, hours: 3).Shifted("TI102", from: -9, by: -15).Stuck("TI105", from: 0));

        Assert.Equal(["TI102 drift", "TI105 stuck"], scans.During(2).Named());
    }

    [Fact]
    public void Spikes_and_impossible_readings_are_named_and_leave_the_estimate_alone()
    {
        var sound = Day.Varied(seed: 1, hours: 2);
        var faulty = sound.Shifted("TI110", 1, 30, until: 1.002).Shifted("TI101", 1.2, 3000, until: 1.3)
            .Shifted("AI110", 1.49, 2, until: 1.51);

        var (expected, scans) = (Run.Of(Plants.OneBed(), sound), Run.Of(Plants.OneBed(), faulty));

        Assert.Equal(["AI110 spike", "TI101 out of range", "TI110 spike"], scans.Named());
        Assert.All(scans.Zip(expected), pair => Assert.Equal(pair.Second.Result[Run.Hotspot], pair.First.Result[Run.Hotspot], 0.3));
        Assert.All(scans.Zip(expected), pair => Assert.Equal(pair.Second.Result[Run.CO], pair.First.Result[Run.CO], 0.05e-2));
    }

    [Theory]
    [InlineData("stuck")]
    [InlineData("drift")]
    public void A_failed_analyser_is_named_and_the_thermocouples_carry_the_estimate(string health)
    {
        var day = Day.Varied(seed: 2, hours: 9);
        var scans = Run.Of(Plants.OneBed(), health == "stuck" ? day.Stuck("AI110", 5, 8) : day.Shifted("AI110", 5, -0.4, until: 8));

        Assert.Equal([$"AI110 {health}"], scans.During(6, 8).Named());
        Assert.InRange(scans.During(5, 8).Rms(Run.CO), 0, 0.06e-2);
        Assert.Empty(scans.During(8.9).Named());
    }

    [Fact]
    public void A_drifting_inlet_thermocouple_is_named_and_corrected()
    {
        var scans = Run.Of(Plants.OneBed(), Day.Varied(seed: 1, hours: 6).Drifting("TI100", from: 2, perHour: 2));

        Assert.Equal(["TI100 drift"], scans.Named());
        Assert.InRange(scans.During(5).Rms("Feed.Temperature"), 0, 1.5);
    }

    [Fact]
    public void A_stuck_input_is_out_of_specification_until_it_moves_again()
    {
        var scans = Run.Of(Plants.OneBed(), Day.Varied(seed: 1, hours: 5).Stuck("FI101", from: 2, until: 4));

        Assert.All(scans.During(2.6, 4),
            scan => Assert.Equal((Status.OutOfSpecification, "stuck"), (scan.Result.Status, scan.Health("FI101"))));
        Assert.Empty(scans.During(4.1).Named());
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void Compressed_signals_are_not_stuck(double liveliness)
    {
        var day = Thermocouples.Aggregate(Day.Varied(seed: 3, hours: 5) with { Liveliness = liveliness },
            (story, tag) => story.Compressed(tag, 1));

        Assert.Empty(Run.Of(Plants.OneBed(), day.Compressed("TI100", 0.5).Compressed("PI100", 0.1).Compressed("FI100", 800)).Named());
    }

    [Fact]
    public void A_plant_that_stands_perfectly_still_has_no_stuck_signal()
    {
        var plant = Plants.OneBed();
        var still = SimulatedPlant.Play(plant, Day.Varied(seed: 1, hours: 0) with { Liveliness = 0 })[0];

        var scans = new Scanner(plant).Follow(plant, Enumerable.Range(0, 4 * 360).Select(scan => still with { Hours = scan / 360.0 }));

        Assert.Empty(scans.Named());
        Assert.InRange(scans.During(1).Rms(Run.Hotspot), 0, 1.5);
    }

    // One thermocouple drifts and another sticks, and the analyser is out for three hours.
    private static void Judge(int seed, double hours, bool isCoarse)
    {
        var random = new Random(-seed * 7919);
        string[] tags = [.. Thermocouples];
        random.Shuffle(tags);
        double rate = random.GetItems([0.7, 1, 1.5, 3, 6], 1)[0] * (random.Next(2) * 2 - 1);
        var (drifts, sticks) = (2 + hours * random.NextDouble() / 4, 2 + hours * random.NextDouble() / 2);
        double outage = 3 + hours * random.NextDouble() / 2;
        var day = Day.Varied(seed, hours).Drifting(tags[0], drifts, rate).Stuck(tags[1], sticks).Bad("AI110", outage, outage + 3);

        var scans = Run.Of(Plants.OneBed(isCoarse: isCoarse), day).During(2);

        // This analyser has no error of calibration or sampling.
        double within = scans.Coverage(Run.CO, absent: double.Hypot(0.01, 0.005));
        double namedAt = (scans.Find(scan => scan.Health(tags[0]) != "ok")?.Hours ?? double.NaN) - drifts;
        var (co, hotspot, error) = (scans.Rms(Run.CO), scans.Rms(Run.Hotspot), Math.Abs(namedAt * rate));
        TestContext.Current.TestOutputHelper!.WriteLine(FormattableString.Invariant(
            $"CO {100 * co:0.000} within {within:0.000} hotspot {hotspot:0.00} named at {error:0.0} K"));
        Assert.InRange(co, 0, 0.06e-2);
        Assert.InRange(hotspot, 0, 0.8);
        Assert.InRange(within, 0.85, 0.995);
        Assert.Equal(new[] { "AI110 bad quality", $"{tags[0]} drift", $"{tags[1]} stuck" }.Order(StringComparer.Ordinal), scans.Named());
        Assert.All(scans.During(drifts + namedAt + 0.01), scan => Assert.Equal("drift", scan.Health(tags[0])));
        Assert.All(scans.During(sticks + 0.6), scan => Assert.Equal("stuck", scan.Health(tags[1])));
        Assert.InRange(error, 1.5, 6);
    }
}
