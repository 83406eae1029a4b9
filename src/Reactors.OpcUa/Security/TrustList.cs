using System.Globalization;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Security;

/// <summary>
/// Decides whether a peer's certificate is trusted (OPC 10000-4, 6.1.3): it is listed itself, or a listed authority issued it
/// and has not revoked it. The machine's own certificate stores play no part, and nothing is fetched.
/// </summary>
internal sealed class TrustList(CertificateOptions options, TimeProvider time)
{
    private const int MaxRejectedFiles = 100;

    // The certificate's own signature: MD5 or SHA-1 with RSA.
    private static readonly string[] WeakSignatures = ["1.2.840.113549.1.1.4", "1.2.840.113549.1.1.5", "1.3.14.3.2.29"];

    public static string? DescribeInvalidTime(X509Certificate2 certificate, DateTimeOffset now)
    {
        var (from, until) = (certificate.NotBefore.ToUniversalTime(), certificate.NotAfter.ToUniversalTime());
        if (now.UtcDateTime > until)
        {
            return string.Create(CultureInfo.InvariantCulture, $"expired at {until:u}");
        }

        return now.UtcDateTime < from ? string.Create(CultureInfo.InvariantCulture, $"is not valid before {from:u}") : null;
    }

    /// <summary>Throws unless the certificate is trusted, after saving it for the user to look at.</summary>
    /// <param name="owner">For the message: "server" or "client".</param>
    /// <returns>Whether the certificate is listed itself, rather than through an authority.</returns>
    public bool Demand(Certificate peer, string owner)
    {
        var files = ReadFiles();
        if (Judge(peer, files) is not var (status, reason))
        {
            return files.Lists(peer.Leaf);
        }

        var saved = Save(peer);
        var mend = status == StatusCode.BadCertificateUntrusted
            ? $" If its SHA-1 thumbprint {peer.Leaf.Thumbprint} is the one that the {owner} shows, "
                + $"copy the file to a place of your own and add it to \"{options.TrustSetting}\"."
            : "";
        throw new OpcUaException(status, $"The {owner}'s certificate \"{peer.Subject}\" {reason}. {saved}{mend}");
    }

    public bool Accepts(Certificate peer) => Judge(peer, ReadFiles()) is null;

    /// <summary>Throws if a path is missing or unreadable.</summary>
    public TrustFiles ReadFiles()
    {
        if (options.Trust.Any(path => path.Length > 0 && Path.GetRelativePath(options.RejectedFolder, path) == "."))
        {
            throw OpcUaException.Configuration(
                $"\"{options.TrustSetting}\" names {options.RejectedFolder}, where every refused certificate lands, "
                + "so it would trust anyone. Name single files, or another folder.");
        }

        return TrustFiles.Read(options.Trust);
    }

    private (StatusCode, string)? Judge(Certificate peer, TrustFiles files)
    {
        try
        {
            var path = PathOf(peer, files);
            return JudgeLeaf(peer) ?? JudgePath(path, files);
        }
        catch (CryptographicException)
        {
            return (StatusCode.BadCertificateInvalid, "is malformed");
        }
    }

    private (StatusCode, string)? JudgeLeaf(Certificate peer)
    {
        if (peer.KeyBits is < SecurityPolicy.MinKeyBits or > SecurityPolicy.MaxKeyBits
            || WeakSignatures.Contains(peer.Leaf.SignatureAlgorithm.Value))
        {
            return (StatusCode.BadCertificatePolicyCheckFailed,
                $"must have a key of {SecurityPolicy.MinKeyBits} to {SecurityPolicy.MaxKeyBits} bits, "
                + "signed with SHA-256 or better");
        }

        if (DescribeInvalidTime(peer.Leaf, time.GetUtcNow()) is { } invalid)
        {
            return (StatusCode.BadCertificateTimeInvalid, $"{invalid}; renew it, or correct the clock");
        }

        var usages = peer.Leaf.Extensions.OfType<X509KeyUsageExtension>();
        return usages.Any(usage => !usage.KeyUsages.HasFlag(X509KeyUsageFlags.DigitalSignature))
            ? (StatusCode.BadCertificateUseNotAllowed, "lacks the key usage digitalSignature")
            : null;
    }

    private (StatusCode, string)? JudgePath(List<X509Certificate2> path, TrustFiles files)
    {
        var anchor = path.FindIndex(files.Lists);
        if (anchor < 0)
        {
            return (StatusCode.BadCertificateUntrusted, "is not trusted");
        }

        for (var i = 1; i < path.Count; i++)
        {
            var (issued, authority) = (path[i - 1], path[i]);
            var name = OpcUaException.Quote(authority.Subject);
            var lists = files.RevocationLists.FindAll(list => list.IsSignedBy(authority));
            if (lists.Any(list => list.Lists(issued)))
            {
                return (i == 1 ? StatusCode.BadCertificateRevoked : StatusCode.BadCertificateIssuerRevoked,
                    $"is revoked by \"{name}\"");
            }

            // Above the listed certificate, an authority can still revoke, but the trust does not rest on it.
            if (i > anchor)
            {
                continue;
            }

            if (DescribeInvalidTime(authority, time.GetUtcNow()) is { } invalid)
            {
                return (StatusCode.BadCertificateIssuerTimeInvalid, $"comes from \"{name}\", which {invalid}");
            }

            if (lists.Count == 0)
            {
                return (StatusCode.BadCertificateRevocationUnknown,
                    $"comes from \"{name}\", whose revocation list is missing; add that list to \"{options.TrustSetting}\"");
            }
        }

        return null;
    }

    /// <summary>The certificate, then its issuers for as far as each is an authority that really signed the one before.</summary>
    private List<X509Certificate2> PathOf(Certificate peer, TrustFiles files)
    {
        const X509ChainStatusFlags JudgedElsewhere = X509ChainStatusFlags.NotTimeValid | X509ChainStatusFlags.NotTimeNested
            | X509ChainStatusFlags.UntrustedRoot | X509ChainStatusFlags.PartialChain;

        using var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        chain.ChainPolicy.DisableCertificateDownloads = true;
        chain.ChainPolicy.VerificationTime = time.GetUtcNow().UtcDateTime;
        chain.ChainPolicy.CustomTrustStore.AddRange(files.Certificates.ToArray());
        chain.ChainPolicy.ExtraStore.AddRange(peer.Issuers.ToArray());
        chain.Build(peer.Leaf);
        return chain.ChainElements.Count == 0 || chain.ChainStatus.Any(problem => (problem.Status & ~JudgedElsewhere) != 0)
            ? [peer.Leaf]
            : [.. chain.ChainElements.Select(element => element.Certificate)];
    }

    private string Save(Certificate peer)
    {
        var file = Path.GetFullPath(Path.Combine(options.RejectedFolder, $"{peer.Leaf.Thumbprint}.pem"));
        try
        {
            // Strangers must not be able to fill the disk.
            var earlier = Directory.CreateDirectory(options.RejectedFolder).GetFiles();
            foreach (var old in earlier.OrderByDescending(other => other.LastWriteTimeUtc).Skip(MaxRejectedFiles - 1))
            {
                old.Delete();
            }

            File.WriteAllText(file, peer.Leaf.ExportCertificatePem() + "\n");
            return $"It is saved as {file}.";
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return $"It could not be saved as {file}: {error.Message}";
        }
    }
}
