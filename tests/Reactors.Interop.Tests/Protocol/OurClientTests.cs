using Reactors.OpcUa.Client;
using Reactors.OpcUa.Security;
using Reactors.OpcUa.Tags;
using Reactors.OpcUa.Types;
using Reactors.Testing.NodeOpcUa;

namespace Reactors.Interop.Tests.Protocol;

[Collection<WithNodePeers>]
public sealed class OurClientTests(NodePeers peers)
{
    private static readonly string[] Types =
        ["Boolean", "SByte", "Byte", "Int16", "UInt16", "Int32", "UInt32", "Int64", "UInt64", "Float", "Double"];

    // Like a PLC: under a name that does not resolve, on a path, and with a small limit on each call.
    private static readonly NodePlantSettings Plc = new(
    [
        .. Types.Select(type => new NodeTag(type, type)),
        new("Numbered", "Float", 7.5) { NumericId = 7001 },
        new("Vendor", "Int16", 3) { VendorType = true },
        new("ReadOnly") { Writable = false },
        new("Text", "String"),
        new("Sensor"),
    ])
    {
        AdvertisedHost = "plc.invalid",
        Path = "/UA/Plant",
        MaxNodesPerCall = 4,
    };

    private static CancellationToken Cancel => TestContext.Current.CancellationToken;

    [Fact]
    public async Task Numbers_are_written_in_each_tags_own_type_and_read_back()
    {
        var plant = await peers.PlantAsync(Plc);
        await using var client = await ConnectAsync(plant.Endpoint, Types);

        var results = await client.WriteAsync([.. Types.Select((_, i) => new TagWrite(i, 41.75))], Cancel);

        double[] expected = [1, 42, 42, 42, 42, 42, 42, 42, 42, 41.75, 41.75];
        Assert.All(results, result => Assert.Equal(StatusCode.Good, result));
        Assert.Equal(expected, await Task.WhenAll(Types.Select(plant.GetAsync)));
        Assert.Equal(expected, (await client.ReadAsync(Cancel)).Select(reading => reading.Value));
    }

    [Fact]
    public async Task Each_write_has_its_own_result()
    {
        var plant = await peers.PlantAsync(Plc);
        await using var client = await ConnectAsync(plant.Endpoint, "Byte", "ReadOnly", "Vendor", "Absent", "Text");

        var results = await client.WriteAsync([new(0, 256), new(1, 1), new(2, -5), new(3, 1), new(4, 1)], Cancel);

        Assert.Equal(
            ["BadOutOfRange", "BadNotWritable", "Good", "BadNodeIdUnknown", "BadTypeMismatch"],
            results.Select(result => result.Name));
        Assert.Equal(-5, Assert.Single(await plant.WritesAsync("Vendor")));
    }

    [Fact]
    public async Task Tags_are_described_with_type_access_and_value()
    {
        var plant = await peers.PlantAsync(Plc);
        string[] ids = ["nsu=urn:example:plant;i=7001", "ns=2;s=ReadOnly", "nsu=urn:other;s=A", "i=85"];
        await using var client = new TagClient(Options(plant.Endpoint), ids.Select(id => TagAddress.Parse(id)), TimeProvider.System);
        await client.FirstAttempt;

        var tags = await client.DescribeAsync(Cancel);

        Assert.Equal((BuiltInType.Float, 7.5, true), (tags[0].Type, tags[0].Value.Value.ToNumber(), tags[0].CanWrite));
        Assert.Equal((true, false), (tags[1].CanRead, tags[1].CanWrite));
        Assert.Contains("urn:example:plant", tags[2].Problem);
        Assert.Contains("not a variable", tags[3].Problem);
    }

    [Theory]
    [InlineData("GoodLocalOverride", (uint)StatusCode.GoodLocalOverride, 12)]
    [InlineData("UncertainSensorNotAccurate", (uint)StatusCode.UncertainSensorNotAccurate, 12)]
    [InlineData("BadSensorFailure", (uint)StatusCode.BadSensorFailure, double.NaN)]
    public async Task Quality_comes_with_the_value_and_a_bad_one_has_no_number(string name, uint status, double value)
    {
        var plant = await peers.PlantAsync(Plc);
        await plant.SetAsync("Sensor", 12, name);
        await using var client = await ConnectAsync(plant.Endpoint, "Sensor");

        var reading = Assert.Single(await client.ReadAsync(Cancel));

        Assert.Equal(((StatusCode)status, value), (reading.Status, reading.Value));
    }

    [Fact]
    public async Task A_tag_that_appears_later_is_found_while_the_others_flow()
    {
        var plant = await peers.PlantAsync(Plc);
        await using var client = await ConnectAsync(plant.Endpoint, "Late", "ReadOnly");
        Assert.Equal([StatusCode.BadNodeIdUnknown, StatusCode.Good], (await client.ReadAsync(Cancel)).Select(tag => tag.Status));

        await plant.AddAsync(new("Late", "Int32", 9));

        await Eventually.Holds(async () => (await client.ReadAsync(Cancel))[0].Value == 9, "the new tag is read");
        Assert.Equal(0, client.Status.Reconnects);
    }

    [Fact]
    public async Task Browsing_finds_every_tag()
    {
        var plant = await peers.PlantAsync(Plc);
        await using var session = await ClientSession.OpenAsync(Options(plant.Endpoint), TimeProvider.System, Cancel);

        var folder = (await session.BrowseAsync(StandardNode.Objects, Cancel)).Single(child => child.BrowseName.Name == "Plant");
        var tags = await session.BrowseAsync(folder.NodeId.NodeId, Cancel);

        var ids = tags.Select(tag => ExpandedNodeId.Portable(tag.NodeId.NodeId, session.Namespaces).ToString());
        Assert.Contains("nsu=urn:example:plant;i=7001", ids);
        Assert.Empty(Plc.Tags.Select(tag => tag.Name).Except(tags.Select(tag => tag.BrowseName.Name)));
    }

    [Fact]
    public async Task Cuts_and_delays_leak_no_session()
    {
        var plant = await peers.PlantAsync(Plc);
        var before = await plant.SessionsAsync();
        await using var proxy = new FaultProxy(plant.Port);
        await using (var client = await ConnectAsync(proxy.Endpoint, "ReadOnly"))
        {
            for (var cuts = 1; cuts <= 2; cuts++)
            {
                proxy.Cut();
                Assert.True((await client.ReadAsync(Cancel))[0].Status.IsBad);
                proxy.Restore();
                proxy.Delay = TimeSpan.FromMilliseconds(10);
                await Eventually.Holds(() => client.Status.Reconnects == cuts, "the client is back");
                Assert.Equal(StatusCode.Good, (await client.ReadAsync(Cancel))[0].Status);
            }
        }

        Assert.Equal(before with { Created = before.Created + 1 }, await plant.SessionsAsync());
    }

    [Fact]
    public async Task After_a_restart_with_moved_namespaces_the_same_tags_are_written()
    {
        var plant = await peers.PlantAsync(Plc);
        await using var client = await ConnectAsync(plant.Endpoint, "Float");

        await peers.PlantAsync(Plc with { NamespacesBefore = ["urn:example:drives", "urn:example:safety"] });

        await Eventually.Holds(() => client.Status is { IsConnected: true, Reconnects: > 0 }, "the client is back");
        Assert.Equal(StatusCode.Good, Assert.Single(await client.WriteAsync([new(0, 2.5)], Cancel)));
        Assert.Equal(2.5, Assert.Single(await plant.WritesAsync("Float")));
        Assert.Equal(4, (await client.DescribeAsync(Cancel))[0].Node.NamespaceIndex);
        Assert.Equal(1, (await plant.SessionsAsync()).Open);
    }

    private static ClientOptions Options(string endpoint) =>
        new(endpoint) { Policy = SecurityPolicy.None, Timeout = TimeSpan.FromSeconds(60) };

    private static async Task<TagClient> ConnectAsync(string endpoint, params string[] tags)
    {
        var client = new TagClient(
            Options(endpoint), tags.Select(tag => TagAddress.Parse($"nsu=urn:example:plant;s={tag}")), TimeProvider.System);
        await client.FirstAttempt;
        Assert.Null(client.Status.Problem);
        return client;
    }
}
