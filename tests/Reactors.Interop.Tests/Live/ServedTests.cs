using System.Text.Json.Nodes;
using Reactors.Interop.Tests.Protocol;
using Reactors.Testing.NodeOpcUa;

namespace Reactors.Interop.Tests.Live;

/// <summary>The soft sensor's own server, as a historian or a display on node-opcua sees it.</summary>
[Collection<WithNodePeers>]
public sealed class ServedTests(NodePeers peers)
{
    private const string Own = "nsu=urn:reactors:live;s=";
    private const string Slip = Own + "HTS.Outlet.Dry.CO", Steam = Own + "Feed.SteamFlow", Inlet = Own + "Feed.Temperature";

    [Fact]
    public async Task A_historian_gets_each_value_with_its_own_quality_live_and_afterwards_and_hears_of_the_stop()
    {
        var plant = await peers.PlantAsync(Site.Plant);
        using var site = new Site(plant.Endpoint).Quick();
        string url = $"opc.tcp://127.0.0.1:{Loopback.FreePort()}";
        site.File["hold"] = "0.5 s";
        site.File["server"] =
            new JsonObject { ["url"] = url, ["mode"] = "SignAndEncrypt", ["trust"] = peers.Client.Identity.CertificateFile };
        var service = site.Start("run");
        var first = await site.Predicts();

        await Assert.ThrowsAsync<NodeOpcUaException>(() => peers.Client.ConnectAsync(url));
        await Assert.ThrowsAsync<NodeOpcUaException>(
            () => peers.Client.ConnectAsync(url, new() { Policy = "Basic256Sha256", Mode = "Sign" }));
        await using var session = await peers.Client.ConnectAsync(url, new() { Policy = "Basic256Sha256", Mode = "SignAndEncrypt" });
        await session.SubscribeAsync(Steam, Inlet, "i=2259");
        Assert.Equal("True", (await session.ReadAsync(Slip, "Historizing")).Text);

        await plant.SetAsync("FI101", 31, "BadSensorFailure");
        var failed = await site.ScanWhere(scan => scan.Status == 1, "the hold has run out");
        var last = await site.AfterScans(2);

        string[] qualities = ["Good", "UncertainLastUsableValue", "BadSensorFailure"];
        Assert.Equal(qualities, (await History(Steam)).Select(value => value.Status).Distinct());
        Assert.All(await History(Inlet), value => Assert.Equal(("Good", 623.65), (value.Status, Math.Round(value.Number, 2))));
        Assert.Equal(["ok", "bad quality"], (await History(Own + "FI101.Health")).Select(value => value.Text).Distinct());
        var slip = await History(Slip);
        Assert.Equal((first.Time, (float)first["HTS.Outlet.Dry.CO"]), (slip[0].SourceTimestamp, (float)slip[0].Number));
        Assert.Equal("BadDeviceFailure", slip.Single(value => value.SourceTimestamp == failed.Time).Status);

        var pages = await session.HistoryAsync(Own + "Heartbeat", last.Time, first.Time, perCall: 3);
        var backwards = Enumerable.Range(0, (int)(last.Heartbeat - first.Heartbeat)).Select(i => last.Heartbeat - i);
        Assert.Equal(backwards.Chunk(3), pages.Select(page => page.Select(value => value.Number).ToArray()));

        Assert.Equal(0, await service.Terminate());
        await plant.SetAsync("FI101", 31);
        Assert.Equal(["Good", "BadOutOfService"], (await session.ChangesAsync(Inlet)).Select(value => value.Status).Distinct());
        Assert.Contains("BadSensorFailure", (await session.ChangesAsync(Steam)).Select(value => value.Status));
        Assert.Equal([0, 4], (await session.ChangesAsync("i=2259")).Select(value => value.Number));

        async Task<NodeValue[]> History(string node) =>
            [.. (await session.HistoryAsync(node, first.Time, last.Time)).SelectMany(page => page)];
    }

    [Fact]
    public async Task A_file_with_a_login_security_and_arrays_works_against_its_own_twin_whose_ranges_suit_a_deadband()
    {
        using var site = new Site($"opc.tcp://127.0.0.1:{Loopback.FreePort()}").Quick();
        var opcUa = site.File["opcUa"]!;
        opcUa["security"] = "Aes256_Sha256_RsaPss";
        opcUa["user"] = "sensor";
        opcUa["password"] = "env:PLANT_PASSWORD";
        site.File["inputs"]![1]!["index"] = 2;
        site.File["outputs"]![1]!["index"] = 1;
        site.Environment["TMPDIR"] = site.Folder.Root;
        await site.Start("twin", "--speed", "0").WaitForLine("OPC UA: ");
        site.Environment["PLANT_PASSWORD"] = "the plant's, which the twin was not given";

        var service = site.Start("run");
        double slip = (await site.Predicts())["HTS.Outlet.Dry.CO"];

        await service.WaitForLine("Aes256_Sha256_RsaPss SignAndEncrypt");
        await using var session = await peers.Client.ConnectAsync((string)opcUa["endpoint"]!);
        await site.AfterScans(2);
        Assert.DoesNotContain("refuses", service.Error);
        Assert.Equal(27, (await session.ReadAsync("nsu=urn:example:plant;s=PI100")).Value[2].GetDouble(), 1e-9);

        // A change of a tenth in the slip is far below one percentage point.
        await session.WatchAsync(Slip, percent: 1);
        await session.WriteAsync([new(Steam, 0.85 * (await session.ReadAsync(Steam)).Number), new(Own + "Simulation.Advance", 60)]);
        await Eventually.Holds(async () => (await session.ChangesAsync(Slip)).Length > 1, "the change is reported");
        Assert.InRange((await session.ChangesAsync(Slip))[1].Number - slip, 0.001, 0.01);
    }
}
