using Reactors.OpcUa.Types;

namespace Reactors.Interop.Tests.Protocol;

[Collection<WithNodePeers>]
public sealed class OurServerTests(NodePeers peers)
{
    [Fact]
    public async Task A_client_browses_to_every_tag_and_reads_its_unit_and_range()
    {
        await using var served = new ServedTags(ServedTags.Open);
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
        await using var served = new ServedTags(ServedTags.Open);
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
        await using var served = new ServedTags(ServedTags.Open);
        await using var session = await peers.Client.ConnectAsync(served.Server.Url);

        Assert.Equal(status, await session.WriteAsync(ServedTags.Ids[0], 5, type));

        var value = await session.ReadAsync(ServedTags.Ids[0]);
        Assert.Equal((after, "Double"), (value.Number, value.Type));
    }

    [Fact]
    public async Task A_subscription_gives_the_current_value_and_then_each_change_with_its_quality()
    {
        await using var served = new ServedTags(ServedTags.Open);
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
}
