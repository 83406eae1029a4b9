using System.Diagnostics;
using System.Text.Json;

namespace Reactors.Testing;

/// <summary>VictoriaMetrics on loopback: an independent server that takes InfluxDB's 2.x write request.</summary>
public sealed class InfluxV2Server : IDisposable
{
    private readonly string program = Prerequisite.Program("victoria-metrics");
    private readonly ScratchFolder folder = new();
    private readonly HttpClient http = new();
    private Process? process;

    public Uri Url { get; } = new($"http://127.0.0.1:{Loopback.FreePort()}");

    public static async Task<InfluxV2Server> StartAsync()
    {
        var server = new InfluxV2Server();
        string[] arguments = [$"-httpListenAddr={server.Url.Authority}", $"-storageDataPath={server.folder.Root}", "-retentionPeriod=100y"];
        server.process = await InfluxProcess.StartAsync(server.program, arguments, new(server.Url, "health"));
        return server;
    }

    /// <summary>A field's points, with times in Unix milliseconds.</summary>
    public async Task<List<(long Time, double Value)>> ReadAsync(string measurement, string field, string plant)
    {
        await http.GetStringAsync(new Uri(Url, "internal/force_flush"));
        string match = Uri.EscapeDataString($$"""{__name__="{{measurement}}_{{field}}",plant="{{plant}}"}""");
        string body = await http.GetStringAsync(new Uri(Url, $"api/v1/export?match[]={match}"));
        return
        [
            .. from line in body.Split('\n', StringSplitOptions.RemoveEmptyEntries)
               let series = JsonElement.Parse(line)
               from point in series.GetProperty("timestamps").EnumerateArray().Zip(series.GetProperty("values").EnumerateArray())
               orderby point.First.GetInt64()
               select (point.First.GetInt64(), point.Second.GetDouble()),
        ];
    }

    public void Dispose()
    {
        InfluxProcess.Stop(process);
        http.Dispose();
        folder.Dispose();
    }
}
