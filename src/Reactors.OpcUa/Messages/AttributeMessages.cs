using Reactors.OpcUa.Binary;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Messages;

// The Attribute service set: OPC 10000-4, 5.10.

internal enum AttributeId
{
    NodeId = 1,
    NodeClass = 2,
    BrowseName = 3,
    DisplayName = 4,
    Description = 5,
    WriteMask = 6,
    UserWriteMask = 7,
    IsAbstract = 8,
    Symmetric = 9,
    InverseName = 10,
    EventNotifier = 12,
    Value = 13,
    DataType = 14,
    ValueRank = 15,
    ArrayDimensions = 16,
    AccessLevel = 17,
    UserAccessLevel = 18,
    MinimumSamplingInterval = 19,
    Historizing = 20,
}

[Flags]
internal enum AccessLevel : byte
{
    None = 0,
    Read = 1,
    Write = 2,
    HistoryRead = 4,
}

internal enum TimestampsToReturn
{
    Source,
    Server,
    Both,
    Neither,
}

[EncodingId(631)]
internal sealed record ReadRequest(double MaxAge, TimestampsToReturn TimestampsToReturn, ReadValueId[] NodesToRead)
    : IRequest<ReadResponse>;

[EncodingId(634)]
internal sealed record ReadResponse(DataValue[] Results, DiagnosticInfo[] DiagnosticInfos) : IResponse;

internal sealed record ReadValueId(
    NodeId NodeId,
    AttributeId AttributeId = AttributeId.Value,
    string IndexRange = "",
    QualifiedName DataEncoding = default);

[EncodingId(673)]
internal sealed record WriteRequest(WriteValue[] NodesToWrite) : IRequest<WriteResponse>;

[EncodingId(676)]
internal sealed record WriteResponse(StatusCode[] Results, DiagnosticInfo[] DiagnosticInfos) : IResponse;

internal sealed record WriteValue(NodeId NodeId, AttributeId AttributeId, string IndexRange, DataValue Value);
