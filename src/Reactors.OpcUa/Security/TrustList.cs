using System.Formats.Asn1;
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

    /// <summary>Throws unless the certificate is trusted, after saving it for the user to look at.</summary>
    /// <returns>Whether the certificate is listed itself, rather than through an authority.</returns>
    public bool Demand(Certificate peer, CertificateRole role)
    {
        var files = ReadFiles();
        if (Judge(peer, role, files) is not var (status, reason))
        {
            return files.Lists(peer.Leaf);
        }

        var owner = role.ToString().ToLowerInvariant();
        var saved = Save(peer);
        var mend = status == StatusCode.BadCertificateUntrusted
            ? $" If its SHA-1 thumbprint {peer.Leaf.Thumbprint} is the one that the {owner} shows, "
                + $"copy the file to a place of your own and add it to \"{options.TrustSetting}\"."
            : "";
        throw new OpcUaException(status, $"The {owner}'s certificate \"{peer.Subject}\" {reason}. {saved}{mend}");
    }

    public bool Accepts(Certificate peer, CertificateRole role) => Judge(peer, role, ReadFiles()) is null;

    /// <summary>Throws if a path is missing or unreadable.</summary>
    public TrustFiles ReadFiles()
    {
        if (options.Trust.Any(path => path.Length > 0 && Path.GetRelativePath(options.RejectedFolder, path) == "."))
        {
            throw OpcUaException.Configuration(
                $"\"{options.TrustSetting}\" names {options.RejectedFolder}, where every refused certificate lands, "
                + "so it would trust anyone. Name single files, or another folder.");
        }

        return TrustFiles.Read(options.Trust.Concat(options.TrustOnceMade.Where(File.Exists)));
    }

    private static string NameOf(X500DistinguishedName name) => $"\"{OpcUaException.Quote(name.Name)}\"";

    /// <summary>Any list can revoke, whether or not its authority is listed and its signature can be checked.</summary>
    private static Refusal? JudgeRevocation(List<X509Certificate2> path, TrustFiles files) =>
        path.FindIndex(certificate => files.RevocationLists.Exists(list => list.Revokes(certificate))) switch
        {
            < 0 => null,
            0 => new(StatusCode.BadCertificateRevoked, $"is revoked by {NameOf(path[0].IssuerName)}"),
            var i => new(
                StatusCode.BadCertificateIssuerRevoked,
                $"comes from {NameOf(path[i].SubjectName)}, which is revoked by {NameOf(path[i].IssuerName)}"),
        };

    private Refusal? Judge(Certificate peer, CertificateRole role, TrustFiles files)
    {
        try
        {
            var path = PathOf(peer, files);
            return JudgeLeaf(peer, role) ?? JudgeRevocation(path, files) ?? JudgeAuthorities(path, files);
        }
        catch (Exception error) when (error is CryptographicException or AsnContentException)
        {
            return new(StatusCode.BadCertificateInvalid, "is malformed");
        }
    }

    private Refusal? JudgeLeaf(Certificate peer, CertificateRole role)
    {
        if ((CertificateRules.WrongKeySize(peer) ?? CertificateRules.Weakness(peer.Leaf)) is { } weakness)
        {
            return new(StatusCode.BadCertificatePolicyCheckFailed, $"{weakness}; have it issued again");
        }

        if (CertificateRules.InvalidTime(peer.Leaf, time.GetUtcNow()) is { } invalid)
        {
            return new(StatusCode.BadCertificateTimeInvalid, $"{invalid}; renew it, or correct the clock");
        }

        return CertificateRules.WrongUse(peer.Leaf, role) is { } lack
            ? new(StatusCode.BadCertificateUseNotAllowed, $"{lack}; have it issued again")
            : null;
    }

    private Refusal? JudgeAuthorities(List<X509Certificate2> path, TrustFiles files)
    {
        var anchor = path.FindIndex(files.Lists);
        if (anchor < 0)
        {
            return new(StatusCode.BadCertificateUntrusted, "is not trusted");
        }

        // Once any authority is listed the whole chain must be strong. A certificate that is listed alone rests on none.
        var authorities = path[1..];
        if (authorities.Exists(files.Lists) && authorities.Find(one => CertificateRules.Weakness(one) is not null) is { } weak)
        {
            return new(
                StatusCode.BadCertificatePolicyCheckFailed,
                $"comes from {NameOf(weak.SubjectName)}, which {CertificateRules.Weakness(weak)}; have both issued again, "
                + $"or list this certificate in \"{options.TrustSetting}\" in place of its authorities");
        }

        return path.Zip(authorities.Take(anchor), (issued, authority) => JudgeVoucher(issued, authority, files))
            .FirstOrDefault(refusal => refusal is not null);
    }

    /// <summary>An authority vouches for a certificate only while it is valid itself, and with a list that it really signed.</summary>
    private Refusal? JudgeVoucher(X509Certificate2 issued, X509Certificate2 authority, TrustFiles files)
    {
        var origin = $"comes from {NameOf(authority.SubjectName)}";
        if (CertificateRules.InvalidTime(authority, time.GetUtcNow()) is { } invalid)
        {
            return new(StatusCode.BadCertificateIssuerTimeInvalid, $"{origin}, which {invalid}");
        }

        if (!CertificateRules.Allows(authority, X509KeyUsageFlags.CrlSign))
        {
            return new(StatusCode.BadCertificateIssuerUseNotAllowed, $"{origin}, which lacks the key usage cRLSign");
        }

        var lists = files.RevocationLists.FindAll(list => list.Covers(issued));
        var doubt = lists switch
        {
            _ when lists.Exists(list => list.Signed.IsSignedBy(authority)) => null,
            [] => $"is missing; add that list to \"{options.TrustSetting}\"",
            [{ Signed: { IsWeak: true } signed }, ..] => $"is signed with {signed.Digest}; have it signed with SHA-256 or better",
            _ => "has a signature that cannot be verified; have it signed again, with SHA-256 and PKCS #1",
        };
        return doubt is null ? null : new(StatusCode.BadCertificateRevocationUnknown, $"{origin}, whose revocation list {doubt}");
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

    /// <param name="Reason">It goes on from "The certificate".</param>
    private sealed record Refusal(StatusCode Status, string Reason);
}
