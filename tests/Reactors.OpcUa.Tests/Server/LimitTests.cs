using Microsoft.Extensions.Time.Testing;
using Reactors.OpcUa.Channel;
using Reactors.OpcUa.Messages;
using Reactors.OpcUa.Server;
using Reactors.OpcUa.Server.Limits;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Tests.Server;

/// <summary>What one client can ask of the server, and that the others are served whatever it does.</summary>
public sealed class LimitTests
{
    private static readonly ServerLimits Defaults = new();
    private static readonly ReadRequest ReadState = ReadOf(StandardNode.State);
    private static readonly ReadRequest ReadAll = ReadOf(Enumerable.Range(0, ServedTags.Count).Select(ServedTags.Node));

    [Fact]
    public async Task Buffers_are_never_larger_than_offered_and_messages_are_chunked_both_ways()
    {
        await using var served = new ServedTags();
        await using var proxy = new FaultProxy(served.Server.Port);
        using var client = await BareClient.WithSessionAsync(proxy.Port, TransportLimits.Of(8192, 1 << 20));

        var values = (await client.CallAsync(ReadAll)).Results;

        Assert.Equal(
            Enumerable.Range(0, ServedTags.Count).Select(i => (double?)i), values.Select(value => value.Value.ToNumber()));
        Assert.Equal(
            [true, false], proxy.Recorded.Where(chunk => chunk.Bytes[3] == 'C').Select(chunk => chunk.ToServer).Distinct());
        Assert.Equal(8192, proxy.Recorded.Max(chunk => chunk.Bytes.Length));
    }

    [Theory]
    [InlineData("48454C46 FFFFFF7F", (uint)StatusCode.BadTcpMessageTooLarge)]
    [InlineData("48454C46 04000000", (uint)StatusCode.BadTcpMessageTypeInvalid)]
    [InlineData("47455420 2F204854", (uint)StatusCode.BadTcpMessageTypeInvalid)] // GET / HT
    [InlineData("4D534746 08000000", (uint)StatusCode.BadTcpMessageTypeInvalid)] // A message before Hello
    public async Task A_wrong_first_header_is_refused_without_waiting_for_its_body(string hex, uint status)
    {
        await using var served = new ServedTags(time: new FakeTimeProvider());
        using var client = new BareClient(served.Server.Port);

        await client.Stream.WriteAsync(Convert.FromHexString(hex.Replace(" ", "")), Cancel);

        await RefusedAsync((StatusCode)status, client.ReadFrameAsync());
    }

    [Fact]
    public async Task A_hello_with_tiny_buffers_or_an_endless_address_is_refused()
    {
        await using var served = new ServedTags();
        using var tiny = new BareClient(served.Server.Port);
        using var wordy = new BareClient(served.Server.Port);

        await RefusedAsync(StatusCode.BadConnectionRejected, tiny.HelloAsync(new(64, 64, 0, 0)));
        await RefusedAsync(StatusCode.BadTcpEndpointUrlInvalid, wordy.HelloAsync(url: new string('x', 5000)));
    }

    [Fact]
    public async Task A_message_past_the_size_limit_is_refused()
    {
        await using var served = new ServedTags();
        using var client = await BareClient.WithChannelAsync(served.Server.Port);

        await client.SendAsync(new byte[Defaults.MaxMessageSize + 1]);

        await RefusedAsync(StatusCode.BadTcpMessageTooLarge, client.ReceiveAsync());
    }

    [Fact]
    public async Task A_message_of_endless_empty_chunks_is_refused()
    {
        await using var served = new ServedTags();
        await using var proxy = new FaultProxy(served.Server.Port);
        using var client = await BareClient.WithChannelAsync(proxy.Port);
        proxy.Tamper = chunk =>
            chunk.ToServer ? Enumerable.Range(2, 257).Select(number => Empty(chunk.Bytes, number)) : [chunk.Bytes];

        await RefusedAsync(StatusCode.BadTcpMessageTooLarge, client.CallAsync(ReadState));

        static byte[] Empty(byte[] like, int number) =>
            [.. "MSGC"u8, 24, 0, 0, 0, .. like[8..16], .. BitConverter.GetBytes(number), .. like[20..24]];
    }

    [Theory]
    [InlineData(8192, 0)]
    [InlineData(0, 1)]
    public async Task A_client_with_little_room_gets_short_pages_and_a_fault_for_what_cannot_fit(uint maxSize, uint maxChunks)
    {
        await using var served = new ServedTags();
        using var client = await BareClient.WithSessionAsync(served.Server.Port, new(8192, 8192, maxSize, maxChunks));

        await RefusedAsync(StatusCode.BadResponseTooLarge, client.CallAsync(ReadAll));
        var browse = new BrowseRequest(new(), 0, [new(new(2, "Plant"), BrowseDirection.Forward, default)]);
        Assert.NotEmpty((await client.CallAsync(browse)).Results[0].ContinuationPoint);

        var subscription =
            (await client.CallAsync(new CreateSubscriptionRequest(new(new(50, 9000, 10), 0), true, 0))).SubscriptionId;
        foreach (var part in ReadAll.NodesToRead.Chunk(200))
        {
            var items = part.Select(node =>
                new MonitoredItemCreateRequest(node, MonitoringMode.Reporting, new(0, 0, ExtensionObject.Null, 1, true)));
            await client.CallAsync(new CreateMonitoredItemsRequest(subscription, TimestampsToReturn.Both, [.. items]));
        }

        Assert.True((await client.CallAsync(new PublishRequest([]))).MoreNotifications);
    }

    [Fact]
    public async Task The_operation_limits_that_it_states_are_the_ones_that_it_keeps()
    {
        await using var served = new ServedTags();
        using var client = await BareClient.WithSessionAsync(served.Server.Port);
        var subscription =
            (await client.CallAsync(new CreateSubscriptionRequest(new(new(1000, 9000, 10), 0), true, 0))).SubscriptionId;
        NodeId node = StandardNode.State;

        await CheckAsync(StandardNode.MaxNodesPerRead, node, ReadOf);
        await CheckAsync(
            StandardNode.MaxNodesPerWrite, new WriteValue(node, AttributeId.Value, "", new(1)), all => new WriteRequest(all));
        await CheckAsync(
            StandardNode.MaxNodesPerBrowse,
            new BrowseDescription(node, default, default),
            all => new BrowseRequest(new(), 0, all));
        await CheckAsync(StandardNode.MaxNodesPerRegisterNodes, node, all => new RegisterNodesRequest(all));
        await CheckAsync(
            StandardNode.MaxNodesPerTranslateBrowsePathsToNodeIds,
            new BrowsePath(node, []),
            all => new TranslateBrowsePathsToNodeIdsRequest(all));
        await CheckAsync(StandardNode.MaxMonitoredItemsPerCall, 1u, all => new DeleteMonitoredItemsRequest(subscription, all));

        async Task CheckAsync<TItem, TResponse>(StandardNode stated, TItem item, Func<TItem[], IRequest<TResponse>> request)
            where TResponse : IResponse
        {
            var limit = (int)Assert.IsType<uint>((await client.CallAsync(ReadOf(stated))).Results[0].Value.Value);
            await client.CallAsync(request([.. Enumerable.Repeat(item, limit)]));
            await RefusedAsync(
                StatusCode.BadTooManyOperations, client.CallAsync(request([.. Enumerable.Repeat(item, limit + 1)])));
            await RefusedAsync(StatusCode.BadNothingToDo, client.CallAsync(request([])));
        }
    }

    [Fact]
    public async Task Sessions_are_limited_but_those_that_are_unused_or_abandoned_give_way()
    {
        await using var served = new ServedTags(With(new() { MaxSessions = 2 }));
        using var first = await BareClient.WithSessionAsync(served.Server.Port);
        using var idle = await BareClient.WithChannelAsync(served.Server.Port);
        await idle.CallAsync(BareClient.NewSession);

        using var second = await BareClient.WithSessionAsync(served.Server.Port);
        await RefusedAsync(StatusCode.BadTooManySessions, idle.CallAsync(BareClient.NewSession));
        second.Dispose();

        await Eventually.Holds(
            async () => await Record.ExceptionAsync(() => idle.CallAsync(BareClient.NewSession)) is null, "there is room");
        await first.CallAsync(ReadState);
    }

    [Fact]
    public async Task Silent_connections_lock_nobody_out_and_push_no_user_out()
    {
        var time = new FakeTimeProvider { AutoAdvanceAmount = TimeSpan.FromTicks(1) };
        await using var served = new ServedTags(With(new() { MaxConnections = 4 }), time);
        using var early = await BareClient.WithSessionAsync(served.Server.Port);
        var silent = Enumerable.Range(0, 20).Select(_ => new BareClient(served.Server.Port)).ToList();

        using var late = await BareClient.WithSessionAsync(served.Server.Port);

        await early.CallAsync(ReadState);
        await late.CallAsync(ReadState);
        await Assert.ThrowsAnyAsync<IOException>(silent[0].ReadFrameAsync);
        silent.ForEach(client => client.Dispose());
    }

    [Fact]
    public async Task A_house_full_of_users_says_so()
    {
        await using var served = new ServedTags(With(new() { MaxConnections = 1 }));
        using var user = await BareClient.WithSessionAsync(served.Server.Port);
        using var late = new BareClient(served.Server.Port);

        await RefusedAsync(StatusCode.BadTcpServerTooBusy, late.ReadFrameAsync());
    }

    [Fact]
    public async Task A_client_is_dropped_if_it_opens_no_channel_or_renews_no_token()
    {
        var time = new FakeTimeProvider();
        await using var served = new ServedTags(time: time);
        using var hesitant = new BareClient(served.Server.Port);
        await hesitant.HelloAsync();
        using var forgetful = await BareClient.WithSessionAsync(served.Server.Port);

        time.Advance(Defaults.Patience);
        await Assert.ThrowsAnyAsync<IOException>(hesitant.ReadFrameAsync);
        await forgetful.CallAsync(ReadState);

        time.Advance(Defaults.MaxTokenLifetime * 1.25);
        await Assert.ThrowsAnyAsync<IOException>(forgetful.ReadFrameAsync);
    }

    [Fact]
    public async Task A_client_that_takes_no_responses_holds_up_only_itself_and_is_dropped()
    {
        var time = new FakeTimeProvider();
        await using var served = new ServedTags(time: time);
        using var deaf = await BareClient.WithSessionAsync(served.Server.Port);
        using var other = await BareClient.WithSessionAsync(served.Server.Port);
        var bulky = Envelope.Encode(deaf.HeaderWith(0), ReadOf(Enumerable.Repeat<NodeId>(StandardNode.NamespaceArray, 5000)));

        // Far more than the buffers of the two sockets hold, so that the sending stalls.
        var flood = Task.WhenAll(Enumerable.Range(0, 500).Select(_ => deaf.SendAsync(bulky)));

        await Eventually.Holds(
            async () =>
            {
                served.Publish(0, new(7.0));
                Assert.Equal(7.0, (await other.CallAsync(ReadOf(ServedTags.Node(0)))).Results[0].Value);
                time.Advance(TimeSpan.FromSeconds(1));
                return flood.IsCompleted;
            },
            "the server hangs up on the flood");
        await Assert.ThrowsAnyAsync<IOException>(() => flood);
    }

    [Fact]
    public async Task A_slow_write_holds_up_no_read_and_later_writes_keep_their_order()
    {
        var (release, order) = (new TaskCompletionSource(), new List<double>());
        await using var served = new ServedTags(onWrite: async (writes, _) =>
        {
            await (writes[0].Number == 1 ? release.Task : Task.CompletedTask);
            order.Add(writes[0].Number);
            return [StatusCode.Good];
        });
        using var client = await BareClient.WithSessionAsync(served.Server.Port);
        await client.SendAsync(new WriteRequest([new(ServedTags.Node(0), AttributeId.Value, "", new(1.0))]));
        await client.SendAsync(new WriteRequest([new(ServedTags.Node(0), AttributeId.Value, "", new(2.0))]));

        await client.CallAsync(ReadState);
        release.SetResult();

        await client.ReceiveAsync<WriteResponse>();
        await client.ReceiveAsync<WriteResponse>();
        Assert.Equal([1, 2], order);
    }

    private static ServerOptions With(ServerLimits limits) => ServedTags.Open with { Limits = limits };
}
