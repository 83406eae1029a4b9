using System.Diagnostics;
using System.Text.Json;
using Reactors.Estimation.Assumptions;
using Reactors.Testing;
using static System.FormattableString;

namespace Reactors.Benchmarks;

/// <summary>
/// What the whole of <c>reactors run</c> costs for the shipped two-bed train, with a twin as its plant, InfluxDB, and the requests of
/// one open page. It runs in real time, since a process that wakes once a second pays several times what a busy one does.
/// The baseline is the model with its estimator alone, at the same pace.
/// </summary>
internal static class ServiceCost
{
    private const double TimeGoal = 3;
    private const double MemoryGoal = 150;

    // The page asks for its state once a second, and for an hour's trends whenever one of their 600 points has passed.
    private const int SecondsPerTrend = 6;
    private const string Pens = "name=HTS.Hotspot&name=HTS.Outlet.Dry.CO&name=LTS.Hotspot&name=LTS.Outlet.Dry.CO";

    // After this, the estimate has warmed up and the first advice is given, so the service does all that it ever will.
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(Timing.WarmUp + 60);

    // The advice is renewed once in this time, and so counts with its true share.
    private static readonly TimeSpan Measured = TimeSpan.FromMinutes(5);

    /// <returns>The exit code: 0 if each service met both goals.</returns>
    public static async Task<int> RunAsync()
    {
        using var influx = await InfluxServer.StartAsync();
        Console.WriteLine("At a scan a second              Processor time for a scan, ms  Peak resident memory, MB");
        var model = Task.Factory.StartNew(
            () => TrainBenchmarks.ScanTimes((int)(WarmUp + Measured).TotalSeconds, TimeSpan.FromSeconds(1)),
            TaskCreationOptions.LongRunning);
        bool[] met = await Task.WhenAll(MeasureAsync("run", [], influx), MeasureAsync("run, as the unit sets it", UnitsSettings(), influx));
        double baseline = (await model).Skip((int)WarmUp.TotalSeconds).Average();
        Console.WriteLine(Invariant($"{"the model alone (baseline)",-30}  {baseline,29:0.00}"));
        return met.All(each => each) ? 0 : 1;
    }

    // What the systemd unit tells the runtime.
    private static Dictionary<string, string> UnitsSettings() => File.ReadLines(Repository.PathOf("deploy", "reactors.service"))
        .Where(line => line.StartsWith("Environment=DOTNET_", StringComparison.Ordinal))
        .Select(line => line.Split('='))
        .ToDictionary(parts => parts[1], parts => parts[2]);

    private static async Task<bool> MeasureAsync(string name, Dictionary<string, string> environment, InfluxServer influx)
    {
        using var folder = new ScratchFolder();
        using var http = new HttpClient { BaseAddress = new($"http://127.0.0.1:{Loopback.FreePort()}") };
        string[] plant =
        [
            Repository.PathOf("config", "shift-train.json"),
            "--set", $"opcUa.endpoint=opc.tcp://127.0.0.1:{Loopback.FreePort()}", "--set", $"dataDirectory={folder.Root}",
        ];
        using var twin = ReactorsProcess.Start(["twin", .. plant, "--set", "web.url=http://127.0.0.1:0", "--set", "twin.noise=true"]);
        using var service = ReactorsProcess.Start(
            environment,
            [
                "run", .. plant, "--set", $"web.url={http.BaseAddress}",
                "--set", $$"""influx={ "url": "{{influx.Url}}", "version": 1, "bucket": "{{name}}" }""",
            ]);
        await service.WaitForLine("Status 2");
        using var process = Process.GetProcessById(service.Id);

        double firstScan = await ShowPageAsync(http, WarmUp);
        var firstTime = process.TotalProcessorTime;
        double scans = await ShowPageAsync(http, Measured) - firstScan;
        process.Refresh();
        double milliseconds = (process.TotalProcessorTime - firstTime).TotalMilliseconds / scans;
        double megabytes = process.PeakWorkingSet64 / 1e6;
        Console.WriteLine(Invariant($"{name,-30}  {milliseconds,29:0.00}  {megabytes,24:0.0}"));
        return milliseconds < TimeGoal && megabytes < MemoryGoal;
    }

    /// <returns>The count of scans at its end.</returns>
    private static async Task<double> ShowPageAsync(HttpClient http, TimeSpan duration)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1));
        for (int second = 0; second < duration.TotalSeconds && await timer.WaitForNextTickAsync(); second++)
        {
            double newest = JsonElement.Parse(await http.GetStringAsync("page/state")).GetProperty("newest").GetDouble();
            if (second % SecondsPerTrend == 0)
            {
                await http.GetStringAsync(Invariant($"page/trends?{Pens}&from={newest - 3600}&to={newest}"));
            }
        }

        return JsonElement.Parse(await http.GetStringAsync("api/latest")).GetProperty("Heartbeat").GetDouble();
    }
}
