using Microsoft.Extensions.Time.Testing;
using Reactors.OpcUa.Binary;
using Reactors.OpcUa.Client;
using Reactors.OpcUa.Messages;
using Reactors.OpcUa.Security;
using Reactors.OpcUa.Server;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Tests.Security;

/// <summary>Which applications and users get in, with our client and our server at the two ends.</summary>
public sealed class AdmissionTests : IDisposable
{
    private static readonly ServerUser Engineer = new("engineer") { Password = SecurePair.Password, CanWrite = true };
    private static readonly ServerUser Viewer = new("viewer") { Password = "look" };

    private readonly SecurePair pair = new();

    [Fact]
    public async Task The_client_takes_the_strongest_security_on_offer()
    {
        await using var served = new ServedTags(pair.Server with { Security = ChannelSecurity.All });

        await using var session = await OpenAsync(pair.Client(served.Server.Url));

        Assert.Equal("Aes256_Sha256_RsaPss SignAndEncrypt", session.Security.ToString());
    }

    [Fact]
    public async Task The_client_never_falls_back_to_no_security()
    {
        await using var served = new ServedTags();

        var message = await RefusedAsync(StatusCode.BadSecurityPolicyRejected, OpenAsync(pair.Client(served.Server.Url)));

        Assert.Contains("set \"security\" to \"None\"", message);
    }

    [Fact]
    public async Task A_secure_server_allows_discovery_but_no_session_without_security()
    {
        await using var served = new ServedTags(pair.Server);
        using var client = await BareClient.WithChannelAsync(served.Server.Port);

        Assert.Equal(6, (await client.CallAsync(new GetEndpointsRequest("", [], []))).Endpoints.Length);
        await RefusedAsync(StatusCode.BadSecurityPolicyRejected, client.CallAsync(BareClient.NewSession));
    }

    [Fact]
    public async Task A_refused_client_is_told_what_to_hand_over_and_gets_in_without_a_restart()
    {
        var trusted = Directory.CreateDirectory(pair.Scratch.PathOf("trusted")).FullName;
        await using var served =
            new ServedTags(pair.Server with { Certificates = SecurePair.Certificates(pair.ServerIdentity, trusted) });
        var options = pair.Client(served.Server.Url);

        var message = await RefusedAsync(StatusCode.BadSecurityChecksFailed, OpenAsync(options));

        var saved = Assert.Single(Directory.GetFiles(pair.Server.Certificates!.RejectedFolder));
        Assert.Contains(saved, Assert.Single(pair.Warnings));
        Assert.Contains(options.Certificates!.Folder, message);
        File.Move(saved, Path.Combine(trusted, "client.pem"));
        await using var session = await OpenAsync(options);
    }

    [Fact]
    public async Task A_client_that_is_revoked_loses_its_channel_at_the_next_renewal()
    {
        var authority = TestIdentity.CreateAuthority(pair.Scratch.Root, "root");
        var client = pair.Identity("client", authority);
        var trust = SecurePair.Certificates(pair.ServerIdentity, authority.CertificateFile, authority.WriteRevocationList());
        await using var served = new ServedTags(pair.Server with { Certificates = trust });
        await using var session = await OpenAsync(pair.Client(served.Server.Url) with
        {
            Certificates = SecurePair.Certificates(client, pair.ServerIdentity.CertificateFile),
            TokenLifetime = TimeSpan.FromSeconds(1),
        });

        authority.WriteRevocationList(client);

        Assert.Equal(StatusCode.BadSecurityChecksFailed, (await session.Failure.WaitAsync(Ample, Cancel)).Status);
        Assert.Contains("is revoked", Assert.Single(pair.Warnings));
    }

    [Fact]
    public async Task A_server_that_is_no_longer_trusted_is_left_at_the_next_renewal()
    {
        await using var served = new ServedTags(pair.Server);
        await using var session =
            await OpenAsync(pair.Client(served.Server.Url) with { TokenLifetime = TimeSpan.FromSeconds(1) });

        File.Move(pair.Identity("user").CertificateFile, pair.ServerIdentity.CertificateFile, overwrite: true);

        Assert.Equal(StatusCode.BadCertificateUntrusted, (await session.Failure.WaitAsync(Ample, Cancel)).Status);
    }

    [Fact]
    public async Task A_server_that_an_authority_vouches_for_must_be_the_application_that_it_claims()
    {
        var authority = TestIdentity.CreateAuthority(pair.Scratch.Root, "root");
        var own = SecurePair.Certificates(pair.Identity("server", authority), pair.ClientIdentity.CertificateFile);
        await using var server = new QuirkyServer(pair.Server with { Certificates = own });
        var options = pair.Client(server.Proxy.Endpoint) with
        {
            Certificates =
                SecurePair.Certificates(pair.ClientIdentity, authority.CertificateFile, authority.WriteRevocationList()),
        };
        await (await OpenAsync(options)).DisposeAsync();

        server.AnswerEndpoints(all => all.Select(one => one with { Server = one.Server with { ApplicationUri = "urn:other" } }));

        await RefusedAsync(StatusCode.BadCertificateUriInvalid, OpenAsync(options));
    }

    [Theory]
    [InlineData("engineer", SecurePair.Password, true)]
    [InlineData("viewer", "look", false)]
    [InlineData(null, null, false)]
    public async Task Only_a_user_with_that_right_can_write(string? user, string? password, bool mayWrite)
    {
        var options = pair.Server with { Users = [Engineer, Viewer], AllowAnonymous = true, AnonymousWritesOnLoopback = false };
        await using var served = new ServedTags(options);
        Login? login = user is null ? null : new PasswordLogin(user, password!);
        await using var client = await PollAsync(pair.Client(served.Server.Url) with { Login = login });

        var result = Assert.Single(await client.WriteAsync([new(0, 5)], Cancel));

        Assert.Equal(mayWrite ? StatusCode.Good : StatusCode.BadUserAccessDenied, result);
        Assert.Equal(mayWrite, (await client.DescribeAsync(Cancel))[0].CanWrite);
        Assert.Equal(mayWrite ? 5 : 0, (await client.ValuesAsync())[0]);
    }

    [Theory]
    [InlineData("engineer", "wrong-guess")]
    [InlineData("engineer", "")]
    [InlineData("viewer", SecurePair.Password)]
    public async Task A_wrong_password_is_refused_and_shown_nowhere(string user, string password)
    {
        await using var served = new ServedTags(pair.Server with { Users = [Engineer, Viewer] });
        var options = pair.Client(served.Server.Url) with { Login = new PasswordLogin(user, password) };

        var message = await RefusedAsync(StatusCode.BadUserAccessDenied, OpenAsync(options));

        Assert.Contains("Check the password", message);
        Assert.DoesNotMatch("wrong-guess|s3cr3t", $"{message} {Assert.Single(pair.Warnings)} {options} {Engineer}");
        Assert.Equal(0, served.Server.SessionCount);
    }

    [Fact]
    public async Task A_client_without_a_login_is_told_which_to_set()
    {
        await using var served = new ServedTags(pair.Server with { Users = [Engineer] });

        var message = await RefusedAsync(StatusCode.BadIdentityTokenRejected, OpenAsync(pair.Client(served.Server.Url)));

        Assert.Contains("password login (set \"user\" and \"password\")", message);
    }

    [Fact]
    public async Task Without_security_a_password_is_still_encrypted_and_cannot_be_replayed()
    {
        await using var server = new QuirkyServer(pair.Server with { Security = [ChannelSecurity.None], Users = [Engineer] });
        var options = pair.Client(server.Proxy.Endpoint) with { Policy = SecurityPolicy.None };
        await using var session = await OpenAsync(options with { Login = new PasswordLogin("engineer", SecurePair.Password) });
        using var thief = await BareClient.WithChannelAsync(server.Tags.Server.Port);
        thief.Session = (await thief.CallAsync(BareClient.NewSession)).AuthenticationToken;

        await RefusedAsync(StatusCode.BadUserAccessDenied, thief.CallAsync(server.Requests<ActivateSessionRequest>().Single()));
        await RefusedAsync(StatusCode.BadIdentityTokenRejected, thief.CallAsync(BareClient.NoLogin));
        Assert.DoesNotContain(server.Proxy.Recorded, chunk => chunk.Bytes.AsSpan().IndexOf("s3cr3t"u8) >= 0);
    }

    [Fact]
    public async Task A_users_certificate_counts_until_it_is_revoked_and_its_siblings_never()
    {
        var authority = TestIdentity.CreateAuthority(pair.Scratch.Root, "root");
        var (user, sibling) = (pair.Identity("user", authority), pair.Identity("client", authority));
        string[] trust = [pair.ClientIdentity.CertificateFile, authority.CertificateFile, authority.WriteRevocationList()];
        await using var served = new ServedTags(pair.Server with
        {
            Certificates = SecurePair.Certificates(pair.ServerIdentity, trust),
            Users = [new("user") { CertificateFile = user.CertificateFile }],
        });

        await using var session = await LogInAsync(user);
        await RefusedAsync(StatusCode.BadIdentityTokenRejected, LogInAsync(sibling));
        Assert.Equal(StatusCode.Good, (await session.ReadAsync(StandardNode.State)).Status);

        authority.WriteRevocationList(user);

        await RefusedAsync(StatusCode.BadIdentityTokenRejected, LogInAsync(user));
        await Eventually.Holds(() => served.Server.SessionCount == 0, "a renewal ends the open session");
        await RefusedAsync(StatusCode.BadSessionIdInvalid, session.ReadAsync(StandardNode.State));

        Task<ClientSession> LogInAsync(TestIdentity who) => OpenAsync(pair.Client(served.Server.Url) with
        {
            Login = new CertificateLogin(who.CertificateFile, who.KeyFile),
            TokenLifetime = TimeSpan.FromSeconds(1),
        });
    }

    [Fact]
    public async Task A_users_certificate_is_of_no_use_without_its_key()
    {
        var user = pair.Identity("user");
        ServerUser[] users = [new("user") { CertificateFile = user.CertificateFile }];
        await using var served = new ServedTags(pair.Server with { Security = [ChannelSecurity.None], Users = users });
        using var thief = await BareClient.WithChannelAsync(served.Server.Port);
        thief.Session = (await thief.CallAsync(BareClient.NewSession)).AuthenticationToken;
        using var certificate = user.Load();

        var login =
            BareClient.NoLogin with { UserIdentityToken = Structures.Wrap(new X509IdentityToken("", certificate.RawData)) };

        await RefusedAsync(StatusCode.BadUserSignatureInvalid, thief.CallAsync(login));
    }

    [Theory]
    [InlineData(true, false, "without a login")]
    [InlineData(false, true, "without security")]
    public void Beyond_loopback_a_server_needs_security_and_a_login_or_the_opt_out(bool secure, bool withUser, string problem)
    {
        var options = pair.Server with
        {
            Security = secure ? pair.Server.Security : ChannelSecurity.All,
            Users = withUser ? [Engineer] : [],
        };

        Assert.Contains(problem, Refused(StatusCode.BadConfigurationError, () => BeyondLoopback(options)));
        Assert.NotNull(BeyondLoopback(options with { AllowInsecure = true }).Own);
    }

    [Fact]
    public void Beyond_loopback_an_anonymous_client_never_writes()
    {
        var security = BeyondLoopback(ServedTags.Open with { AllowInsecure = true });

        Assert.False(security.Authenticate(BareClient.NoLogin, ChannelSecurity.None, []).CanWrite);
    }

    public void Dispose() => pair.Dispose();

    // Only the rules are run, so nothing listens.
    private static ServerSecurity BeyondLoopback(ServerOptions options) =>
        new(options, null, onLoopback: false, new FakeTimeProvider(TimeProvider.System.GetUtcNow()));
}
