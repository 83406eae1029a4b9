using System.Security.Cryptography.X509Certificates;
using Microsoft.Extensions.Time.Testing;
using Reactors.OpcUa.Security;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Tests.Security;

public sealed class OwnCertificateTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    [Fact]
    public void It_is_made_once_with_what_peers_demand_and_a_private_key_file()
    {
        var options = new CertificateOptions(scratch.PathOf("pki"));

        var made = Load(options);

        const X509KeyUsageFlags Usages = X509KeyUsageFlags.DigitalSignature | X509KeyUsageFlags.NonRepudiation
            | X509KeyUsageFlags.KeyEncipherment | X509KeyUsageFlags.DataEncipherment | X509KeyUsageFlags.KeyCertSign;
        Assert.Equal(Usages, made.Leaf.Extensions.OfType<X509KeyUsageExtension>().Single().KeyUsages);
        Assert.False(made.Leaf.Extensions.OfType<X509BasicConstraintsExtension>().Single().CertificateAuthority);
        Assert.Equal(OwnCertificate.DefaultUri("Shift ü"), made.ApplicationUri);
        Assert.True(made.Names("sensor.example") && made.Names("127.0.0.1") && !made.Names("other.example"));
        Assert.Equal(made.Der, File.ReadAllBytes(options.DerFile));
        Assert.Equal(made.Der, Load(options).Der);
        if (!OperatingSystem.IsWindows())
        {
            Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(options.KeyFile));
        }
    }

    [Fact]
    public void An_expired_one_is_reported_and_not_replaced()
    {
        var own = TestIdentity.Create(scratch.Root, "client", expired: true);
        var before = File.ReadAllText(own.CertificateFile);

        Assert.Contains("expired at", Refused(StatusCode.BadConfigurationError, () => Load(new(own.Folder()))));
        Assert.Equal(before, File.ReadAllText(own.CertificateFile));
    }

    [Fact]
    public void One_that_is_made_before_the_clock_is_set_is_still_valid_afterwards()
    {
        var options = new CertificateOptions(scratch.PathOf("pki"));

        var made = OwnCertificate.LoadOrCreate(options, null, new FakeTimeProvider(DateTimeOffset.UnixEpoch));

        Assert.Equal(made.Der, Load(options).Der);
    }

    [Fact]
    public void An_existing_one_keeps_its_name_and_a_clock_that_is_not_set_is_no_wrong_setting()
    {
        var own = TestIdentity.Create(scratch.Root, "client");
        var atBoot = new FakeTimeProvider(DateTimeOffset.UnixEpoch);

        var message = Refused(StatusCode.BadCertificateTimeInvalid, () => OwnCertificate.LoadOrCreate(new(own.Folder()), null, atBoot));

        Assert.Contains("clock, which shows the year 1970", message);
        Assert.Equal(own.ApplicationUri, Load(new(own.Folder())).ApplicationUri);
    }

    [Theory]
    [InlineData("another's")]
    [InlineData("public")]
    [InlineData("empty")]
    public void A_wrong_key_is_reported_without_its_content(string key)
    {
        var (own, other) = (TestIdentity.Create(scratch.Root, "client"), TestIdentity.Create(scratch.Root, "server"));
        using var certificate = own.Load();
        using var publicKey = certificate.GetRSAPublicKey()!;
        File.WriteAllText(own.KeyFile, key switch
        {
            "another's" => File.ReadAllText(other.KeyFile),
            "public" => publicKey.ExportSubjectPublicKeyInfoPem(),
            _ => "",
        });

        var message = Refused(StatusCode.BadConfigurationError, () => Load(new(own.Folder())));

        Assert.Contains(own.KeyFile, message);
        Assert.DoesNotContain("MII", message);
    }

    public void Dispose() => scratch.Dispose();

    private static Certificate Load(CertificateOptions options) =>
        OwnCertificate.LoadOrCreate(options with { Name = "Shift ü" }, "sensor.example", TimeProvider.System);
}
