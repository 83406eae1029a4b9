using System.Text;
using Reactors.OpcUa.Binary;
using Reactors.OpcUa.Messages;
using Reactors.OpcUa.Security;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Client;

/// <summary>Turns a login into the token of ActivateSession (OPC 10000-4, 7.41), as the server's token policy asks.</summary>
internal static class UserIdentity
{
    public static UserTokenType TypeOf(Login? login) => login switch
    {
        null => UserTokenType.Anonymous,
        PasswordLogin => UserTokenType.UserName,
        _ => UserTokenType.Certificate,
    };

    /// <summary>Ranks token policies: a current algorithm, an old one, none, and last one that we do not know.</summary>
    public static int Preference(EndpointChoice choice) => SecurityPolicy.FromUri(PolicyUri(choice)) switch
    {
        { IsSecure: true } => 3,
        null => PasswordEncryption(choice) is null ? 0 : 2,
        _ => 1,
    };

    /// <summary>Whether the login uses the server's certificate, even on a channel that does not.</summary>
    public static bool NeedsServerCertificate(EndpointChoice choice) =>
        choice.TokenPolicy.TokenType != UserTokenType.Anonymous && PolicyUri(choice) != SecurityPolicy.None.Uri;

    /// <param name="nonce">The server's latest.</param>
    public static (ExtensionObject Token, SignatureData Signature) Prove(
        ClientOptions options, EndpointChoice choice, Certificate? server, byte[] nonce)
    {
        var id = choice.TokenPolicy.PolicyId;
        switch (options.Login)
        {
            case PasswordLogin login when PasswordEncryption(choice) is { } algorithm:
                var secret = PasswordSecret.Encrypt(login.Password, nonce, server!, algorithm);
                return (Structures.Wrap(new UserNameIdentityToken(id, login.User, secret, algorithm.Uri)), SignatureData.None);

            case PasswordLogin login when PolicyUri(choice) == SecurityPolicy.None.Uri:
                DemandPrivacy(options, choice);
                var clear = Encoding.UTF8.GetBytes(login.Password);
                return (Structures.Wrap(new UserNameIdentityToken(id, login.User, clear, "")), SignatureData.None);

            case CertificateLogin login when SecurityPolicy.FromUri(PolicyUri(choice)) is { IsSecure: true } policy:
                var user = OwnCertificate.Load(login.CertificateFile, login.KeyFile);
                return (Structures.Wrap(new X509IdentityToken(id, user.Der)), user.Prove(server!, nonce, policy));

            case null:
                return (Structures.Wrap(new AnonymousIdentityToken(id)), SignatureData.None);

            default:
                throw new OpcUaException(
                    StatusCode.BadSecurityPolicyRejected,
                    $"The server wants the login secured with {OpcUaException.Quote(PolicyUri(choice))}, "
                    + "which is not supported.");
        }
    }

    private static string PolicyUri(EndpointChoice choice) =>
        choice.TokenPolicy.SecurityPolicyUri is { Length: > 0 } own ? own : choice.Security.Policy.Uri;

    /// <summary>Two retired policies still guard the passwords of many PLCs, and are better than clear text.</summary>
    private static RsaEncryption? PasswordEncryption(EndpointChoice choice) => PolicyUri(choice) switch
    {
        var uri when SecurityPolicy.FromUri(uri) is { IsSecure: true } policy => policy.Encryption,
        var uri when uri == SecurityPolicy.UriOf("Basic256") => RsaEncryption.OaepSha1,
        var uri when uri == SecurityPolicy.UriOf("Basic128Rsa15") => RsaEncryption.Pkcs1,
        _ => null,
    };

    private static void DemandPrivacy(ClientOptions options, EndpointChoice choice)
    {
        if (choice.Security.Mode != MessageSecurityMode.SignAndEncrypt && !options.AllowClearTextPassword)
        {
            throw new OpcUaException(
                StatusCode.BadSecurityModeInsufficient,
                "The server wants the password in clear text, so it was not sent. Use security with SignAndEncrypt, "
                + "or allow a clear-text password explicitly.");
        }
    }
}
