using System.Security.Cryptography;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Channel;

/// <summary>
/// Secures the chunks that travel in one direction (OPC 10000-6, 6.7.2). A chunk is
/// <c>frame header | security header | payload | padding | signature</c>.
/// The signature covers all before it; then all from the payload on is encrypted.
/// </summary>
internal abstract class ChunkCipher
{
    public static ChunkCipher None { get; } = new NoCipher();

    protected abstract int SignatureSize { get; }

    /// <summary>Bytes in a block before and after encryption; null if chunks are not encrypted.</summary>
    protected abstract (int Plain, int Cipher)? BlockSize { get; }

    /// <summary>Blocks of an RSA key above 2048 bits need a second byte for the padding's length.</summary>
    private int PaddingLengthSize => BlockSize switch { null => 0, { Cipher: > 256 } => 2, _ => 1 };

    /// <summary>The largest payload that fits a chunk.</summary>
    public int MaxPayload(int chunkSize, int securityHeaderSize)
    {
        var (plain, cipher) = BlockSize ?? (1, 1);
        return ((chunkSize - Frame.HeaderSize - securityHeaderSize) / cipher * plain) - SignatureSize - PaddingLengthSize;
    }

    public byte[] Seal(MessageType type, ChunkType chunk, byte[] securityHeader, ReadOnlySpan<byte> payload)
    {
        var (plain, cipher) = BlockSize ?? (1, 1);
        var unpadded = payload.Length + PaddingLengthSize + SignatureSize;
        var blocks = (unpadded + plain - 1) / plain;
        var clearSize = Frame.HeaderSize + securityHeader.Length;
        var header = Frame.Header(type, chunk, clearSize + (blocks * cipher));

        byte[] signed = [.. header, .. securityHeader, .. payload, .. Padding((blocks * plain) - unpadded)];
        byte[] secret = [.. signed.AsSpan(clearSize), .. Sign(signed)];
        return [.. header, .. securityHeader, .. BlockSize is null ? secret : Encrypt(secret)];
    }

    /// <summary>The payload of a chunk. Every failure looks the same, so that none can serve as an oracle.</summary>
    /// <param name="clearSize">Bytes in the two headers.</param>
    public ReadOnlyMemory<byte> Open(byte[] chunk, int clearSize)
    {
        try
        {
            byte[] plain = BlockSize is null ? chunk : [.. chunk.AsSpan(0, clearSize), .. Decrypt(chunk[clearSize..])];
            var end = plain.Length - SignatureSize;
            if (end - PaddingLengthSize >= clearSize && Verify(plain.AsSpan(0, end), plain.AsSpan(end)))
            {
                var padded = plain.AsMemory(clearSize..end);
                var padding = Padding(PaddingLength(padded.Span));
                if (padded.Span.EndsWith(padding))
                {
                    return padded[..^padding.Length];
                }
            }
        }
        catch (CryptographicException)
        {
            // Reported below, like any other failure.
        }

        throw new OpcUaException(StatusCode.BadSecurityChecksFailed, "A chunk failed its security checks.");
    }

    protected abstract byte[] Sign(ReadOnlySpan<byte> data);

    protected abstract bool Verify(ReadOnlySpan<byte> data, ReadOnlySpan<byte> signature);

    protected abstract byte[] Encrypt(byte[] plain);

    protected abstract byte[] Decrypt(byte[] cipher);

    /// <summary>The length's low byte, once and then <paramref name="length"/> times more; then its high byte, if due.</summary>
    private byte[] Padding(int length)
    {
        var padding = new byte[length + PaddingLengthSize];
        Array.Fill(padding, (byte)length);
        if (PaddingLengthSize == 2)
        {
            padding[^1] = (byte)(length >> 8);
        }

        return padding;
    }

    private int PaddingLength(ReadOnlySpan<byte> padded) => PaddingLengthSize switch
    {
        0 => 0,
        1 => padded[^1],
        _ => (padded[^1] << 8) | padded[^2],
    };

    private sealed class NoCipher : ChunkCipher
    {
        protected override int SignatureSize => 0;

        protected override (int Plain, int Cipher)? BlockSize => null;

        protected override byte[] Sign(ReadOnlySpan<byte> data) => [];

        protected override bool Verify(ReadOnlySpan<byte> data, ReadOnlySpan<byte> signature) => true;

        protected override byte[] Encrypt(byte[] plain) => plain;

        protected override byte[] Decrypt(byte[] cipher) => cipher;
    }
}
