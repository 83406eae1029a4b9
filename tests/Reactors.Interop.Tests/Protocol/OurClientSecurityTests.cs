using Microsoft.Extensions.Time.Testing;
using Reactors.OpcUa.Client;
using Reactors.OpcUa.Messages;
using Reactors.OpcUa.Security;
using Reactors.OpcUa.Types;
using Reactors.Testing.NodeOpcUa;
using static Reactors.Interop.Tests.Protocol.SecurityMatrix;

namespace Reactors.Interop.Tests.Protocol;

[Collection<WithNodePeers>]
public sealed class OurClientSecurityTests(NodePeers peers, OurClientSecurityTests.Parties parties)
    : IClassFixture<OurClientSecurityTests.Parties>
{
    private static readonly NodeId Tag = new(2, "TI100");

    private static CancellationToken Cancel => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(2048)]
    [InlineData(4096)]
    public async Task Every_policy_mode_and_login_works_and_lasts_through_renewals_in_small_chunks(int serverBits)
    {
        var plant = await peers.PlantAsync(parties.Plants[serverBits]);
        foreach (var (index, (security, login, bits)) in Logins.Index())
        {
            await CheckAsync((security, login, bits), async () =>
            {
                await using var session = await OpenAsync(Options(plant, security, bits) with { Login = parties.Login(login) });
                Assert.Equal(StatusCode.Good, Assert.Single(await session.WriteAsync([(new(Tag), (double)index)], Cancel)));
                Assert.Equal(index, await plant.GetAsync("TI100"));
            });
        }

        await plant.SetAsync("TI100", 7);
        await Task.WhenAll(Channels.Select(channel => CheckAsync(channel, async () =>
        {
            await using var proxy = new FaultProxy(plant.Port);
            var options = Options(plant, channel.Security, channel.KeyBits);
            await using var session = await OpenAsync(
                options with { Endpoint = proxy.Endpoint, TokenLifetime = ShortLifetime, BufferSize = ChunkSize });
            await Eventually.Holds(() => Tokens(proxy) > 2 || session.Failure.IsCompleted, "the token is renewed twice");

            var values = await session.ReadAsync(Enumerable.Repeat(new ReadValueId(Tag), 400), Cancel);

            Assert.Equal(7.0, Assert.Single(values.Select(value => value.Value).Distinct()));
            AssertChunked(proxy);
        })));

        static int Tokens(FaultProxy proxy) =>
            proxy.Recorded.Count(chunk => chunk is { Connection: 2, Type: "OPN", ToServer: false });
    }

    [Fact]
    public async Task What_should_be_refused_is_refused_and_leaves_no_session()
    {
        var plant = await peers.PlantAsync(parties.Plants[2048]);
        var options = Options(plant, ChannelSecurity.All[^1], 2048);
        var stranger = TestIdentity.Create(peers.Scratch.Root, "stranger");
        var own = options.Certificates!;

        await RefusedAsync(options with { Certificates = own with { Trust = [] } }, "is not trusted");
        await RefusedAsync(options with { Certificates = own with { Trust = parties.TrustWithPlantRevoked } }, "is revoked");
        await RefusedAsync(
            options with { Certificates = own with { Folder = stranger.Folder() } }, "may not trust our certificate");
        await RefusedAsync(options with { Login = new PasswordLogin("operator", "wrong") }, "Check the password");
        await RefusedAsync(
            options with { Login = new CertificateLogin(stranger.CertificateFile, stranger.KeyFile) },
            "knows the user certificate");
        var later = new FakeTimeProvider(TimeProvider.System.GetUtcNow().AddYears(2));
        await RefusedAsync(options, "The server's certificate \"CN=plant\" expired", later);
        Assert.Equal(0, (await plant.SessionsAsync()).Open);

        foreach (var replay in (bool[])[true, false])
        {
            await using var proxy = new FaultProxy(plant.Port);
            await using var session = await OpenAsync(options with { Endpoint = proxy.Endpoint });
            Attack(proxy, toServer: false, replay);
            var error = await Assert.ThrowsAsync<OpcUaException>(() => session.ReadAsync([new(Tag)], Cancel));
            Assert.Equal(replay ? StatusCode.BadSequenceNumberInvalid : StatusCode.BadSecurityChecksFailed, error.Status);
        }

        static async Task RefusedAsync(ClientOptions wrong, string advice, TimeProvider? time = null) =>
            Assert.Contains(advice, (await Assert.ThrowsAsync<OpcUaException>(() => OpenAsync(wrong, time))).Message);
    }

    private static Task<ClientSession> OpenAsync(ClientOptions options, TimeProvider? time = null) =>
        ClientSession.OpenAsync(options, time ?? TimeProvider.System, Cancel);

    private ClientOptions Options(NodePlant plant, ChannelSecurity security, int keyBits) => new(plant.Endpoint)
    {
        Policy = security.Policy,
        Mode = security.Mode,
        Certificates = parties.Clients[keyBits],
        Timeout = TimeSpan.FromSeconds(60),
    };

    /// <summary>
    /// Two plants and two clients. At 2048 bits the client makes its own certificate, and the plant sends a chain.
    /// </summary>
    public sealed class Parties
    {
        private readonly TestIdentity user;

        public Parties(NodePeers peers)
        {
            var scratch = peers.Scratch;
            user = TestIdentity.Create(scratch.Root, "user");
            var authority = TestIdentity.CreateAuthority(scratch.Root, "authority");
            var small = TestIdentity.Create(scratch.Root, "plant", issuer: authority);
            var large = TestIdentity.Create(scratch.Root, "plant", 4096);
            File.Move(authority.WriteRevocationList(small), scratch.PathOf("revoked.crl"));
            File.AppendAllText(small.CertificateFile, File.ReadAllText(authority.CertificateFile));
            TrustWithPlantRevoked = [authority.CertificateFile, scratch.PathOf("revoked.crl")];

            string[] trust = [authority.CertificateFile, authority.WriteRevocationList(), large.CertificateFile];
            Clients[2048] = new(scratch.PathOf("own-client")) { Trust = trust };
            Clients[4096] = new(TestIdentity.Create(scratch.Root, "sensor", 4096).Folder()) { Trust = trust };
            OwnCertificate.LoadOrCreate(Clients[2048], null, TimeProvider.System);

            Plants[2048] = new([new("TI100")])
            {
                Identity = small,
                Policies = [.. SecurityPolicy.All.Select(policy => policy.Name)],
                Modes = Enum.GetNames<MessageSecurityMode>(),
                Passwords = { ["operator"] = Password },
                UserCertificates = [user.CertificateFile],
                Trust = [.. Clients.Values.Select(client => client.CertificateFile)],
            };
            Plants[4096] = Plants[2048] with { Identity = large };
        }

        internal Dictionary<int, NodePlantSettings> Plants { get; } = [];

        internal Dictionary<int, CertificateOptions> Clients { get; } = [];

        internal string[] TrustWithPlantRevoked { get; }

        internal Login? Login(string kind) => kind switch
        {
            "password" => new PasswordLogin("operator", Password),
            "certificate" => new CertificateLogin(user.CertificateFile, user.KeyFile),
            _ => null,
        };
    }
}
