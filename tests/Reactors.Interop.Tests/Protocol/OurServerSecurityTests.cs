using System.Collections.Concurrent;
using System.Text;
using Reactors.OpcUa.Security;
using Reactors.OpcUa.Tests.Fixtures;
using Reactors.Testing.NodeOpcUa;
using static Reactors.Interop.Tests.Protocol.SecurityMatrix;

namespace Reactors.Interop.Tests.Protocol;

[Collection<WithNodePeers>]
public sealed class OurServerSecurityTests(NodePeers peers)
{
    private readonly TestIdentity user = TestIdentity.Create(peers.Scratch.Root, "user");
    private readonly ConcurrentQueue<string> warnings = new();

    [Theory]
    [InlineData(2048)]
    [InlineData(4096)]
    public async Task Every_policy_mode_and_login_works_and_lasts_through_renewals_in_small_chunks(int serverBits)
    {
        var node = peers.Client;
        var clients = KeySizes.ToDictionary(bits => bits, bits => TestIdentity.Create(peers.Scratch.Root, "client", bits));

        // At 2048 bits the server makes its own certificate.
        var folder = serverBits == 2048
            ? peers.Scratch.PathOf("own-server")
            : TestIdentity.Create(peers.Scratch.Root, "twin", 4096).Folder();
        var certificates =
            new CertificateOptions(folder) { Trust = [.. clients.Values.Select(client => client.CertificateFile)] };
        await using var served = Serve(certificates);
        foreach (var (security, login, bits) in Logins)
        {
            await CheckAsync((security, login, bits), async () =>
            {
                await using var session = await node.ConnectAsync(served.Server.Url, Settings(security, bits) with
                {
                    User = login == "password" ? "operator" : null,
                    Password = Password,
                    UserCertificate = login == "certificate" ? user : null,
                });
                Assert.Equal(
                    login == "anonymous" ? "BadUserAccessDenied" : "Good", await session.WriteAsync(ServedTags.Ids[0], 0));
            });
        }

        await Task.WhenAll(Channels.Select(channel => CheckAsync(channel, async () =>
        {
            await using var proxy = new FaultProxy(served.Server.Port);
            var settings = Settings(channel.Security, channel.KeyBits);
            await using var session = await node.ConnectAsync(
                proxy.Endpoint, settings with { TokenLifetimeMs = (int)ShortLifetime.TotalMilliseconds, BufferSize = ChunkSize });
            await Eventually.Holds(
                async () => await session.CountsAsync() is { Renewals: > 1 } or { Losses: > 0 }, "the token is renewed twice");

            var values = await session.ReadAsync(ServedTags.Ids);

            Assert.Equal(Enumerable.Range(0, ServedTags.Count), values.Select(value => (int)value.Number));
            AssertChunked(proxy);
        })));
        Assert.Empty(warnings);

        NodeClientSettings Settings(ChannelSecurity security, int bits) => new()
        {
            Policy = security.Policy.Name,
            Mode = security.Mode.ToString(),
            Identity = clients[bits],
            Trust = [certificates.CertificateFile],
        };
    }

    [Theory]
    [InlineData("untrusted", "BadSecurityChecksFailed", "is not trusted")]
    [InlineData("expired", "BadCertificateTimeInvalid", "expired at")]
    [InlineData("revoked", "BadSecurityChecksFailed", "is revoked")]
    [InlineData("wrong password", "BadUserAccessDenied", "Wrong password")]
    public async Task A_client_is_refused_and_the_log_says_why(string fault, string status, string warning)
    {
        var authority = TestIdentity.CreateAuthority(peers.Scratch.Root, "authority");
        var client = TestIdentity.Create(
            peers.Scratch.Root, "client", issuer: fault == "untrusted" ? null : authority, expired: fault == "expired");
        await using var served =
            Serve(Trusting(authority.CertificateFile, authority.WriteRevocationList(fault == "revoked" ? [client] : [])));
        var settings =
            Encrypted with { Identity = client, User = "operator", Password = fault == "wrong password" ? "guess" : Password };
        var node = peers.Client;
        await using var proxy = new FaultProxy(served.Server.Port);

        var error = await Assert.ThrowsAsync<NodeOpcUaException>(() => node.ConnectAsync(proxy.Endpoint, settings));

        // node-opcua does not pass on why its channel was refused, so that is taken from the wire.
        var refusal = proxy.Recorded.FirstOrDefault(chunk => chunk.Type == "ERR");
        Assert.Contains(status, refusal is null ? error.Message : Encoding.ASCII.GetString(refusal.Bytes));
        Assert.Contains(warning, warnings.First());
    }

    [Theory]
    [InlineData(true, "replayed")]
    [InlineData(false, "failed its security checks")]
    public async Task A_replayed_or_altered_chunk_ends_the_channel(bool replay, string warning)
    {
        await using var served = Serve(Trusting(peers.Client.Identity.CertificateFile));
        await using var proxy = new FaultProxy(served.Server.Port);
        await using var session = await peers.Client.ConnectAsync(proxy.Endpoint, Encrypted);

        Attack(proxy, toServer: true, replay);

        await Assert.ThrowsAsync<NodeOpcUaException>(() => session.ReadAsync(ServedTags.Ids[0]));
        Assert.Contains(warning, warnings.First());
    }

    private static NodeClientSettings Encrypted => new() { Policy = "Basic256Sha256", Mode = "SignAndEncrypt" };

    private CertificateOptions Trusting(params string[] files) =>
        new(TestIdentity.Create(peers.Scratch.Root, "twin").Folder()) { Trust = files };

    private ServedTags Serve(CertificateOptions certificates) => new(ServedTags.Open with
    {
        Security = ChannelSecurity.All,
        Certificates = certificates,
        AllowAnonymous = true,
        AnonymousWritesOnLoopback = false,
        Users =
        [
            new("operator") { Password = Password, CanWrite = true },
            new("engineer") { CertificateFile = user.CertificateFile, CanWrite = true },
        ],
        OnWarning = warnings.Enqueue,
    });
}
