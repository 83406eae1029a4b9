using Reactors.OpcUa.Channel;
using Reactors.OpcUa.Client;
using Reactors.OpcUa.Messages;
using Reactors.OpcUa.Security;
using Reactors.OpcUa.Server;
using Reactors.OpcUa.Types;
using Reactors.Plant;
using Reactors.Plant.Description;
using ServerUser = Reactors.OpcUa.Server.ServerUser;

namespace Reactors.Service.Tags.OpcUa;

/// <summary>
/// Turns the plant file's sections into the options of the OPC UA layer, and that layer's errors into the product's.
/// </summary>
internal static class OpcUaOptions
{
    // The longest that leaves room for the product and the role in a certificate's name.
    private const int MaxPlantName = 48;

    /// <param name="dataDirectory">
    /// The client's certificate, and those that it refused, are kept in <c>certificates/client</c> there.
    /// </param>
    /// <param name="plant">Its name, for a new certificate; null without a plant file.</param>
    /// <exception cref="BadInputException">A secret is missing, or the settings contradict each other.</exception>
    public static ClientOptions ForClient(OpcUaSettings settings, string dataDirectory, string? plant)
    {
        var policy = settings.Security is { } name ? PolicyOf(name) : null;
        return new(settings.Endpoint)
        {
            Policy = policy,
            Mode = ModeOf(settings.Mode, hasNone: policy == SecurityPolicy.None),
            Login = settings switch
            {
                { UserCertificate: { } files } => new CertificateLogin(files.Certificate, files.PrivateKey),
                { User: { } user } => new PasswordLogin(user, settings.Password?.Reveal() ?? ""),
                _ => null,
            },
            Certificates = Certificates(dataDirectory, plant, "client", settings.Certificate) with
            {
                Trust = settings.Trust,
                TrustSetting = "opcUa.trust",

                // The file's own twin, which keeps its key in the same directory.
                TrustOnceMade = EndpointUrl.Parse(settings.Endpoint).IsLoopback
                    ? [Certificates(dataDirectory, plant, "twin", null).CertificateFile]
                    : [],
            },
            AllowClearTextPassword = settings.AllowClearTextPassword,
            Timeout = settings.Timeout,

            // A killed service leaves its session behind for this long, and a PLC has few.
            SessionTimeout = TimeSpan.FromSeconds(Math.Max(10, 3 * settings.Timeout.TotalSeconds)),
        };
    }

    /// <exception cref="BadInputException">A secret is missing, or the settings contradict each other.</exception>
    public static ServerOptions ForServer(ServerSettings settings, PlantSpec plant)
    {
        bool isLoopback = EndpointUrl.Parse(settings.Url).IsLoopback;
        var mode = ModeOf(settings.Mode, hasNone: settings.Security.Select(PolicyOf).Contains(SecurityPolicy.None));
        var policies = settings.Security.Count > 0
            ? settings.Security.Select(PolicyOf)
            : SecurityPolicy.All.Where(policy => policy.IsSecure || settings.AllowInsecure || isLoopback);
        var options = new ServerOptions(settings.Url)
        {
            Security = [.. ChannelSecurity.All.Where(offer => policies.Contains(offer.Policy) && offer.Mode == (mode ?? offer.Mode))],
            Certificates = Certificates(plant.DataDirectory, plant.Name, settings.IsTwin ? "twin" : "server", settings.Certificate) with
            {
                Trust = settings.Trust,
                TrustSetting = "server.trust",
            },
            Users =
            [
                .. settings.Users.Select(user => new ServerUser(user.Name)
                {
                    Password = user.Password?.Reveal(),
                    CertificateFile = user.Certificate,
                    CanWrite = user.CanWrite,
                }),
            ],
            AnonymousWritesOnLoopback = true,
            AllowInsecure = settings.AllowInsecure,
        };
        return settings.IsTwin && isLoopback && plant.OpcUa is { } sensor ? Admitting(options, sensor, plant) : options;
    }

    /// <summary>A warning if a connection is less private than a plant file that is silent on it leads one to expect; or null.</summary>
    public static string? WarningOf(ChannelSecurity? security, OpcUaSettings settings) =>
        security?.Mode == MessageSecurityMode.Sign && settings.Mode is null
            ? "The server offers no encryption, so values cross the network signed but readable. Turn SignAndEncrypt on in the "
                + "server. To accept this, set opcUa.mode to \"Sign\"; to refuse it, to \"SignAndEncrypt\"."
            : null;

    /// <summary>Wrong settings are bad input; anything else is a failed job.</summary>
    public static Exception ToProductError(OpcUaException error) => error.Status == StatusCode.BadConfigurationError
        ? new BadInputException(error.Message)
        : new JobFailedException(error.Message, error);

    private static SecurityPolicy PolicyOf(string name) => SecurityPolicy.FromName(name)
        ?? throw new BadInputException(
            $"\"{name}\" is not a security policy. Use one of {string.Join(", ", SecurityPolicy.All)}.");

    private static MessageSecurityMode? ModeOf(string? mode, bool hasNone) => (mode, hasNone) switch
    {
        (null, _) => null,
        (_, false) => Enum.Parse<MessageSecurityMode>(mode),
        _ => throw new BadInputException(
            $"\"mode\" is {mode}, but \"security\" allows None, which neither signs nor encrypts. Remove one of the two."),
    };

    private static CertificateOptions Certificates(string dataDirectory, string? plant, string role, CertificateFiles? given)
    {
        string[] folder = role == "twin" ? [dataDirectory, "twin", "certificates", "server"] : [dataDirectory, "certificates", role];
        return new(Path.Combine(folder))
        {
            Name = plant is null ? $"Reactors {role}" : $"Reactors {string.Concat(plant.EnumerateRunes().Take(MaxPlantName))} {role}",
            Given = given is null ? null : (given.Certificate, given.PrivateKey),
        };
    }

    /// <summary>A twin on loopback is open to anyone. It also takes the certificate and the login that the file's sensor brings.</summary>
    private static ServerOptions Admitting(ServerOptions twin, OpcUaSettings sensor, PlantSpec plant) => twin with
    {
        AllowAnonymous = true,
        Certificates = twin.Certificates! with
        {
            TrustOnceMade = [Certificates(plant.DataDirectory, plant.Name, "client", sensor.Certificate).CertificateFile],
        },
        Users = sensor switch
        {
            { UserCertificate.Certificate: var file } when File.Exists(file) => [new("sensor") { CertificateFile = file, CanWrite = true }],
            { User: { } name } => [StandIn(name, sensor.Password)],
            _ => [],
        },
    };

    // The plant's password need not be handed to a twin.
    private static ServerUser StandIn(string name, Secret? password)
    {
        string? known = password?.TryReveal() is { Length: > 0 } text ? text : null;
        return new(name) { Password = known, TakesAnyPassword = known is null, CanWrite = true };
    }
}
