using Reactors.OpcUa.Security;

namespace Reactors.OpcUa.Channel;

/// <summary>The clear header of an OpenSecureChannel chunk.</summary>
internal sealed record AsymmetricHeader(string SecurityPolicyUri, byte[] SenderCertificate, byte[] ReceiverThumbprint);

/// <summary>Who is at the two ends of a channel. Under the policy None, nobody is known.</summary>
internal sealed record ChannelParties(SecurityPolicy Policy, Certificate? Own, Certificate? Peer)
{
    public static ChannelParties Unsecured { get; } = new(SecurityPolicy.None, null, null);

    public AsymmetricHeader Header => new(Policy.Uri, Own?.Der ?? [], Peer?.Thumbprint ?? []);

    public ChunkCipher Sending => Policy.IsSecure ? new AsymmetricCipher(Policy, Own!, Peer!) : ChunkCipher.None;

    public ChunkCipher Receiving => Policy.IsSecure ? new AsymmetricCipher(Policy, Peer!, Own!) : ChunkCipher.None;

    /// <summary>Whether a header that has arrived names these same parties.</summary>
    public bool AreNamedBy(AsymmetricHeader header) => header.SecurityPolicyUri == Policy.Uri
        && (!Policy.IsSecure
            || (header.SenderCertificate.AsSpan().StartsWith(Peer!.Der)
                && header.ReceiverThumbprint.AsSpan().SequenceEqual(Own!.Thumbprint)));
}
