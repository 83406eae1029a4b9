using System.Text;
using Reactors.OpcUa.Binary;
using Reactors.OpcUa.Channel;
using Reactors.OpcUa.Client;
using Reactors.OpcUa.Messages;
using Reactors.OpcUa.Security;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Tests.Client;

/// <summary>Our client meets the ways in which servers in the field differ at the first contact.</summary>
public sealed class ConnectingTests : IDisposable
{
    private readonly SecurePair pair = new();

    [Fact]
    public async Task The_session_gets_a_new_connection_to_the_configured_host_with_the_advertised_path()
    {
        await using var server = new QuirkyServer();
        server.AnswerEndpoints(all => all.Select(endpoint => endpoint with { EndpointUrl = "opc.tcp://plc.invalid:1/UA/Plc" }));

        await using var session = await OpenAsync(server.Options);

        var hello = new Frame(server.Proxy.Recorded.Last(chunk => chunk.Type == "HEL").Bytes).Decode<Hello>(MessageType.Hello);
        Assert.Equal((1, 2), (server.ConnectionOf<GetEndpointsRequest>(), server.ConnectionOf<CreateSessionRequest>()));
        Assert.Equal($"{server.Proxy.Endpoint}/UA/Plc", hello.EndpointUrl);
        Assert.True(hello.Limits is { MaxMessageSize: > 0, MaxChunkCount: > 0 });
    }

    [Fact]
    public async Task Each_channel_counts_its_chunks_from_one()
    {
        await using var server = new QuirkyServer();

        await using var session = await OpenAsync(server.Options);

        var firstAfterOpen =
            server.Proxy.Recorded.Where(chunk => chunk is { ToServer: true, Type: "MSG" }).DistinctBy(chunk => chunk.Connection);
        Assert.Equal([2, 2], firstAfterOpen.Select(chunk => BitConverter.ToInt32(chunk.Bytes, 16)));
    }

    [Fact]
    public async Task A_host_name_is_tried_at_each_of_its_addresses()
    {
        await using var served = new ServedTags();

        await using var client = await PollAsync(Unsecured($"opc.tcp://localhost:{served.Server.Port}"));

        Assert.Equal([0, 1, 2], await client.ValuesAsync());
    }

    [Theory]
    [InlineData("vendor-7")]
    [InlineData("")]
    public async Task The_login_carries_the_servers_own_policy_id_or_none_if_it_lists_none(string id)
    {
        await using var server = new QuirkyServer();
        OfferLogins(server, id == "" ? [] : [new(id, UserTokenType.Anonymous, "", "", "")]);

        await using var session = await OpenAsync(server.Options);

        Assert.Equal(new AnonymousIdentityToken(id), SentLogin(server));
    }

    [Fact]
    public async Task Endpoints_of_other_transports_and_retired_policies_are_passed_over()
    {
        await using var server = new QuirkyServer();
        server.AnswerEndpoints(all =>
        [
            all[0] with { SecurityPolicyUri = SecurityPolicy.UriOf("Basic256"), SecurityMode = MessageSecurityMode.Sign },
            all[0] with
            {
                SecurityPolicyUri = SecurityPolicy.Basic256Sha256.Uri,
                SecurityMode = MessageSecurityMode.Sign,
                TransportProfileUri = "https",
            },
        ]);

        var message = await RefusedAsync(StatusCode.BadSecurityPolicyRejected, OpenAsync(pair.Client(server.Proxy.Endpoint)));

        Assert.Contains("Basic256 Sign (not supported)", message);
        Assert.DoesNotContain("Basic256Sha256", message);
    }

    [Theory]
    [InlineData("Basic128Rsa15")]
    [InlineData("Basic256")]
    [InlineData("Aes256_Sha256_RsaPss")]
    public async Task A_password_is_encrypted_as_its_own_policy_asks_with_the_servers_nonce(string policy)
    {
        await using var server = new QuirkyServer(pair.Server with { Security = ChannelSecurity.All });
        var nonce = SecurityPolicy.NewNonce();
        OfferLogins(server, new UserTokenPolicy("p", UserTokenType.UserName, "", "", SecurityPolicy.UriOf(policy)));
        server.Answer((CreateSessionRequest _, CreateSessionResponse response) => response with { ServerNonce = nonce });

        await RefusedAsync(StatusCode.BadUserAccessDenied, OpenAsync(WithPassword(server)));

        var algorithm = policy switch
        {
            "Basic128Rsa15" => RsaEncryption.Pkcs1,
            "Basic256" => RsaEncryption.OaepSha1,
            _ => RsaEncryption.OaepSha256,
        };
        var login = Assert.IsType<UserNameIdentityToken>(SentLogin(server));
        var key = OwnCertificate.Load(pair.ServerIdentity.CertificateFile, pair.ServerIdentity.KeyFile);
        Assert.Equal(algorithm.Uri, login.EncryptionAlgorithm);
        Assert.Equal([34, 0, 0, 0, .. "pw"u8, .. nonce], key.Decrypt(login.Password, algorithm));
    }

    [Fact]
    public async Task A_password_travels_in_clear_text_only_if_that_is_allowed()
    {
        await using var server = new QuirkyServer();
        OfferLogins(server, new UserTokenPolicy("p", UserTokenType.UserName, "", "", ""));

        await RefusedAsync(StatusCode.BadSecurityModeInsufficient, OpenAsync(WithPassword(server)));
        Assert.Empty(server.Requests<ActivateSessionRequest>());

        await RefusedAsync(
            StatusCode.BadIdentityTokenInvalid, OpenAsync(WithPassword(server) with { AllowClearTextPassword = true }));
        Assert.Equal("pw", Encoding.UTF8.GetString(Assert.IsType<UserNameIdentityToken>(SentLogin(server)).Password));
    }

    [Fact]
    public async Task A_password_is_not_given_to_an_untrusted_server_even_without_security()
    {
        await using var server =
            new QuirkyServer(pair.Server with { Security = ChannelSecurity.All, Users = [new("me") { Password = "pw" }] });

        var options = WithPassword(server) with { Certificates = SecurePair.Certificates(pair.ClientIdentity) };

        await RefusedAsync(StatusCode.BadCertificateUntrusted, OpenAsync(options));
        Assert.Empty(server.Requests<CreateSessionRequest>());
    }

    [Fact]
    public async Task A_certificate_field_may_hold_a_chain()
    {
        using var issuer = TestIdentity.CreateAuthority(pair.Scratch.Root, "root").Load();
        await using var server = new QuirkyServer(pair.Server);
        server.AnswerEndpoints(all =>
            all.Select(one => one with { ServerCertificate = [.. one.ServerCertificate, .. issuer.RawData] }));

        await using var client = await PollAsync(pair.Client(server.Proxy.Endpoint));

        Assert.Equal([0, 1, 2], await client.ValuesAsync());
    }

    [Fact]
    public async Task A_peer_of_another_protocol_is_named_as_such()
    {
        await using var served = new ServedTags();
        await using var proxy = new FaultProxy(served.Server.Port);
        proxy.Tamper = chunk => [chunk.ToServer ? chunk.Bytes : [.. "HTTP/1.1 400 Bad Request\r\n"u8]];

        Assert.Contains(
            "does not speak OPC UA",
            await RefusedAsync(StatusCode.BadTcpMessageTypeInvalid, OpenAsync(Unsecured(proxy.Endpoint))));
    }

    public void Dispose() => pair.Dispose();

    private static void OfferLogins(QuirkyServer server, params UserTokenPolicy[] logins) =>
        server.AnswerEndpoints(all => all.Select(endpoint => endpoint with { UserIdentityTokens = logins }));

    private static object? SentLogin(QuirkyServer server) =>
        Structures.Unwrap(server.Requests<ActivateSessionRequest>().Single().UserIdentityToken);

    private ClientOptions WithPassword(QuirkyServer server) =>
        pair.Client(server.Proxy.Endpoint) with { Policy = SecurityPolicy.None, Login = new PasswordLogin("me", "pw") };
}
