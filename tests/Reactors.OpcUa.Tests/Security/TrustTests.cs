using System.Security.Cryptography.X509Certificates;
using System.Text;
using Reactors.OpcUa.Security;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Tests.Security;

public sealed class TrustTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    [Fact]
    public void A_refused_certificate_is_saved_and_the_message_says_how_to_trust_it()
    {
        var peer = Issue("server");

        var message = Refused(StatusCode.BadCertificateUntrusted, () => Judge(peer));

        var saved = Assert.Single(Directory.GetFiles(scratch.PathOf("rejected")));
        Assert.Contains(saved, message);
        Assert.Contains("add it to \"trust\"", message);
        Assert.True(Judge(peer, saved));
    }

    [Theory]
    [InlineData("der")]
    [InlineData("windows")]
    [InlineData("utf-16")]
    [InlineData("bundle")]
    public void A_certificate_is_trusted_from_a_file_or_a_folder_however_it_was_saved(string form)
    {
        var (peer, other) = (Issue("server"), Issue("client"));
        var pem = File.ReadAllText(peer.CertificateFile);
        var folder = Directory.CreateDirectory(scratch.PathOf("trusted/certs")).FullName;
        File.WriteAllText(Path.Combine(folder, "stray.pem"), "not a certificate");
        File.WriteAllBytes(Path.Combine(folder, "PLC.CER"), form switch
        {
            "der" => Der(peer),
            "windows" => [.. Encoding.UTF8.Preamble, .. Encoding.UTF8.GetBytes(pem.ReplaceLineEndings("\r\n"))],
            "utf-16" => [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(pem)],
            _ => Encoding.UTF8.GetBytes($"subject=other\n{File.ReadAllText(other.CertificateFile)}subject=plc\n{pem}"),
        });

        Assert.True(Judge(peer, Path.Combine(folder, "PLC.CER")));
        Assert.True(Judge(peer, scratch.PathOf("trusted")));
    }

    [Fact]
    public void An_expired_certificate_is_refused_though_listed()
    {
        var peer = Issue("server", expired: true);

        Assert.Contains("expired at", Refused(StatusCode.BadCertificateTimeInvalid, () => Judge(peer, peer.CertificateFile)));
    }

    [Fact]
    public void A_short_key_is_refused_though_listed()
    {
        var peer = TestIdentity.Create(scratch.Root, "server", keyBits: 1024);

        Refused(StatusCode.BadCertificatePolicyCheckFailed, () => Judge(peer, peer.CertificateFile));
    }

    [Fact]
    public void An_authority_vouches_only_with_its_revocation_list_and_for_those_not_on_it()
    {
        var authority = Authority("root");
        var (good, revoked) = (Issue("server", authority), Issue("client", authority));
        var list = authority.WriteRevocationList(revoked);

        Assert.False(Judge(good, authority.CertificateFile, list));
        Refused(StatusCode.BadCertificateRevocationUnknown, () => Judge(good, authority.CertificateFile));
        Refused(StatusCode.BadCertificateRevoked, () => Judge(revoked, authority.CertificateFile, list));
        Refused(StatusCode.BadCertificateRevoked, () => Judge(revoked, revoked.CertificateFile, authority.CertificateFile, list));
    }

    [Theory]
    [InlineData(TestSignature.Sha256)]
    [InlineData(TestSignature.PssSha256)]
    [InlineData(TestSignature.Sha1)]
    public void A_list_revokes_however_it_is_signed_and_also_without_its_authority(TestSignature signature)
    {
        var authority = Authority("root");
        var (good, revoked) = (Issue("server", authority), Issue("client", authority));
        var list = authority.WriteRevocationList(signature, revoked);

        Refused(StatusCode.BadCertificateRevoked, () => Judge(revoked, revoked.CertificateFile, list));
        Refused(StatusCode.BadCertificateRevoked, () => Judge(revoked, revoked.CertificateFile, authority.CertificateFile, list));
        Assert.True(Judge(good, good.CertificateFile, list));
    }

    [Fact]
    public void A_list_vouches_only_with_a_strong_signature_that_is_its_authoritys()
    {
        var authority = Authority("root");
        var peer = Issue("server", authority);
        var list = authority.WriteRevocationList(TestSignature.PssSha256);
        string Doubt() => Refused(StatusCode.BadCertificateRevocationUnknown, () => Judge(peer, authority.CertificateFile, list));
        Assert.False(Judge(peer, authority.CertificateFile, list));

        var der = File.ReadAllBytes(list);
        der[^1] ^= 1;
        File.WriteAllBytes(list, der);
        Assert.Contains("cannot be verified", Doubt());

        authority.WriteRevocationList(TestSignature.Sha1);
        Assert.Contains("signed with SHA-1", Doubt());
    }

    [Fact]
    public void A_damaged_list_in_a_folder_is_not_passed_over()
    {
        var authority = Authority("root");
        var peer = Issue("server", authority);
        File.WriteAllBytes(Path.Combine(peer.Folder(), "root.crl"), File.ReadAllBytes(authority.WriteRevocationList(peer))[..^9]);

        Assert.Contains("root.crl cannot be read", Refused(StatusCode.BadConfigurationError, () => Judge(peer, peer.Folder())));
    }

    [Theory]
    [InlineData(512, TestSignature.Sha256, "only 512 bits")]
    [InlineData(1024, TestSignature.Sha256, "only 1024 bits")]
    [InlineData(2048, TestSignature.Sha1, "SHA-1")]
    [InlineData(2048, TestSignature.PssSha1, "SHA-1")]
    public void A_weak_authority_anywhere_in_the_chain_vouches_for_nobody(int bits, TestSignature signature, string weakness)
    {
        foreach (var weak in (string[])["root", "branch"])
        {
            var root = Make("root", null);
            var branch = Make("branch", root);
            var peer = Issue("server", branch);
            string[] trust = [root.CertificateFile, root.WriteRevocationList(), branch.CertificateFile, branch.WriteRevocationList()];

            Assert.Matches($"CN={weak}.*{weakness}", Refused(StatusCode.BadCertificatePolicyCheckFailed, () => Judge(peer, trust)));
            Assert.True(Judge(peer, peer.CertificateFile));

            TestIdentity Make(string name, TestIdentity? issuer) => name == weak
                ? TestIdentity.CreateAuthority(scratch.Root, name, issuer, keyBits: bits, signature: signature)
                : Authority(name, issuer);
        }
    }

    [Fact]
    public void A_key_serves_only_for_its_stated_use()
    {
        var signOnly = With(new X509KeyUsageExtension(X509KeyUsageFlags.DigitalSignature, critical: true));
        var clientOnly = With(new X509EnhancedKeyUsageExtension([new(CertificateRules.ClientAuthentication)], critical: false));

        Assert.Equal([CertificateRole.User], RolesOf(signOnly));
        Assert.Equal([CertificateRole.Client, CertificateRole.User], RolesOf(clientOnly));
        Assert.Contains("serverAuth", Refused(StatusCode.BadCertificateUseNotAllowed, () => Judge(clientOnly, clientOnly.CertificateFile)));

        TestIdentity With(X509Extension use) => TestIdentity.Create(scratch.Root, "server", changes: use);

        IEnumerable<CertificateRole> RolesOf(TestIdentity peer) => Enum.GetValues<CertificateRole>().Where(role =>
            new TrustList(new(scratch.Root) { Trust = [peer.CertificateFile] }, TimeProvider.System)
                .Accepts(Certificate.Parse(Der(peer)), role));
    }

    [Fact]
    public void Another_authoritys_list_does_not_count()
    {
        var (authority, other) = (Authority("root"), Authority("branch"));
        var peer = Issue("server", authority);

        Refused(
            StatusCode.BadCertificateRevocationUnknown,
            () => Judge(peer, authority.CertificateFile, other.WriteRevocationList()));
    }

    [Fact]
    public void A_chain_that_comes_with_the_certificate_is_followed_to_the_listed_root()
    {
        var root = Authority("root");
        var branch = Authority("branch", root);
        var leaf = Issue("server", branch);
        var peer = Certificate.Parse([.. Der(leaf), .. Der(branch), .. Der(root)]);
        string[] trust = [root.CertificateFile, root.WriteRevocationList(), branch.WriteRevocationList()];

        Assert.Equal(Der(leaf), peer.Der);
        Assert.False(Judge(peer, trust));
        Refused(StatusCode.BadCertificateUntrusted, () => Judge(peer));
        root.WriteRevocationList(branch);
        Refused(StatusCode.BadCertificateIssuerRevoked, () => Judge(peer, trust));
    }

    [Fact]
    public void An_expired_authority_vouches_for_nobody()
    {
        var authority = TestIdentity.CreateAuthority(scratch.Root, "root", expired: true);
        var peer = Issue("server", authority);

        Refused(
            StatusCode.BadCertificateIssuerTimeInvalid,
            () => Judge(peer, authority.CertificateFile, authority.WriteRevocationList()));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_forged_signature_is_refused_under_a_root_or_a_branch(bool underBranch)
    {
        var authority = underBranch ? Authority("branch", Authority("root")) : Authority("root");
        string[] trust = [authority.CertificateFile, authority.WriteRevocationList()];
        var der = Der(Issue("server", authority));
        Assert.False(Judge(Certificate.Parse(der), trust));

        der[^1] ^= 1;

        Refused(StatusCode.BadCertificateUntrusted, () => Judge(Certificate.Parse(der), trust));
    }

    [Fact]
    public void A_trusted_application_cannot_vouch_for_another()
    {
        var trusted = Issue("server");

        Refused(StatusCode.BadCertificateUntrusted, () => Judge(Issue("client", trusted), trusted.CertificateFile));
    }

    [Fact]
    public void Strangers_cannot_fill_the_disk()
    {
        var folder = Directory.CreateDirectory(scratch.PathOf("rejected"));
        Enumerable.Range(0, 150).ToList().ForEach(i => scratch.Write($"rejected/{i}.pem", ""));

        Refused(StatusCode.BadCertificateUntrusted, () => Judge(Issue("server")));

        Assert.Equal(100, folder.GetFiles().Length);
    }

    [Theory]
    [InlineData("absent.pem", "does not exist")]
    [InlineData("notes.txt", "holds no certificate")]
    [InlineData("rejected/", "would trust anyone")]
    public void A_wrong_trust_list_is_a_configuration_error(string path, string problem)
    {
        scratch.Write("notes.txt", "hello");

        Assert.Contains(problem, Refused(StatusCode.BadConfigurationError, () => Judge(Issue("server"), scratch.PathOf(path))));
    }

    public void Dispose() => scratch.Dispose();

    private static byte[] Der(TestIdentity identity)
    {
        using var certificate = identity.Load();
        return certificate.RawData;
    }

    private TestIdentity Issue(string name, TestIdentity? issuer = null, bool expired = false) =>
        TestIdentity.Create(scratch.Root, name, issuer: issuer, expired: expired);

    private TestIdentity Authority(string name, TestIdentity? issuer = null) =>
        TestIdentity.CreateAuthority(scratch.Root, name, issuer);

    /// <returns>Whether the peer is listed itself.</returns>
    private bool Judge(Certificate peer, params string[] trust) =>
        new TrustList(new(scratch.Root) { Trust = trust }, TimeProvider.System).Demand(peer, CertificateRole.Server);

    private bool Judge(TestIdentity peer, params string[] trust) => Judge(Certificate.Parse(Der(peer)), trust);
}
