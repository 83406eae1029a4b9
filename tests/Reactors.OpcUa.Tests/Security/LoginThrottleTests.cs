using System.Net;
using Microsoft.Extensions.Time.Testing;
using Reactors.OpcUa.Client;
using Reactors.OpcUa.Security;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Tests.Security;

public sealed class LoginThrottleTests
{
    private static readonly IPAddress Guesser = IPAddress.Parse("192.0.2.1");

    private readonly FakeTimeProvider time = new();
    private readonly LoginThrottle logins;

    public LoginThrottleTests() => logins = new(time);

    [Theory]
    [InlineData(1, 250)]
    [InlineData(3, 1000)]
    [InlineData(5000, 2000)]
    public async Task After_failures_the_next_login_from_that_address_waits_and_no_other_does(int failures, int milliseconds)
    {
        Enumerable.Range(0, failures).ToList().ForEach(_ => logins.Fail(Guesser));
        var start = time.GetTimestamp();

        var login = logins.TryInTurnAsync(Guesser, () => Assert.Equal(milliseconds, time.GetElapsedTime(start).TotalMilliseconds), Cancel);

        Assert.True(logins.TryInTurnAsync(IPAddress.Loopback, () => { }, Cancel).IsCompletedSuccessfully);
        time.Advance(TimeSpan.FromMilliseconds(milliseconds - 1));
        Assert.False(login.IsCompleted);
        time.Advance(TimeSpan.FromMilliseconds(1));
        Assert.True(await login);
    }

    [Fact]
    public async Task Guesses_at_once_take_turns_and_those_beyond_the_queue_are_not_looked_at()
    {
        logins.Fail(Guesser);

        var guesses = Enumerable.Range(0, 50).Select(_ => logins.TryInTurnAsync(Guesser, () => logins.Fail(Guesser), Cancel)).ToList();
        time.Advance(TimeSpan.FromMilliseconds(250));

        Assert.True(await guesses[0]);
        Assert.DoesNotContain(true, await Task.WhenAll(guesses.Skip(LoginThrottle.MaxWaiting)));
        Assert.Equal(2, logins.Failures!.Count);
    }

    [Fact]
    public async Task The_server_counts_and_logs_wrong_passwords_and_the_right_one_waits_its_turn()
    {
        using var pair = new SecurePair();
        await using var served =
            new ServedTags(pair.Server with { Users = [new("operator") { Password = SecurePair.Password }], Logins = logins });
        var client = pair.Client(served.Server.Url);

        await RefusedAsync(StatusCode.BadUserAccessDenied, OpenAsync(client with { Login = new PasswordLogin("operator", "guess") }));
        var right = OpenAsync(client with { Login = new PasswordLogin("operator", SecurePair.Password) });
        await Eventually.Holds(() => served.Server.SessionCount == 1, "it has come as far as the login");

        Assert.NotSame(right, await Task.WhenAny(right, Task.Delay(100, Cancel)));
        time.Advance(TimeSpan.FromSeconds(1));
        await (await right).DisposeAsync();
        Assert.Matches("127.0.0.1.*Wrong password.*from this address: 1", Assert.Single(pair.Warnings));
    }
}
