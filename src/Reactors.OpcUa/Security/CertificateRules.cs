using System.Globalization;
using System.Security.Cryptography.X509Certificates;

namespace Reactors.OpcUa.Security;

/// <summary>What a certificate stands for.</summary>
internal enum CertificateRole
{
    Server,
    Client,
    User,
}

/// <summary>What one certificate must meet on its own (OPC 10000-6, 6.2). Each rule gives its breach as a predicate, or null.</summary>
internal static class CertificateRules
{
    public const string ServerAuthentication = "1.3.6.1.5.5.7.3.1";
    public const string ClientAuthentication = "1.3.6.1.5.5.7.3.2";

    private const string AnyPurpose = "2.5.29.37.0";

    // As strong as RSA with 2048 bits (NIST SP 800-57).
    private const int MinCurveBits = 224;

    public static string? InvalidTime(X509Certificate2 certificate, DateTimeOffset now)
    {
        var (from, until) = (certificate.NotBefore.ToUniversalTime(), certificate.NotAfter.ToUniversalTime());
        if (now.UtcDateTime > until)
        {
            return string.Create(CultureInfo.InvariantCulture, $"expired at {until:u}");
        }

        return now.UtcDateTime < from ? string.Create(CultureInfo.InvariantCulture, $"is not valid before {from:u}") : null;
    }

    /// <summary>The policies bound an application's key from both sides.</summary>
    public static string? WrongKeySize(Certificate certificate) =>
        certificate.KeyBits is < SecurityPolicy.MinKeyBits or > SecurityPolicy.MaxKeyBits
            ? $"has a key of {certificate.KeyBits} bits, not {SecurityPolicy.MinKeyBits} to {SecurityPolicy.MaxKeyBits}"
            : null;

    public static string? Weakness(X509Certificate2 certificate)
    {
        using var rsa = certificate.GetRSAPublicKey();
        using var ecdsa = certificate.GetECDsaPublicKey();
        if (rsa?.KeySize < SecurityPolicy.MinKeyBits || ecdsa?.KeySize < MinCurveBits)
        {
            return $"has a key of only {rsa?.KeySize ?? ecdsa?.KeySize} bits";
        }

        return new SignedData(certificate.RawDataMemory) is { IsWeak: true } signed
            ? $"is signed with {signed.Digest}, not SHA-256 or better"
            : null;
    }

    /// <summary>A user's key only signs. An application's also decrypts, and may be meant for one end of a connection alone.</summary>
    public static string? WrongUse(X509Certificate2 certificate, CertificateRole role)
    {
        if (!Allows(certificate, X509KeyUsageFlags.DigitalSignature))
        {
            return "lacks the key usage digitalSignature";
        }

        if (role == CertificateRole.User)
        {
            return null;
        }

        if (!Allows(certificate, X509KeyUsageFlags.KeyEncipherment | X509KeyUsageFlags.DataEncipherment))
        {
            return "lacks the key usages keyEncipherment and dataEncipherment";
        }

        var (purpose, name) = role == CertificateRole.Server ? (ServerAuthentication, "serverAuth") : (ClientAuthentication, "clientAuth");
        var stated = certificate.Extensions.OfType<X509EnhancedKeyUsageExtension>().Select(extension => extension.EnhancedKeyUsages);
        return stated.All(purposes => purposes[purpose] is not null || purposes[AnyPurpose] is not null)
            ? null
            : $"lacks the extended key usage {name}";
    }

    /// <summary>Whether its key may be put to one of these uses. A certificate that states none allows all.</summary>
    public static bool Allows(X509Certificate2 certificate, X509KeyUsageFlags uses) =>
        certificate.Extensions.OfType<X509KeyUsageExtension>().All(stated => (stated.KeyUsages & uses) != 0);
}
