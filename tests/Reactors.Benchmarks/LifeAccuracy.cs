using Reactors.Estimation.Life;
using Reactors.Estimation.Tests.Life;
using static System.FormattableString;

namespace Reactors.Benchmarks;

/// <summary>Assessments of simulated campaigns that are cut some hundred days before their true end of life.</summary>
internal static class LifeAccuracy
{
    private const int EndOfLife = 1000;
    private const double Day = 86_400;

    private static readonly int[] Cuts = [500, 750, 900];

    /// <summary>Runs the seeds that LIFE_SEEDS names, as in "101-124".</summary>
    public static Task<int> RunAsync()
    {
        int[] seeds = [.. (Environment.GetEnvironmentVariable("LIFE_SEEDS") ?? "101-124").Split('-').Select(int.Parse)];
        Console.WriteLine("Seed  Metering     True life, d  Estimate    Low   High  Cost, points  Front's error  Activity's worst error");
        for (int seed = seeds[0]; seed <= seeds[^1]; seed++)
        {
            var metering = (Metering)(seed % 4);
            var plant = new SimulatedCampaign(seed, metering, EndOfLife);
            int cut = Cuts[seed % Cuts.Length];
            var assessment = Assessor.Assess(plant.Until(cut, plant[EndOfLife].LeastCO), CancellationToken.None)!;
            var (bed, truth) = (assessment.Beds[^1], plant[cut]);
            double advised = assessment.Advice.Single(advice => advice.Bed == bed.Name).Best.Value;
            double cost = 100 * (truth.Curve.MinBy(point => Math.Abs(point.Inlet - advised)).CO - truth.LeastCO);
            var life = bed.Life!;
            Console.WriteLine(
                Invariant($"{seed,4}  {metering,-11}  {plant[EndOfLife].OnStream - truth.OnStream,12:0}  {life.Expected / Day,8:0}  ")
                + Invariant($"{life.Low / Day,5:0}  {life.High / Day,5:0}  {cost,12:0.000}  {bed.Present.PoisonedShare - truth.Front,13:0.000}  ")
                + string.Join(", ", assessment.Beds.Select((each, i) => ShapeError(plant, each, i)))
                + (life.IsKnown ? "" : "; life cannot be told")
                + (assessment.Beds.Any(each => each.Changes.Count > 0) ? "; a false change of catalyst" : ""));
        }

        return Task.FromResult(0);
    }

    // Of the trend, after both are scaled to their first value.
    private static string ShapeError(SimulatedCampaign plant, BedAssessment bed, int index)
    {
        double[] ratios = [.. bed.States.Select(state => state.Activity / plant[Tenth(state.Time)].Activities[index])];
        double worst = ratios.Select(ratio => ratio / ratios[0] - 1).MaxBy(Math.Abs);
        return Invariant($"{100 * worst:0} %") + (bed.ShowsActivity ? "" : " (said not to be seen)");

        static int Tenth(DateTimeOffset time) => 10 * (int)Math.Round((time - SimulatedCampaign.Start).TotalDays / 10);
    }
}
