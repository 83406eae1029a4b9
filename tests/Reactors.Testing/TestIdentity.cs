using System.Collections.Concurrent;
using System.Net;
using System.Numerics;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Reactors.Testing;

/// <summary>An OPC UA certificate and its key, as PEM files.</summary>
public sealed record TestIdentity(string CertificateFile, string KeyFile, string ApplicationUri)
{
    // Making a key is slow, so each name keeps its key for the whole test run. Long keys take seconds: all share one.
    private static readonly ConcurrentDictionary<(string Name, int Bits), Lazy<string>> Keys = new();

    /// <summary>
    /// Writes <c>certificate.pem</c> and <c>private-key.pem</c> into a new subfolder, which can also serve as the certificate
    /// folder of our own client or server.
    /// </summary>
    /// <param name="issuer">Null for a self-signed certificate.</param>
    /// <param name="changes">Extensions in place of the usual ones of their kinds.</param>
    public static TestIdentity Create(
        string parent, string name, int keyBits = 2048, TestIdentity? issuer = null, bool expired = false,
        TestSignature signature = default, params X509Extension[] changes)
    {
        var names = new SubjectAlternativeNameBuilder();
        names.AddUri(new Uri(UriOf(name)));
        names.AddDnsName("localhost");
        names.AddIpAddress(IPAddress.Loopback);
        var usages = X509KeyUsageFlags.DigitalSignature | X509KeyUsageFlags.NonRepudiation | X509KeyUsageFlags.KeyEncipherment
            | X509KeyUsageFlags.DataEncipherment | (issuer is null ? X509KeyUsageFlags.KeyCertSign : 0);
        X509Extension[] extensions =
        [
            names.Build(),
            X509BasicConstraintsExtension.CreateForEndEntity(),
            new X509KeyUsageExtension(usages, critical: true),
            new X509EnhancedKeyUsageExtension([new Oid("1.3.6.1.5.5.7.3.1"), new Oid("1.3.6.1.5.5.7.3.2")], critical: false),
        ];
        return Issue(parent, name, keyBits, issuer, expired, signature, [.. changes.UnionBy(extensions, one => one.Oid!.Value)]);
    }

    public static TestIdentity CreateAuthority(
        string parent, string name, TestIdentity? issuer = null, bool expired = false, int keyBits = 2048,
        TestSignature signature = default)
    {
        var usages = new X509KeyUsageExtension(X509KeyUsageFlags.KeyCertSign | X509KeyUsageFlags.CrlSign, critical: true);
        return Issue(
            parent, name, keyBits, issuer, expired, signature, [X509BasicConstraintsExtension.CreateForCertificateAuthority(), usages]);
    }

    public string Folder() => Path.GetDirectoryName(CertificateFile)!;

    public X509Certificate2 Load() => X509Certificate2.CreateFromPemFile(CertificateFile, KeyFile);

    /// <summary>Writes this authority's revocation list, as DER, and returns its path.</summary>
    public string WriteRevocationList(params TestIdentity[] revoked) => WriteRevocationList(TestSignature.Sha256, revoked);

    public string WriteRevocationList(TestSignature signature, params TestIdentity[] revoked)
    {
        var list = new CertificateRevocationListBuilder();
        foreach (var identity in revoked)
        {
            using var certificate = identity.Load();
            list.AddEntry(certificate);
        }

        using var authority = Load();
        var nextUpdate = TimeProvider.System.GetUtcNow().AddDays(30);
        var path = Path.Combine(Folder(), "revoked.crl");
        using var key = authority.GetRSAPrivateKey()!;
        var keyId = X509AuthorityKeyIdentifierExtension.CreateFromCertificate(authority, true, false);
        var der = list.Build(
            authority.SubjectName, new TestSigner(key, signature), BigInteger.One, nextUpdate, HashAlgorithmName.SHA256, keyId);

        // In one step, as a running peer may be reading the list.
        File.WriteAllBytes(path + ".new", der);
        File.Move(path + ".new", path, overwrite: true);
        return path;
    }

    private static string UriOf(string name) => $"urn:test:{name}";

    private static TestIdentity Issue(
        string parent, string name, int keyBits, TestIdentity? issuer, bool expired, TestSignature signature, X509Extension[] extensions)
    {
        var keyText = Keys.GetOrAdd((keyBits > 2048 ? "" : name, keyBits), _ => new(() => NewKey(keyBits))).Value;
        using var key = RSA.Create();
        key.ImportFromPem(keyText);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256, RSASignaturePadding.Pkcs1);

        using var authority = issuer?.Load();
        using var signingKey = authority?.GetRSAPrivateKey();
        var keyId = new X509SubjectKeyIdentifierExtension(request.PublicKey, critical: false);
        var authorityId = authority is null ? keyId : new(authority.PublicKey, critical: false);
        Array.ForEach(
            [.. extensions, keyId, X509AuthorityKeyIdentifierExtension.CreateFromSubjectKeyIdentifier(authorityId)],
            request.CertificateExtensions.Add);

        var now = TimeProvider.System.GetUtcNow();
        using var certificate = request.Create(
            authority?.SubjectName ?? request.SubjectName,
            new TestSigner(signingKey ?? key, signature),
            now.AddDays(-10),
            now.AddDays(expired ? -1 : 365),
            [1, .. RandomNumberGenerator.GetBytes(8)]);

        var folder = Directory.CreateDirectory(Path.Combine(parent, $"{name}-{certificate.SerialNumber}")).FullName;
        var identity =
            new TestIdentity(Path.Combine(folder, "certificate.pem"), Path.Combine(folder, "private-key.pem"), UriOf(name));
        File.WriteAllText(identity.CertificateFile, certificate.ExportCertificatePem() + "\n");
        File.WriteAllText(identity.KeyFile, keyText + "\n");
        return identity;
    }

    private static string NewKey(int bits)
    {
        using var key = RSA.Create(bits);
        return key.ExportPkcs8PrivateKeyPem();
    }
}
