using Reactors.OpcUa.Binary;
using Reactors.OpcUa.Messages;
using Reactors.OpcUa.Tags;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Tests.Client;

public sealed class ReadingAndWritingTests
{
    private static readonly NodeId First = ServedTags.Node(0);

    [Fact]
    public async Task A_write_is_the_value_alone_and_nothing_is_registered_or_subscribed()
    {
        await using var server = new QuirkyServer();
        await using var client = await PollAsync(server.Options);

        await client.WriteAsync([new(0, 2.5)], Cancel);

        Assert.Equal(new DataValue(2.5), server.Requests<WriteRequest>().Single().NodesToWrite.Single().Value);
        Assert.DoesNotContain(
            server.Requests<IRequest>(), request => request is RegisterNodesRequest or CreateSubscriptionRequest);
    }

    [Fact]
    public async Task A_write_that_fails_as_a_whole_fails_for_each_tag()
    {
        await using var server = new QuirkyServer();
        await using var client = await PollAsync(server.Options);
        server.Answer((WriteRequest _, IResponse _) => QuirkyServer.Fault(StatusCode.BadServerTooBusy));

        Assert.Equal(
            [StatusCode.BadServerTooBusy, StatusCode.BadServerTooBusy], await client.WriteAsync([new(0, 1), new(1, 1)], Cancel));
    }

    [Fact]
    public async Task A_steady_value_with_an_old_timestamp_is_good_and_a_bad_one_loses_its_number()
    {
        await using var server = new QuirkyServer();
        server.AnswerRead(First, AttributeId.Value, _ => new(7.0, (StatusCode)0xC0, DateTimeOffset.UnixEpoch));
        server.AnswerRead(ServedTags.Node(1), AttributeId.Value, _ => new(7.0, StatusCode.BadNoCommunication));
        server.AnswerRead(ServedTags.Node(2), AttributeId.Value, _ => new(default));
        await using var client = await PollAsync(server.Options);

        var readings = await client.ReadAsync(Cancel);

        Assert.Equal([7, double.NaN, double.NaN], readings.Select(reading => reading.Value));
        Assert.Equal(["Good", "BadNoCommunication", "BadNoValue"], readings.Select(reading => reading.Status.Name));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Requests_shrink_to_the_servers_limit_whether_or_not_it_states_one(bool stated)
    {
        await using var server = new QuirkyServer(ServedTags.Open with { Limits = new() { MaxOperations = 5 } });
        server.AnswerRead(StandardNode.MaxNodesPerRead, AttributeId.Value, limit => stated ? limit : new(0u));
        server.AnswerRead(
            StandardNode.MaxNodesPerWrite,
            AttributeId.Value,
            limit => stated ? limit : DataValue.Missing(StatusCode.BadNodeIdUnknown));
        await using var client = await PollAsync(server.Options, tags: 23);

        var results = await client.WriteAsync([.. Enumerable.Range(0, 23).Select(i => new TagWrite(i, -i))], Cancel);

        Assert.All(results, result => Assert.Equal(StatusCode.Good, result));
        Assert.Equal(Enumerable.Range(0, 23).Select(i => (double)-i), await client.ValuesAsync());
        Assert.Equal(!stated, server.Requests<ReadRequest>().Any(request => request.NodesToRead.Length > 5));
    }

    [Fact]
    public async Task One_odd_value_spoils_no_other()
    {
        await using var server = new QuirkyServer();
        server.AnswerRead(First, AttributeId.Value, _ => new(new ExtensionObject(new(2, "Recipe"), [1, 2, 3])));
        server.Answer((ReadRequest request, IResponse response) =>
            request.NodesToRead.Any(item => item.NodeId == ServedTags.Node(1) && item.AttributeId == AttributeId.Value)
                ? QuirkyServer.Fault(StatusCode.BadResponseTooLarge)
                : response);
        await using var client = await PollAsync(server.Options, tags: 6);

        Assert.Equal([double.NaN, double.NaN, 2, 3, 4, 5], await client.ValuesAsync());
        Assert.Equal(StatusCode.BadResponseTooLarge, (await client.ReadAsync([1], Cancel))[0].Status);
    }

    [Fact]
    public async Task Too_few_results_give_no_tag_anothers_value()
    {
        await using var server = new QuirkyServer();
        await using var client = await PollAsync(server.Options);
        server.Answer((ReadRequest request, ReadResponse response) =>
            request.NodesToRead[0].NodeId == First ? response with { Results = response.Results[1..] } : response);

        Assert.All(await client.ReadAsync(Cancel), reading => Assert.Equal(StatusCode.BadUnknownResponse, reading.Status));
    }

    [Theory]
    [InlineData(-2, 0)]
    [InlineData(0, 0)]
    [InlineData(1, double.NaN)]
    public async Task A_tag_of_a_loose_rank_is_judged_by_its_value(int rank, double expected)
    {
        await using var server = new QuirkyServer();
        server.AnswerRead(First, AttributeId.ValueRank, _ => new(rank));
        await using var client = await PollAsync(server.Options, tags: 1);

        Assert.Equal([expected], await client.ValuesAsync());
    }

    [Theory]
    [InlineData("i=0", 2.5)]
    [InlineData("i=24", 2.5)]
    [InlineData("i=26", 2.5)]
    [InlineData("i=27", 3L)]
    [InlineData("ns=2;s=TypeWithNoNode", 3)]
    public async Task An_abstract_type_is_written_as_its_widest_and_an_unknown_one_as_what_the_tag_holds(string type, object written)
    {
        await using var server = new QuirkyServer();
        server.AnswerRead(First, AttributeId.DataType, _ => new(ExpandedNodeId.Parse(type).NodeId));
        server.AnswerRead(First, AttributeId.Value, _ => new(1));
        await using var client = await PollAsync(server.Options);

        await client.WriteAsync([new(0, 2.5)], Cancel);

        Assert.Equal(written, server.Requests<WriteRequest>().Single().NodesToWrite.Single().Value.Value.Value);
    }

    [Theory]
    [InlineData(nameof(BuiltInType.Float), 2.5, true)]
    [InlineData(nameof(BuiltInType.Int32), 2, true)]
    [InlineData(nameof(BuiltInType.Int32), 2.5, false)]
    public async Task A_server_that_takes_only_the_held_type_gets_that_unless_it_would_round(string held, double value, bool isWritten)
    {
        var type = Enum.Parse<BuiltInType>(held);
        await using var server = new QuirkyServer();
        server.AnswerRead(First, AttributeId.DataType, _ => new((NodeId)StandardNode.Number));
        server.AnswerRead(First, AttributeId.Value, _ => new(Variant.FromNumber(1, type)!.Value));
        server.Answer((WriteRequest request, WriteResponse response) =>
            request.NodesToWrite[0].Value.Value.Type == type ? response : new([StatusCode.BadTypeMismatch], []));
        await using var client = await PollAsync(server.Options);

        Assert.Equal([isWritten ? StatusCode.Good : StatusCode.BadTypeMismatch], await client.WriteAsync([new(0, value)], Cancel));
    }

    [Fact]
    public async Task A_server_that_ignores_index_ranges_is_read_rightly_and_its_array_is_never_written()
    {
        await using var server = new QuirkyServer();
        server.AnswerRead(First, AttributeId.Value, _ => new(new(BuiltInType.Double, new object[] { 10.0, 11.0, 12.0 })));
        int[] indexes = [0, 2, 3];
        await using var client =
            new TagClient(server.Options, indexes.Select(i => TagAddress.Parse(ServedTags.Ids[0], i)), TimeProvider.System);
        await client.FirstAttempt;

        Assert.Equal([10, 12, double.NaN], await client.ValuesAsync());
        Assert.Equal([StatusCode.BadWriteNotSupported], await client.WriteAsync([new(1, 5)], Cancel));
        Assert.Empty(server.Requests<WriteRequest>());
    }

    [Fact]
    public async Task A_tag_that_is_retyped_under_a_live_session_is_looked_up_again()
    {
        await using var server = new QuirkyServer();
        await using var client = await PollAsync(server.Options);
        server.AnswerRead(First, AttributeId.DataType, _ => new((NodeId)BuiltInType.Int16));
        server.Answer((WriteRequest _, IResponse _) => new WriteResponse([StatusCode.BadTypeMismatch], []));

        await client.WriteAsync([new(0, 1)], Cancel);

        await Eventually.Holds(() => client.TypeOf(0) == BuiltInType.Int16, "the new type is known");
    }

    [Fact]
    public async Task A_browse_follows_every_continuation_point()
    {
        await using var served =
            new ServedTags(ServedTags.Open with { Limits = new() { MaxReferences = 100, MaxContinuationPoints = 1 } });
        await using var session = await OpenAsync(Unsecured(served.Server.Url));

        var tags = await session.BrowseAsync(new NodeId(2, "Plant"), Cancel);

        Assert.Equal(Enumerable.Range(0, ServedTags.Count).Select(ServedTags.Node), tags.Select(tag => tag.NodeId.NodeId));
    }

    [Fact]
    public async Task A_browse_that_never_ends_is_released()
    {
        await using var server = new QuirkyServer();
        server.Answer((BrowseRequest _, IResponse _) => new BrowseResponse([new(StatusCode.Good, [1], [])], []));
        server.Answer((BrowseNextRequest _, IResponse _) => new BrowseNextResponse([new(StatusCode.Good, [1], [])], []));
        await using var session = await OpenAsync(server.Options);

        await RefusedAsync(StatusCode.BadResponseTooLarge, session.BrowseAsync(StandardNode.Objects, Cancel));

        Assert.True(server.Requests<BrowseNextRequest>().Last().ReleaseContinuationPoints);
    }

    [Fact]
    public async Task A_response_that_the_server_aborts_fails_alone()
    {
        await using var served = new ServedTags();
        await using var proxy = new FaultProxy(served.Server.Port);
        await using var session = await OpenAsync(Unsecured(proxy.Endpoint));
        var reason = Structures.Encode(StatusCode.BadOutOfMemory, "full");
        byte[] abort = [.. "MSGA"u8, .. BitConverter.GetBytes(24 + reason.Length)];
        proxy.Tamper = chunk => [chunk.ToServer ? chunk.Bytes : [.. abort, .. chunk.Bytes[8..24], .. reason]];

        await RefusedAsync(StatusCode.BadOutOfMemory, session.ReadAsync(First));

        proxy.Tamper = null;
        Assert.Equal(0.0, (await session.ReadAsync(First)).Value);
    }
}
