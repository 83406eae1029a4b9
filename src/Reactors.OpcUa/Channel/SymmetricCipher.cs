using System.Security.Cryptography;
using Reactors.OpcUa.Messages;
using Reactors.OpcUa.Security;

namespace Reactors.OpcUa.Channel;

/// <summary>Secures ordinary messages, with keys derived from the two nonces of a token (OPC 10000-6, 6.7.5).</summary>
internal sealed class SymmetricCipher : ChunkCipher
{
    private const int SigningKeyLength = 32;
    private const int AesBlockSize = 16;

    private readonly byte[] signingKey;
    private readonly byte[] encryptingKey;
    private readonly byte[] initializationVector;

    public SymmetricCipher(ChannelSecurity security, byte[] senderNonce, byte[] receiverNonce)
    {
        var keys = PSha256(receiverNonce, senderNonce, SigningKeyLength + security.Policy.AesKeyLength + AesBlockSize);
        signingKey = keys[..SigningKeyLength];
        encryptingKey = keys[SigningKeyLength..^AesBlockSize];
        initializationVector = keys[^AesBlockSize..];
        BlockSize = security.Mode == MessageSecurityMode.SignAndEncrypt ? (AesBlockSize, AesBlockSize) : null;
    }

    protected override int SignatureSize => HMACSHA256.HashSizeInBytes;

    protected override (int Plain, int Cipher)? BlockSize { get; }

    protected override byte[] Sign(ReadOnlySpan<byte> data) => HMACSHA256.HashData(signingKey, data);

    protected override bool Verify(ReadOnlySpan<byte> data, ReadOnlySpan<byte> signature) =>
        CryptographicOperations.FixedTimeEquals(Sign(data), signature);

    protected override byte[] Encrypt(byte[] plain)
    {
        using var aes = Aes.Create();
        aes.Key = encryptingKey;
        return aes.EncryptCbc(plain, initializationVector, PaddingMode.None);
    }

    protected override byte[] Decrypt(byte[] cipher)
    {
        using var aes = Aes.Create();
        aes.Key = encryptingKey;
        return aes.DecryptCbc(cipher, initializationVector, PaddingMode.None);
    }

    /// <summary>The P_hash function of RFC 5246, section 5.</summary>
    private static byte[] PSha256(byte[] secret, byte[] seed, int length)
    {
        var output = new List<byte>();
        for (var a = HMACSHA256.HashData(secret, seed); output.Count < length; a = HMACSHA256.HashData(secret, a))
        {
            output.AddRange(HMACSHA256.HashData(secret, (byte[])[.. a, .. seed]));
        }

        return [.. output[..length]];
    }
}
