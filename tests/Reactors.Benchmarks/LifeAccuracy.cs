using System.Diagnostics;
using Reactors.Estimation.Life;
using Reactors.Estimation.Tests.Life;
using static System.FormattableString;

namespace Reactors.Benchmarks;

/// <summary>Assessments of simulated campaigns that are cut some hundred days before their true end of life, and what one costs.</summary>
internal static class LifeAccuracy
{
    private const int EndOfLife = 1000;
    private const double Day = 86_400;

    // Seconds of processor time, for four years.
    private const double Goal = 60;

    private static readonly int[] Cuts = [500, 750, 900];

    private static readonly (string Name, Func<Trial, bool> Holds)[] Checks =
    [
        ("The life is given", trial => trial.Life.IsKnown),
        ("Its estimate is within a quarter of the truth plus 45 days", trial => Math.Abs(trial.Error) <= trial.TrueLife / 4 + 45),
        ("The truth is in its range", trial => trial.Life.Low / Day <= trial.TrueLife && trial.TrueLife <= trial.Life.High / Day),
        ("That range is no wider than the truth plus 180 days", trial => (trial.Life.High - trial.Life.Low) / Day <= trial.TrueLife + 180),
        ("The advised inlet costs at most 0.01 points of CO", trial => trial.Cost <= 0.01),
        ("The poisoned share is within 0.07", trial => Math.Abs(trial.FrontError) <= 0.07),
        ("Each trend of activity is within 15 %, or is not given",
            trial => trial.Trends.All(trend => trend is null or (> -0.15 and < 0.15))),
        ("No change of catalyst is invented", trial => trial.Changes == 0),
    ];

    /// <summary>Runs the seeds that LIFE_SEEDS names, as in "201-248".</summary>
    public static Task<int> RunAsync()
    {
        int[] seeds = [.. (Environment.GetEnvironmentVariable("LIFE_SEEDS") ?? "201-248").Split('-').Select(int.Parse)];
        List<Trial> trials = [];
        Console.WriteLine("Seed  Metering     True life, d  Estimate    Low   High  Cost, points  Front's error  Activity's worst error");
        for (int seed = seeds[0]; seed <= seeds[^1]; seed++)
        {
            var metering = (Metering)(seed % 4);
            var trial = Try(new(seed, metering, EndOfLife), Cuts[seed % Cuts.Length]);
            var life = trial.Life;
            Console.WriteLine(
                Invariant($"{seed,4}  {metering,-11}  {trial.TrueLife,12:0}  {life.Expected / Day,8:0}  {life.Low / Day,5:0}  ")
                + Invariant($"{life.High / Day,5:0}  {trial.Cost,12:0.000}  {trial.FrontError,13:0.000}  ")
                + string.Join(", ", trial.Trends.Select(trend => trend is null ? "not given" : Invariant($"{100 * trend:0} %"))));
            trials.Add(trial);
        }

        foreach (var (name, holds) in Checks)
        {
            Console.WriteLine($"{trials.Count(holds),3} of {trials.Count}: {name}");
        }

        double seconds = SecondsForFourYears();
        Console.WriteLine(
            Invariant($"Four years of hourly means from two beds take {seconds:0.0} s of processor time. The goal is {Goal} s."));
        return Task.FromResult(seconds <= Goal ? 0 : 1);
    }

    private static Trial Try(SimulatedCampaign plant, int cut)
    {
        var assessment = Assessor.Assess(plant.Until(cut, plant[EndOfLife].LeastCO), CancellationToken.None)!;
        var (bed, truth) = (assessment.Beds[^1], plant[cut]);
        double advised = assessment.Advice.Single(advice => advice.Bed == bed.Name).Best.Value;
        return new(
            plant[EndOfLife].OnStream - truth.OnStream,
            bed.Life!,
            100 * (truth.Curve.MinBy(point => Math.Abs(point.Inlet - advised)).CO - truth.LeastCO),
            bed.Present.PoisonedShare - truth.Front,
            [.. assessment.Beds.Select((each, i) => each.ShowsActivity ? ShapeError(plant, each, i) : (double?)null)],
            assessment.Beds.Sum(each => each.Changes.Count));
    }

    // The worst of the trend, after both are scaled to their first value.
    private static double ShapeError(SimulatedCampaign plant, BedAssessment bed, int index)
    {
        double[] ratios = [.. bed.States.Select(state => state.Activity / plant[Tenth(state.Time)].Activities[index])];
        return ratios.Select(ratio => ratio / ratios[0] - 1).MaxBy(Math.Abs);

        static int Tenth(DateTimeOffset time) => 10 * (int)Math.Round((time - SimulatedCampaign.Start).TotalDays / 10);
    }

    private static double SecondsForFourYears()
    {
        const int Days = 1461;
        var campaign = new SimulatedCampaign(seed: 200, Metering.Full, Days, changeDay: 1200, hoursApart: 1).Until(Days, limit: 0.005);
        var before = Process.GetCurrentProcess().TotalProcessorTime;
        Assessor.Assess(campaign, CancellationToken.None);
        return (Process.GetCurrentProcess().TotalProcessorTime - before).TotalSeconds;
    }

    /// <param name="TrueLife">Days.</param>
    /// <param name="Cost">Points of CO.</param>
    /// <param name="Trends">Each bed's worst error, as a share; null where the assessment says that the trend cannot be seen.</param>
    private sealed record Trial(double TrueLife, RemainingLife Life, double Cost, double FrontError, double?[] Trends, int Changes)
    {
        public double Error => Life.Expected / Day - TrueLife;
    }
}
