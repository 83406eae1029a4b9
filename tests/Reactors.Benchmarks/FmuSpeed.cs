using Reactors.Testing;
using static System.FormattableString;

namespace Reactors.Benchmarks;

/// <summary>
/// The FMU in a C importer against <c>reactors simulate</c>, on the same noisy inputs once a second. Each is a whole process that reads
/// its inputs and writes five results as text. A short run is taken off the long one, so that simulate's start does not flatter the FMU.
/// </summary>
internal static class FmuSpeed
{
    private const int Long = 86_400, Short = 7200;
    private const double Goal = 1.2;

    public static async Task<int> RunAsync()
    {
        using var folder = new ScratchFolder();
        string configuration = new DirectoryInfo(AppContext.BaseDirectory).Parent!.Name;
        var (published, importer) = (folder.PathOf("published"), folder.PathOf("importer"));
        string program = Path.Combine(published, "reactors");
        await Shell.Run(
            "dotnet", "publish", Repository.PathOf("src", "Reactors.Cli"), "--no-build", "--disable-build-servers",
            "-c", configuration, "--output", published);
        await Shell.Run("gcc", "-O2", UnpackedFmu.ImporterSource, "-o", importer);

        string[] plant = [Repository.Case("verify.json"), "--set", "HTS.strips=40", "--set", "HTS.shells=6"];
        await Shell.Run([program, "fmu", .. plant, "--out", folder.PathOf("plant.fmu")]);
        var fmu = new UnpackedFmu(folder.PathOf("plant.fmu"), folder.PathOf("fmu"));
        var rows = NoisyFeed.Rows(Long);

        Console.WriteLine("Program            Processor µs for a second of plant  For the whole day, s");
        double simulate = await MeasureAsync("reactors simulate", NoisyFeed.Csv, inputs =>
        [
            program, "simulate", .. plant, "--inputs", inputs, "--variables", string.Join(',', GridAccuracy.Temperatures),
            "--out", "/dev/stdout",
        ]);
        double unit = await MeasureAsync("the FMU", Commands, _ => [importer, .. fmu.Arguments]);
        Console.WriteLine(Invariant($"The FMU takes {unit / simulate:0.00} times as long; the goal is {Goal} at most."));
        return unit / simulate <= Goal ? 0 : 1;

        string Commands(IEnumerable<double[]> inputs)
        {
            string get = $"get {string.Join(' ', GridAccuracy.Temperatures.Select(name => fmu[name]))}";
            string Set(double[] row) =>
                $"set {string.Join(' ', NoisyFeed.Variables.Zip(row, (name, value) => Invariant($"{fmu[name]} {value}")))}";
            return $"load\nnew 0\nenter 0\n{Set(rows[0])}\nexit\n{get}\n"
                + string.Concat(inputs.SkipLast(1).Select((row, time) => $"{Set(row)}\nstep {time} 1\n{get}\n"));
        }

        async Task<double> MeasureAsync(string name, Func<IEnumerable<double[]>, string> write, Func<string, string[]> command)
        {
            var (day, hours) = (await TimeAsync(Long), await TimeAsync(Short));
            double each = (day - hours).TotalMicroseconds / (Long - Short);
            Console.WriteLine(Invariant($"{name,-17}  {each,34:0.0}  {day.TotalSeconds,20:0.00}"));
            return each;

            Task<TimeSpan> TimeAsync(int seconds)
            {
                string inputs = folder.Write("inputs.csv", write(rows.Take(seconds + 1)));
                return Shell.Median(3, () => ProcessorTimeAsync(command(inputs), inputs, folder.PathOf("results"), seconds));
            }
        }
    }

    private static async Task<TimeSpan> ProcessorTimeAsync(string[] command, string input, string output, int steps)
    {
        var time = await Shell.Piped(input, output, command);

        // A heading, and the results at the start and after each step. A refused step would add lines.
        return File.ReadLines(output).Count() == steps + 2
            ? time
            : throw new InvalidOperationException($"{command[0]} did not make {steps} steps: {File.ReadLines(output).Last()}");
    }
}
