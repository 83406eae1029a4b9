using Reactors.Testing;
using static System.FormattableString;

namespace Reactors.Benchmarks;

/// <summary>
/// <c>reactors simulate</c> against SUNDIALS CVODE with KLU, on the baseline's grid and scheme and the same day of inputs. Each is a
/// whole process that reads and writes its files. Each one's error is against its own tight run, over the first hours.
/// </summary>
internal static class Race
{
    private const int Seconds = 86_400, CheckedSeconds = 7200, Rounds = 3;
    private const double SpeedGoal = 10, KelvinGoal = 0.1, FractionGoal = 1e-4;

    public static async Task<int> RunAsync()
    {
        using var folder = new ScratchFolder();
        var rows = NoisyFeed.Rows(Seconds);
        string program = folder.PathOf("bed_cvode");
        var (theirs, result, tight) = (folder.PathOf("theirs.csv"), folder.PathOf("result.csv"), folder.PathOf("tight.csv"));
        await Shell.Run(
            "gcc", "-O3", "-march=native", "-I/usr/include/suitesparse",
            Repository.PathOf("tests", "Reactors.Benchmarks", "Baseline", "bed_cvode.c"),
            "-o", program, "-lsundials_cvode", "-lsundials_nvecserial", "-lsundials_sunlinsolklu", "-lsundials_sunmatrixsparse", "-lm");

        Task<TimeSpan> Baseline(string inputs, string output, string settings) =>
            Shell.Piped(inputs, output, [program, .. settings.Split(' ')]);

        Task<TimeSpan> Simulate(string inputs, string output, string step) => Shell.Reactors(
            "simulate", Repository.Case("verify.json"), "--set", "HTS.strips=40", "--set", "HTS.shells=6",
            "--inputs", inputs, "--out", output, "--step", step);

        // They take turns, so that a busy spell of the machine falls on both.
        var (plainDay, csvDay) = (folder.Write("day.txt", NoisyFeed.Plain(rows)), folder.Write("day.csv", NoisyFeed.Csv(rows)));
        var bed = new StepBenchmarks { Bed = "upwind 40 6" };
        bed.Settle();
        List<(TimeSpan Baseline, TimeSpan Ours, TimeSpan Bed)> rounds = [];
        while (rounds.Count < Rounds)
        {
            rounds.Add((
                await Baseline(plainDay, theirs, "tolerance=1e-4 restart=0"),
                await Simulate(csvDay, result, "1 s"),
                ProcessorTime.Of(StepThroughDay)));
        }

        var baseline = rounds.Select(round => round.Baseline).Order().ElementAt(Rounds / 2);
        var ours = rounds.Select(round => round.Ours).Order().ElementAt(Rounds / 2);
        var steps = rounds.Select(round => round.Bed).Order().ElementAt(Rounds / 2);

        Console.WriteLine("Solver             Processor µs for a second of plant  Worst error, K  Worst error in CO");
        await Baseline(folder.Write("hours.txt", NoisyFeed.Plain(rows.Take(CheckedSeconds))), tight, "tolerance=1e-7");
        Show("CVODE and KLU", baseline, theirs, "CO", ["outlet", "hotspot", "T20", "T50", "T80"]);
        await Simulate(folder.Write("hours.csv", NoisyFeed.Csv(rows.Take(CheckedSeconds))), tight, "0.05 s");
        bool isExact = Show("reactors simulate", ours, result, "HTS.Outlet.CO", GridAccuracy.Temperatures);

        Console.WriteLine(Invariant($"Reactors is {baseline / ours:0.0} times as fast; the goal is {SpeedGoal}."));
        Console.WriteLine(Invariant(
            $"Its steps alone, with no start or files, take {steps.TotalMicroseconds / Seconds:0.0} µs: {baseline / steps:0.0} times."));
        return isExact && baseline / ours >= SpeedGoal ? 0 : 1;

        void StepThroughDay()
        {
            for (int hour = 0; hour < Seconds / StepBenchmarks.Hour; hour++)
            {
                bed.Step();
            }
        }

        bool Show(string solver, TimeSpan time, string file, string co, string[] temperatures)
        {
            var (run, truth) = (new Results(file), new Results(tight));
            var (kelvin, fraction) = (run.Errors(truth, temperatures).Max(), run.Errors(truth, co).Max());
            Console.WriteLine(
                Invariant($"{solver,-17}  {time.TotalMicroseconds / Seconds,34:0.0}  {kelvin,14:0.000}  {fraction,17:0.0e0}"));
            return kelvin <= KelvinGoal && fraction <= FractionGoal;
        }
    }
}
