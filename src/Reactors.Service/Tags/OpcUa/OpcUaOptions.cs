using Reactors.OpcUa.Channel;
using Reactors.OpcUa.Client;
using Reactors.OpcUa.Messages;
using Reactors.OpcUa.Security;
using Reactors.OpcUa.Server;
using Reactors.OpcUa.Types;
using Reactors.Plant;
using Reactors.Plant.Description;

namespace Reactors.Service.Tags.OpcUa;

/// <summary>
/// Turns the plant file's sections into the options of the OPC UA layer, and that layer's errors into the product's.
/// </summary>
internal static class OpcUaOptions
{
    /// <param name="dataDirectory">
    /// The client's certificate, and those that it refused, are kept in <c>certificates/client</c> there.
    /// </param>
    /// <exception cref="BadInputException">A secret is missing.</exception>
    public static ClientOptions ForClient(OpcUaSettings settings, string dataDirectory) => new(settings.Endpoint)
    {
        Policy = settings.Security is { } name ? PolicyOf(name) : null,
        Mode = settings.Mode is { } mode ? Enum.Parse<MessageSecurityMode>(mode) : null,
        Login = settings switch
        {
            { UserCertificate: { } files } => new CertificateLogin(files.Certificate, files.PrivateKey),
            { User: { } user } => new PasswordLogin(user, settings.Password?.Reveal() ?? ""),
            _ => null,
        },
        Certificates = Certificates(
            Path.Combine(dataDirectory, "certificates", "client"), settings.Certificate, settings.Trust, "opcUa.trust"),
        AllowClearTextPassword = settings.AllowClearTextPassword,
        Timeout = settings.Timeout,

        // A killed service leaves its session behind for this long, and a PLC has few.
        SessionTimeout = TimeSpan.FromSeconds(Math.Max(10, 3 * settings.Timeout.TotalSeconds)),
    };

    /// <param name="dataDirectory">
    /// The server's certificate, and those that it refused, are kept in <c>certificates/server</c> there.
    /// </param>
    /// <exception cref="BadInputException">A secret is missing.</exception>
    public static ServerOptions ForServer(ServerSettings settings, string dataDirectory)
    {
        bool mayBeOpen = settings.AllowInsecure || EndpointUrl.Parse(settings.Url).IsLoopback;
        var policies = settings.Security.Count > 0
            ? settings.Security.Select(PolicyOf)
            : SecurityPolicy.All.Where(policy => policy.IsSecure || mayBeOpen);
        return new(settings.Url)
        {
            Security = [.. ChannelSecurity.All.Where(security => policies.Contains(security.Policy))],
            Certificates = Certificates(
                Path.Combine(dataDirectory, "certificates", "server"), settings.Certificate, settings.Trust, "server.trust"),
            Users =
            [
                .. settings.Users.Select(user => new Reactors.OpcUa.Server.ServerUser(user.Name)
                {
                    Password = user.Password?.Reveal(),
                    CertificateFile = user.Certificate,
                    CanWrite = user.CanWrite,
                }),
            ],
            AnonymousWritesOnLoopback = true,
            AllowInsecure = settings.AllowInsecure,
        };
    }

    /// <summary>Wrong settings are bad input; anything else is a failed job.</summary>
    public static Exception ToProductError(OpcUaException error) => error.Status == StatusCode.BadConfigurationError
        ? new BadInputException(error.Message)
        : new JobFailedException(error.Message, error);

    private static SecurityPolicy PolicyOf(string name) => SecurityPolicy.FromName(name)
        ?? throw new BadInputException(
            $"\"{name}\" is not a security policy. Use one of {string.Join(", ", SecurityPolicy.All)}.");

    private static CertificateOptions Certificates(
        string folder, CertificateFiles? own, IReadOnlyList<string> trust, string trustSetting) => new(folder)
        {
            Trust = trust,
            TrustSetting = trustSetting,
            Given = own is null ? null : (own.Certificate, own.PrivateKey),
        };
}
