using System.Buffers.Binary;
using Reactors.OpcUa.Binary;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Channel;

/// <summary>Three ASCII letters, read as a little-endian number.</summary>
internal enum MessageType
{
    Hello = 'H' | ('E' << 8) | ('L' << 16),
    Acknowledge = 'A' | ('C' << 8) | ('K' << 16),
    Error = 'E' | ('R' << 8) | ('R' << 16),
    Open = 'O' | ('P' << 8) | ('N' << 16),
    Message = 'M' | ('S' << 8) | ('G' << 16),
    Close = 'C' | ('L' << 8) | ('O' << 16),
}

internal enum ChunkType : byte
{
    Final = (byte)'F',
    Intermediate = (byte)'C',
    Abort = (byte)'A',
}

/// <summary>The unit of the TCP stream (OPC 10000-6, 7.1.2): a type, a size, and that many bytes, header included.</summary>
internal readonly record struct Frame(byte[] Bytes)
{
    public const int HeaderSize = 8;

    public MessageType Type => (MessageType)(BinaryPrimitives.ReadInt32LittleEndian(Bytes) & 0xFF_FFFF);

    public ChunkType ChunkType => (ChunkType)Bytes[3];

    public static byte[] Header(MessageType type, ChunkType chunk, int frameSize) =>
        Structures.Encode((int)type | ((int)chunk << 24), frameSize);

    /// <summary>A Hello, Acknowledge or Error, which are never split or secured.</summary>
    public static byte[] Encode(MessageType type, object body)
    {
        var bytes = Structures.Encode(body);
        return [.. Header(type, ChunkType.Final, HeaderSize + bytes.Length), .. bytes];
    }

    /// <summary>Reads the next frame. An Error from the peer is thrown.</summary>
    public static async Task<Frame> ReadAsync(Stream stream, uint maxSize, CancellationToken cancel)
    {
        var header = new Frame(new byte[HeaderSize]);
        await stream.ReadExactlyAsync(header.Bytes, cancel);
        var size = BinaryPrimitives.ReadUInt32LittleEndian(header.Bytes.AsSpan(4));
        if (!Enum.IsDefined(header.Type) || !Enum.IsDefined(header.ChunkType) || size < HeaderSize)
        {
            throw new OpcUaException(StatusCode.BadTcpMessageTypeInvalid, "The peer does not speak OPC UA over TCP.");
        }

        if (size > maxSize)
        {
            throw new OpcUaException(StatusCode.BadTcpMessageTooLarge, $"A chunk has {size} bytes, where {maxSize} were agreed.");
        }

        var frame = new Frame(new byte[size]);
        header.Bytes.CopyTo(frame.Bytes, 0);
        await stream.ReadExactlyAsync(frame.Bytes.AsMemory(HeaderSize), cancel);
        return frame.Type == MessageType.Error ? throw frame.Decode<TransportError>(MessageType.Error).ToException() : frame;
    }

    public UaReader ReadBody() => new(Bytes.AsMemory(HeaderSize));

    public T Decode<T>(MessageType expected) => Type == expected
        ? ReadBody().Read<T>()
        : throw new OpcUaException(StatusCode.BadTcpMessageTypeInvalid, $"The peer sent {Type} where {expected} was due.");
}
