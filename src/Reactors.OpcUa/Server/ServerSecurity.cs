using System.Security.Cryptography;
using System.Text;
using Reactors.OpcUa.Binary;
using Reactors.OpcUa.Channel;
using Reactors.OpcUa.Messages;
using Reactors.OpcUa.Security;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Server;

/// <summary>Whom a server lets in: which applications may open a channel, and which users may log in.</summary>
internal sealed class ServerSecurity
{
    private readonly ServerOptions options;
    private readonly TimeProvider time;
    private readonly ServerUser? anonymous;

    /// <summary>Throws if the options are unsafe or name a file that cannot be used.</summary>
    public ServerSecurity(ServerOptions options, string? host, bool onLoopback, TimeProvider time)
    {
        (this.options, this.time) = (options, time);
        anonymous = options.AllowAnonymous ?? options.Users.Count == 0
            ? new("anonymous") { CanWrite = options.AnonymousWritesOnLoopback && onLoopback }
            : null;
        Validate(onLoopback);
        if (options.Users.Count > 0 || options.Security.Any(security => security.Policy.IsSecure))
        {
            var certificates = options.Certificates
                ?? throw OpcUaException.Configuration("Security and users need a folder for certificates.");
            new TrustList(certificates, time).ReadFiles();
            TrustFiles.Read(options.Users.Select(user => user.CertificateFile).OfType<string>());
            Own = OwnCertificate.LoadOrCreate(certificates, host, time);
        }
    }

    public Certificate? Own { get; }

    /// <summary>A channel without security is always admitted, since discovery needs one; a session on it may not be.</summary>
    public ChannelParties Admit(AsymmetricHeader header)
    {
        var policy = SecurityPolicy.FromUri(header.SecurityPolicyUri);
        if (policy == SecurityPolicy.None)
        {
            return ChannelParties.Unsecured;
        }

        if (policy is null || options.Security.All(security => security.Policy != policy))
        {
            throw new OpcUaException(
                StatusCode.BadSecurityPolicyRejected,
                $"The policy {OpcUaException.Quote(header.SecurityPolicyUri)} is not offered.");
        }

        var client = Certificate.Parse(header.SenderCertificate);
        DemandTrust(client);
        return new(policy, Own, client);
    }

    public void DemandTrust(Certificate client) => new TrustList(options.Certificates!, time).Demand(client, CertificateRole.Client);

    public bool Offers(ChannelSecurity security) => options.Security.Contains(security);

    public IEnumerable<UserTokenPolicy> TokenPolicies(ChannelSecurity security)
    {
        if (anonymous is not null)
        {
            yield return new("anonymous", UserTokenType.Anonymous, "", "", "");
        }

        var policy = TokenPolicy(security);
        if (options.Users.Any(user => user.HasPassword))
        {
            yield return new($"password-{policy}", UserTokenType.UserName, "", "", policy.Uri);
        }

        if (options.Users.Any(user => user.CertificateFile is not null))
        {
            yield return new($"certificate-{policy}", UserTokenType.Certificate, "", "", policy.Uri);
        }
    }

    /// <summary>The user that a request proves. A missing token is an anonymous one.</summary>
    public ServerUser Authenticate(ActivateSessionRequest request, ChannelSecurity security, byte[] nonce) =>
        (request.UserIdentityToken.IsNull ? new AnonymousIdentityToken("") : Structures.Unwrap(request.UserIdentityToken)) switch
        {
            AnonymousIdentityToken =>
                anonymous ?? throw new OpcUaException(StatusCode.BadIdentityTokenRejected, "Anonymous login is off."),
            UserNameIdentityToken token when Own is not null => ByPassword(token, TokenPolicy(security), nonce),
            X509IdentityToken token when Own is not null =>
                ByCertificate(token, request.UserTokenSignature, TokenPolicy(security), nonce),
            _ => throw new OpcUaException(StatusCode.BadIdentityTokenInvalid, "That kind of login is not offered."),
        };

    /// <summary>Whether the certificate of an earlier login has since expired or been revoked.</summary>
    public bool HasLapsed(ExtensionObject login) =>
        Structures.Unwrap(login) is X509IdentityToken token && OwnerOf(Certificate.Parse(token.CertificateData)) is null;

    /// <summary>Logins are secured even on a channel that is not.</summary>
    private static SecurityPolicy TokenPolicy(ChannelSecurity security) =>
        security.Policy.IsSecure ? security.Policy : SecurityPolicy.Basic256Sha256;

    private ServerUser ByPassword(UserNameIdentityToken token, SecurityPolicy policy, byte[] nonce)
    {
        var password = PasswordSecret.Decrypt(token.Password, nonce, Own!, policy.Encryption);
        var user = options.Users.FirstOrDefault(user => user.Name == token.UserName && user.HasPassword);

        // Digests, so that the time taken tells nothing, not even the length.
        var matches = CryptographicOperations.FixedTimeEquals(
            SHA256.HashData(password ?? []), SHA256.HashData(Encoding.UTF8.GetBytes(user?.Password ?? "")));

        // An unknown name is not repeated: it may be a password typed in the wrong field.
        return password is not null && user is not null && (matches || (user.TakesAnyPassword && anonymous is { CanWrite: true }))
            ? user
            : throw new OpcUaException(
                StatusCode.BadUserAccessDenied, user is null ? "Unknown user." : $"Wrong password for \"{user}\".");
    }

    private ServerUser ByCertificate(X509IdentityToken token, SignatureData proof, SecurityPolicy policy, byte[] nonce)
    {
        var certificate = Certificate.Parse(token.CertificateData);
        var user = OwnerOf(certificate) ?? throw new OpcUaException(
            StatusCode.BadIdentityTokenRejected, $"\"{certificate.Subject}\" is no user's valid certificate.");
        return certificate.HasProved(proof, Own!, nonce, policy)
            ? user
            : throw new OpcUaException(
                StatusCode.BadUserSignatureInvalid, $"The login as \"{user}\" was not signed with that user's key.");
    }

    /// <summary>A user's own file says whose it is; the trust list adds the authorities that may have revoked it.</summary>
    private ServerUser? OwnerOf(Certificate certificate)
    {
        var common = options.Certificates!;
        return options.Users.FirstOrDefault(user => user.CertificateFile is { } file
            && TrustFiles.Read([file]).Lists(certificate.Leaf)
            && new TrustList(common with { Trust = [file, .. common.Trust] }, time).Accepts(certificate, CertificateRole.User));
    }

    private void Validate(bool onLoopback)
    {
        if (options.Security.Count == 0 || options.Security.Except(ChannelSecurity.All).Any())
        {
            throw OpcUaException.Configuration(
                "The server needs a security policy, and with any but None the mode Sign or SignAndEncrypt.");
        }

        var open = options.Users.FirstOrDefault(user => user is { Password: "" } or { IsAnonymous: true });
        if (open is not null)
        {
            throw OpcUaException.Configuration($"The user \"{open}\" needs a password that is not empty, or a certificate.");
        }

        if (anonymous is null && options.Users.Count == 0)
        {
            throw OpcUaException.Configuration("Nobody could log in to the server: add a user, or allow anonymous login.");
        }

        if (!onLoopback && !options.AllowInsecure && (Offers(ChannelSecurity.None) || anonymous is not null))
        {
            throw OpcUaException.Configuration(
                $"{options.Endpoint} can be reached from other machines, and would let them in without "
                + $"{(Offers(ChannelSecurity.None) ? "security" : "a login")}. Configure security and a user, "
                + "listen on 127.0.0.1, or allow insecure access explicitly.");
        }
    }
}
