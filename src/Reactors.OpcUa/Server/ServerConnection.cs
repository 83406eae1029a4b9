using System.Diagnostics.CodeAnalysis;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using Reactors.OpcUa.Channel;
using Reactors.OpcUa.Messages;
using Reactors.OpcUa.Security;
using Reactors.OpcUa.Server.Limits;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Server;

/// <summary>One client's connection: the handshake, its channel's tokens, and the loop that reads its requests.</summary>
[SuppressMessage("Design", "CA1001", Justification = "RunAsync stops the timer; sessions use the token after that.")]
internal sealed class ServerConnection(
    NetworkStream stream, Dispatcher dispatcher, ServerSecurity gate, ServerLimits limits, TimeProvider time, Action<string> warn)
{
    private static readonly TimeSpan MinTokenLifetime = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan ErrorPatience = TimeSpan.FromSeconds(1);

    // Also the watchdog: first for the handshake, then for each token's end.
    private readonly CancellationTokenSource ending = new(limits.Patience, time);
    private SecureChannel? channel;
    private uint lastTokenId;
    private byte[] lastClientNonce = [];

    public long Started { get; } = time.GetTimestamp();

    /// <summary>Of the client.</summary>
    public IPAddress Address { get; init; } = IPAddress.None;

    public ChannelSecurity Security { get; private set; } = ChannelSecurity.None;

    /// <summary>Null on a channel without security.</summary>
    public Certificate? Client => channel?.Parties?.Peer;

    /// <summary>Bytes in the largest response that the client takes.</summary>
    public uint MaxResponseSize => channel?.MaxSendSize ?? uint.MaxValue;

    public string DialledUrl { get; private set; } = "";

    public CancellationToken Ending => ending.Token;

    public bool HasEnded => ending.IsCancellationRequested;

    public void Warn(string message) => warn(message);

    public void End() => _ = ending.CancelAsync();

    /// <summary>Serves the client until the connection ends. It never throws: one client's trouble is not the server's.</summary>
    public async Task RunAsync()
    {
        try
        {
            await ServeAsync(channel = await ShakeHandsAsync());
        }
        catch (Exception error) when (error is IOException or OperationCanceledException or ObjectDisposedException)
        {
            // The client has gone, fell silent, or was told to go.
        }
        catch (Exception error)
        {
            Warn(error is OpcUaException ? error.Message : $"Internal error: {error}");
            await SendErrorAsync((error as OpcUaException)?.Status ?? StatusCode.BadTcpInternalError);
        }
        finally
        {
            End();
            dispatcher.Sessions.Abandon(this);
            await stream.DisposeAsync();
        }
    }

    private async Task<SecureChannel> ShakeHandsAsync()
    {
        var hello = (await Frame.ReadAsync(stream, TransportLimits.MinBufferSize, Ending)).Decode<Hello>(MessageType.Hello);
        if (hello.EndpointUrl.Length > EndpointUrl.MaxLength)
        {
            throw new OpcUaException(StatusCode.BadTcpEndpointUrlInvalid, "The address in Hello is too long.");
        }

        var agreed = TransportLimits.Of(limits.BufferSize, limits.MaxMessageSize).Within(hello.Limits);
        DialledUrl = hello.EndpointUrl;
        await stream.WriteAsync(Frame.Encode(MessageType.Acknowledge, new Acknowledge(0, agreed)), Ending);
        return new(stream, agreed, hello.Limits, time) { Admit = gate.Admit };
    }

    private async Task ServeAsync(SecureChannel open)
    {
        using var outbox = new Outbox(open, limits.Patience, time);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(Ending);
        await using var hangUp = Ending.Register(open.Dispose);
        Task[] loops = [outbox.SendAllAsync(stop.Token), ReceiveAllAsync(open, outbox, stop.Token)];

        // Sending may fail on a thread that holds a session's lock, and that thread must not go on to close the connection.
        var first = await Task.WhenAny(loops).ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        await stop.CancelAsync();
        await Task.WhenAll(loops).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await first;
    }

    private async Task ReceiveAllAsync(SecureChannel open, Outbox outbox, CancellationToken stop)
    {
        while (await open.ReceiveAsync(stop) is { Type: not MessageType.Close } message)
        {
            if (message.Abort is not null)
            {
                continue;
            }

            var (header, decode) = Envelope.DecodeRequest(message.Body);
            var (id, handle) = (message.RequestId, header.RequestHandle);
            if (message.Type == MessageType.Open)
            {
                var request = decode() as OpenSecureChannelRequest
                    ?? throw new OpcUaException(StatusCode.BadTcpMessageTypeInvalid);
                await outbox.SendAsync(MessageType.Open, id, handle, IssueToken(open, request));
            }
            else
            {
                await outbox.ReserveAsync(stop);
                await dispatcher.HandleAsync(
                    header, decode, this, (response, maxSize) => outbox.Add(id, handle, response, maxSize));
            }
        }
    }

    private OpenSecureChannelResponse IssueToken(SecureChannel open, OpenSecureChannelRequest request)
    {
        var security = new ChannelSecurity(open.Parties!.Policy, request.SecurityMode);
        CheckTokenRequest(request, security, isRenewal: open.Id != 0);
        if (open.Id == 0)
        {
            (open.Id, Security) = ((uint)RandomNumberGenerator.GetInt32(1, int.MaxValue), security);
        }

        var longest = (uint)limits.MaxTokenLifetime.TotalMilliseconds;
        var granted =
            Math.Max(TransportLimits.Smaller(longest, request.RequestedLifetime), (uint)MinTokenLifetime.TotalMilliseconds);
        var lifetime = TimeSpan.FromMilliseconds(granted);
        var nonce = security.Policy.IsSecure ? SecurityPolicy.NewNonce() : [];
        lastClientNonce = request.ClientNonce;
        open.Tokens.Add(++lastTokenId, lifetime, security, nonce, request.ClientNonce);
        ending.CancelAfter(TokenRing.WithGrace(lifetime));
        return new(0, new(open.Id, lastTokenId, time.GetUtcNow(), granted), nonce);
    }

    private void CheckTokenRequest(OpenSecureChannelRequest request, ChannelSecurity security, bool isRenewal)
    {
        // By this status a client that has reconnected knows to give up its old channel.
        if (!isRenewal && request.RequestType == SecurityTokenRequestType.Renew)
        {
            throw new OpcUaException(StatusCode.BadTcpSecureChannelUnknown, "A channel ends with its connection.");
        }

        if (request.RequestType != (isRenewal ? SecurityTokenRequestType.Renew : SecurityTokenRequestType.Issue))
        {
            throw new OpcUaException(StatusCode.BadRequestTypeInvalid, "A channel is issued once, and only then renewed.");
        }

        if (isRenewal ? security != Security : security != ChannelSecurity.None && !gate.Offers(security))
        {
            throw new OpcUaException(
                StatusCode.BadSecurityModeRejected, $"{security.Policy} with the mode {security.Mode} is not offered.");
        }

        // A certificate that was revoked or has expired since must not live on, be it a user's or the application's.
        dispatcher.Sessions.RemoveWhere(session => session.Connection == this && gate.HasLapsed(session.Login));
        if (isRenewal && Client is { } client)
        {
            gate.DemandTrust(client);
            if (request.ClientNonce.AsSpan().SequenceEqual(lastClientNonce))
            {
                throw new OpcUaException(StatusCode.BadNonceInvalid, "The client used a nonce twice.");
            }
        }
    }

    /// <summary>A stranger learns neither why its certificate failed nor any path of ours.</summary>
    private async Task SendErrorAsync(StatusCode status)
    {
        var hidden = status is StatusCode.BadCertificateUntrusted or StatusCode.BadCertificateInvalid
            or StatusCode.BadCertificateRevoked or StatusCode.BadCertificateIssuerRevoked
            or StatusCode.BadCertificateRevocationUnknown or StatusCode.BadConfigurationError;
        var frame = TransportError.FrameOf(hidden ? StatusCode.BadSecurityChecksFailed : status);
        using var deadline = new CancellationTokenSource(ErrorPatience, time);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(deadline.Token, Ending);
        try
        {
            await stream.WriteAsync(frame, either.Token);

            // Closing with bytes unread would reset the connection, and the client could lose the error.
            stream.Socket.Shutdown(SocketShutdown.Send);
            await stream.CopyToAsync(Stream.Null, either.Token);
        }
        catch (Exception error)
            when (error is IOException or SocketException or OperationCanceledException or ObjectDisposedException)
        {
            // It has gone already.
        }
    }
}
