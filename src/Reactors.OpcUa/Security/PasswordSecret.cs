using System.Security.Cryptography;
using System.Text;
using Reactors.OpcUa.Binary;

namespace Reactors.OpcUa.Security;

/// <summary>
/// A password as it travels (OPC 10000-4, 7.41.2.2): with the server's latest nonce, so that it works only once.
/// </summary>
internal static class PasswordSecret
{
    private const int MaxBlocks = 4;

    public static byte[] Encrypt(string password, byte[] nonce, Certificate server, RsaEncryption algorithm)
    {
        byte[] secret = [.. Encoding.UTF8.GetBytes(password), .. nonce];
        return server.Encrypt(Structures.Encode(secret), algorithm);
    }

    /// <summary>Null whatever is wrong, so that a sender learns nothing about the cause.</summary>
    public static byte[]? Decrypt(byte[] cipher, byte[] nonce, Certificate own, RsaEncryption algorithm)
    {
        if (cipher.Length > MaxBlocks * own.KeyLength)
        {
            return null;
        }

        try
        {
            var secret = new UaReader(own.Decrypt(cipher, algorithm)).ReadByteString();
            return secret.AsSpan().EndsWith(nonce) ? secret[..^nonce.Length] : null;
        }
        catch (Exception error) when (error is CryptographicException or Types.OpcUaException)
        {
            return null;
        }
    }
}
