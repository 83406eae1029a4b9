using System.Diagnostics;

namespace Reactors.Benchmarks;

/// <summary>Runs whole processes, and times them from start to exit.</summary>
internal static class Shell
{
    public static Task<TimeSpan> Reactors(params string[] arguments) =>
        Run("dotnet", [Path.Combine(AppContext.BaseDirectory, "reactors.dll"), .. arguments]);

    public static async Task<TimeSpan> Run(string program, params string[] arguments)
    {
        long start = Stopwatch.GetTimestamp();
        using var process =
            Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        string[] said = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        return process.ExitCode == 0
            ? Stopwatch.GetElapsedTime(start)
            : throw new InvalidOperationException($"{program} {string.Join(' ', arguments)} ended with {process.ExitCode}: {said[1]}");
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
