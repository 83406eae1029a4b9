using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Reactors.Testing;

public enum TestSignature
{
    Sha256,
    PssSha256,
    Sha1,
    PssSha1,
}

/// <summary>Signs certificates and revocation lists, also in the old ways for which .NET has no generator.</summary>
internal sealed class TestSigner(RSA key, TestSignature kind) : X509SignatureGenerator
{
    private readonly RSASignaturePadding padding =
        kind is TestSignature.PssSha256 or TestSignature.PssSha1 ? RSASignaturePadding.Pss : RSASignaturePadding.Pkcs1;

    public override byte[] GetSignatureAlgorithmIdentifier(HashAlgorithmName hashAlgorithm) => kind switch
    {
        // sha1WithRSAEncryption, and RSASSA-PSS with every parameter at its default.
        TestSignature.Sha1 => Convert.FromHexString("300D06092A864886F70D0101050500"),
        TestSignature.PssSha1 => Convert.FromHexString("300D06092A864886F70D01010A3000"),
        _ => CreateForRSA(key, padding).GetSignatureAlgorithmIdentifier(hashAlgorithm),
    };

    public override byte[] SignData(byte[] data, HashAlgorithmName hashAlgorithm) =>
        key.SignData(data, kind is TestSignature.Sha1 or TestSignature.PssSha1 ? HashAlgorithmName.SHA1 : hashAlgorithm, padding);

    protected override PublicKey BuildPublicKey() => new(key);
}
