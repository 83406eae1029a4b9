using System.Formats.Asn1;
using System.Numerics;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Reactors.OpcUa.Security;

/// <summary>A certificate revocation list (RFC 5280, 5.1). .NET can write one, but checks only those that it downloads.</summary>
internal sealed class RevocationList
{
    private readonly string issuer;
    private readonly HashSet<BigInteger> serialNumbers = [];

    private RevocationList(byte[] der)
    {
        Signed = new(der);
        var fields = new AsnReader(Signed.Content, AsnEncodingRules.BER).ReadSequence();
        if (fields.PeekTag() == Asn1Tag.Integer)
        {
            fields.ReadInteger(); // Version
        }

        fields.ReadSequence(); // Algorithm
        issuer = new X500DistinguishedName(fields.ReadEncodedValue().Span).Name;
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

    public SignedData Signed { get; }

    public static RevocationList? TryParse(byte[] der)
    {
        try
        {
            return new(der);
        }
        catch (Exception error) when (error is AsnContentException or CryptographicException)
        {
            return null;
        }
    }

    /// <summary>Whether it bears the name of a certificate's issuer. Names are compared as text, as their encodings may differ.</summary>
    public bool Covers(X509Certificate2 certificate) => issuer.Equals(certificate.IssuerName.Name, StringComparison.OrdinalIgnoreCase);

    /// <summary>The signature plays no part: the user put the list there, and a doubt must not let a revoked peer in.</summary>
    public bool Revokes(X509Certificate2 certificate) =>
        Covers(certificate) && serialNumbers.Contains(new BigInteger(certificate.SerialNumberBytes.Span, isBigEndian: true));

    private static bool IsTime(Asn1Tag tag) => tag == Asn1Tag.UtcTime || tag == Asn1Tag.GeneralizedTime;
}
