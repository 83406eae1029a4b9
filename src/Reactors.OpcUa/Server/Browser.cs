using Reactors.OpcUa.Messages;
using Reactors.OpcUa.Server.Limits;
using Reactors.OpcUa.Server.Nodes;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Server;

/// <summary>The View services for one session (OPC 10000-4, 5.8), with its continuation points.</summary>
internal sealed class Browser(AddressSpace space, ServerLimits limits)
{
    private const int MaxPathLength = 32;

    private readonly ContinuationPoints<Continuation> continuations = new(limits.MaxContinuationPoints);

    public BrowseResponse Browse(BrowseRequest request)
    {
        if (!request.View.ViewId.IsNull)
        {
            throw new OpcUaException(StatusCode.BadViewIdUnknown);
        }

        continuations.BeginRequest();
        var pageSize = (int)Channel.TransportLimits.Smaller((uint)limits.MaxReferences, request.RequestedMaxReferencesPerNode);
        return new(Operations.Map(request.NodesToBrowse, limits.MaxBrowseOperations, what => Start(what, pageSize)), []);
    }

    public BrowseNextResponse BrowseNext(BrowseNextRequest request)
    {
        continuations.BeginRequest();
        return new(Operations.Map(request.ContinuationPoints, limits.MaxBrowseOperations, Continue), []);

        BrowseResult Continue(byte[] point)
        {
            if (continuations.Take(point) is not { } continuation)
            {
                return new(StatusCode.BadContinuationPointInvalid, [], []);
            }

            return request.ReleaseContinuationPoints
                ? new(StatusCode.Good, [], [])
                : Page(continuation.What, continuation.Offset, continuation.PageSize);
        }
    }

    public TranslateBrowsePathsToNodeIdsResponse Translate(TranslateBrowsePathsToNodeIdsRequest request) =>
        new(Operations.Map(request.BrowsePaths, limits.MaxBrowseOperations, Follow), []);

    private static ReferenceDescription Describe(Reference reference, BrowseResultMask mask)
    {
        var (type, isForward, target) = reference;
        return new(
            mask.HasFlag(BrowseResultMask.ReferenceType) ? type : default,
            mask.HasFlag(BrowseResultMask.IsForward) && isForward,
            new(target.Id),
            mask.HasFlag(BrowseResultMask.BrowseName) ? target.BrowseName : default,
            mask.HasFlag(BrowseResultMask.DisplayName) ? new(target.BrowseName.Name) : default,
            mask.HasFlag(BrowseResultMask.NodeClass) ? target.Class : default,
            mask.HasFlag(BrowseResultMask.TypeDefinition) ? new(target.TypeDefinition) : default);
    }

    private BrowseResult Start(BrowseDescription what, int pageSize)
    {
        if (space.Find(what.NodeId) is null)
        {
            return new(StatusCode.BadNodeIdUnknown, [], []);
        }

        if (!what.ReferenceTypeId.IsNull && space.Find(what.ReferenceTypeId)?.Class != NodeClass.ReferenceType)
        {
            return new(StatusCode.BadReferenceTypeIdInvalid, [], []);
        }

        return Enum.IsDefined(what.BrowseDirection) ? Page(what, 0, pageSize) : new(StatusCode.BadBrowseDirectionInvalid, [], []);
    }

    private BrowseResult Page(BrowseDescription what, int offset, int pageSize)
    {
        var matches = space[what.NodeId].References
            .Where(link => what.BrowseDirection != (link.IsForward ? BrowseDirection.Inverse : BrowseDirection.Forward))
            .Where(link => what.NodeClassMask == NodeClass.Any || what.NodeClassMask.HasFlag(link.Target.Class))
            .Where(link => IsOfType(link, what.ReferenceTypeId, what.IncludeSubtypes))
            .Skip(offset)
            .Take(pageSize + 1)
            .ToList();
        ReferenceDescription[] page = [.. matches.Take(pageSize).Select(link => Describe(link, what.ResultMask))];
        if (matches.Count <= pageSize)
        {
            return new(StatusCode.Good, [], page);
        }

        return continuations.Add(new(what, offset + pageSize, pageSize)) is { } point
            ? new(StatusCode.Good, point, page)
            : new(StatusCode.BadNoContinuationPoints, [], []);
    }

    private BrowsePathResult Follow(BrowsePath path)
    {
        if (space.Find(path.StartingNode) is not { } start)
        {
            return new(StatusCode.BadNodeIdUnknown, []);
        }

        if (path.RelativePath.Length is 0 or > MaxPathLength)
        {
            return new(path.RelativePath.Length == 0 ? StatusCode.BadNothingToDo : StatusCode.BadTooManyOperations, []);
        }

        if (path.RelativePath.Any(step => step.TargetName.Name.Length == 0))
        {
            return new(StatusCode.BadBrowseNameInvalid, []);
        }

        Node[] reached = [start];
        foreach (var step in path.RelativePath)
        {
            reached = [.. reached
                .SelectMany(node => node.References)
                .Where(link => link.IsForward != step.IsInverse && link.Target.BrowseName == step.TargetName)
                .Where(link => IsOfType(link, step.ReferenceTypeId, step.IncludeSubtypes))
                .Select(link => link.Target)
                .Distinct()];
        }

        return new(
            reached.Length > 0 ? StatusCode.Good : StatusCode.BadNoMatch,
            [.. reached.Select(node => new BrowsePathTarget(new(node.Id)))]);
    }

    private bool IsOfType(Reference link, NodeId type, bool includeSubtypes) =>
        type.IsNull || link.Type == type || (includeSubtypes && space[link.Type].IsSubtypeOf(type));

    private sealed record Continuation(BrowseDescription What, int Offset, int PageSize);
}
