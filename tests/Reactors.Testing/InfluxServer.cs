using System.Diagnostics;
using System.Net.Http.Headers;
using System.Text;
using System.Text.Json;
using Xunit;

namespace Reactors.Testing;

/// <summary>A real InfluxDB 1.x on loopback, which can be stopped and started again with its data.</summary>
public sealed class InfluxServer : IDisposable
{
    public const string Admin = "admin";
    public const string AdminPassword = "admin secret";

    private readonly string program = Prerequisite.Program("influxd");
    private readonly ScratchFolder folder = new();
    private readonly HttpClient http = new();
    private readonly string config;
    private Process? process;

    private InfluxServer(bool requireLogin, int maxBodySize)
    {
        Url = new($"http://127.0.0.1:{Loopback.FreePort()}");
        config = folder.Write("influxdb.conf", $"""
            reporting-enabled = false
            bind-address = "127.0.0.1:0"
            [meta]
            dir = '{folder.PathOf("meta")}'
            [data]
            dir = '{folder.PathOf("data")}'
            wal-dir = '{folder.PathOf("wal")}'
            [monitor]
            store-enabled = false
            [http]
            bind-address = "{Url.Authority}"
            auth-enabled = {(requireLogin ? "true" : "false")}
            max-body-size = {maxBodySize}
            """);
    }

    public Uri Url { get; }

    public static async Task<InfluxServer> StartAsync(bool requireLogin = false, int maxBodySize = 25_000_000)
    {
        var server = new InfluxServer(requireLogin, maxBodySize);
        await server.RestartAsync();
        if (requireLogin)
        {
            await server.QueryAsync($"CREATE USER {Admin} WITH PASSWORD '{AdminPassword}' WITH ALL PRIVILEGES");
            server.http.DefaultRequestHeaders.Authorization =
                new AuthenticationHeaderValue("Basic", Convert.ToBase64String(Encoding.UTF8.GetBytes($"{Admin}:{AdminPassword}")));
        }

        return server;
    }

    public async Task RestartAsync()
    {
        Stop();
        process = await InfluxProcess.StartAsync(program, ["run", "-config", config], new(Url, "ping"));
    }

    public void Stop()
    {
        InfluxProcess.Stop(process);
        process = null;
    }

    /// <summary>The rows of an InfluxQL statement by column, with times in Unix milliseconds. A missing database has none.</summary>
    public async Task<List<Dictionary<string, JsonElement>>> QueryAsync(string statement, string database = "")
    {
        using var form = new FormUrlEncodedContent([new("q", statement), new("db", database), new("epoch", "ms")]);
        using var response = await http.PostAsync(new Uri(Url, "query"), form);
        string body = await response.Content.ReadAsStringAsync();
        Assert.True(response.IsSuccessStatusCode, body);
        var result = JsonElement.Parse(body).GetProperty("results")[0];
        if (!result.TryGetProperty("series", out var all))
        {
            Assert.True(!result.TryGetProperty("error", out _) || body.Contains("database not found", StringComparison.Ordinal), body);
            return [];
        }

        return
        [
            .. from series in all.EnumerateArray()
               let columns = series.GetProperty("columns").EnumerateArray().Select(column => column.GetString()!)
               from row in series.GetProperty("values").EnumerateArray()
               select columns.Zip(row.EnumerateArray()).ToDictionary(),
        ];
    }

    public async Task WriteAsync(string database, string line)
    {
        using var content = new StringContent(line);
        using var response = await http.PostAsync(new Uri(Url, $"write?db={database}&precision=ms"), content);
        response.EnsureSuccessStatusCode();
    }

    public void Dispose()
    {
        Stop();
        http.Dispose();
        folder.Dispose();
    }
}
