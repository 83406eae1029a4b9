using Reactors.OpcUa.Binary;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Messages;

// The View service set: OPC 10000-4, 5.8.

[Flags]
internal enum NodeClass
{
    Any = 0,
    Object = 1,
    Variable = 2,
    Method = 4,
    ObjectType = 8,
    VariableType = 16,
    ReferenceType = 32,
    DataType = 64,
    View = 128,
}

internal enum BrowseDirection
{
    Forward,
    Inverse,
    Both,
}

[Flags]
internal enum BrowseResultMask
{
    ReferenceType = 1,
    IsForward = 2,
    NodeClass = 4,
    BrowseName = 8,
    DisplayName = 16,
    TypeDefinition = 32,
    All = 63,
}

[EncodingId(527)]
internal sealed record BrowseRequest(ViewDescription View, uint RequestedMaxReferencesPerNode, BrowseDescription[] NodesToBrowse)
    : IRequest<BrowseResponse>;

[EncodingId(530)]
internal sealed record BrowseResponse(BrowseResult[] Results, DiagnosticInfo[] DiagnosticInfos) : IResponse;

[EncodingId(533)]
internal sealed record BrowseNextRequest(bool ReleaseContinuationPoints, byte[][] ContinuationPoints)
    : IRequest<BrowseNextResponse>;

[EncodingId(536)]
internal sealed record BrowseNextResponse(BrowseResult[] Results, DiagnosticInfo[] DiagnosticInfos) : IResponse;

internal sealed record ViewDescription(NodeId ViewId = default, DateTimeOffset Timestamp = default, uint ViewVersion = 0);

internal sealed record BrowseDescription(
    NodeId NodeId,
    BrowseDirection BrowseDirection,
    NodeId ReferenceTypeId,
    bool IncludeSubtypes = true,
    NodeClass NodeClassMask = NodeClass.Any,
    BrowseResultMask ResultMask = BrowseResultMask.All);

internal sealed record BrowseResult(StatusCode StatusCode, byte[] ContinuationPoint, ReferenceDescription[] References);

internal sealed record ReferenceDescription(
    NodeId ReferenceTypeId,
    bool IsForward,
    ExpandedNodeId NodeId,
    QualifiedName BrowseName,
    LocalizedText DisplayName,
    NodeClass NodeClass,
    ExpandedNodeId TypeDefinition);

[EncodingId(554)]
internal sealed record TranslateBrowsePathsToNodeIdsRequest(BrowsePath[] BrowsePaths)
    : IRequest<TranslateBrowsePathsToNodeIdsResponse>;

[EncodingId(557)]
internal sealed record TranslateBrowsePathsToNodeIdsResponse(BrowsePathResult[] Results, DiagnosticInfo[] DiagnosticInfos)
    : IResponse;

internal sealed record BrowsePath(NodeId StartingNode, RelativePathElement[] RelativePath);

internal sealed record RelativePathElement(
    NodeId ReferenceTypeId, bool IsInverse, bool IncludeSubtypes, QualifiedName TargetName);

internal sealed record BrowsePathResult(StatusCode StatusCode, BrowsePathTarget[] Targets);

internal sealed record BrowsePathTarget(ExpandedNodeId TargetId, uint RemainingPathIndex = uint.MaxValue);

[EncodingId(560)]
internal sealed record RegisterNodesRequest(NodeId[] NodesToRegister) : IRequest<RegisterNodesResponse>;

[EncodingId(563)]
internal sealed record RegisterNodesResponse(NodeId[] RegisteredNodeIds) : IResponse;

[EncodingId(566)]
internal sealed record UnregisterNodesRequest(NodeId[] NodesToUnregister) : IRequest<UnregisterNodesResponse>;

[EncodingId(569)]
internal sealed record UnregisterNodesResponse : IResponse;
