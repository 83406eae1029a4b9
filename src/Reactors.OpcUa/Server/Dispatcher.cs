using Reactors.OpcUa.Binary;
using Reactors.OpcUa.Channel;
using Reactors.OpcUa.Messages;
using Reactors.OpcUa.Security;
using Reactors.OpcUa.Server.Nodes;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Server;

/// <summary>Hands each request to its service, and sees to it that each gets exactly one answer.</summary>
internal sealed class Dispatcher(
    ServerOptions options, EndpointUrl url, ServerSecurity security, AddressSpace space, WriteHandler? onWrite, TimeProvider time)
{
    // A slow call is given up early enough for the answer to arrive while the client still waits for it.
    private const double ShareOfTimeout = 0.9;

    // Keeps a client that is refused from trying again in a tight loop.
    private static readonly TimeSpan RefusalDelay = TimeSpan.FromMilliseconds(250);

    private readonly WriteService writes = new(space, onWrite, options.Limits);
    private readonly LoginThrottle logins = options.Logins ?? new(time);

    public SessionTable Sessions { get; } = new(security, space, options.Limits, time);

    /// <summary>Returns when the connection's next request may be read. Publish, Write and HistoryRead are answered later.</summary>
    /// <param name="send">Takes the response, and the session's limit on its size.</param>
    public async Task HandleAsync(
        RequestHeader header, Func<IRequest> decode, ServerConnection connection, Action<IResponse, uint> send)
    {
        IRequest? request = null;
        try
        {
            request = decode();
            if (request is ActivateSessionRequest activate)
            {
                send(await LogInAsync(activate, header.AuthenticationToken, connection), 0);
                return;
            }

            if (AnswerOutsideSession(request, header.AuthenticationToken, connection) is { } response)
            {
                send(response, 0);
                return;
            }

            var session = Sessions.FindActive(header.AuthenticationToken, connection);
            switch (request)
            {
                case WriteRequest write:
                    _ = AnswerLaterAsync(cancel => session.WriteAsync(writes, write, cancel), header.TimeoutHint, connection, Reply);
                    break;
                case HistoryReadRequest read:
                    _ = AnswerLaterAsync(cancel => session.ReadHistoryAsync(read, cancel), header.TimeoutHint, connection, Reply);
                    break;
                case TransferSubscriptionsRequest transfer:
                    Reply(Sessions.Transfer(transfer, session));
                    break;
                default:
                    session.Handle(request, header, Reply);
                    break;
            }

            void Reply(IResponse answer) => send(answer, session.MaxResponseSize);
        }
        catch (OpcUaException error)
        {
            if (request is CreateSessionRequest or ActivateSessionRequest && error.Status != StatusCode.BadSessionIdInvalid)
            {
                connection.Warn(error.Message);
                await Task.Delay(RefusalDelay, time, connection.Ending);
            }

            send(new ServiceFault { Status = error.Status }, 0);
        }
    }

    private async Task<ActivateSessionResponse> LogInAsync(ActivateSessionRequest request, NodeId token, ServerConnection connection)
    {
        if (Structures.Unwrap(request.UserIdentityToken) is not (UserNameIdentityToken or X509IdentityToken))
        {
            return Sessions.Activate(request, token, connection);
        }

        ActivateSessionResponse? response = null;
        await logins.TryInTurnAsync(connection.Address, LogIn, connection.Ending);
        return response ?? throw new OpcUaException(StatusCode.BadServerTooBusy, "Too many logins from this address are waiting.");

        void LogIn()
        {
            try
            {
                response = Sessions.Activate(request, token, connection);
            }
            catch (OpcUaException error) when (error.Status is StatusCode.BadUserAccessDenied
                or StatusCode.BadIdentityTokenRejected or StatusCode.BadUserSignatureInvalid)
            {
                var failures = logins.Fail(connection.Address);
                throw new OpcUaException(error.Status, $"{error.Message} Failed logins from this address: {failures}.");
            }
        }
    }

    /// <param name="timeoutHint">In milliseconds; zero for none.</param>
    private async Task AnswerLaterAsync(
        Func<CancellationToken, Task<IResponse>> call, uint timeoutHint, ServerConnection connection, Action<IResponse> reply)
    {
        var patience = timeoutHint == 0 ? Timeout.InfiniteTimeSpan : TimeSpan.FromMilliseconds(ShareOfTimeout * timeoutHint);
        using var deadline = new CancellationTokenSource(patience, time);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(deadline.Token, connection.Ending);
        try
        {
            reply(await call(either.Token));
        }
        catch (OperationCanceledException) when (deadline.IsCancellationRequested)
        {
            reply(new ServiceFault { Status = StatusCode.BadTimeout });
        }
        catch (Exception error)
        {
            // This runs the application's code. Whatever that throws, the client must hear that its request failed.
            if (error is not (OpcUaException or OperationCanceledException))
            {
                connection.Warn($"A request failed: {error.Message}");
            }

            reply(new ServiceFault { Status = (error as OpcUaException)?.Status ?? StatusCode.BadInternalError });
        }
    }

    private IResponse? AnswerOutsideSession(IRequest request, NodeId token, ServerConnection connection) => request switch
    {
        FindServersRequest find => new FindServersResponse(
            find.ServerUris is [] || find.ServerUris.Contains(space.Namespaces[1])
                ? [Describe(UrlFor(find.EndpointUrl, connection))]
                : []),
        GetEndpointsRequest get => new GetEndpointsResponse(
            get.ProfileUris is [] || get.ProfileUris.Contains(EndpointDescription.BinaryTransport)
                ? Endpoints(UrlFor(get.EndpointUrl, connection))
                : []),
        CreateSessionRequest create => Sessions.Create(create, connection, Endpoints(UrlFor(create.EndpointUrl, connection))),
        CloseSessionRequest close => Sessions.Close(close, token, connection),
        _ => null,
    };

    /// <summary>The address that the client used, which is the one address known to work from where it is.</summary>
    private string UrlFor(string requested, ServerConnection connection) =>
        new[] { requested, connection.DialledUrl }.FirstOrDefault(text => EndpointUrl.TryParse(text) is not null)
            ?? url.ToString();

    private ApplicationDescription Describe(string address) =>
        new(
            space.Namespaces[1], BuildInfo.Ours.ProductUri, new(options.ApplicationName), ApplicationType.Server, "", "",
            [address]);

    /// <summary>The one list for GetEndpoints and CreateSession: clients compare the two.</summary>
    private EndpointDescription[] Endpoints(string address)
    {
        return [.. options.Security.Distinct().OrderByDescending(offer => offer.Strength).Select(EndpointFor)];

        EndpointDescription EndpointFor(ChannelSecurity offer) => new(
            address, Describe(address), security.Own?.Der ?? [], offer.Mode, offer.Policy.Uri, [.. security.TokenPolicies(offer)],
            EndpointDescription.BinaryTransport, offer.Strength);
    }
}
