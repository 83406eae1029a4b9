using System.Formats.Asn1;
using System.Numerics;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Reactors.OpcUa.Security;

/// <summary>A certificate revocation list (RFC 5280, 5.1). .NET can write one, but checks only those that it downloads.</summary>
internal sealed class RevocationList
{
    private readonly byte[] signedPart;
    private readonly string algorithm;
    private readonly byte[] signature;
    private readonly HashSet<BigInteger> serialNumbers = [];

    private RevocationList(byte[] der)
    {
        var list = new AsnReader(der, AsnEncodingRules.BER).ReadSequence();
        signedPart = list.PeekEncodedValue().ToArray();
        var fields = list.ReadSequence();
        algorithm = list.ReadSequence().ReadObjectIdentifier();
        signature = list.ReadBitString(out _);

        if (fields.PeekTag() == Asn1Tag.Integer)
        {
            fields.ReadInteger(); // Version
        }

        fields.ReadSequence(); // Algorithm
        fields.ReadSequence(); // Issuer
        if (!IsTime(fields.PeekTag()))
        {
            throw new AsnContentException();
        }

        while (fields.HasData && IsTime(fields.PeekTag()))
        {
            fields.ReadEncodedValue();
        }

        var entries = fields.HasData && fields.PeekTag() == Asn1Tag.Sequence ? fields.ReadSequence() : null;
        while (entries is { HasData: true })
        {
            serialNumbers.Add(entries.ReadSequence().ReadInteger());
        }
    }

    public static RevocationList? TryParse(byte[] der)
    {
        try
        {
            return new(der);
        }
        catch (AsnContentException)
        {
            return null;
        }
    }

    public bool Lists(X509Certificate2 certificate) =>
        serialNumbers.Contains(new BigInteger(certificate.SerialNumberBytes.Span, isBigEndian: true));

    public bool IsSignedBy(X509Certificate2 authority)
    {
        HashAlgorithmName? digest = algorithm switch
        {
            "1.2.840.113549.1.1.11" or "1.2.840.10045.4.3.2" => HashAlgorithmName.SHA256,
            "1.2.840.113549.1.1.12" or "1.2.840.10045.4.3.3" => HashAlgorithmName.SHA384,
            "1.2.840.113549.1.1.13" or "1.2.840.10045.4.3.4" => HashAlgorithmName.SHA512,
            _ => null,
        };
        using var rsa = authority.GetRSAPublicKey();
        using var ecdsa = authority.GetECDsaPublicKey();
        return digest is { } hash
            && (rsa?.VerifyData(signedPart, signature, hash, RSASignaturePadding.Pkcs1)
                ?? ecdsa?.VerifyData(signedPart, signature, hash, DSASignatureFormat.Rfc3279DerSequence)
                ?? false);
    }

    private static bool IsTime(Asn1Tag tag) => tag == Asn1Tag.UtcTime || tag == Asn1Tag.GeneralizedTime;
}
