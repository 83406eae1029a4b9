using System.Net;
using System.Text.Json;
using System.Text.Json.Nodes;
using Reactors.Interop.Tests.Protocol;
using Reactors.Testing.NodeOpcUa;

namespace Reactors.Interop.Tests.Live;

/// <summary><c>reactors run</c> at its main job, between node-opcua and real time-series servers.</summary>
public sealed class LiveTests(NodePeers peers) : IClassFixture<NodePeers>
{
    [Fact]
    public async Task The_written_tags_equal_steady_answer_a_steam_step_and_are_read_back_from_InfluxDB()
    {
        using var influx = await InfluxServer.StartAsync();
        var plant = await peers.PlantAsync(Site.Plant);
        using var site = new Site(plant.Endpoint, influx.Url);
        var service = site.Start("run");
        var steady = await SteadyAtTheTagsAsync();

        await Eventually.Holds(async () => await plant.GetAsync(Site.HeartbeatTag) >= 2, "two scans are written");
        double conversion = await plant.GetAsync("XY120");
        Assert.Equal(100 * steady["HTS.Conversion"], conversion, 1e-3);
        Assert.Equal(steady["HTS.Hotspot"] - 273.15, await plant.GetAsync("TY121"), 1e-3);
        Assert.Equal(0, await plant.GetAsync(Site.StatusTag));
        Assert.Equal((HttpStatusCode.OK, """{"status":"ok","problems":[]}"""), await site.GetAsync("healthz"));

        // The gas answers within seconds, long before the catalyst's temperature moves.
        await plant.SetAsync("FI101", 40);
        await Eventually.Holds(async () => Math.Abs(await plant.GetAsync("XY120") - conversion) > 0.5, "the conversion answers");
        Assert.True(await site.MetricAsync("reactors_scan_duration_seconds_count") >= 3);
        Assert.True(await site.MetricAsync("reactors_solver_iterations_total") > 0);
        Assert.Equal(0, await site.MetricAsync("reactors_opcua_reconnections_total"));

        Assert.Equal(0, await service.Terminate());
        Assert.Equal(1, await plant.GetAsync(Site.StatusTag));
        Assert.Equal(0, (await plant.SessionsAsync()).Open);
        var points = (await influx.QueryAsync("SELECT * FROM reactor WHERE plant = 'live'", "reactors"))
            .ToDictionary(point => point["Heartbeat"].GetDouble());
        Assert.Equal(Enumerable.Range(1, points.Count).Select(n => (double)n), points.Keys);
        foreach (var (heartbeat, written) in (await plant.WritesAsync(Site.HeartbeatTag)).Zip(await plant.WritesAsync("XY120")))
        {
            Assert.Equal((float)(100 * points[heartbeat]["HTS.Conversion"].GetDouble()), written, 1e-5);
        }

        Assert.NotEmpty(await influx.QueryAsync("SELECT * FROM profile WHERE unit = 'HTS' AND strip = '1'", "reactors"));

        // For a few seconds, so large a step could be a spike.
        Assert.Matches("Status 3.*FI101.*spike", Assert.Single(service.Error.Split('\n'), line => line.Contains("warning")));
    }

    [Fact]
    public async Task A_secured_plant_is_reached_once_it_is_trusted_and_the_second_write_API_gets_the_scans()
    {
        const string Password = "correct horse battery";
        const string Token = "staple-0123456789";
        using var influx = await InfluxV2Server.StartAsync();
        var own = TestIdentity.Create(peers.Scratch.Root, "sensor");
        var plant = await peers.PlantAsync(Site.Plant with
        {
            Policies = ["Basic256Sha256", "Aes256_Sha256_RsaPss"],
            Modes = ["Sign", "SignAndEncrypt"],
            AllowAnonymous = false,
            Passwords = new() { ["sensor"] = Password },
            Trust = [own.CertificateFile],
        });
        using var site = new Site(plant.Endpoint).Quick();
        string trusted = Directory.CreateDirectory(site.Folder.PathOf("trusted")).FullName;
        site.File["opcUa"] = new JsonObject
        {
            ["endpoint"] = plant.Endpoint,
            ["namespace"] = "urn:example:plant",
            ["user"] = "sensor",
            ["password"] = "env:PLANT_PASSWORD",
            ["trust"] = new JsonArray("trusted"),
            ["certificate"] = own.CertificateFile,
            ["privateKey"] = own.KeyFile,
        };
        site.File["influx"] = JsonNode.Parse(
            $$"""{ "url": "{{influx.Url}}", "version": 2, "org": "works", "bucket": "reactors", "token": "env:INFLUX_TOKEN" }""");
        site.Environment["INFLUX_TOKEN"] = Token;
        Assert.Contains("PLANT_PASSWORD", (await site.Finish(2, "run")).Error);

        site.Environment["PLANT_PASSWORD"] = Password;
        var service = site.Start("run");
        await service.WaitForLine("opcUa.trust");
        await site.ScanWhere(scan => scan.Status == 1, "it reports the failure");
        var (code, health) = await site.GetAsync("healthz");
        Assert.Equal(HttpStatusCode.ServiceUnavailable, code);

        // As the message says, and with no restart.
        string refused = Directory.GetFiles(Path.Combine(site.DataDirectory, "certificates", "client", "rejected")).Single();
        File.Move(refused, Path.Combine(trusted, Path.GetFileName(refused)));
        await service.WaitForLine("Aes256_Sha256_RsaPss SignAndEncrypt");
        var scan = await site.Predicts();
        await Eventually.Holds(async () => await plant.GetAsync("XY120") > 0, "the conversion is written");
        var point = (scan.Time.ToUnixTimeMilliseconds(), scan.Heartbeat);
        await Eventually.Holds(
            async () => (await influx.ReadAsync("reactor", "Heartbeat", "live")).Contains(point), "the scan arrives");

        string shown = service.Error + service.Out + health + (await site.GetAsync("metrics")).Body;
        Assert.DoesNotContain(Password, shown);
        Assert.DoesNotContain(Token, shown);
    }

    [Fact]
    public async Task A_bad_input_is_held_then_stops_the_writes_and_the_own_server_shows_both_as_quality()
    {
        const string Hotspot = "nsu=urn:reactors:live;s=HTS.Hotspot";
        var plant = await peers.PlantAsync(Site.Plant);
        using var site = new Site(plant.Endpoint).Quick();
        string own = $"opc.tcp://127.0.0.1:{Loopback.FreePort()}";
        site.File["server"] = new JsonObject { ["url"] = own };
        site.File["hold"] = "1 s";
        var client = peers.Client;
        site.Start("run");
        var scan = await site.Predicts();
        await using var display = await client.ConnectAsync(own);
        await display.SubscribeAsync(Hotspot);
        Assert.Equal(scan["HTS.Hotspot"], (await display.ReadAsync(Hotspot)).Number, 1e-3);
        Assert.Equal("BadNotWritable", await display.WriteAsync("nsu=urn:reactors:live;s=Feed.Temperature", 600));
        await Eventually.Holds(async () => (await display.ChangesAsync(Hotspot)).Length > 0, "the display has a value");

        await plant.SetAsync("TI100", 0, "BadSensorFailure");
        await Eventually.Holds(async () => await plant.GetAsync(Site.StatusTag) == 1, "the plant is told of the failure");
        int written = (await plant.WritesAsync("TY121")).Length;
        Assert.True(double.IsNaN((await site.AfterScans(3))["HTS.Hotspot"]));
        Assert.Equal(written, (await plant.WritesAsync("TY121")).Length);
        Assert.All(await plant.WritesAsync("TY121"), hotspot => Assert.Equal(scan["HTS.Hotspot"] - 273.15, hotspot, 1e-3));
        Assert.Equal("bad quality", (await display.ReadAsync("nsu=urn:reactors:live;s=TI100.Health")).Text);
        await Eventually.Holds(
            async () => (await display.ChangesAsync(Hotspot))[^1].Status != "UncertainSubNormal", "it is shown");
        Assert.Equal(
            ["Good", "UncertainSubNormal", "BadDeviceFailure"],
            (await display.ChangesAsync(Hotspot)).Select(c => c.Status).Distinct());

        await plant.SetAsync("TI100", 350.5);
        await Eventually.Holds(async () => (await plant.WritesAsync("TY121")).Length > written, "predictions are written again");
        Assert.Equal([0, 3, 1], (await plant.WritesAsync(Site.StatusTag)).Distinct().Take(3));
    }

    [Fact]
    public async Task An_output_that_refuses_its_writes_spoils_the_status_and_a_small_heartbeat_wraps()
    {
        NodeTag[] tags =
            [.. Site.Plant.Tags.Take(6), new("TY121") { Writable = false }, new(Site.StatusTag), new("UY123", "Boolean")];
        var plant = await peers.PlantAsync(new(tags));
        using var site = new Site(plant.Endpoint).Quick();
        var service = site.Start("run");

        await Eventually.Holds(async () => await plant.GetAsync(Site.StatusTag) == 3, "the status says so");
        await Eventually.Holds(async () => (await plant.WritesAsync("UY123")).Distinct().Count() == 2, "the heartbeat toggles");
        Assert.True(await plant.GetAsync("XY120") > 0);
        Assert.Single(
            service.Error.Split('\n'), line => line.Contains("error: TY121 (HTS.Hotspot) refuses", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_dry_run_prints_its_outputs_and_writes_nothing()
    {
        var plant = await peers.PlantAsync(Site.Plant);
        using var site = new Site(plant.Endpoint).Quick();
        var service = site.Start("run", "--dry-run");

        Assert.Matches(@"XY120 = \d+\.\d+ %, TY121 = \d+\.\d+ degC, UY122 = 0", await service.WaitForLine("XY120"));
        Assert.Equal(0, await service.Terminate());
        foreach (var tag in Site.Plant.Tags)
        {
            Assert.Empty(await plant.WritesAsync(tag.Name));
        }
    }

    [Fact]
    public async Task With_the_clock_of_a_lockstep_twin_it_follows_that_twin_through_a_step()
    {
        const string Twin = "nsu=urn:reactors:live;s=";
        string endpoint = $"opc.tcp://127.0.0.1:{Loopback.FreePort()}";
        using var site = new Site(endpoint).Quick();
        site.File["clock"] = new JsonObject { ["tag"] = "Time", ["node"] = Twin + "Simulation.Time" };
        await site.Start("twin", "--speed", "0", "--set", "web=null").WaitForLine("OPC UA: ");
        site.Start("run");
        await using var engineer = await peers.Client.ConnectAsync(endpoint);
        double before = (await site.Predicts())["HTS.Hotspot"];

        Assert.Equal("Good", await engineer.WriteAsync("nsu=urn:example:plant;s=TI100", 373));
        Assert.Equal(before, (await site.AfterScans(3))["HTS.Hotspot"], 1e-6);
        Assert.Equal("Good", await engineer.WriteAsync(Twin + "Simulation.Advance", 900));

        double truth = (await engineer.ReadAsync(Twin + "HTS.Hotspot")).Number;
        Assert.NotEqual(before, truth, 5.0);
        Assert.Equal(truth, (await site.AfterScans(3))["HTS.Hotspot"], 0.2);
    }

    private static async Task<Scan> SteadyAtTheTagsAsync()
    {
        using var site = new Site("opc.tcp://127.0.0.1:1");
        var feed = site.File["feed"]!;
        (feed["temperature"], feed["pressure"], feed["flow"], feed["steamFlow"]) =
            ("350.5 degC", "26.5 barg", "84000 Nm3/h", "31 t/h");
        feed["composition"]!["CO"] = 0.161;
        return new(JsonElement.Parse((await site.Finish(0, "steady", "--json")).Out));
    }
}
