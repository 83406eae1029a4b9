using System.Collections.Concurrent;
using System.Net.Sockets;
using Reactors.OpcUa.Channel;
using Reactors.OpcUa.Messages;
using Reactors.OpcUa.Security;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Client;

/// <summary>
/// One connection to a server: matches responses to requests, holds each to its deadline, and renews the token.
/// </summary>
internal sealed class ClientChannel : IAsyncDisposable
{
    public const uint MaxMessageSize = 4 << 20;

    private const double RenewalPoint = 0.75;
    private static readonly TimeSpan MinTokenLifetime = TimeSpan.FromMilliseconds(200);

    private readonly SecureChannel channel;
    private readonly ChannelSecurity security;
    private readonly ClientOptions options;
    private readonly TimeProvider time;
    private readonly ConcurrentDictionary<uint, TaskCompletionSource<ChannelMessage>> pending = new();
    private readonly TaskCompletionSource<OpcUaException> failure = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Task receiving;
    private Task renewing = Task.CompletedTask;
    private byte[] nonce = [];
    private uint lastRequestId;

    private ClientChannel(SecureChannel channel, ChannelSecurity security, ClientOptions options, TimeProvider time)
    {
        (this.channel, this.security, this.options, this.time) = (channel, security, options, time);
        receiving = ReceiveAsync();
    }

    /// <summary>Completes, with the reason, when the channel is lost or closed.</summary>
    public Task<OpcUaException> Failure => failure.Task;

    /// <summary>Called before each renewal. It throws to end the channel.</summary>
    public Action? Recheck { get; set; }

    public static async Task<ClientChannel> OpenAsync(
        EndpointUrl url, MessageSecurityMode mode, ChannelParties parties, ClientOptions options, TimeProvider time,
        CancellationToken cancel)
    {
        var connected = await ConnectAsync(url, options, time, cancel);
        connected.Parties = parties;
        var client = new ClientChannel(connected, new(parties.Policy, mode), options, time);
        try
        {
            await client.RequestTokenAsync(SecurityTokenRequestType.Issue, cancel);
            client.renewing = client.RenewAsync();
            return client;
        }
        catch
        {
            client.Fail(new(StatusCode.BadSecureChannelClosed));
            throw;
        }
    }

    /// <param name="session">The session's authentication token, if there is a session.</param>
    public async Task<TResponse> CallAsync<TResponse>(IRequest<TResponse> request, NodeId session, CancellationToken cancel)
        where TResponse : IResponse
    {
        // A caller who gives up leaves the exchange to finish: half a message would break the channel.
        cancel.ThrowIfCancellationRequested();
        var reply = await ExchangeAsync(MessageType.Message, request, session).WaitAsync(cancel);
        return Envelope.DecodeResponse<TResponse>(reply);
    }

    public async ValueTask DisposeAsync()
    {
        if (!Failure.IsCompleted)
        {
            try
            {
                using var deadline = new CancellationTokenSource(options.Timeout, time);
                await SendAsync(MessageType.Close, NextRequestId(), new CloseSecureChannelRequest(), default, deadline.Token);
            }
            catch (Exception error) when (IsLinkFailure(error))
            {
                // The goodbye is a courtesy.
            }
        }

        Fail(new(StatusCode.BadSecureChannelClosed, "The connection is closed."));
        await Task.WhenAll(receiving, renewing);
    }

    private static async Task<SecureChannel> ConnectAsync(
        EndpointUrl url, ClientOptions options, TimeProvider time, CancellationToken cancel)
    {
        using var deadline = new CancellationTokenSource(options.Timeout, time);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancel, deadline.Token);
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            await socket.ConnectAsync(url.Host, url.Port, either.Token);
            var stream = new NetworkStream(socket, ownsSocket: true);
            var limits = TransportLimits.Of(options.BufferSize, MaxMessageSize);
            await stream.WriteAsync(Frame.Encode(MessageType.Hello, new Hello(0, limits, url.ToString())), either.Token);
            var answer = await Frame.ReadAsync(stream, TransportLimits.MinBufferSize, either.Token);
            var server = answer.Decode<Acknowledge>(MessageType.Acknowledge).Limits;

            // We take all that we offered, even from a server that promised smaller chunks.
            return new(stream, limits with { SendBufferSize = limits.Within(server).SendBufferSize }, server, time);
        }
        catch (Exception error) when (error is OpcUaException || IsLinkFailure(error))
        {
            socket.Dispose();
            cancel.ThrowIfCancellationRequested();
            var reason = Explain(error, options);
            throw new OpcUaException(reason.Status, reason.Message, error) { IsUnreachable = true };
        }
    }

    private static bool IsLinkFailure(Exception error) =>
        error is IOException or SocketException or ObjectDisposedException or OperationCanceledException;

    private static OpcUaException Explain(Exception error, ClientOptions options) => error switch
    {
        OpcUaException known => known,
        OperationCanceledException => new(
            StatusCode.BadTimeout,
            FormattableString.Invariant($"No answer from {options.Endpoint} within {options.Timeout.TotalSeconds:0.###} s.")),
        SocketException { SocketErrorCode: SocketError.ConnectionRefused } => new(
            StatusCode.BadConnectionRejected,
            $"Nothing listens at {options.Endpoint}. Check the port, and that the server runs."),
        SocketException socket => new(StatusCode.BadCommunicationError, $"Cannot reach {options.Endpoint}: {socket.Message}."),
        _ => new(StatusCode.BadConnectionClosed, $"The connection to {options.Endpoint} was closed.", error),
    };

    private uint NextRequestId() => Interlocked.Increment(ref lastRequestId) is > 0 and var id ? id : NextRequestId();

    private Task SendAsync(MessageType type, uint id, IRequest request, NodeId session, CancellationToken deadline)
    {
        var header = new RequestHeader(
            session, time.GetUtcNow(), id, 0, "", (uint)options.Timeout.TotalMilliseconds, ExtensionObject.Null);
        return channel.SendAsync(type, id, Envelope.Encode(header, request), deadline);
    }

    private async Task<ReadOnlyMemory<byte>> ExchangeAsync(MessageType type, IRequest request, NodeId session)
    {
        var id = NextRequestId();
        var reply = pending[id] = new(TaskCreationOptions.RunContinuationsAsynchronously);
        using var deadline = new CancellationTokenSource(options.Timeout, time);
        try
        {
            await SendAsync(type, id, request, session, deadline.Token);
            var message = await reply.Task.WaitAsync(deadline.Token);
            return message.Abort is { } abort ? throw abort.ToException() : message.Body;
        }
        catch (Exception error) when (IsLinkFailure(error))
        {
            Fail(Explain(error, options));
            throw await Failure;
        }
        finally
        {
            pending.TryRemove(id, out _);
        }
    }

    private async Task RequestTokenAsync(SecurityTokenRequestType type, CancellationToken cancel)
    {
        nonce = security.Policy.IsSecure ? SecurityPolicy.NewNonce() : [];
        var request = new OpenSecureChannelRequest(0, type, security.Mode, nonce, (uint)options.TokenLifetime.TotalMilliseconds);
        Envelope.DecodeResponse<OpenSecureChannelResponse>(
            await ExchangeAsync(MessageType.Open, request, default).WaitAsync(cancel));
    }

    private async Task RenewAsync()
    {
        try
        {
            while (true)
            {
                await ((Task)Failure.WaitAsync(channel.Tokens.Newest.Lifetime * RenewalPoint, time))
                    .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                if (Failure.IsCompleted)
                {
                    return;
                }

                Recheck?.Invoke();
                await RequestTokenAsync(SecurityTokenRequestType.Renew, CancellationToken.None);
            }
        }
        catch (OpcUaException error)
        {
            Fail(error);
        }
    }

    private async Task ReceiveAsync()
    {
        try
        {
            while (true)
            {
                var message = await channel.ReceiveAsync(CancellationToken.None);
                if (pending.TryGetValue(message.RequestId, out var reply))
                {
                    // Here and not in the caller, because the very next chunk may use the new keys.
                    if (message is { Type: MessageType.Open, Abort: null })
                    {
                        InstallToken(message);
                    }

                    reply.TrySetResult(message);
                }
            }
        }
        catch (Exception error) when (error is OpcUaException || IsLinkFailure(error))
        {
            Fail(Explain(error, options));
        }
    }

    private void InstallToken(ChannelMessage message)
    {
        var response = Envelope.DecodeResponse<OpenSecureChannelResponse>(message.Body);
        var granted = TimeSpan.FromMilliseconds(response.SecurityToken.RevisedLifetime);
        var lifetime = granted == TimeSpan.Zero ? options.TokenLifetime : granted < MinTokenLifetime ? MinTokenLifetime : granted;
        channel.Id = response.SecurityToken.ChannelId;
        channel.Tokens.Add(response.SecurityToken.TokenId, lifetime, security, nonce, response.ServerNonce);
    }

    private void Fail(OpcUaException reason)
    {
        failure.TrySetResult(reason);
        channel.Dispose();
        foreach (var reply in pending.Values)
        {
            reply.TrySetCanceled();
        }
    }
}
