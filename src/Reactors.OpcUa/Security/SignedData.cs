using System.Formats.Asn1;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Reactors.OpcUa.Security;

/// <summary>What a certificate and a revocation list have in common (RFC 5280): content, an algorithm and a signature.</summary>
internal sealed class SignedData
{
    private const string RsaPss = "1.2.840.113549.1.1.10";
    private const string Sha1 = "1.3.14.3.2.26";

    private static readonly Asn1Tag PssDigest = new(TagClass.ContextSpecific, 0);

    private readonly bool isPss;
    private readonly byte[] signature;

    /// <exception cref="AsnContentException">It is neither.</exception>
    public SignedData(ReadOnlyMemory<byte> der)
    {
        var whole = new AsnReader(der, AsnEncodingRules.BER).ReadSequence();
        Content = whole.ReadEncodedValue();
        var algorithm = whole.ReadSequence();
        var id = algorithm.ReadObjectIdentifier();
        isPss = id == RsaPss;
        Digest = DigestOf(isPss ? ReadPssDigest(algorithm.ReadSequence()) : id);
        signature = whole.ReadBitString(out _);
    }

    public ReadOnlyMemory<byte> Content { get; }

    /// <summary>Its name; null if the algorithm is unknown here.</summary>
    public string? Digest { get; }

    /// <summary>Whether the digest is below SHA-256, which every supported policy asks for.</summary>
    public bool IsWeak => Digest is not (null or "SHA-256" or "SHA-384" or "SHA-512");

    /// <summary>False also for an algorithm that is weak, or that .NET cannot check, such as RSA-PSS with an unusual salt.</summary>
    public bool IsSignedBy(X509Certificate2 authority)
    {
        if (Digest is null || IsWeak)
        {
            return false;
        }

        var digest = new HashAlgorithmName(Digest.Replace("-", ""));
        using var rsa = authority.GetRSAPublicKey();
        using var ecdsa = authority.GetECDsaPublicKey();
        return rsa?.VerifyData(Content.Span, signature, digest, isPss ? RSASignaturePadding.Pss : RSASignaturePadding.Pkcs1)
            ?? ecdsa?.VerifyData(Content.Span, signature, digest, DSASignatureFormat.Rfc3279DerSequence)
            ?? false;
    }

    // RFC 4055, 3.1: the digest is a parameter, and SHA-1 if it is left out.
    private static string ReadPssDigest(AsnReader parameters) =>
        parameters.HasData && parameters.PeekTag().HasSameClassAndValue(PssDigest)
            ? parameters.ReadSequence(PssDigest).ReadSequence().ReadObjectIdentifier()
            : Sha1;

    // Each line: with RSA, with ECDSA, the digest alone, and then older names.
    private static string? DigestOf(string id) => id switch
    {
        "1.2.840.113549.1.1.13" or "1.2.840.10045.4.3.4" or "2.16.840.1.101.3.4.2.3" => "SHA-512",
        "1.2.840.113549.1.1.12" or "1.2.840.10045.4.3.3" or "2.16.840.1.101.3.4.2.2" => "SHA-384",
        "1.2.840.113549.1.1.11" or "1.2.840.10045.4.3.2" or "2.16.840.1.101.3.4.2.1" => "SHA-256",
        "1.2.840.113549.1.1.14" or "1.2.840.10045.4.3.1" or "2.16.840.1.101.3.4.2.4" => "SHA-224",
        "1.2.840.113549.1.1.5" or "1.2.840.10045.4.1" or Sha1 or "1.3.14.3.2.29" or "1.2.840.10040.4.3" => "SHA-1",
        "1.2.840.113549.1.1.4" => "MD5",
        "1.2.840.113549.1.1.3" => "MD4",
        "1.2.840.113549.1.1.2" => "MD2",
        _ => null,
    };
}
