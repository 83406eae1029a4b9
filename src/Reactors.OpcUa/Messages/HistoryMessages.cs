using Reactors.OpcUa.Binary;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Messages;

// HistoryRead (OPC 10000-4, 5.10.3), with the details for raw values (OPC 10000-11, 6.5.3).

[EncodingId(664)]
internal sealed record HistoryReadRequest(
    ExtensionObject HistoryReadDetails,
    TimestampsToReturn TimestampsToReturn,
    bool ReleaseContinuationPoints,
    HistoryReadValueId[] NodesToRead) : IRequest<HistoryReadResponse>;

[EncodingId(667)]
internal sealed record HistoryReadResponse(HistoryReadResult[] Results, DiagnosticInfo[] DiagnosticInfos) : IResponse;

internal sealed record HistoryReadValueId(NodeId NodeId, string IndexRange, QualifiedName DataEncoding, byte[] ContinuationPoint);

internal sealed record HistoryReadResult(StatusCode StatusCode, byte[] ContinuationPoint, ExtensionObject HistoryData);

/// <summary>A time that is not given is the default, and so is a number.</summary>
[EncodingId(649)]
internal sealed record ReadRawModifiedDetails(
    bool IsReadModified, DateTimeOffset StartTime, DateTimeOffset EndTime, uint NumValuesPerNode, bool ReturnBounds);

[EncodingId(658)]
internal sealed record HistoryData(DataValue[] DataValues);
