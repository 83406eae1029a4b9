using System.Diagnostics;
using System.Globalization;
using Microsoft.Extensions.Logging.Abstractions;
using Reactors.Plant.Description;
using Reactors.Plant.Json;
using Reactors.Plant.PlantFile;
using Reactors.Plant.Simulation;
using Reactors.Service.Tags;
using Reactors.Service.Tags.OpcUa;
using Reactors.Testing;
using static System.FormattableString;

namespace Reactors.Benchmarks;

/// <summary>
/// A simulated week of the real <c>reactors run</c>, with its estimator, store, InfluxDB and web server. The plant is a simulator
/// behind an OPC UA server, with noise, an ageing catalyst and a thermocouple that is out for an hour a day. Its feed repeats the
/// aged plant's day, and its clock moves on by one row for each heartbeat.
/// </summary>
internal sealed class Soak : IAsyncDisposable
{
    private const int Days = 7;
    private const int ScansPerDay = 8640;
    private const double MemoryGoal = 150;
    private const double AllowedMemoryGrowth = 1.1;
    private const double AllowedTimeGrowth = 1.25;

    private static readonly TimeSpan Row = TimeSpan.FromDays(1) / ScansPerDay;
    private static readonly PlantSource Source = PlantSource.Read(Repository.Case("aged.json"));

    private readonly PlantSpec plant = Source.With(
        new("HTS.catalyst.activity", "0.4"),
        new("HTS.catalyst.ageing", """{ "timeConstant": "100 d" }"""),
        new("twin", """{ "noise": true, "sampling": true }""")).Load();

    private readonly string[] history = [.. File.ReadLines(Repository.Case("aged-history.csv")).Skip(1)];
    private readonly Simulator simulator;
    private readonly OpcUaVariableServer server;
    private volatile int scans;

    private Soak()
    {
        simulator = new(plant, Row);
        simulator.Start();
        string[] tags = [.. simulator.Transmitters.Select(transmitter => transmitter.Tag.Name), "Clock", "Beat"];
        server = new(
            plant,
            new("opc.tcp://127.0.0.1:0") { Security = ["None"] },
            [.. tags.Select(tag => new ServedVariable(tag, "") { Node = $"nsu=urn:soak;s={tag}", IsWritable = tag == "Beat" })],
            (writes, _) =>
            {
                MoveTo((int)writes[0].Value);
                return Task.FromResult<IReadOnlyList<WriteVerdict>>([WriteVerdict.Done]);
            },
            TimeProvider.System,
            NullLogger.Instance);
        MoveTo(0);
    }

    /// <returns>The exit code: 0 if memory and scan time stayed flat, and InfluxDB got every scan.</returns>
    public static async Task<int> RunAsync()
    {
        await using var soak = new Soak();
        using var folder = new ScratchFolder();
        using var influx = await InfluxServer.StartAsync();
        var web = new Uri($"http://127.0.0.1:{Loopback.FreePort()}");
        using var service = ReactorsProcess.Start("run", WritePlantFile(folder, soak.server.Url, influx.Url, web));

        var days = await soak.WatchAsync(service, web);
        bool stopped = await service.Terminate() == 0;
        var totals = (await influx.QueryAsync("SELECT count(Heartbeat), max(Heartbeat) FROM reactor", "reactors")).Single();
        Console.WriteLine($"InfluxDB has {totals["count"]} of {totals["max"]} scans.");

        // The first day has the compiler's work in it, so the second is the yardstick.
        bool isFlat = days.Max(day => day.Megabytes) < MemoryGoal
            && days[^1].Megabytes < AllowedMemoryGrowth * days[1].Megabytes
            && days[^1].Milliseconds < AllowedTimeGrowth * days[1].Milliseconds;
        Console.WriteLine(isFlat ? "Memory and scan time are flat." : "Memory or scan time has missed its goal.");
        return isFlat && stopped && totals["count"].GetDouble() == totals["max"].GetDouble() ? 0 : 1;
    }

    public ValueTask DisposeAsync() => server.DisposeAsync();

    // A small store, so that the retention is at work for most of the week.
    private static string WritePlantFile(ScratchFolder folder, string endpoint, Uri influx, Uri web) => folder.Write(
        "soak.json",
        Source.Edited(
            new("scan", "0.01 s"),
            new("clock", """{ "tag": "Clock" }"""),
            new("outputs", """[{ "variable": "Heartbeat", "tag": "Beat" }]"""),
            new("opcUa", $$"""{ "endpoint": "{{endpoint}}", "namespace": "urn:soak", "security": "None", "timeout": "30 s" }"""),
            new("influx", $$"""{ "url": "{{influx}}", "version": 1, "bucket": "reactors" }"""),
            new("web.url", $"{web}"),
            new("history.maxSize", "10 MB")));

    private void MoveTo(int heartbeat)
    {
        simulator.Advance(heartbeat * Row - simulator.Time);
        simulator.Set(simulator.Variables.IndexOf($"{Faults.Prefix}TI103.Bad"), simulator.Time.Hours == 9 ? 1 : 0);
        foreach (var (input, cell) in plant.Inputs.Zip(history[heartbeat % ScansPerDay].Split(',').Skip(1)))
        {
            if (double.TryParse(cell, CultureInfo.InvariantCulture, out double value))
            {
                int index = simulator.Variables.IndexOf(input.Variable);
                simulator.Set(index, input.Unit.ToSi(value, simulator.MolarMassOf(index)));
            }
        }

        var readings = simulator.Transmitters.Select(transmitter => transmitter.Shown(simulator.Time));
        double[] values = [.. readings, simulator.Time.TotalSeconds, heartbeat];
        server.Show(TimeProvider.System.GetUtcNow(), values.Select(value => new ServedValue(value)));
        scans = heartbeat;
    }

    // Processor time of the whole process, which other work on the machine hardly disturbs.
    private async Task<List<(double Megabytes, double Milliseconds)>> WatchAsync(ReactorsProcess service, Uri web)
    {
        await service.WaitForLine("The page is at");
        using var process = Process.GetProcessById(service.Id);
        using var http = new HttpClient { BaseAddress = web };
        List<(double Megabytes, double Milliseconds)> days = [];
        Console.WriteLine("Day  Peak resident memory, MB  Processor time for a scan, ms");
        while (days.Count < Days)
        {
            var (firstScan, firstTime, peak) = (scans, process.TotalProcessorTime, 0L);
            while (scans < (days.Count + 1) * ScansPerDay)
            {
                await Task.Delay(TimeSpan.FromSeconds(2));
                await http.GetStringAsync("metrics");
                process.Refresh();
                peak = Math.Max(peak, process.WorkingSet64);
            }

            days.Add((peak / 1e6, (process.TotalProcessorTime - firstTime).TotalMilliseconds / (scans - firstScan)));
            Console.WriteLine(Invariant($"{days.Count,3}  {days[^1].Megabytes,24:0.0}  {days[^1].Milliseconds,29:0.00}"));
        }

        return days;
    }
}
