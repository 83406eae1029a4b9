using Microsoft.Extensions.Time.Testing;
using Reactors.OpcUa.Binary;
using Reactors.OpcUa.Messages;
using Reactors.OpcUa.Security;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Tests.Server;

public sealed class SessionTests
{
    private static readonly ReadRequest ReadState = ReadOf(StandardNode.State);

    [Fact]
    public async Task Discovery_needs_no_session_and_answers_with_the_address_that_the_client_used()
    {
        const string Dialled = "opc.tcp://gateway.example:14840/twin";
        await using var served = new ServedTags();
        using var client = await BareClient.WithChannelAsync(served.Server.Port);

        var server = Assert.Single((await client.CallAsync(new FindServersRequest(Dialled, [], []))).Servers);
        var endpoint = Assert.Single((await client.CallAsync(new GetEndpointsRequest(Dialled, [], []))).Endpoints);

        Assert.Equal([Dialled, Dialled], [.. server.DiscoveryUrls, endpoint.EndpointUrl]);
        Assert.Empty((await client.CallAsync(new FindServersRequest(Dialled, [], ["urn:other"]))).Servers);
        Assert.Empty((await client.CallAsync(new GetEndpointsRequest(Dialled, [], ["https"]))).Endpoints);
    }

    [Fact]
    public async Task A_new_session_repeats_the_endpoints_and_each_step_has_a_new_nonce()
    {
        using var pair = new SecurePair();
        var options =
            pair.Server with { Security = ChannelSecurity.All, Users = [new("me") { Password = "pw" }], AllowAnonymous = true };
        await using var served = new ServedTags(options);
        using var client = await BareClient.WithChannelAsync(served.Server.Port);

        var listed = (await client.CallAsync(new GetEndpointsRequest("", [], []))).Endpoints;
        var created = await client.CallAsync(BareClient.NewSession);
        client.Session = created.AuthenticationToken;
        var activated = await client.CallAsync(BareClient.NoLogin);

        Assert.Equal(Structures.Encode((object)listed), Structures.Encode((object)created.ServerEndpoints));
        Assert.Equal(listed[0].ServerCertificate, created.ServerCertificate);
        Assert.Equal((32, 32), (created.ServerNonce.Length, activated.ServerNonce.Length));
        Assert.NotEqual(created.ServerNonce, activated.ServerNonce);
    }

    [Theory]
    [InlineData(700, (uint)StatusCode.BadServiceUnsupported)] // HistoryUpdate
    [InlineData(12208, (uint)StatusCode.BadServiceUnsupported)] // FindServersOnNetwork
    [InlineData(631, (uint)StatusCode.BadDecodingError)] // Read, with its fields missing
    public async Task A_request_that_cannot_be_served_gets_a_fault_with_its_handle_and_the_channel_stays(uint type, uint status)
    {
        await using var served = new ServedTags();
        using var client = await BareClient.WithSessionAsync(served.Server.Port);

        await client.SendAsync(Structures.Encode(new NodeId(0, type), client.HeaderWith(77)));

        var reader = new UaReader((await client.ReceiveAsync()).Body);
        Assert.Equal(new(0, 397), reader.ReadNodeId());
        var header = reader.Read<ResponseHeader>();
        Assert.Equal((77u, (StatusCode)status), (header.RequestHandle, header.ServiceResult));
        Assert.Equal(0, (await client.CallAsync(ReadState)).Results[0].Value);
    }

    [Fact]
    public async Task Nothing_is_served_outside_an_active_session_on_its_own_channel()
    {
        await using var served = new ServedTags();
        using var owner = await BareClient.WithSessionAsync(served.Server.Port);
        using var other = await BareClient.WithChannelAsync(served.Server.Port);

        await RefusedAsync(StatusCode.BadSessionIdInvalid, other.CallAsync(ReadState));
        other.Session = owner.Session;
        await RefusedAsync(StatusCode.BadSecureChannelIdInvalid, other.CallAsync(ReadState));
        await RefusedAsync(StatusCode.BadSecureChannelIdInvalid, other.CallAsync(new CloseSessionRequest(true)));
        other.Session = (await other.CallAsync(BareClient.NewSession)).AuthenticationToken;
        await RefusedAsync(StatusCode.BadSessionNotActivated, other.CallAsync(ReadState));
        Assert.Equal(1, served.Server.SessionCount);
    }

    [Fact]
    public async Task A_session_moves_to_a_new_channel_with_its_subscription()
    {
        var time = new FakeTimeProvider();
        await using var served = new ServedTags(time: time);
        using var old = await BareClient.WithSessionAsync(served.Server.Port);
        var subscription =
            (await old.CallAsync(new CreateSubscriptionRequest(new(new(100, 600, 10), 0), true, 0))).SubscriptionId;
        await old.SendAsync(new PublishRequest([]));
        await old.CallAsync(ReadState);
        using var fresh = await BareClient.WithChannelAsync(served.Server.Port);

        fresh.Session = old.Session;
        await fresh.CallAsync(BareClient.NoLogin);

        await RefusedAsync(StatusCode.BadSecureChannelIdInvalid, old.ReceiveAsync<PublishResponse>());
        await RefusedAsync(StatusCode.BadSecureChannelIdInvalid, old.CallAsync(ReadState));
        Assert.Equal([StatusCode.Good], (await fresh.CallAsync(new DeleteSubscriptionsRequest([subscription]))).Results);
    }

    [Fact]
    public async Task A_session_outlives_its_connection_until_it_times_out()
    {
        var time = new FakeTimeProvider();
        await using var served = new ServedTags(time: time);
        (await BareClient.WithSessionAsync(served.Server.Port)).Dispose();

        time.Advance(TimeSpan.FromSeconds(599));
        Assert.Equal(1, served.Server.SessionCount);
        time.Advance(TimeSpan.FromSeconds(2));
        Assert.Equal(0, served.Server.SessionCount);
    }

    [Fact]
    public async Task A_client_that_renews_its_old_channel_on_a_new_connection_is_told_that_it_is_gone()
    {
        await using var served = new ServedTags();
        using var client = new BareClient(served.Server.Port);
        await client.HelloAsync();

        await RefusedAsync(StatusCode.BadTcpSecureChannelUnknown, client.RequestTokenAsync(SecurityTokenRequestType.Renew));
    }

    [Fact]
    public async Task A_port_in_use_is_reported_and_a_freed_one_can_be_taken_at_once()
    {
        var first = new ServedTags();
        var options = ServedTags.Open with { Endpoint = first.Server.Url };
        using var client = await BareClient.WithSessionAsync(first.Server.Port);

        Assert.Contains("another program", Refused(StatusCode.BadResourceUnavailable, () => _ = new ServedTags(options)));

        await first.DisposeAsync();
        await using var second = new ServedTags(options);
    }
}
