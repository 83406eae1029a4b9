using Reactors.OpcUa.Channel;
using Reactors.OpcUa.Messages;
using Reactors.OpcUa.Security;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Client;

/// <summary>
/// Opens sessions with one server, one at a time. It remembers a session that could not be closed and takes it up again on
/// the next connection, so that a bad link does not use up the few sessions that a PLC has.
/// </summary>
internal sealed class SessionOpener(ClientOptions options, TimeProvider time)
{
    private Ticket? ticket;

    public async Task<ClientSession> OpenAsync(CancellationToken cancel)
    {
        var choice = Discovery.Choose(await Discovery.GetEndpointsAsync(options, time, cancel), options);
        var secure = choice.Security.Policy.IsSecure;
        var own = secure ? OwnCertificate.LoadOrCreate(Certificates(), null, time) : null;
        var server = secure || UserIdentity.NeedsServerCertificate(choice) ? TrustServer(choice.Endpoint) : null;
        var parties = secure ? new ChannelParties(choice.Security.Policy, own, server) : ChannelParties.Unsecured;
        var url = Discovery.AddressOf(choice.Endpoint, options);
        ClientChannel? channel = null;
        try
        {
            channel = await ClientChannel.OpenAsync(url, choice.Security.Mode, parties, options, time, cancel);

            // A certificate that was revoked or has expired since must not live on in an open channel.
            channel.Recheck = secure ? () => TrustServer(choice.Endpoint) : null;
            var target = new Target(channel, url, choice, own, server);

            // From here on only the deadline ends a call: an answer that we walked away from could hold a session.
            if (!await TryResumeAsync(target))
            {
                await CreateAsync(target);
                await ActivateAsync(target);
            }

            var session = new ClientSession(channel, ticket!.Token, ticket.Timeout, choice.Security, () => CloseAsync(channel));
            await session.ReadServerFactsAsync(cancel);
            return session;
        }
        catch (Exception error) when (error is OpcUaException or OperationCanceledException)
        {
            var hadSession = ticket is not null;
            if (channel is not null)
            {
                await CloseAsync(channel);
            }

            if (error is OpcUaException refusal && Advise(refusal.Status, secure && !hadSession) is { } advice)
            {
                throw new OpcUaException(refusal.Status, $"{refusal.Message} {advice}", refusal);
            }

            throw;
        }
    }

    private CertificateOptions Certificates() =>
        options.Certificates ?? throw OpcUaException.Configuration("A secure connection needs a folder for certificates.");

    private Certificate TrustServer(EndpointDescription endpoint)
    {
        var server = Certificate.Parse(endpoint.ServerCertificate);
        if (new TrustList(Certificates(), time).Demand(server, CertificateRole.Server))
        {
            return server;
        }

        // An authority vouches for many machines, so its word counts only with the names. A listed certificate needs none.
        var url = EndpointUrl.Parse(options.Endpoint);
        var mend = $"or add the certificate itself to \"{Certificates().TrustSetting}\"";
        if (!url.IsLoopback && !server.Names(url.Host))
        {
            throw new OpcUaException(
                StatusCode.BadCertificateHostNameInvalid,
                $"The server's certificate \"{server.Subject}\" is not for {url.Host}. Dial a name that it holds, {mend}.");
        }

        return server.ApplicationUri == endpoint.Server.ApplicationUri
            ? server
            : throw new OpcUaException(
                StatusCode.BadCertificateUriInvalid,
                $"The server's certificate \"{server.Subject}\" is for another application URI. Have it issued again, {mend}.");
    }

    private async Task<bool> TryResumeAsync(Target target)
    {
        if (ticket is null)
        {
            return false;
        }

        try
        {
            await ActivateAsync(target);
            return true;
        }
        catch (OpcUaException) when (!target.Channel.Failure.IsCompleted)
        {
            await CloseSessionAsync(target.Channel);
            return false;
        }
        catch (OpcUaException) when (++ticket.FailedResumes > 1)
        {
            // A server that hangs up at the sight of an old session must not keep us out for good.
            ticket = null;
            throw;
        }
    }

    private async Task CreateAsync(Target target)
    {
        var (channel, url, choice, own, server) = target;
        var uri = own?.ApplicationUri ?? OwnCertificate.DefaultUri(options.ApplicationName);
        var client = new ApplicationDescription(
            uri, BuildInfo.Ours.ProductUri, new(options.ApplicationName), ApplicationType.Client, "", "", []);
        var nonce = SecurityPolicy.NewNonce();
        var request = new CreateSessionRequest(
            client, "", url.ToString(), options.ApplicationName, nonce, own?.Der ?? [], options.SessionTimeout.TotalMilliseconds,
            ClientChannel.MaxMessageSize);
        var response = await channel.CallAsync(request, default, CancellationToken.None);
        var timeout = response.RevisedSessionTimeout is >= 1 and <= int.MaxValue
            ? TimeSpan.FromMilliseconds(response.RevisedSessionTimeout)
            : options.SessionTimeout;
        ticket = new(response.AuthenticationToken, timeout) { Nonce = response.ServerNonce };
        if (own is null)
        {
            return;
        }

        if (!server!.IsSameAs(Certificate.Parse(response.ServerCertificate))
            || !server.HasProved(response.ServerSignature, own, nonce, choice.Security.Policy)
            || response.ServerNonce.Length < SecurityPolicy.NonceLength)
        {
            throw new OpcUaException(
                StatusCode.BadApplicationSignatureInvalid, "The server did not prove that it owns its certificate.");
        }

        // Discovery is not signed, but this list is: it shows whether someone on the way hid the stronger endpoints.
        if (Discovery.Choices(response.ServerEndpoints, options).Any(other => other.Security.Strength > choice.Security.Strength))
        {
            throw new OpcUaException(
                StatusCode.BadSecurityChecksFailed, "The server has stronger security than discovery showed.");
        }
    }

    private async Task ActivateAsync(Target target)
    {
        var (channel, _, choice, own, server) = target;
        var (token, userSignature) = UserIdentity.Prove(options, choice, server, ticket!.Nonce);
        var signature = own?.Prove(server!, ticket.Nonce, choice.Security.Policy) ?? SignatureData.None;
        var request = new ActivateSessionRequest(signature, [], ["en"], token, userSignature);
        ticket.Nonce = (await channel.CallAsync(request, ticket.Token, CancellationToken.None)).ServerNonce;
        ticket.FailedResumes = 0;
    }

    private async Task CloseAsync(ClientChannel channel)
    {
        await CloseSessionAsync(channel);
        await channel.DisposeAsync();
    }

    /// <summary>Keeps the ticket only if the server could not be told.</summary>
    private async Task CloseSessionAsync(ClientChannel channel)
    {
        if (ticket is null || channel.Failure.IsCompleted)
        {
            return;
        }

        try
        {
            await channel.CallAsync(new CloseSessionRequest(DeleteSubscriptions: true), ticket.Token, CancellationToken.None);
            ticket = null;
        }
        catch (OpcUaException)
        {
            ticket = channel.Failure.IsCompleted ? ticket : null;
        }
    }

    private string? Advise(StatusCode status, bool inSecureHandshake) => status switch
    {
        StatusCode.BadUserAccessDenied or StatusCode.BadIdentityTokenRejected or StatusCode.BadIdentityTokenInvalid =>
            options.Login switch
            {
                PasswordLogin login => $"Check the password and the rights of the user \"{login.User}\".",
                CertificateLogin login => $"Check that the server knows the user certificate {login.CertificateFile}.",
                _ => "The server wants a login: set \"user\" and \"password\".",
            },
        StatusCode.BadCertificateTimeInvalid when inSecureHandshake =>
            "By its clock our certificate is not valid: check that clock.",
        StatusCode.BadTooManySessions => "Close another client, or wait for an abandoned session to time out.",
        StatusCode.BadSecurityChecksFailed or StatusCode.BadCertificateUntrusted or StatusCode.BadCertificateInvalid
            or StatusCode.BadConnectionClosed when inSecureHandshake =>
            $"It may not trust our certificate yet: add {Path.GetFullPath(Certificates().DerFile)} to its trusted certificates.",
        _ => null,
    };

    private sealed record Target(
        ClientChannel Channel, EndpointUrl Url, EndpointChoice Choice, Certificate? Own, Certificate? Server);

    /// <summary>What it takes to resume a session on a new channel.</summary>
    private sealed record Ticket(NodeId Token, TimeSpan Timeout)
    {
        public required byte[] Nonce { get; set; }

        public int FailedResumes { get; set; }
    }
}
