using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Channel;

/// <summary>
/// What one side can take, as Hello and Acknowledge state it (OPC 10000-6, 7.1.2). Sizes are in bytes.
/// A peer's zero means no limit; we always state real ones, as some servers fail on zero.
/// </summary>
internal sealed record TransportLimits(uint ReceiveBufferSize, uint SendBufferSize, uint MaxMessageSize, uint MaxChunkCount)
{
    public const uint MinBufferSize = 8192;
    public const uint DefaultBufferSize = 65535;

    /// <summary>Allows enough chunks for the largest message in the smallest buffers.</summary>
    public static TransportLimits Of(uint bufferSize, uint maxMessageSize) =>
        new(bufferSize, bufferSize, maxMessageSize, 2 * maxMessageSize / MinBufferSize);

    /// <summary>These limits, with buffers no larger than the peer's.</summary>
    public TransportLimits Within(TransportLimits peer)
    {
        if (peer.ReceiveBufferSize is > 0 and < MinBufferSize || peer.SendBufferSize is > 0 and < MinBufferSize)
        {
            throw new OpcUaException(StatusCode.BadConnectionRejected, $"The peer's buffers are below {MinBufferSize} bytes.");
        }

        return this with
        {
            ReceiveBufferSize = Smaller(ReceiveBufferSize, peer.SendBufferSize),
            SendBufferSize = Smaller(SendBufferSize, peer.ReceiveBufferSize),
        };
    }

    /// <summary>The tighter of our limit and a peer's.</summary>
    public static uint Smaller(uint own, uint peer) => peer == 0 ? own : Math.Min(own, peer);
}

internal sealed record Hello(uint ProtocolVersion, TransportLimits Limits, string EndpointUrl);

internal sealed record Acknowledge(uint ProtocolVersion, TransportLimits Limits);

/// <summary>The body of an Error message, and of a chunk that aborts a message.</summary>
internal sealed record TransportError(StatusCode Status, string Reason)
{
    /// <summary>The reason repeats the status, because some clients show their user nothing else.</summary>
    public static byte[] FrameOf(StatusCode status) => Frame.Encode(MessageType.Error, new TransportError(status, status.Name));

    public OpcUaException ToException()
    {
        var detail = Reason == "" || Reason == Status.Name ? "" : $" ({OpcUaException.Quote(Reason)})";
        return new(
            Status.IsBad ? Status.Code : StatusCode.BadCommunicationError, $"The peer gave up with {Status.Name}{detail}.");
    }
}
