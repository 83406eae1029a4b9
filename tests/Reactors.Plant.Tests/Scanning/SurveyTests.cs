using System.Globalization;
using Reactors.Plant.Tests.Scanning.Simulated;
using static System.FormattableString;

namespace Reactors.Plant.Tests.Scanning;

/// <summary>
/// Random plants with a random upset, or a random fault of an instrument: the source of the figures in docs/estimator.md.
/// The environment variable SURVEY_SEEDS, such as 101-130, chooses others than the few that always run.
/// </summary>
public sealed class SurveyTests
{
    private const double Hours = 8, Lasts = 1.5;

    public static TheoryData<int> Seeds => (Environment.GetEnvironmentVariable("SURVEY_SEEDS") ?? "1-2").Split('-')
        .Select(seed => int.Parse(seed, CultureInfo.InvariantCulture)).ToList() is [var first, var last]
        ? [.. Enumerable.Range(first, last - first + 1)]
        : throw new FormatException("Write SURVEY_SEEDS as first-last.");

    [Theory]
    [MemberData(nameof(Seeds))]
    public void An_upset_is_followed_and_leaves_nothing_behind(int seed)
    {
        var random = new Random(seed * 7919);
        double Between(double low, double high) => double.Lerp(low, high, random.NextDouble());
        var (bed, from) = (random.Next(2), Between(3, 4));
        var (depth, kelvin, rise) = (Between(0.08, 0.92), Between(15, 70), Between(0.05, 0.8));
        var (share, joinsLate) = (Between(0.05, 0.5), random.Next(3) == 0);
        bool isHeat = seed % 2 == 1;
        var day = Day.InVessels(seed, Hours);
        day = isHeat ? day.Heated(bed, depth, kelvin, from, from + Lasts, rise) : day.Bypassed(bed, share, from, from + Lasts, joinsLate);

        string story =
            isHeat ? Invariant($"{kelvin:0} K at {depth:0.00} in {rise:0.0} h") : Invariant($"leak {share:0.00}, late {joinsLate}");
        var (scans, score) = Play(seed, day, Invariant($"{day.Beds[bed].Name} {story} from {from:0.00}"));

        Assert.InRange(score.LongestMisleading, 0, 15);
        Assert.InRange(score.LongestMissedAlarm, 0, 15);
        Assert.InRange(score.UsableShare, 0.45, 0.8);
        Assert.Empty(score.Named);
        string fault = $"{day.Beds[bed].Name}.{(isHeat ? "UnexplainedHeat" : "Bypass")}";
        Assert.All(scans.During(from + 1, from + Lasts), scan => Assert.Contains(fault, scan.Result.Upsets));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_failed_instrument_is_named_and_is_no_upset(int seed)
    {
        string[] tags = ["TI102", "FI101", "AI210", "TI100", "TI202", "AI110", "FI100", "TI110", "TI200", "TI105", "TI210", "TI201"];
        var random = new Random(seed * 104_729);
        string tag = tags[seed % tags.Length];
        double from = 3 + random.NextDouble(), size = (1 + random.NextDouble()) * (2 * random.Next(2) - 1);
        var day = Day.InVessels(seed, Hours);
        day = tag[0] == 'T'
            ? day.Shifted(tag, from, 6 * size, from + 3)
            : day.Scaled(tag, from, 1 + (tag[0] == 'F' ? 0.1 : 0.15) * size, from + 3);

        var (_, score) = Play(seed, day, Invariant($"{tag} by {size:0.0} from {from:0.00}"));

        Assert.InRange(score.LongestMisleading, 0, 15);
        Assert.InRange(score.UsableShare, 0.93, 1);
        Assert.Equal([tag], score.Named);
    }

    private static (List<Compared>, Score) Play(int seed, Day day, string story)
    {
        var plant = Plants.Works(seed);
        var scans = Run.Of(plant, day);
        var score = new Score(plant, scans);
        TestContext.Current.TestOutputHelper!.WriteLine($"{story}: {score}");
        return (scans, score);
    }
}
