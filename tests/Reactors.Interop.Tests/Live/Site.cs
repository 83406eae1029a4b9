using System.Net;
using System.Text.Json;
using System.Text.Json.Nodes;
using Reactors.Testing.NodeOpcUa;

namespace Reactors.Interop.Tests.Live;

/// <summary>A copy of live.json in a folder of its own, which a test edits and then runs the real <c>reactors</c> on.</summary>
internal sealed class Site : IDisposable
{
    public const string StatusTag = "UY122";
    public const string HeartbeatTag = "UY123";

    private static readonly JsonDocumentOptions Lenient = new() { CommentHandling = JsonCommentHandling.Skip };

    private readonly HttpClient http = new() { BaseAddress = new($"http://127.0.0.1:{Loopback.FreePort()}") };
    private readonly List<ReactorsProcess> processes = [];

    /// <summary>Changes nothing but the addresses.</summary>
    public Site(string endpoint, Uri? influx = null)
    {
        File = JsonNode.Parse(System.IO.File.ReadAllText(Repository.Case("live.json")), null, Lenient)!.AsObject();
        File["opcUa"]!["endpoint"] = endpoint;
        File["web"]!["url"] = http.BaseAddress.AbsoluteUri;
        File["influx"]!["url"] = influx?.AbsoluteUri;
        if (influx is null)
        {
            File.Remove("influx");
        }
    }

    /// <summary>The tags of live.json, in the mix of types that a PLC has, and at other values than the file's feed.</summary>
    public static NodePlantSettings Plant => new(
    [
        new("TI100", "Float", 350.5) { Writable = false },
        new("PI100", "Double", 26.5) { Writable = false },
        new("FI100", "Int32", 84_000) { Writable = false },
        new("FI101", "Float", 31) { VendorType = true },
        new("AI100", "Double", 16.1) { NumericId = 7001 },
        new("XY120", "Float"),
        new("TY121", "Double"),
        new(StatusTag, "Int16", -1),
        new(HeartbeatTag, "UInt32"),
    ]);

    public JsonObject File { get; }

    public ScratchFolder Folder { get; } = new();

    public string DataDirectory => Folder.PathOf("live-data");

    public Dictionary<string, string> Environment { get; } = [];

    /// <summary>A coarse bed and a fast scan, for tests that are not about the numbers.</summary>
    public Site Quick(string scan = "0.1 s")
    {
        File["scan"] = scan;
        File["units"]![0]!["strips"] = 8;
        File["units"]![0]!["shells"] = 3;
        return this;
    }

    public ReactorsProcess Start(string command, params string[] options)
    {
        processes.Add(ReactorsProcess.Start(Environment, [command, Folder.Write("live.json", File.ToJsonString()), .. options]));
        return processes[^1];
    }

    /// <summary>Runs a command to its end, and asserts its exit code.</summary>
    public async Task<ReactorsProcess> Finish(int exitCode, string command, params string[] options)
    {
        var process = Start(command, options);
        int code = await process.WaitForExit();
        Assert.True(code == exitCode, $"Exit code {code}:\n{process.Out}\n{process.Error}");
        return process;
    }

    /// <summary>The status code and the body; no code while nothing listens.</summary>
    public async Task<(HttpStatusCode? Code, string Body)> GetAsync(string path)
    {
        try
        {
            using var response = await http.GetAsync(path);
            return (response.StatusCode, await response.Content.ReadAsStringAsync());
        }
        catch (HttpRequestException)
        {
            return (null, "");
        }
    }

    /// <summary>Waits for a scan of which something holds.</summary>
    public async Task<Scan> ScanWhere(Func<Scan, bool> condition, string what)
    {
        Scan? scan = null;
        await Eventually.Holds(Matches, what);
        return scan!;

        async Task<bool> Matches()
        {
            var service = processes[^1];
            Assert.False(service.HasExited, $"reactors ended before {what}:\n{service.Error}");
            scan = await GetAsync("api/latest") is (HttpStatusCode.OK, var body) ? new(JsonElement.Parse(body)) : null;
            return scan is not null && condition(scan);
        }
    }

    public Task<Scan> Predicts() => ScanWhere(scan => scan.IsSound, "it predicts");

    public async Task<Scan> AfterScans(int count)
    {
        var now = await ScanWhere(_ => true, "it scans");
        return await ScanWhere(scan => scan.Heartbeat >= now.Heartbeat + count, $"it has made {count} more scans");
    }

    /// <summary>A sample of the Prometheus page; NaN if it has none of that name.</summary>
    public async Task<double> MetricAsync(string name) => (await GetAsync("metrics")).Body.Split('\n')
        .Select(line => line.Split(' '))
        .Where(parts => parts[0] == $$"""{{name}}{plant="live"}""")
        .Select(parts => double.Parse(parts[1], System.Globalization.CultureInfo.InvariantCulture))
        .FirstOrDefault(double.NaN);

    public void Dispose()
    {
        processes.ForEach(process => process.Dispose());
        http.Dispose();
        Folder.Dispose();
    }
}

/// <summary>An answer of <c>/api/latest</c>.</summary>
internal sealed record Scan(JsonElement Json)
{
    public DateTimeOffset Time => Json.GetProperty(nameof(Time)).GetDateTimeOffset();

    public double Status => this["Status"];

    public double Heartbeat => this["Heartbeat"];

    /// <summary>Normal, or the function check of an estimate that has just begun.</summary>
    public bool IsSound => Status is 0 or 2;

    public double this[string variable] =>
        Json.GetProperty(variable) is { ValueKind: JsonValueKind.Number } value ? value.GetDouble() : double.NaN;
}
