using Reactors.OpcUa.Messages;

namespace Reactors.OpcUa.Security;

/// <summary>A policy with a mode: what tells one endpoint of a server from another.</summary>
internal sealed record ChannelSecurity(SecurityPolicy Policy, MessageSecurityMode Mode)
{
    public static ChannelSecurity None { get; } = new(SecurityPolicy.None, MessageSecurityMode.None);

    /// <summary>Every pair that we support, from the weakest to the strongest.</summary>
    public static IReadOnlyList<ChannelSecurity> All { get; } =
        [None, .. EveryPolicy(MessageSecurityMode.Sign), .. EveryPolicy(MessageSecurityMode.SignAndEncrypt)];

    public byte Strength => (byte)All.TakeWhile(other => other != this).Count();

    /// <summary>A policy with its mode, which is SignAndEncrypt unless given. The policy None has only the mode None.</summary>
    public static ChannelSecurity Of(SecurityPolicy policy, MessageSecurityMode? mode = null) =>
        policy.IsSecure ? new(policy, mode ?? MessageSecurityMode.SignAndEncrypt) : None;

    /// <summary>Null if we do not support the endpoint's security.</summary>
    public static ChannelSecurity? Of(EndpointDescription endpoint) =>
        All.FirstOrDefault(pair => pair.Policy.Uri == endpoint.SecurityPolicyUri && pair.Mode == endpoint.SecurityMode);

    /// <summary>The three secure policies in one mode.</summary>
    public static IReadOnlyList<ChannelSecurity> EveryPolicy(MessageSecurityMode mode) =>
        [.. SecurityPolicy.All.Where(policy => policy.IsSecure).Select(policy => new ChannelSecurity(policy, mode))];

    public override string ToString() => Policy.IsSecure ? $"{Policy} {Mode}" : "None";
}
