using System.Text.Json;

namespace Reactors.Interop.Tests.Installation;

public class DashboardTests
{
    [Fact]
    public async Task Every_query_of_the_dashboard_finds_what_the_service_wrote()
    {
        using var influx = await InfluxServer.StartAsync();
        using var folder = new ScratchFolder();
        string[] plant =
        [
            Repository.PathOf("config", "shift-train.json"),
            "--set", $"opcUa.endpoint=opc.tcp://127.0.0.1:{Loopback.FreePort()}", "--set", "web=null",
            "--set", """limits=[{ "variable": "HTS.Hotspot", "high": "300 degC" }]""",
            "--set", $"dataDirectory={folder.Root}",
            "--set", $$"""influx={ "url": "{{influx.Url}}", "version": 1, "bucket": "reactors" }""",
        ];
        using var twin = ReactorsProcess.Start(["twin", .. plant, "--set", "web.url=http://127.0.0.1:0"]);
        using var sensor = ReactorsProcess.Start(["run", .. plant]);
        await Eventually.Holds(
            async () => (await influx.QueryAsync("SELECT * FROM profile", "reactors")).Count > 0, "a profile is archived");

        var dashboard = JsonElement.Parse(File.ReadAllText(Repository.PathOf("deploy", "grafana", "dashboard.json")));
        var choices = await Task.WhenAll(dashboard.GetProperty("templating").GetProperty("list").EnumerateArray().Select(Ask));
        Assert.Equal(
            ["shift-train", "HTS", "LTS", "AI100"], choices.SelectMany(rows => rows).Take(4).Select(row => row["value"].GetString()));

        var panels =
            dashboard.GetProperty("panels").EnumerateArray().Where(panel => panel.GetProperty("type").GetString() != "row").ToList();
        Assert.NotEmpty(panels);
        var annotations = dashboard.GetProperty("annotations").GetProperty("list").EnumerateArray();
        foreach (var target in panels.SelectMany(panel => panel.GetProperty("targets").EnumerateArray()).Concat(annotations))
        {
            await Eventually.Holds(
                async () => (await Ask(target)).Any(row => row.Values.All(value => value.ValueKind != JsonValueKind.Null)),
                $"{target} finds data");
        }

        // With the values that Grafana would put in.
        Task<List<Dictionary<string, JsonElement>>> Ask(JsonElement owner) => influx.QueryAsync(
            owner.GetProperty("query").GetString()!
                .Replace("$plant", "shift-train").Replace("${bed:raw}", "LTS").Replace("$instrument", "TI101")
                .Replace("$timeFilter", "time > now() - 1h").Replace("$__interval", "10s"),
            "reactors");
    }
}
