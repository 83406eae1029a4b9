using Microsoft.Extensions.Time.Testing;
using Reactors.OpcUa.Messages;
using Reactors.OpcUa.Server;
using Reactors.OpcUa.Server.Nodes;
using Reactors.OpcUa.Tags;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Tests.Client;

public sealed class StayingConnectedTests
{
    [Fact]
    public async Task Tokens_are_renewed_under_load_without_losing_a_read()
    {
        using var pair = new SecurePair();
        await using var served = new ServedTags(pair.Server);
        await using var proxy = new FaultProxy(served.Server.Port);
        await using var client = await PollAsync(pair.Client(proxy.Endpoint) with { TokenLifetime = TimeSpan.FromSeconds(1) });

        await Eventually.Holds(
            async () =>
            {
                Assert.All(
                    await Task.WhenAll(client.ValuesAsync(), client.ValuesAsync()), values => Assert.Equal([0, 1, 2], values));
                return proxy.Recorded.Count(chunk => chunk is { Connection: 2, Type: "OPN", ToServer: false }) > 3;
            },
            "the token is renewed three times");

        Assert.Equal(0, client.Status.Reconnects);
    }

    [Fact]
    public async Task A_wrong_or_stepped_clock_is_reported_and_breaks_nothing()
    {
        var (plcClock, ownClock) = (new SteppedClock { Offset = TimeSpan.FromHours(-5) }, new SteppedClock());
        await using var served = new ServedTags(time: plcClock);
        await using var client = await PollAsync(Unsecured(served.Server.Url), time: ownClock);
        Assert.Equal(-5, client.Status.ClockSkew!.Value.TotalHours, 0.1);

        (plcClock.Offset, ownClock.Offset) = (TimeSpan.FromDays(400), TimeSpan.FromDays(30));

        Assert.Equal([0, 1, 2], await client.ValuesAsync());
        await Eventually.Holds(() => client.Status.ClockSkew > TimeSpan.FromDays(369), "the new skew is seen");
        Assert.Equal(0, client.Status.Reconnects);
    }

    [Fact]
    public async Task The_session_is_kept_alive_well_inside_the_timeout_that_was_granted()
    {
        var time = new FakeTimeProvider();
        await using var server = new QuirkyServer();
        server.Answer((CreateSessionRequest _, CreateSessionResponse response) => response with { RevisedSessionTimeout = 1000 });
        await using var client = await PollAsync(server.Options, time: time);
        var (reads, start) = (server.Requests<ReadRequest>().Count(), time.GetUtcNow());

        await Eventually.Holds(
            () =>
            {
                time.Advance(
                    time.GetUtcNow() - start < TimeSpan.FromMilliseconds(950) ? TimeSpan.FromMilliseconds(50) : TimeSpan.Zero);
                return server.Requests<ReadRequest>().Count() > reads;
            },
            "the client reads of its own accord");
    }

    [Fact]
    public async Task On_a_silent_link_a_read_ends_at_its_deadline_and_the_session_is_taken_up_again()
    {
        var time = new FakeTimeProvider();
        await using var server = new QuirkyServer();
        await using var client = await PollAsync(server.Options with { Timeout = TimeSpan.FromMinutes(10) }, time: time);

        server.Proxy.Silence();
        var read = client.ReadAsync(Cancel);
        time.Advance(TimeSpan.FromMinutes(10));

        Assert.All(
            await read.WaitAsync(Ample, Cancel), reading => Assert.Equal(TagReading.Missing(StatusCode.BadTimeout), reading));
        await Eventually.Holds(() => !client.Status.IsConnected, "the loss is reported");
        server.Proxy.Restore();
        await RunUntilAsync(time, () => client.Status.IsConnected);
        Assert.Equal([0, 1, 2], await client.ValuesAsync());
        Assert.Single(server.Requests<CreateSessionRequest>());
    }

    [Fact]
    public async Task Cut_after_cut_uses_one_session_which_is_closed_at_the_end()
    {
        using var pair = new SecurePair();
        await using var served = new ServedTags(pair.Server with { Users = [new("me") { Password = "pw" }] });
        await using var proxy = new FaultProxy(served.Server.Port);
        var client = await PollAsync(pair.Client(proxy.Endpoint) with { Login = new OpcUa.Client.PasswordLogin("me", "pw") });

        for (var cuts = 1; cuts <= 3; cuts++)
        {
            proxy.Cut();
            proxy.Restore();
            await Eventually.Holds(() => client.Status.Reconnects == cuts, "the client is back");
            Assert.Equal([0, 1, 2], await client.ValuesAsync());
            Assert.Equal(1, served.Server.SessionCount);
        }

        await client.DisposeAsync();
        Assert.Equal(0, served.Server.SessionCount);
    }

    [Fact]
    public async Task A_server_that_is_not_running_yet_is_retried_with_no_session_left_behind()
    {
        await using var server = new QuirkyServer();
        server.AnswerRead(StandardNode.State, AttributeId.Value, _ => new((int)ServerState.NoConfiguration));
        await using var client = await PollAsync(server.Options);
        Assert.Contains("NoConfiguration", client.Status.Problem);
        Assert.Equal(StatusCode.BadNotConnected, Assert.Single(await client.WriteAsync([new(0, 1)], Cancel)));

        server.Behave();

        await Eventually.Holds(() => client.Status.IsConnected, "the client connects");
        Assert.Equal(1, server.Tags.Server.SessionCount);
    }

    [Fact]
    public async Task Retries_slow_down_while_a_server_refuses()
    {
        var time = new FakeTimeProvider();
        await using var server = new QuirkyServer();
        server.Answer((CreateSessionRequest _, IResponse _) => QuirkyServer.Fault(StatusCode.BadTooManySessions));
        await using var client = await PollAsync(server.Options with { Timeout = TimeSpan.FromDays(1) }, time: time);
        var start = time.GetUtcNow();

        await RunUntilAsync(time, () => server.Requests<CreateSessionRequest>().Count() >= 7);

        // Six delays that double from 0.25 s, each less up to a quarter.
        Assert.True(time.GetUtcNow() - start >= TimeSpan.FromSeconds(0.75 * 15.75));
        Assert.Contains("Close another client", client.Status.Problem);
    }

    [Fact]
    public async Task A_session_that_the_server_has_forgotten_is_replaced()
    {
        var serverTime = new FakeTimeProvider();
        await using var served = new ServedTags(time: serverTime);
        await using var client = await PollAsync(Unsecured(served.Server.Url));

        serverTime.Advance(Ample * 2);

        await Eventually.Holds(() => client.Status is { IsConnected: true, Reconnects: 1 }, "the client has a new session");
        Assert.Equal([0, 1, 2], await client.ValuesAsync());
    }

    [Fact]
    public async Task A_client_may_start_before_its_server()
    {
        var endpoint = $"opc.tcp://127.0.0.1:{Loopback.FreePort()}";
        await using var client = await PollAsync(Unsecured(endpoint));
        Assert.Contains($"Nothing listens at {endpoint}", client.Status.Problem);

        await using var server = OpcUaServer.Start(new(endpoint), new AddressSpace(), null, TimeProvider.System);

        await Eventually.Holds(() => client.Status.IsConnected, "the client connects");
    }

    private static Task RunUntilAsync(FakeTimeProvider time, Func<bool> condition) => Eventually.Holds(
        () =>
        {
            time.Advance(TimeSpan.FromMilliseconds(500));
            return condition();
        },
        "the client has retried");

    /// <summary>The real clock, with a time of day that can be set wrong.</summary>
    private sealed class SteppedClock : TimeProvider
    {
        public TimeSpan Offset { get; set; }

        public override DateTimeOffset GetUtcNow() => base.GetUtcNow() + Offset;
    }
}
