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
    // Some small servers list no logins, and take an anonymous one.
    private static readonly UserTokenPolicy Unstated = new("", UserTokenType.Anonymous, "", "", "");

    /// <summary>Uses a connection of its own: some servers allow no session on the one that discovery used.</summary>
    public static async Task<EndpointDescription[]> GetEndpointsAsync(
        ClientOptions options, TimeProvider time, CancellationToken cancel)
    {
        var url = EndpointUrl.Parse(options.Endpoint);
        await using var channel =
            await ClientChannel.OpenAsync(url, MessageSecurityMode.None, ChannelParties.Unsecured, options, time, cancel);
        return (await channel.CallAsync(new GetEndpointsRequest(url.ToString(), [], []), default, cancel)).Endpoints;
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
        var wanted = options.Policy is { } policy
            ? $"security {ChannelSecurity.Of(policy, options.Mode)}"
            : "security that suits";
        var mend = options.Policy is null && endpoints.Any(endpoint => ChannelSecurity.Of(endpoint) == ChannelSecurity.None)
            ? "Turn security on in the server, or set \"security\" to \"None\" to connect without protection."
            : "Set \"security\" and its mode to one of these, or change the server.";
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
