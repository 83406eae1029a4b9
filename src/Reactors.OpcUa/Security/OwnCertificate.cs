using System.Formats.Asn1;
using System.Net;
using System.Net.NetworkInformation;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Security;

/// <summary>The certificate by which peers know this application (OPC 10000-6, 6.2.2). It is made once and then kept.</summary>
internal static class OwnCertificate
{
    private const int ValidYears = 20;

    // The longest common name that RFC 5280 allows.
    private const int MaxNameLength = 64;

    // A clock that shows an earlier time has not been set yet, and must not cut a certificate's life short.
    private static readonly DateTimeOffset EarliestNow = new(2026, 1, 1, 0, 0, 0, TimeSpan.Zero);

    // A client and a server of one process may share a folder.
    private static readonly Lock Creating = new();

    /// <summary>The URI of an application that has no certificate yet. Once it has one, the URI in it holds.</summary>
    public static string DefaultUri(string name) =>
        $"urn:{string.Join(':', name.Split(' ').Prepend(Dns.GetHostName()).Select(Uri.EscapeDataString))}";

    /// <param name="host">A name under which peers reach us, besides this machine's own.</param>
    public static Certificate LoadOrCreate(CertificateOptions options, string? host, TimeProvider time)
    {
        lock (Creating)
        {
            if (options.Given is null && !File.Exists(options.CertificateFile))
            {
                Create(options, host, time.GetUtcNow());
            }
        }

        var certificate = Load(options.CertificateFile, options.KeyFile);
        var now = time.GetUtcNow();
        if (now < certificate.Leaf.NotBefore.ToUniversalTime())
        {
            // No fault of the settings: it passes once the machine has its time.
            throw new OpcUaException(
                StatusCode.BadCertificateTimeInvalid,
                $"The certificate {options.CertificateFile} {CertificateRules.InvalidTime(certificate.Leaf, now)}. "
                + FormattableString.Invariant($"Check this machine's clock, which shows the year {now.Year}."));
        }

        if (FindFlaw(certificate, now) is { } flaw)
        {
            throw OpcUaException.Configuration(
                $"The certificate {options.CertificateFile} {flaw}. Replace it, or delete it to have a new one made; "
                + "peers must then trust the new one.");
        }

        return certificate;
    }

    /// <summary>A certificate (PEM or DER) with its unencrypted PEM key.</summary>
    public static Certificate Load(string certificateFile, string keyFile)
    {
        try
        {
            using var key = RSA.Create();
            key.ImportFromPem(File.ReadAllText(keyFile));
            using var leaf = TrustFiles.Read([certificateFile]).Certificates.FirstOrDefault()
                ?? throw new CryptographicException("The first file holds no certificate.");
            return new(leaf.CopyWithPrivateKey(key));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw OpcUaException.Configuration($"Cannot read the key {keyFile}: {error.Message}", error);
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException or AsnContentException)
        {
            throw OpcUaException.Configuration(
                $"{certificateFile} and {keyFile} must be an RSA certificate and its private key, as PEM with no password.",
                error);
        }
    }

    private static string? FindFlaw(Certificate certificate, DateTimeOffset now) => certificate.ApplicationUri is null
        ? "has no application URI among its alternative names"
        : CertificateRules.WrongKeySize(certificate) ?? CertificateRules.InvalidTime(certificate.Leaf, now);

    private static void Create(CertificateOptions options, string? host, DateTimeOffset now)
    {
        var subject = new X500DistinguishedNameBuilder();
        subject.AddCommonName(Shortened(options.Name));
        subject.AddOrganizationName("Reactors");

        using var key = RSA.Create(options.KeyBits);
        var request = new CertificateRequest(subject.Build(), key, HashAlgorithmName.SHA256, RSASignaturePadding.Pkcs1);
        var keyId = new X509SubjectKeyIdentifierExtension(request.PublicKey, critical: false);
        var usages = X509KeyUsageFlags.DigitalSignature | X509KeyUsageFlags.NonRepudiation
            | X509KeyUsageFlags.KeyEncipherment | X509KeyUsageFlags.DataEncipherment | X509KeyUsageFlags.KeyCertSign;
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForEndEntity(critical: true));
        request.CertificateExtensions.Add(new X509KeyUsageExtension(usages, critical: true));
        request.CertificateExtensions.Add(new X509EnhancedKeyUsageExtension(
            [new Oid(CertificateRules.ServerAuthentication), new Oid(CertificateRules.ClientAuthentication)], critical: false));
        request.CertificateExtensions.Add(keyId);
        request.CertificateExtensions.Add(X509AuthorityKeyIdentifierExtension.CreateFromSubjectKeyIdentifier(keyId));
        request.CertificateExtensions.Add(AlternativeNames(options.Name, host));

        // Backdated, for peers whose clocks run behind.
        using var certificate = request.CreateSelfSigned(now.AddDays(-2), (now > EarliestNow ? now : EarliestNow).AddYears(ValidYears));
        try
        {
            Directory.CreateDirectory(options.Folder);
            WriteForOwner(options.KeyFile, key.ExportPkcs8PrivateKeyPem());
            File.WriteAllBytes(options.DerFile, certificate.RawData);

            // Last and in one step: this file's presence says that the others are complete.
            File.WriteAllText(options.CertificateFile + ".new", certificate.ExportCertificatePem() + "\n");
            File.Move(options.CertificateFile + ".new", options.CertificateFile, overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw OpcUaException.Configuration($"Cannot save a new certificate in {options.Folder}: {error.Message}", error);
        }
    }

    private static string Shortened(string name) => string.Concat(name.EnumerateRunes().Take(MaxNameLength));

    private static X509Extension AlternativeNames(string applicationName, string? host)
    {
        var addresses = NetworkInterface.GetAllNetworkInterfaces()
            .SelectMany(adapter => adapter.GetIPProperties().UnicastAddresses)
            .Where(unicast => !unicast.Address.IsIPv6LinkLocal)
            .Select(unicast => unicast.Address.ToString());
        string?[] hosts = [host, Dns.GetHostName(), "localhost", "127.0.0.1", .. addresses];

        var names = new SubjectAlternativeNameBuilder();
        names.AddUri(new Uri(DefaultUri(applicationName)));
        foreach (var name in hosts.OfType<string>().Distinct())
        {
            if (IPAddress.TryParse(name, out var address))
            {
                names.AddIpAddress(address);
            }
            else if (Uri.CheckHostName(name) == UriHostNameType.Dns)
            {
                names.AddDnsName(name);
            }
        }

        return names.Build();
    }

    /// <summary>The file is private from its first moment, not made so after the key is in it.</summary>
    private static void WriteForOwner(string path, string text)
    {
        File.Delete(path);
        using var file = OwnerOnlyFile.Create(path);
        file.Write(Encoding.ASCII.GetBytes(text + "\n"));
        file.Flush(flushToDisk: true);
    }
}
