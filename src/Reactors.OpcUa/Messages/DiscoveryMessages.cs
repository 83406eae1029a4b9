using Reactors.OpcUa.Binary;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Messages;

// The Discovery service set: OPC 10000-4, 5.4.

internal enum ApplicationType
{
    Server,
    Client,
}

internal enum UserTokenType
{
    Anonymous,
    UserName,
    Certificate,
    IssuedToken,
}

[EncodingId(422)]
internal sealed record FindServersRequest(string EndpointUrl, string[] LocaleIds, string[] ServerUris)
    : IRequest<FindServersResponse>;

[EncodingId(425)]
internal sealed record FindServersResponse(ApplicationDescription[] Servers) : IResponse;

[EncodingId(428)]
internal sealed record GetEndpointsRequest(string EndpointUrl, string[] LocaleIds, string[] ProfileUris)
    : IRequest<GetEndpointsResponse>;

[EncodingId(431)]
internal sealed record GetEndpointsResponse(EndpointDescription[] Endpoints) : IResponse;

internal sealed record ApplicationDescription(
    string ApplicationUri,
    string ProductUri,
    LocalizedText ApplicationName,
    ApplicationType ApplicationType,
    string GatewayServerUri,
    string DiscoveryProfileUri,
    string[] DiscoveryUrls);

internal sealed record EndpointDescription(
    string EndpointUrl,
    ApplicationDescription Server,
    byte[] ServerCertificate,
    MessageSecurityMode SecurityMode,
    string SecurityPolicyUri,
    UserTokenPolicy[] UserIdentityTokens,
    string TransportProfileUri,
    byte SecurityLevel)
{
    public const string BinaryTransport = "http://opcfoundation.org/UA-Profile/Transport/uatcp-uasc-uabinary";
}

internal sealed record UserTokenPolicy(
    string PolicyId,
    UserTokenType TokenType,
    string IssuedTokenType,
    string IssuerEndpointUrl,
    string SecurityPolicyUri);
