using Reactors.OpcUa.Security;
using Reactors.OpcUa.Tags;
using Reactors.OpcUa.Tests.Fixtures;
using Reactors.OpcUa.Types;

namespace Reactors.Interop.Tests.Protocol;

[Collection<WithNodePeers>]
public sealed class OurServerTests(NodePeers peers)
{
    [Fact]
    public async Task A_client_browses_to_every_tag_and_reads_its_unit_and_range()
    {
        await using var served = new ServedTags();
        await using var session = await peers.Client.ConnectAsync(served.Server.Url);

        var objects = await session.BrowseAsync();
        var tags = await session.BrowseAsync(objects.Single(child => child.Name == "Plant").Node);
        var unit = await session.ReadAsync((await session.TranslateAsync("/2:Plant/2:T7.EngineeringUnits"))!);
        var range = await session.ReadAsync((await session.TranslateAsync("/2:Plant/2:T7.EURange"))!);

        Assert.Contains(objects, child => child.Name == "Server");
        Assert.Equal(ServedTags.Count, tags.DistinctBy(tag => tag.Node).Count());
        Assert.Equal(7, (await session.ReadAsync(tags[7].Node)).Number);
        Assert.Equal(4932940, unit.Value.GetProperty("unitId").GetInt32());
        Assert.Equal(1000, range.Value.GetProperty("high").GetDouble());
    }

    [Fact]
    public async Task The_server_status_decodes()
    {
        await using var served = new ServedTags();
        await using var session = await peers.Client.ConnectAsync(served.Server.Url);

        var status = (await session.ReadAsync("i=2256")).Value;

        Assert.Equal("Running", status.GetProperty("state").GetString());
        Assert.Equal("Reactors", status.GetProperty("buildInfo").GetProperty("productName").GetString());
    }

    [Theory]
    [InlineData("Double", "Good", 5)]
    [InlineData("Float", "Good", 5)]
    [InlineData("Int32", "Good", 5)]
    [InlineData("UInt64", "Good", 5)]
    [InlineData("String", "BadTypeMismatch", 0)]
    public async Task A_double_takes_any_type_of_number(string type, string status, double after)
    {
        await using var served = new ServedTags();
        await using var session = await peers.Client.ConnectAsync(served.Server.Url);

        Assert.Equal(status, await session.WriteAsync(ServedTags.Ids[0], 5, type));

        var value = await session.ReadAsync(ServedTags.Ids[0]);
        Assert.Equal((after, "Double"), (value.Number, value.Type));
    }

    [Fact]
    public async Task A_subscription_gives_the_current_value_and_then_each_change_with_its_quality()
    {
        await using var served = new ServedTags();
        await using var session = await peers.Client.ConnectAsync(served.Server.Url);
        var (tag, measured) = (ServedTags.Ids[3], new DateTimeOffset(2030, 1, 2, 3, 4, 5, TimeSpan.Zero));
        await session.SubscribeAsync(tag, "i=2258");

        served.Publish(3, new(4.5, StatusCode.UncertainLastUsableValue, measured));
        await Eventually.Holds(async () => (await session.ChangesAsync(tag)).Length == 2, "the change arrives");
        served.Publish(3, new(4.5, StatusCode.BadSensorFailure));
        await Eventually.Holds(async () => (await session.ChangesAsync(tag)).Length == 3, "the failure arrives");
        await Eventually.Holds(async () => (await session.ChangesAsync("i=2258")).Length > 1, "the server's clock ticks");

        var changes = await session.ChangesAsync(tag);
        Assert.Equal([3, 4.5, double.NaN], changes.Select(change => change.Number));
        Assert.Equal(["Good", "UncertainLastUsableValue", "BadSensorFailure"], changes.Select(change => change.Status));
        Assert.Equal(measured, changes[1].SourceTimestamp);
    }

    [Fact]
    public async Task A_client_that_loses_its_connection_resumes_its_session_and_misses_no_change()
    {
        await using var served = new ServedTags();
        await using var proxy = new FaultProxy(served.Server.Port);
        await using var session = await peers.Client.ConnectAsync(proxy.Endpoint, new() { Reconnects = true });
        var tag = ServedTags.Ids[3];
        await session.SubscribeAsync(tag);
        await Eventually.Holds(async () => (await session.ChangesAsync(tag)).Length == 1, "the first value arrives");

        // The change is sent but never arrives, so only Republish can bring it.
        proxy.Tamper = chunk => chunk.ToServer ? [chunk.Bytes] : [];
        served.Publish(3, new(4.5));
        var change = BitConverter.GetBytes(4.5);
        await Eventually.Holds(
            () => proxy.Recorded.Any(chunk => chunk.Bytes.AsSpan().IndexOf(change) >= 0), "the change is sent");
        proxy.Cut();
        proxy.Tamper = null;
        proxy.Restore();

        await Eventually.Holds(async () => (await session.ChangesAsync(tag)).Length > 1, "the change arrives");
        Assert.Equal([3, 4.5], (await session.ChangesAsync(tag)).Select(value => value.Number));
        Assert.Equal((1, 1), ((await session.CountsAsync()).Losses, served.Server.SessionCount));
    }

    [Fact]
    public async Task A_client_that_loses_its_session_transfers_its_subscription_and_misses_no_change()
    {
        await using var served = new ServedTags(ServedTags.Open with { Limits = new() { MaxSessions = 1 } });
        await using var proxy = new FaultProxy(served.Server.Port);
        await using var session = await peers.Client.ConnectAsync(proxy.Endpoint, new() { Reconnects = true });
        var tag = ServedTags.Ids[3];
        await session.SubscribeAsync(tag);
        await Eventually.Holds(async () => (await session.ChangesAsync(tag)).Length == 1, "the first value arrives");

        // Another client takes the only session's place, which is quicker than to wait for its timeout.
        proxy.Cut();
        await Eventually.Holds(ConnectsOnceAsync, "the lost session gives way");
        double[] meanwhile = [4, 5, 6];
        Array.ForEach(meanwhile, value => served.Publish(3, new(value), isStep: true));
        proxy.Restore();

        await Eventually.Holds(async () => (await session.ChangesAsync(tag))[^1].Number == 6, "the last change arrives");
        Assert.Equal([3, 4, 5, 6], (await session.ChangesAsync(tag)).Select(value => value.Number).Distinct());

        async Task<bool> ConnectsOnceAsync()
        {
            await using var other = new TagClient(new(served.Server.Url) { Policy = SecurityPolicy.None }, [], TimeProvider.System);
            await other.FirstAttempt;
            return other.Status.IsConnected;
        }
    }

    /// <summary>Set <c>RECORD_OPCUA</c> to a file's path to save the traffic, for the mutation tests.</summary>
    [Fact]
    public async Task Every_other_service_works_or_is_refused_cleanly()
    {
        await using var served = new ServedTags();
        await using var proxy = new FaultProxy(served.Server.Port);
        await using (var session = await peers.Client.ConnectAsync(proxy.Endpoint))
        {
            await session.TranslateAsync("/2:Plant/2:T0");
            await session.WriteAsync(ServedTags.Ids[0], 5);

            var outcomes = await session.TourAsync(ServedTags.Ids[0]);

            Assert.Equal(
                new()
                {
                    ["findServers"] = "Reactors",
                    ["attributes"] = "2:T0 Variable 5",
                    ["serverStatus"] = "Running",
                    ["browseNext"] = "Types",
                    ["register"] = "ns=2;s=T0",
                    ["call"] = "BadServiceUnsupported",
                    ["modifySubscription"] = "200",
                    ["setPublishingMode"] = "Good",
                    ["firstValue"] = "5",
                    ["modifyItem"] = "Good 250",
                    ["setMonitoringMode"] = "Good",
                },
                outcomes);
        }

        if (Environment.GetEnvironmentVariable("RECORD_OPCUA") is { } file)
        {
            File.WriteAllLines(file, proxy.Recorded.Select(chunk => Convert.ToBase64String(chunk.Bytes)));
        }
    }
}
