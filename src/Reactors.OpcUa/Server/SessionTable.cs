using System.Collections.Concurrent;
using Reactors.OpcUa.Channel;
using Reactors.OpcUa.Messages;
using Reactors.OpcUa.Security;
using Reactors.OpcUa.Server.Limits;
using Reactors.OpcUa.Server.Nodes;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Server;

/// <summary>
/// The Session services (OPC 10000-4, 5.6). A session outlives its connection until it times out, and its
/// subscriptions outlive the session until their own lifetime ends.
/// </summary>
internal sealed class SessionTable(ServerSecurity security, AddressSpace space, ServerLimits limits, TimeProvider time)
{
    private static readonly TimeSpan MinTimeout = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan DefaultTimeout = TimeSpan.FromMinutes(1);

    private readonly ConcurrentDictionary<NodeId, ServerSession> sessions = new();

    // Closed sessions that still have subscriptions, the oldest first.
    private readonly List<ServerSession> closed = [];
    private readonly Lock admitting = new();

    public ICollection<ServerSession> All => sessions.Values;

    public CreateSessionResponse Create(
        CreateSessionRequest request, ServerConnection connection, EndpointDescription[] endpoints)
    {
        if (!security.Offers(connection.Security))
        {
            throw new OpcUaException(StatusCode.BadSecurityPolicyRejected, "A session without security is not offered.");
        }

        var proof = connection.Client is { } client
            ? ProveServer(request, client, connection.Security.Policy)
            : SignatureData.None;
        var asked = request.RequestedSessionTimeout > 0 ? request.RequestedSessionTimeout : DefaultTimeout.TotalMilliseconds;
        var timeout = Math.Min(Math.Max(asked, MinTimeout.TotalMilliseconds), limits.MaxSessionTimeout.TotalMilliseconds);
        var maxResponseSize = TransportLimits.Smaller(connection.MaxResponseSize, request.MaxResponseMessageSize);
        var session = new ServerSession(connection, maxResponseSize, space, limits, time)
        {
            Timeout = TimeSpan.FromMilliseconds(timeout),
            ApplicationUri = request.ClientDescription.ApplicationUri,
        };
        Admit(session);
        return new(
            new(1, Guid.NewGuid()), session.Token, timeout, session.Nonce, security.Own?.Der ?? [], endpoints, [], proof,
            limits.MaxMessageSize);
    }

    /// <summary>Logs a user in. An active session may move to another connection of the same application and user.</summary>
    public ActivateSessionResponse Activate(ActivateSessionRequest request, NodeId token, ServerConnection connection)
    {
        var session = Find(token);
        var (previous, client) = (session.Connection, connection.Client);
        var moves = previous != connection;
        if (moves
            && (session.User is null || previous.Security != connection.Security || client?.IsSameAs(previous.Client) == false))
        {
            throw new OpcUaException(StatusCode.BadSecureChannelIdInvalid, "The session belongs to another channel.");
        }

        if (client?.HasProved(request.ClientSignature, security.Own!, session.Nonce, connection.Security.Policy) == false)
        {
            throw new OpcUaException(
                StatusCode.BadApplicationSignatureInvalid, "The client did not prove that it owns its certificate.");
        }

        var user = security.Authenticate(request, connection.Security, session.Nonce);
        if (moves && user != session.User)
        {
            throw new OpcUaException(StatusCode.BadIdentityTokenRejected, "The session belongs to another user.");
        }

        session.Activate(connection, user, request.UserIdentityToken);
        return new(session.Nonce, [], []);
    }

    public CloseSessionResponse Close(CloseSessionRequest request, NodeId token, ServerConnection connection)
    {
        Remove(FindOn(connection, token), keepsSubscriptions: !request.DeleteSubscriptions);
        return new();
    }

    public TransferSubscriptionsResponse Transfer(TransferSubscriptionsRequest request, ServerSession taker)
    {
        lock (admitting)
        {
            ServerSession[] holders = [.. All, .. closed];
            var (ids, sendInitialValues) = request;
            return new(Operations.Map(ids, limits.MaxOperations, id => taker.TakeOver(id, holders, sendInitialValues)), []);
        }
    }

    /// <summary>Closes the sessions that have timed out, and forgets closed ones whose subscriptions have gone.</summary>
    public void Sweep()
    {
        foreach (var session in All.Where(session => session.HasExpired))
        {
            Remove(session, keepsSubscriptions: true);
        }

        ForgetClosed(session => !session.HasSubscriptions);
    }

    public void Clear()
    {
        RemoveWhere(_ => true);
        ForgetClosed(_ => true);
    }

    /// <summary>The session in which a request may be served. One that is used before its activation is closed.</summary>
    public ServerSession FindActive(NodeId token, ServerConnection connection)
    {
        var session = FindOn(connection, token);
        if (session.User is null)
        {
            Remove(session);
            throw new OpcUaException(StatusCode.BadSessionNotActivated);
        }

        return session;
    }

    public void RemoveWhere(Func<ServerSession, bool> condition)
    {
        foreach (var session in All.Where(condition))
        {
            Remove(session);
        }
    }

    /// <summary>A session that was never activated cannot move, so it ends with its connection.</summary>
    public void Abandon(ServerConnection connection)
    {
        RemoveWhere(session => session.Connection == connection && session.User is null);
        foreach (var session in All)
        {
            session.Abandon(connection);
        }
    }

    private SignatureData ProveServer(CreateSessionRequest request, Certificate client, SecurityPolicy policy)
    {
        if (request.ClientNonce.Length < SecurityPolicy.NonceLength)
        {
            throw new OpcUaException(StatusCode.BadNonceInvalid, "The client's nonce is too short.");
        }

        if (!client.IsSameAs(Certificate.Parse(request.ClientCertificate)))
        {
            throw new OpcUaException(StatusCode.BadSecurityChecksFailed, "The session's certificate is not the channel's.");
        }

        var claimed = request.ClientDescription.ApplicationUri;
        return claimed == client.ApplicationUri
            ? security.Own!.Prove(client, request.ClientNonce, policy)
            : throw new OpcUaException(
                StatusCode.BadCertificateUriInvalid,
                $"The client calls itself \"{OpcUaException.Quote(claimed)}\", but its certificate is for "
                + $"\"{OpcUaException.Quote(client.ApplicationUri ?? "")}\". Make the two the same in the client.");
    }

    /// <summary>In a full table, a session that was never activated gives way, or else one whose client has gone.</summary>
    private void Admit(ServerSession session)
    {
        lock (admitting)
        {
            if (sessions.Count >= limits.MaxSessions)
            {
                var idle = All.Where(other => other.User is null || other.Connection.HasEnded);
                var dropped = idle.MaxBy(other => (other.User is null, other.Silence))
                    ?? throw new OpcUaException(StatusCode.BadTooManySessions, $"All {limits.MaxSessions} sessions are in use.");
                Remove(dropped, keepsSubscriptions: true);
            }

            sessions[session.Token] = session;
        }
    }

    private ServerSession Find(NodeId token) =>
        sessions.GetValueOrDefault(token) is { HasExpired: false } session
            ? session
            : throw new OpcUaException(StatusCode.BadSessionIdInvalid);

    private ServerSession FindOn(ServerConnection connection, NodeId token) =>
        Find(token) is var session && session.Connection == connection
            ? session
            : throw new OpcUaException(StatusCode.BadSecureChannelIdInvalid);

    private void Remove(ServerSession session, bool keepsSubscriptions = false)
    {
        lock (admitting)
        {
            if (!sessions.TryRemove(session.Token, out _))
            {
                return;
            }

            if (!keepsSubscriptions || !session.HasSubscriptions)
            {
                session.Dispose();
                return;
            }

            session.Close();
            closed.Add(session);
            ForgetClosed(other => closed.Count > limits.MaxSessions && other == closed[0]);
        }
    }

    private void ForgetClosed(Predicate<ServerSession> condition)
    {
        lock (admitting)
        {
            foreach (var session in closed.FindAll(condition))
            {
                closed.Remove(session);
                session.Dispose();
            }
        }
    }
}
