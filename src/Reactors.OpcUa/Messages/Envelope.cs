using Reactors.OpcUa.Binary;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Messages;

/// <summary>The fields of a request that follow its header.</summary>
internal interface IRequest;

internal interface IRequest<TResponse> : IRequest
    where TResponse : IResponse;

/// <summary>The fields of a response that follow its header.</summary>
internal interface IResponse;

internal sealed record RequestHeader(
    NodeId AuthenticationToken,
    DateTimeOffset Timestamp,
    uint RequestHandle,
    uint ReturnDiagnostics,
    string AuditEntryId,
    uint TimeoutHint,
    ExtensionObject AdditionalHeader);

internal sealed record ResponseHeader(
    DateTimeOffset Timestamp,
    uint RequestHandle,
    StatusCode ServiceResult,
    DiagnosticInfo ServiceDiagnostics,
    string[] StringTable,
    ExtensionObject AdditionalHeader);

/// <summary>A response that is only a header, which carries the status.</summary>
[EncodingId(397)]
internal sealed record ServiceFault : IResponse
{
    public StatusCode Status { get; init; }
}

/// <summary>A whole message: the id of its type, its header, then its own fields.</summary>
internal static class Envelope
{
    public static byte[] Encode(RequestHeader header, IRequest request) =>
        Structures.Encode(Structures.IdOf(request.GetType()), header, request);

    public static byte[] Encode(IResponse response, uint requestHandle, DateTimeOffset now)
    {
        var status = (response as ServiceFault)?.Status ?? StatusCode.Good;
        var header = new ResponseHeader(now, requestHandle, status, default, [], ExtensionObject.Null);
        return Structures.Encode(Structures.IdOf(response.GetType()), header, response);
    }

    /// <summary>
    /// Gives the header at once and the rest on demand, so that even a request that we cannot read gets its answer.
    /// </summary>
    public static (RequestHeader Header, Func<IRequest> DecodeBody) DecodeRequest(ReadOnlyMemory<byte> message)
    {
        var reader = new UaReader(message);
        var type = Structures.TypeOf(reader.ReadNodeId());
        return (reader.Read<RequestHeader>(), DecodeBody);

        IRequest DecodeBody() => type is not null && type.IsAssignableTo(typeof(IRequest))
            ? (IRequest)Codec.For(type).Read(reader)
            : throw new OpcUaException(StatusCode.BadServiceUnsupported);
    }

    /// <summary>Throws if the service as a whole failed.</summary>
    public static TResponse DecodeResponse<TResponse>(ReadOnlyMemory<byte> message)
        where TResponse : IResponse
    {
        var reader = new UaReader(message);
        var type = Structures.TypeOf(reader.ReadNodeId());
        var status = reader.Read<ResponseHeader>().ServiceResult;
        var service = typeof(TResponse).Name.Replace("Response", "");
        if (status.IsBad)
        {
            throw new OpcUaException(status.Code, $"The server refused {service} with {status.Name}.");
        }

        return type == typeof(TResponse)
            ? reader.Read<TResponse>()
            : throw new OpcUaException(StatusCode.BadUnknownResponse, $"The server answered {service} with another message.");
    }
}
