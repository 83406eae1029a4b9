using System.Formats.Asn1;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Reactors.OpcUa.Messages;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Security;

/// <summary>An RSA certificate, with any issuers that came with it, and what the protocol does with its key.</summary>
internal sealed class Certificate
{
    private const string SubjectAlternativeName = "2.5.29.17";
    private const int MaxChainLength = 8;

    private static readonly Asn1Tag UriName = new(TagClass.ContextSpecific, 6);

    public Certificate(X509Certificate2 leaf, IReadOnlyList<X509Certificate2>? issuers = null)
    {
        using var key = leaf.GetRSAPublicKey() ?? throw new CryptographicException("Its key is not an RSA key.");
        (Leaf, Issuers, KeyBits) = (leaf, issuers ?? [], key.KeySize);
        ApplicationUri = FindUri(leaf);
        Subject = OpcUaException.Quote(leaf.Subject);
    }

    public X509Certificate2 Leaf { get; }

    public IReadOnlyList<X509Certificate2> Issuers { get; }

    public int KeyBits { get; }

    /// <summary>Bytes in a signature, and in a block of cipher text.</summary>
    public int KeyLength => (KeyBits + 7) / 8;

    public string? ApplicationUri { get; }

    public string Subject { get; }

    public byte[] Der => Leaf.RawData;

    public byte[] Thumbprint => Leaf.GetCertHash();

    /// <summary>Reads a certificate field, which may hold a whole chain back to back, with the leaf first.</summary>
    public static Certificate Parse(ReadOnlySpan<byte> field)
    {
        try
        {
            var chain = new List<X509Certificate2>();
            do
            {
                AsnDecoder.ReadEncodedValue(field, AsnEncodingRules.BER, out _, out _, out var length);
                chain.Add(X509CertificateLoader.LoadCertificate(field[..length]));
                field = field[length..];
            }
            while (!field.IsEmpty && chain.Count < MaxChainLength);
            return new(chain[0], chain[1..]);
        }
        catch (Exception error) when (error is CryptographicException or AsnContentException)
        {
            throw new OpcUaException(StatusCode.BadCertificateInvalid, "The peer sent no readable RSA certificate.", error);
        }
    }

    /// <summary>Null unless the certificate could be a peer's own: an authority's has no application URI.</summary>
    public static Certificate? OfApplication(X509Certificate2 listed)
    {
        try
        {
            var certificate = new Certificate(listed);
            var isAuthority = listed.Extensions.OfType<X509BasicConstraintsExtension>().Any(basic => basic.CertificateAuthority);
            var mayBePeer = certificate.ApplicationUri is not null || !isAuthority;
            return mayBePeer && CertificateRules.WrongKeySize(certificate) is null ? certificate : null;
        }
        catch (Exception error) when (error is CryptographicException or AsnContentException)
        {
            return null;
        }
    }

    public bool IsSameAs(Certificate? other) => other is not null && Leaf.RawDataMemory.Span.SequenceEqual(other.Der);

    /// <summary>Whether a host name or address is among the certificate's alternative names.</summary>
    public bool Names(string host)
    {
        try
        {
            return Leaf.MatchesHostname(host);
        }
        catch (Exception error) when (error is ArgumentException or CryptographicException)
        {
            return false;
        }
    }

    public byte[] Sign(ReadOnlySpan<byte> data, RsaSignature algorithm)
    {
        using var key = Leaf.GetRSAPrivateKey()!;
        return key.SignData(data, HashAlgorithmName.SHA256, algorithm.Padding);
    }

    public bool Verify(ReadOnlySpan<byte> data, ReadOnlySpan<byte> signature, RsaSignature algorithm)
    {
        using var key = Leaf.GetRSAPublicKey()!;
        return key.VerifyData(data, signature, HashAlgorithmName.SHA256, algorithm.Padding);
    }

    /// <summary>Shows that we hold this certificate's key, by signing the peer's certificate and nonce.</summary>
    public SignatureData Prove(Certificate peer, byte[] nonce, SecurityPolicy policy) =>
        new(policy.Signature.Uri, Sign([.. peer.Der, .. nonce], policy.Signature));

    /// <summary>Checks the peer's side of <see cref="Prove"/>. We send our leaf alone, so that is what it signs.</summary>
    public bool HasProved(SignatureData proof, Certificate own, byte[] nonce, SecurityPolicy policy) =>
        Verify([.. own.Der, .. nonce], proof.Signature, policy.Signature);

    public byte[] Encrypt(byte[] plain, RsaEncryption algorithm)
    {
        using var key = Leaf.GetRSAPublicKey()!;
        return [.. plain.Chunk(KeyLength - algorithm.Overhead).SelectMany(block => key.Encrypt(block, algorithm.Padding))];
    }

    /// <exception cref="CryptographicException">The text was not encrypted for this key.</exception>
    public byte[] Decrypt(byte[] cipher, RsaEncryption algorithm)
    {
        using var key = Leaf.GetRSAPrivateKey()!;
        return [.. cipher.Chunk(KeyLength).SelectMany(block => key.Decrypt(block, algorithm.Padding))];
    }

    private static string? FindUri(X509Certificate2 certificate)
    {
        if (certificate.Extensions[SubjectAlternativeName] is not { } extension)
        {
            return null;
        }

        var names = new AsnReader(extension.RawData, AsnEncodingRules.BER).ReadSequence();
        while (names.HasData)
        {
            if (names.PeekTag() == UriName)
            {
                // Some vendors put a host name with accents here, which the standard's IA5 does not allow.
                return System.Text.Encoding.UTF8.GetString(names.PeekContentBytes().Span);
            }

            names.ReadEncodedValue();
        }

        return null;
    }
}
