using Reactors.OpcUa.Channel;
using Reactors.OpcUa.Messages;
using Reactors.OpcUa.Security;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Client;

/// <summary>The endpoint that a client will use, with the way in which it will log in there.</summary>
internal sealed record EndpointChoice(EndpointDescription Endpoint, ChannelSecurity Security, UserTokenPolicy TokenPolicy);

/// <summary>Asks a server what it offers, and chooses.</summary>
internal static class Discovery
{
    private const int MaxCertificatesToTry = 16;

    // Some small servers list no logins, and take an anonymous one.
    private static readonly UserTokenPolicy Unstated = new("", UserTokenType.Anonymous, "", "", "");

    /// <summary>Uses a connection of its own: some servers allow no session on the one that discovery used.</summary>
    public static async Task<EndpointDescription[]> GetEndpointsAsync(
        ClientOptions options, TimeProvider time, CancellationToken cancel)
    {
        try
        {
            return await AskAsync(ChannelParties.Unsecured, options, time, cancel);
        }
        catch (OpcUaException refusal) when (!refusal.IsUnreachable && refusal.Status != StatusCode.BadConfigurationError)
        {
            return await AskSecurelyAsync(refusal, options, time, cancel);
        }
    }

    /// <summary>The strongest endpoint that the options allow and that takes their kind of login.</summary>
    public static EndpointChoice Choose(IReadOnlyList<EndpointDescription> endpoints, ClientOptions options)
    {
        var allowed = Allowed(endpoints, options).ToList();
        return Choices(allowed, options).FirstOrDefault()
            ?? throw (allowed.Count == 0 ? NoSuitableSecurity(endpoints, options) : NoSuitableLogin(allowed, options));
    }

    /// <summary>Every way in which the options let us connect, the best first.</summary>
    public static IEnumerable<EndpointChoice> Choices(IEnumerable<EndpointDescription> endpoints, ClientOptions options) =>
        from endpoint in Allowed(endpoints, options)
        from token in endpoint.UserIdentityTokens.DefaultIfEmpty(Unstated)
        where token.TokenType == UserIdentity.TypeOf(options.Login)
        let choice = new EndpointChoice(endpoint, ChannelSecurity.Of(endpoint)!, token)
        orderby choice.Security.Strength descending, UserIdentity.Preference(choice) descending
        select choice;

    /// <summary>
    /// The configured host and port, as the server's own name for itself may not resolve; and the endpoint's path.
    /// </summary>
    public static EndpointUrl AddressOf(EndpointDescription endpoint, ClientOptions options)
    {
        var configured = EndpointUrl.Parse(options.Endpoint);
        return EndpointUrl.TryParse(endpoint.EndpointUrl) is { Path.Length: > 0 } advertised
            ? configured with { Path = advertised.Path }
            : configured;
    }

    private static async Task<EndpointDescription[]> AskAsync(
        ChannelParties parties, ClientOptions options, TimeProvider time, CancellationToken cancel)
    {
        var url = EndpointUrl.Parse(options.Endpoint);
        var mode = ChannelSecurity.Of(parties.Policy, options.Mode).Mode;
        await using var channel = await ClientChannel.OpenAsync(url, mode, parties, options, time, cancel);
        return (await channel.CallAsync(new GetEndpointsRequest(url.ToString(), [], []), default, cancel)).Endpoints;
    }

    /// <summary>
    /// For a server that takes no unsecured channel, even for discovery. A secure one needs its certificate beforehand, so
    /// each that is listed is tried. What the server then shows is judged like any other certificate.
    /// </summary>
    private static async Task<EndpointDescription[]> AskSecurelyAsync(
        OpcUaException refusal, ClientOptions options, TimeProvider time, CancellationToken cancel)
    {
        var trust = options.Certificates?.TrustSetting ?? "trust";
        if (options is not { Policy: { IsSecure: true } policy, Certificates: { } files }
            || ListedServers(files, time) is not [_, ..] servers)
        {
            throw new OpcUaException(
                refusal.Status,
                $"{refusal.Message} If the server takes no unsecured channel, even for discovery, export its certificate from it, "
                + $"add that to \"{trust}\", and set \"security\" to its policy.");
        }

        var own = OwnCertificate.LoadOrCreate(files, null, time);
        var last = refusal;
        foreach (var server in servers)
        {
            try
            {
                return await AskAsync(new(policy, own, server), options, time, cancel);
            }
            catch (OpcUaException error) when (!error.IsUnreachable)
            {
                last = error;
            }
        }

        throw new OpcUaException(
            last.Status,
            $"The server took no unsecured channel, and none with {ChannelSecurity.Of(policy, options.Mode)} ({last.Status.Name}). "
            + $"Check that it offers this, that its own certificate is in \"{trust}\", and that it trusts ours: "
            + $"{Path.GetFullPath(files.DerFile)}.");
    }

    private static List<Certificate> ListedServers(CertificateOptions files, TimeProvider time) =>
    [
        .. new TrustList(files, time).ReadFiles().Certificates
            .Select(Certificate.OfApplication)
            .OfType<Certificate>()
            .Take(MaxCertificatesToTry),
    ];

    private static IEnumerable<EndpointDescription> Allowed(IEnumerable<EndpointDescription> endpoints, ClientOptions options) =>
        endpoints
            .Where(IsOverTcp)
            .Where(endpoint => ChannelSecurity.Of(endpoint) is { } security && Allows(options, security));

    private static bool IsOverTcp(EndpointDescription endpoint) =>
        endpoint.TransportProfileUri is "" or EndpointDescription.BinaryTransport;

    private static bool Allows(ClientOptions options, ChannelSecurity security) => options.Policy is { } policy
        ? security == ChannelSecurity.Of(policy, options.Mode)
        : security.Policy.IsSecure && security.Mode == (options.Mode ?? security.Mode);

    private static OpcUaException NoSuitableSecurity(IReadOnlyList<EndpointDescription> endpoints, ClientOptions options)
    {
        var offers = endpoints
            .Where(IsOverTcp)
            .Select(one => ChannelSecurity.Of(one)?.ToString()
                ?? $"{one.SecurityPolicyUri.Split('#')[^1]} {one.SecurityMode} (not supported)")
            .Distinct()
            .DefaultIfEmpty("no endpoint");
        var wanted = options switch
        {
            { Policy: { } policy } => $"security {ChannelSecurity.Of(policy, options.Mode)}",
            { Mode: { } mode } => $"endpoint with the mode {mode}",
            _ => "security that suits",
        };
        var isOpen = endpoints.Any(endpoint => ChannelSecurity.Of(endpoint) == ChannelSecurity.None);
        var mend = options is { Policy: null, Mode: null } && isOpen
            ? "Turn security on in the server, or set \"security\" to \"None\" to connect without protection."
            : "Set \"security\" and \"mode\" to one of these, or change the server.";
        var list = string.Join(", ", offers.Take(16).Select(OpcUaException.Quote));
        return new(StatusCode.BadSecurityPolicyRejected, $"The server has no {wanted}. It offers: {list}. {mend}");
    }

    private static OpcUaException NoSuitableLogin(List<EndpointDescription> endpoints, ClientOptions options)
    {
        var kinds =
            endpoints.SelectMany(endpoint => endpoint.UserIdentityTokens.DefaultIfEmpty(Unstated), (_, token) => token.TokenType);
        var offers = kinds.Select(kind => kind switch
        {
            UserTokenType.Anonymous => "anonymous login (remove \"user\")",
            UserTokenType.UserName => "password login (set \"user\" and \"password\")",
            UserTokenType.Certificate => "certificate login (set a user certificate and its key)",
            _ => "issued tokens (not supported)",
        });
        var ours = options.Login switch { null => "anonymous", PasswordLogin => "password", _ => "certificate" };
        return new(
            StatusCode.BadIdentityTokenRejected,
            $"The server takes no {ours} login. It offers: {string.Join(", ", offers.Distinct())}.");
    }
}
