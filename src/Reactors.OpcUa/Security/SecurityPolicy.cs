using System.Security.Cryptography;

namespace Reactors.OpcUa.Security;

/// <summary>
/// A suite of algorithms (OPC 10000-7). All three secure ones sign chunks with HMAC-SHA256 and encrypt with AES-CBC.
/// </summary>
internal sealed record SecurityPolicy(string Name, int AesKeyLength, RsaEncryption Encryption, RsaSignature Signature)
{
    public const int NonceLength = 32;
    public const int MinKeyBits = 2048;
    public const int MaxKeyBits = 4096;

    /// <summary>Its algorithms are never used.</summary>
    public static SecurityPolicy None { get; } = new("None", 0, RsaEncryption.OaepSha1, RsaSignature.Pkcs1Sha256);

    public static SecurityPolicy Basic256Sha256 { get; } =
        new("Basic256Sha256", 32, RsaEncryption.OaepSha1, RsaSignature.Pkcs1Sha256);

    public static SecurityPolicy Aes128Sha256RsaOaep { get; } =
        new("Aes128_Sha256_RsaOaep", 16, RsaEncryption.OaepSha1, RsaSignature.Pkcs1Sha256);

    public static SecurityPolicy Aes256Sha256RsaPss { get; } =
        new("Aes256_Sha256_RsaPss", 32, RsaEncryption.OaepSha256, RsaSignature.PssSha256);

    /// <summary>From the weakest to the strongest.</summary>
    public static IReadOnlyList<SecurityPolicy> All { get; } = [None, Aes128Sha256RsaOaep, Basic256Sha256, Aes256Sha256RsaPss];

    public string Uri => UriOf(Name);

    public bool IsSecure => AesKeyLength > 0;

    public static string UriOf(string name) => $"http://opcfoundation.org/UA/SecurityPolicy#{name}";

    public static SecurityPolicy? FromUri(string uri) => All.FirstOrDefault(policy => policy.Uri == uri);

    /// <summary>Ignores case and underscores, in which vendors' spellings differ.</summary>
    public static SecurityPolicy? FromName(string name) =>
        All.FirstOrDefault(policy =>
            policy.Name.Replace("_", "").Equals(name.Replace("_", ""), StringComparison.OrdinalIgnoreCase));

    public static byte[] NewNonce() => RandomNumberGenerator.GetBytes(NonceLength);

    public override string ToString() => Name;
}

/// <param name="Overhead">Bytes of each block that the padding takes.</param>
internal sealed record RsaEncryption(string Uri, RSAEncryptionPadding Padding, int Overhead)
{
    /// <summary>Only to send a password to an old server that asks for it so. We never decrypt with it.</summary>
    public static RsaEncryption Pkcs1 { get; } = new("http://www.w3.org/2001/04/xmlenc#rsa-1_5", RSAEncryptionPadding.Pkcs1, 11);

    public static RsaEncryption OaepSha1 { get; } =
        new("http://www.w3.org/2001/04/xmlenc#rsa-oaep", RSAEncryptionPadding.OaepSHA1, 42);

    public static RsaEncryption OaepSha256 { get; } =
        new("http://opcfoundation.org/UA/security/rsa-oaep-sha2-256", RSAEncryptionPadding.OaepSHA256, 66);
}

internal sealed record RsaSignature(string Uri, RSASignaturePadding Padding)
{
    public static RsaSignature Pkcs1Sha256 { get; } =
        new("http://www.w3.org/2001/04/xmldsig-more#rsa-sha256", RSASignaturePadding.Pkcs1);

    public static RsaSignature PssSha256 { get; } =
        new("http://opcfoundation.org/UA/security/rsa-pss-sha2-256", RSASignaturePadding.Pss);
}
