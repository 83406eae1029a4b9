using Reactors.OpcUa.Binary;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Channel;

/// <param name="Abort">Set instead of the body if the sender gave the message up.</param>
internal sealed record ChannelMessage(MessageType Type, uint RequestId, ReadOnlyMemory<byte> Body, TransportError? Abort = null);

/// <summary>
/// Turns messages into secured, numbered chunks and back (OPC 10000-6, 6.7), for client and server alike.
/// Any number of tasks may send; one receives. Once receiving has failed, the channel is of no more use.
/// </summary>
/// <param name="own">Our limits, with the buffer sizes that were agreed.</param>
internal sealed class SecureChannel(Stream stream, TransportLimits own, TransportLimits peer, TimeProvider time) : IDisposable
{
    private const int SequenceHeaderSize = 8;

    // Each block costs a private-key operation before the sender is proven. A real message has one to four.
    private const int MaxAsymmetricBytes = 4096;

    private readonly SemaphoreSlim sending = new(1);
    private readonly SequenceNumbers sequence = new();

    /// <summary>Zero until the channel is open.</summary>
    public uint Id { get; set; }

    /// <summary>A client sets these before it opens the channel. A server learns them through <see cref="Admit"/>.</summary>
    public ChannelParties? Parties { get; set; }

    /// <summary>On a server: judges the first header that a client sends, and throws to refuse it.</summary>
    public Func<AsymmetricHeader, ChannelParties>? Admit { get; init; }

    public TokenRing Tokens { get; } = new(time);

    /// <summary>Bytes in the largest message that the peer takes on the open channel.</summary>
    public uint MaxSendSize => SizeLimit(Room(SecurityForSending(MessageType.Message)));

    private bool IsServer => Admit is not null;

    /// <summary>Sends a whole message. One that the peer could not take is refused with nothing sent.</summary>
    public async Task SendAsync(MessageType type, uint requestId, byte[] body, CancellationToken cancel)
    {
        await sending.WaitAsync(cancel);
        try
        {
            var (header, cipher) = SecurityForSending(type);
            var room = Room((header, cipher));
            var chunks = (body.Length + room - 1) / room;
            if (body.Length > SizeLimit(room))
            {
                throw new OpcUaException(
                    IsServer ? StatusCode.BadResponseTooLarge : StatusCode.BadRequestTooLarge,
                    $"A message of {body.Length} bytes is more than the peer takes.");
            }

            foreach (var (index, part) in body.Chunk(room).Index())
            {
                byte[] payload = [.. Structures.Encode(sequence.Next(), requestId), .. part];
                var chunkType = index == chunks - 1 ? ChunkType.Final : ChunkType.Intermediate;
                await stream.WriteAsync(cipher.Seal(type, chunkType, header, payload), cancel);
            }
        }
        finally
        {
            sending.Release();
        }
    }

    public async Task<ChannelMessage> ReceiveAsync(CancellationToken cancel)
    {
        using var body = new MemoryStream();
        (MessageType, uint)? started = null;
        for (var chunks = 1; ; chunks++)
        {
            var frame = await Frame.ReadAsync(stream, own.ReceiveBufferSize, cancel);
            var payload = new UaReader(Open(frame));
            sequence.Accept(payload.ReadUInt32());
            var requestId = payload.ReadUInt32();
            started ??= (frame.Type, requestId);
            if (started != (frame.Type, requestId))
            {
                throw new OpcUaException(StatusCode.BadTcpMessageTypeInvalid, "The chunks of two messages are mixed.");
            }

            if (frame.ChunkType == ChunkType.Abort)
            {
                return new(frame.Type, requestId, default, payload.Read<TransportError>());
            }

            if (chunks > own.MaxChunkCount || body.Length + payload.Rest.Length > own.MaxMessageSize)
            {
                throw new OpcUaException(
                    StatusCode.BadTcpMessageTooLarge,
                    $"A message has more than {own.MaxMessageSize} bytes or {own.MaxChunkCount} chunks.");
            }

            body.Write(payload.Rest.Span);
            if (frame.ChunkType == ChunkType.Final)
            {
                return new(frame.Type, requestId, body.GetBuffer().AsMemory(0, (int)body.Length));
            }
        }
    }

    /// <summary>Closes the connection. Senders that still wait their turn then fail on the closed stream.</summary>
    public void Dispose() => stream.Dispose();

    /// <summary>Bytes of a message that one chunk carries.</summary>
    private int Room((byte[] Header, ChunkCipher Cipher) security) =>
        security.Cipher.MaxPayload((int)own.SendBufferSize, security.Header.Length) - SequenceHeaderSize;

    private uint SizeLimit(int room)
    {
        var inChunks = (uint)Math.Min((long)peer.MaxChunkCount * room, uint.MaxValue);
        return TransportLimits.Smaller(TransportLimits.Smaller(uint.MaxValue, inChunks), peer.MaxMessageSize);
    }

    private (byte[] Header, ChunkCipher Cipher) SecurityForSending(MessageType type)
    {
        if (type == MessageType.Open)
        {
            return (Structures.Encode(Id, Parties!.Header), Parties.Sending);
        }

        var token = IsServer ? Tokens.InUseByPeer : Tokens.Newest;
        return (Structures.Encode(Id, token.Id), token.Sending);
    }

    private ReadOnlyMemory<byte> Open(Frame frame)
    {
        if (frame.Type is not (MessageType.Open or MessageType.Message or MessageType.Close))
        {
            throw new OpcUaException(StatusCode.BadTcpMessageTypeInvalid, $"The peer sent {frame.Type} out of turn.");
        }

        var reader = frame.ReadBody();
        var channelId = reader.ReadUInt32();
        if (Id != 0 && channelId != Id)
        {
            throw new OpcUaException(StatusCode.BadTcpSecureChannelUnknown, "A chunk belongs to another channel.");
        }

        var cipher = frame.Type == MessageType.Open ? ReadAsymmetricHeader(reader) : Tokens.Use(reader.ReadUInt32()).Receiving;
        return cipher.Open(frame.Bytes, Frame.HeaderSize + reader.Position);
    }

    private ChunkCipher ReadAsymmetricHeader(UaReader reader)
    {
        var header = reader.Read<AsymmetricHeader>();
        Parties ??= Admit!(header);
        return Parties.AreNamedBy(header) && reader.Rest.Length <= MaxAsymmetricBytes
            ? Parties.Receiving
            : throw new OpcUaException(
                StatusCode.BadSecurityChecksFailed,
                "The peer opened the channel with another policy or certificate than agreed.");
    }
}
