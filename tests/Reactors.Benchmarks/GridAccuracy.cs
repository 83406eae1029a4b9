using Reactors.Testing;
using static System.FormattableString;

namespace Reactors.Benchmarks;

/// <summary>
/// The transient of verify.json against the independent answers; and, with a cooled wall, against a fine grid of our own.
/// </summary>
internal static class GridAccuracy
{
    public static readonly string[] Temperatures = ["HTS.Outlet.Temperature", "HTS.Hotspot", "HTS.T20", "HTS.T50", "HTS.T80"];

    private const string Cooled = """HTS.wall={ "heatTransfer": "300 W/(m2 K)", "temperature": "620 K" }""";
    private const double KelvinGoal = 1;

    public static async Task<int> RunAsync()
    {
        using var folder = new ScratchFolder();
        string path = folder.PathOf("result.csv");

        async Task<Results> Simulate(string step, string scheme, int strips, int shells, params string[] more)
        {
            string[] settings = [$"HTS.scheme={scheme}", $"HTS.strips={strips}", $"HTS.shells={shells}", .. more];
            await Shell.Reactors(
            [
                "simulate", Repository.Case("verify.json"), "--inputs", Repository.Case("verify-inputs.csv"), "--out", path, "--step", step,
                .. settings.SelectMany(setting => new[] { "--set", setting }),
            ]);
            return new(path);
        }

        Console.WriteLine("Run                         Against            rms, K  Worst, K  Worst in CO");
        Results upwind = new(Repository.Case("verify-upwind.csv")), limit = new(Repository.Case("verify-limit.csv"));
        Show("upwind 100 × 20, 0.25 s", await Simulate("0.25 s", "upwind", 100, 20), "verify-upwind.csv", upwind);
        Show("upwind 40 × 6, 1 s", await Simulate("1 s", "upwind", 40, 6), "verify-limit.csv", limit);
        double adiabatic = Show("default 40 × 6, 1 s", await Simulate("1 s", "muscl", 40, 6), "verify-limit.csv", limit);

        var fine = await Simulate("1 s", "muscl", 640, 8, Cooled);
        Show("cooled, upwind 40 × 6", await Simulate("1 s", "upwind", 40, 6, Cooled), "default 640 × 8", fine);
        double cooled = Show("cooled, default 40 × 6", await Simulate("1 s", "muscl", 40, 6, Cooled), "default 640 × 8", fine);
        return Math.Max(adiabatic, cooled) <= KelvinGoal ? 0 : 1;
    }

    private static double Show(string name, Results run, string against, Results truth)
    {
        var errors = run.Errors(truth, Temperatures);
        double rms = Math.Sqrt(errors.Average(error => error * error)), co = run.Errors(truth, "HTS.Outlet.CO").Max();
        Console.WriteLine(Invariant($"{name,-26}  {against,-17}  {rms,6:0.00}  {errors.Max(),8:0.00}  {co,11:0.0e0}"));
        return rms;
    }
}
