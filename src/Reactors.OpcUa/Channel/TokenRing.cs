using Reactors.OpcUa.Security;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Channel;

internal sealed record ChannelToken(uint Id, long ReceivedAt, TimeSpan Lifetime, ChunkCipher Sending, ChunkCipher Receiving);

/// <summary>
/// A channel's newest token, and those before it for as long as chunks under them may be on their way.
/// Their age is taken from the monotonic clock, so neither side's time of day matters.
/// </summary>
internal sealed class TokenRing(TimeProvider time)
{
    private const int MaxTokens = 4;

    // The specification grants a quarter of the lifetime, which for a token of seconds is less than one network hiccup.
    private static readonly TimeSpan MinGrace = TimeSpan.FromSeconds(5);

    private readonly Lock gate = new();
    private readonly List<ChannelToken> tokens = [];

    public ChannelToken Newest
    {
        get
        {
            lock (gate)
            {
                return tokens[^1];
            }
        }
    }

    /// <summary>
    /// The token that the peer last used, unless it has expired. A server keeps to it until the client moves on.
    /// </summary>
    public ChannelToken InUseByPeer
    {
        get
        {
            lock (gate)
            {
                return tokens.Find(token => time.GetElapsedTime(token.ReceivedAt) < token.Lifetime) ?? tokens[^1];
            }
        }
    }

    /// <summary>How long chunks under a token are accepted.</summary>
    public static TimeSpan WithGrace(TimeSpan lifetime) => lifetime + (lifetime / 4 > MinGrace ? lifetime / 4 : MinGrace);

    public void Add(uint id, TimeSpan lifetime, ChannelSecurity security, byte[] ownNonce, byte[] peerNonce)
    {
        var secure = security.Policy.IsSecure;
        if (secure && peerNonce.Length != SecurityPolicy.NonceLength)
        {
            throw new OpcUaException(
                StatusCode.BadNonceInvalid, $"The peer's nonce is not {SecurityPolicy.NonceLength} bytes long.");
        }

        var sending = secure ? new SymmetricCipher(security, ownNonce, peerNonce) : ChunkCipher.None;
        var receiving = secure ? new SymmetricCipher(security, peerNonce, ownNonce) : ChunkCipher.None;
        lock (gate)
        {
            // A server that renews under the same id means the new keys.
            tokens.RemoveAll(token => token.Id == id);
            tokens.Add(new(id, time.GetTimestamp(), lifetime, sending, receiving));
            tokens.RemoveRange(0, Math.Max(tokens.Count - MaxTokens, 0));
        }
    }

    /// <summary>The token of a chunk that has arrived. The peer is done with any older one.</summary>
    public ChannelToken Use(uint id)
    {
        lock (gate)
        {
            var index = tokens.FindIndex(token => token.Id == id);
            if (index < 0 || time.GetElapsedTime(tokens[index].ReceivedAt) > WithGrace(tokens[index].Lifetime))
            {
                throw new OpcUaException(StatusCode.BadSecureChannelTokenUnknown, "A chunk has an unknown or expired token.");
            }

            tokens.RemoveRange(0, index);
            return tokens[0];
        }
    }
}
