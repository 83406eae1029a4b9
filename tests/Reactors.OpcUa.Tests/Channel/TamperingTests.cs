using Reactors.OpcUa.Messages;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Tests.Channel;

/// <summary>What a man in the middle can do to a secure channel between our client and our server: end it, and no more.</summary>
public sealed class TamperingTests : IDisposable
{
    private readonly SecurePair pair = new();

    public static TheoryData<string, bool, bool> Cases => new MatrixTheoryData<string, bool, bool>(
        ["Sign", "SignAndEncrypt"], [true, false], [true, false]);

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task A_replayed_or_altered_chunk_ends_the_channel(string mode, bool toServer, bool replay)
    {
        var writes = 0;
        await using var served = new ServedTags(pair.Server, onWrite: (_, _) =>
        {
            Interlocked.Increment(ref writes);
            return Task.FromResult<IReadOnlyList<StatusCode>>([StatusCode.Good]);
        });
        await using var proxy = new FaultProxy(served.Server.Port);
        await using var session =
            await OpenAsync(pair.Client(proxy.Endpoint) with { Mode = Enum.Parse<MessageSecurityMode>(mode) });
        await session.WriteAsync([(new(ServedTags.Node(0)), 1.0)], Cancel);
        var earlier = proxy.Recorded.Last(chunk => chunk.ToServer == toServer).Bytes;

        proxy.Tamper = chunk => [chunk.ToServer != toServer ? chunk.Bytes : replay ? earlier : Altered(chunk.Bytes)];

        var status = replay ? StatusCode.BadSequenceNumberInvalid : StatusCode.BadSecurityChecksFailed;
        await RefusedAsync(status, session.WriteAsync([(new(ServedTags.Node(0)), 2.0)], Cancel));
        Assert.True(session.Failure.IsCompleted);
        Assert.Equal(toServer ? 1 : 2, writes);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task An_altered_handshake_opens_no_channel(bool toServer)
    {
        await using var served = new ServedTags(pair.Server);
        await using var proxy = new FaultProxy(served.Server.Port);
        proxy.Tamper = chunk =>
            [chunk is { Connection: 2, Type: "OPN" } && chunk.ToServer == toServer ? Altered(chunk.Bytes) : chunk.Bytes];

        await RefusedAsync(StatusCode.BadSecurityChecksFailed, OpenAsync(pair.Client(proxy.Endpoint)));
    }

    [Fact]
    public async Task Hiding_the_stronger_endpoints_from_discovery_is_found_out()
    {
        await using var server = new QuirkyServer(pair.Server);
        server.AnswerEndpoints(all => all.Where(endpoint => endpoint.SecurityMode == MessageSecurityMode.Sign));

        var message = await RefusedAsync(StatusCode.BadSecurityChecksFailed, OpenAsync(pair.Client(server.Proxy.Endpoint)));

        Assert.Contains("stronger security", message);
        Assert.Equal(0, server.Tags.Server.SessionCount);
    }

    [Theory]
    [InlineData("Sign", true)]
    [InlineData("SignAndEncrypt", false)]
    public async Task Only_encryption_hides_what_is_read(string mode, bool visible)
    {
        await using var served = new ServedTags(pair.Server);
        await using var proxy = new FaultProxy(served.Server.Port);
        var options = pair.Client(proxy.Endpoint) with { Mode = Enum.Parse<MessageSecurityMode>(mode) };

        await using var session = await OpenAsync(options);

        Assert.Equal(visible, proxy.Recorded.Any(chunk => chunk.Bytes.AsSpan().IndexOf("urn:example:plant"u8) >= 0));
    }

    public void Dispose() => pair.Dispose();

    private static byte[] Altered(byte[] chunk) => [.. chunk[..^40], (byte)~chunk[^40], .. chunk[^39..]];
}
