using Reactors.OpcUa.Binary;

namespace Reactors.OpcUa.Messages;

// The SecureChannel service set: OPC 10000-4, 5.5.

internal enum MessageSecurityMode
{
    None = 1,
    Sign = 2,
    SignAndEncrypt = 3,
}

internal enum SecurityTokenRequestType
{
    Issue,
    Renew,
}

[EncodingId(446)]
internal sealed record OpenSecureChannelRequest(
    uint ClientProtocolVersion,
    SecurityTokenRequestType RequestType,
    MessageSecurityMode SecurityMode,
    byte[] ClientNonce,
    uint RequestedLifetime) : IRequest<OpenSecureChannelResponse>;

[EncodingId(449)]
internal sealed record OpenSecureChannelResponse(
    uint ServerProtocolVersion, ChannelSecurityToken SecurityToken, byte[] ServerNonce)
    : IResponse;

internal sealed record ChannelSecurityToken(uint ChannelId, uint TokenId, DateTimeOffset CreatedAt, uint RevisedLifetime);

[EncodingId(452)]
internal sealed record CloseSecureChannelRequest : IRequest;
