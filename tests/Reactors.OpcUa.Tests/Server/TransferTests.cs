using Reactors.OpcUa.Binary;
using Reactors.OpcUa.Client;
using Reactors.OpcUa.Messages;
using Reactors.OpcUa.Server;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Tests.Server;

/// <summary>Subscriptions that change their session, or lose their server.</summary>
public sealed class TransferTests : IDisposable
{
    private readonly SecurePair pair = new();

    [Fact]
    public async Task The_new_session_gets_what_was_not_acknowledged_and_the_last_value_and_the_old_one_is_told()
    {
        await using var served = new ServedTags(pair.Server);
        await using var old = await OpenAsync(pair.Client(served.Server.Url));
        await using var next = await OpenAsync(pair.Client(served.Server.Url));
        var id = await SubscribeAsync(old);
        await NextAsync(old);

        var results = (await next.CallAsync(new TransferSubscriptionsRequest([id, id, 0], SendInitialValues: true))).Results;

        Assert.Equal(
            [StatusCode.Good, StatusCode.BadNothingToDo, StatusCode.BadSubscriptionIdInvalid], results.Select(result => result.StatusCode));
        Assert.Equal([1u], results[0].AvailableSequenceNumbers);
        Assert.Equal(1u, (await next.CallAsync(new RepublishRequest(id, 1))).NotificationMessage.SequenceNumber);
        Assert.Equal(3.0, Assert.Single(Assert.IsType<DataChangeNotification>(await NextAsync(next)).MonitoredItems).Value.Value);
        Assert.Equal(StatusCode.GoodSubscriptionTransferred, Assert.IsType<StatusChangeNotification>(await NextAsync(old)).Status);
        Assert.Equal(2u, await MonitorAsync(next, id, ServedTags.Node(4)));
    }

    [Fact]
    public async Task Only_the_same_user_may_take_a_subscription()
    {
        ServerUser[] users = [new("one") { Password = SecurePair.Password }, new("other") { Password = SecurePair.Password }];
        await using var served = new ServedTags(pair.Server with { Users = users });
        Task<ClientSession> LogIn(string user) =>
            OpenAsync(pair.Client(served.Server.Url) with { Login = new PasswordLogin(user, SecurePair.Password) });
        await using var owner = await LogIn("one");
        await using var stranger = await LogIn("other");
        await using var same = await LogIn("one");
        var id = await SubscribeAsync(owner);

        Assert.Equal(StatusCode.BadUserAccessDenied, await TakeAsync(stranger, id));
        Assert.Equal(StatusCode.Good, await TakeAsync(same, id));
    }

    [Theory]
    [InlineData(false, (uint)StatusCode.Good)]
    [InlineData(true, (uint)StatusCode.BadSubscriptionIdInvalid)]
    public async Task Without_security_or_login_only_a_subscription_that_its_application_left_behind_may_be_taken(bool deletes, uint status)
    {
        await using var served = new ServedTags();
        await using var old = await OpenAsync(Unsecured(served.Server.Url));
        await using var next = await OpenAsync(Unsecured(served.Server.Url));
        await using var stranger = await OpenAsync(Unsecured(served.Server.Url) with { ApplicationName = "Other" });
        var id = await SubscribeAsync(old);
        Assert.Equal(StatusCode.BadUserAccessDenied, await TakeAsync(next, id));

        await old.CallAsync(new CloseSessionRequest(deletes));

        Assert.True((await TakeAsync(stranger, id)).IsBad);
        Assert.Equal((StatusCode)status, await TakeAsync(next, id));
    }

    [Fact]
    public async Task At_a_shutdown_a_subscriber_gets_bad_values_and_then_the_reason_and_the_state_says_so()
    {
        await using var served = new ServedTags();
        var session = await OpenAsync(Unsecured(served.Server.Url));
        await SubscribeAsync(session);
        await NextAsync(session);

        var announcing = served.Server.AnnounceShutdownAsync("Stopped.", Ample);

        var last = Assert.Single(Assert.IsType<DataChangeNotification>(await NextAsync(session)).MonitoredItems);
        Assert.Equal(StatusCode.BadOutOfService, last.Value.Status);
        Assert.Equal(StatusCode.BadShutdown, Assert.IsType<StatusChangeNotification>(await NextAsync(session)).Status);
        Assert.Equal((int)ServerState.Shutdown, (await session.ReadAsync(StandardNode.State)).Value);
        Assert.Equal("Stopped.", (await session.ReadAsync(StandardNode.ShutdownReason)).Value.ToString());
        await session.DisposeAsync();
        await announcing;
    }

    public void Dispose() => pair.Dispose();

    private static async Task<uint> SubscribeAsync(ClientSession session)
    {
        var id = (await session.CallAsync(new CreateSubscriptionRequest(new(new(50, 10_000, 2000), 0), true, 0))).SubscriptionId;
        await MonitorAsync(session, id, ServedTags.Node(3));
        return id;
    }

    private static async Task<uint> MonitorAsync(ClientSession session, uint subscription, NodeId node)
    {
        var item = new MonitoredItemCreateRequest(new(node), MonitoringMode.Reporting, new(0, 50, ExtensionObject.Null, 10, true));
        var created = await session.CallAsync(new CreateMonitoredItemsRequest(subscription, TimestampsToReturn.Both, [item]));
        return created.Results[0].MonitoredItemId;
    }

    private static async Task<StatusCode> TakeAsync(ClientSession session, uint id) =>
        (await session.CallAsync(new TransferSubscriptionsRequest([id], SendInitialValues: false))).Results[0].StatusCode;

    /// <summary>The next notification that is no keep-alive.</summary>
    private static async Task<object?> NextAsync(ClientSession session) =>
        (await session.CallAsync(new PublishRequest([]))).NotificationMessage.NotificationData is [var data]
            ? Structures.Unwrap(data)
            : await NextAsync(session);
}
