using System.Diagnostics;

namespace Reactors.Benchmarks;

/// <summary>Runs whole processes, one at a time, and gives the processor time of all their threads.</summary>
internal static class Shell
{
    public static Task<TimeSpan> Reactors(params string[] arguments) =>
        Run(["dotnet", Path.Combine(AppContext.BaseDirectory, "reactors.dll"), .. arguments]);

    /// <summary>With files for its standard input and output.</summary>
    public static Task<TimeSpan> Piped(string input, string output, params string[] command) =>
        Run(["sh", "-c", """output=$1; shift; exec "$@" <"$0" >"$output" """, input, output, .. command]);

    public static async Task<TimeSpan> Run(params string[] command)
    {
        var before = ProcessorTime.OfChildren;
        using var process =
            Process.Start(new ProcessStartInfo(command[0], command[1..]) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        string[] said = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        return process.ExitCode == 0
            ? ProcessorTime.OfChildren - before
            : throw new InvalidOperationException($"{string.Join(' ', command)} ended with {process.ExitCode}: {said[1]}");
    }

    public static async Task<TimeSpan> Median(int runs, Func<Task<TimeSpan>> run)
    {
        List<TimeSpan> times = [];
        while (times.Count < runs)
        {
            times.Add(await run());
        }

        return times.Order().ElementAt(runs / 2);
    }
}
