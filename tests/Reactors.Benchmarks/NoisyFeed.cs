using static System.FormattableString;

namespace Reactors.Benchmarks;

/// <summary>Simulated inputs once a second: the feed of verify.json with slow swings, an upset each hour, and instrument noise.</summary>
internal static class NoisyFeed
{
    public static readonly string[] Variables =
        ["Feed.Temperature", "Feed.Pressure", "Feed.Flow", "Feed.CO", "Feed.H2O", "Feed.CO2", "Feed.H2", "Feed.N2", "Feed.CH4"];

    private static readonly string[] Units = ["K", "Pa", "mol/s", "1", "1", "1", "1", "1", "1"];

    /// <summary>In the order of <see cref="Variables"/>.</summary>
    public static double[][] Rows(int seconds)
    {
        var random = new Random(1);
        double Noise(double deviation) =>
            deviation * Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());

        return [.. Enumerable.Range(0, seconds + 1).Select(time =>
        {
            // Up in the 20th minute of the hour, and back in the 50th.
            double upset = Math.Clamp(Math.Min(time % 3600 - 1200, 3060 - time % 3600) / 60.0, 0, 1);
            double[] gas = [0.1156 + 0.01 * upset + Noise(3e-4), 0.2927 + Noise(1e-3), 0.0492, 0.5171 - 0.01 * upset, 0.0016, 0.0238];
            double total = gas.Sum();
            return (double[])
            [
                Math.Round(623.15 + 5 * Math.Sin(time / 700.0) - 8 * upset + Noise(0.2), 2),
                Math.Round(28e5 + Noise(2e3)),
                Math.Round(1500 + 150 * upset + Noise(5), 1),
                .. gas.Select(fraction => Math.Round(fraction / total, 7)),
            ];
        })];
    }

    /// <summary>For <c>reactors simulate</c>.</summary>
    public static string Csv(IEnumerable<double[]> rows) =>
        $"time [s],{string.Join(',', Variables.Zip(Units, (name, unit) => $"{name} [{unit}]"))}\n" + Lines(rows, ",", "");

    /// <summary>For the baseline, which also takes the activity and a poisoned depth.</summary>
    public static string Plain(IEnumerable<double[]> rows) => Lines(rows, " ", " 0.5 0");

    private static string Lines(IEnumerable<double[]> rows, string separator, string end) =>
        string.Concat(rows.Select((row, time) => $"{time}{string.Concat(row.Select(value => Invariant($"{separator}{value}")))}{end}\n"));
}
