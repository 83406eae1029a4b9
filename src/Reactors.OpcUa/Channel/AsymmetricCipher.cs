using Reactors.OpcUa.Security;

namespace Reactors.OpcUa.Channel;

/// <summary>Secures OpenSecureChannel. The sender's key sizes the signature, and the receiver's the blocks.</summary>
internal sealed class AsymmetricCipher(SecurityPolicy policy, Certificate sender, Certificate receiver) : ChunkCipher
{
    protected override int SignatureSize => sender.KeyLength;

    protected override (int Plain, int Cipher)? BlockSize =>
        (receiver.KeyLength - policy.Encryption.Overhead, receiver.KeyLength);

    protected override byte[] Sign(ReadOnlySpan<byte> data) => sender.Sign(data, policy.Signature);

    protected override bool Verify(ReadOnlySpan<byte> data, ReadOnlySpan<byte> signature) =>
        sender.Verify(data, signature, policy.Signature);

    protected override byte[] Encrypt(byte[] plain) => receiver.Encrypt(plain, policy.Encryption);

    protected override byte[] Decrypt(byte[] cipher) => receiver.Decrypt(cipher, policy.Encryption);
}
