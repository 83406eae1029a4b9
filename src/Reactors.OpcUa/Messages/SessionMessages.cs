using Reactors.OpcUa.Binary;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Messages;

// The Session service set: OPC 10000-4, 5.6.

[EncodingId(461)]
internal sealed record CreateSessionRequest(
    ApplicationDescription ClientDescription,
    string ServerUri,
    string EndpointUrl,
    string SessionName,
    byte[] ClientNonce,
    byte[] ClientCertificate,
    double RequestedSessionTimeout,
    uint MaxResponseMessageSize) : IRequest<CreateSessionResponse>;

[EncodingId(464)]
internal sealed record CreateSessionResponse(
    NodeId SessionId,
    NodeId AuthenticationToken,
    double RevisedSessionTimeout,
    byte[] ServerNonce,
    byte[] ServerCertificate,
    EndpointDescription[] ServerEndpoints,
    SignedSoftwareCertificate[] ServerSoftwareCertificates,
    SignatureData ServerSignature,
    uint MaxRequestMessageSize) : IResponse;

[EncodingId(467)]
internal sealed record ActivateSessionRequest(
    SignatureData ClientSignature,
    SignedSoftwareCertificate[] ClientSoftwareCertificates,
    string[] LocaleIds,
    ExtensionObject UserIdentityToken,
    SignatureData UserTokenSignature) : IRequest<ActivateSessionResponse>;

[EncodingId(470)]
internal sealed record ActivateSessionResponse(byte[] ServerNonce, StatusCode[] Results, DiagnosticInfo[] DiagnosticInfos)
    : IResponse;

[EncodingId(473)]
internal sealed record CloseSessionRequest(bool DeleteSubscriptions) : IRequest<CloseSessionResponse>;

[EncodingId(476)]
internal sealed record CloseSessionResponse : IResponse;

internal sealed record SignatureData(string Algorithm, byte[] Signature)
{
    public static SignatureData None { get; } = new("", []);
}

internal sealed record SignedSoftwareCertificate(byte[] CertificateData, byte[] Signature);

[EncodingId(321)]
internal sealed record AnonymousIdentityToken(string PolicyId);

[EncodingId(324)]
internal sealed record UserNameIdentityToken(string PolicyId, string UserName, byte[] Password, string EncryptionAlgorithm);

[EncodingId(327)]
internal sealed record X509IdentityToken(string PolicyId, byte[] CertificateData);
