using System.Collections.Concurrent;
using Reactors.OpcUa.Binary;
using Reactors.OpcUa.Client;
using Reactors.OpcUa.Messages;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Tags;

/// <summary>Finds tags in one session, and asks for their type, access and value.</summary>
internal sealed class TagInspector(ClientSession session)
{
    private const int MaxTypeDepth = 16;

    private static readonly AttributeId[] Attributes = [AttributeId.DataType, AttributeId.ValueRank, AttributeId.UserAccessLevel];

    private readonly ConcurrentDictionary<NodeId, (BuiltInType, BuiltInType?)> builtInTypes = new();

    /// <summary>One description for each tag, in order.</summary>
    public async Task<TagDescription[]> DescribeAsync(IReadOnlyList<TagAddress> tags, CancellationToken cancel)
    {
        var namespaces = session.Namespaces;
        var nodes = tags.Select(tag => tag.Node.Resolve(namespaces)).ToArray();
        var declared = await DescribeNodesAsync([.. nodes.OfType<NodeId>().Distinct()], cancel);
        var found = nodes
            .Zip(tags, (node, tag) => node is { } id ? declared[id] with { Index = tag.Index } : MissingNamespace(tag.Node, namespaces))
            .ToList();
        var values = new Queue<DataValue>(await session.ReadAsync(found.SelectMany(ValuesToRead), cancel));
        return [.. found.Select(tag => ValuesToRead(tag) switch
        {
            [] => tag,
            [_] => WithValue(tag, values.Dequeue()),
            _ => WithElement(tag, values.Dequeue(), values.Dequeue()),
        })];
    }

    /// <summary>The range that the server states for a tag in normal operation; null if it states none.</summary>
    public async Task<EURange?> RangeOfAsync(NodeId node, CancellationToken cancel)
    {
        var properties = await TryBrowseAsync(new(node, BrowseDirection.Forward, StandardNode.HasProperty), cancel);
        if (properties.FirstOrDefault(property => property.BrowseName.Name == "EURange")?.NodeId.Resolve(session.Namespaces) is not { } id)
        {
            return null;
        }

        // Some servers give every tag the property, and leave it at 0 to 0.
        var value = (await session.ReadAsync([new(id)], cancel))[0].Value.Value;
        return value is ExtensionObject wrapped && Structures.Unwrap(wrapped) is EURange range && range.Low < range.High ? range : null;
    }

    // An element is also read with all before it: only the two answers together show a server that ignores index ranges.
    private static ReadValueId[] ValuesToRead(TagDescription tag) => tag switch
    {
        { Exists: false } or { IsArray: true, Index: null } => [],
        { Index: null } => [tag.Target],
        { Index: 0 } => [tag.Target, tag.Target],
        _ => [tag.Target, tag.Target with { IndexRange = $"0:{tag.Target.IndexRange}" }],
    };

    private static TagDescription WithValue(TagDescription tag, DataValue value) => tag with
    {
        // Where the data type is abstract or unknown, the value shows what the tag holds.
        Type = tag.Type == BuiltInType.Variant ? HeldType(value) ?? tag.WidestType ?? BuiltInType.Double : tag.Type,
        IsArray = value.Value.IsArray,
        Value = value,
    };

    private static BuiltInType? HeldType(DataValue value) => value.Value.Type == BuiltInType.Null ? null : value.Value.Type;

    private static TagDescription WithElement(TagDescription tag, DataValue element, DataValue upToIt)
    {
        var length = (upToIt.Value.Value as object?[])?.Length;
        var isMissing = element.Status.Code is StatusCode.BadIndexRangeNoData or StatusCode.BadIndexRangeInvalid;
        if (isMissing || length <= tag.Index || element.Value is { IsArray: false, Type: not BuiltInType.Null })
        {
            return TagDescription.Missing(StatusCode.BadIndexRangeNoData, (length, tag.IsArray) switch
            {
                ( > 0, _) => $"Its array has the elements 0 to {length - 1}.",
                (_, true) => "Its array is empty, or has more than one dimension.",
                _ => "The node holds no array.",
            });
        }

        tag = tag with { IgnoresIndex = element.Value.Value is object?[] { Length: > 1 } };
        return WithValue(tag, tag.ValueIn(element));
    }

    private static TagDescription MissingNamespace(ExpandedNodeId tag, IReadOnlyList<string> namespaces) =>
        TagDescription.Missing(
            StatusCode.BadNodeIdUnknown,
            $"The server has no namespace \"{tag.NamespaceUri}\". "
            + $"It has: {string.Join(", ", namespaces.Skip(1).Take(20).Select(OpcUaException.Quote))}.");

    private static string Explain(StatusCode status) => status.Code switch
    {
        StatusCode.BadNodeIdUnknown or StatusCode.BadNodeIdInvalid => "The server has no such node.",
        StatusCode.BadAttributeIdInvalid => "The node is a folder or another object, not a variable.",
        _ => $"The server does not describe the node: {status.Name}.",
    };

    private async Task<Dictionary<NodeId, TagDescription>> DescribeNodesAsync(NodeId[] nodes, CancellationToken cancel)
    {
        var answers = await session.ReadAsync(nodes.SelectMany(_ => Attributes, (node, id) => new ReadValueId(node, id)), cancel);
        var tags = new Dictionary<NodeId, TagDescription>();
        foreach (var (node, attributes) in nodes.Zip(answers.Chunk(Attributes.Length)))
        {
            tags[node] = await DescribeAsync(node, attributes[0], attributes[1], attributes[2], cancel);
        }

        return tags;
    }

    private async Task<TagDescription> DescribeAsync(
        NodeId node, DataValue dataType, DataValue rank, DataValue access, CancellationToken cancel)
    {
        if (dataType.Status.IsBad)
        {
            return TagDescription.Missing(dataType.Status, Explain(dataType.Status));
        }

        var (type, widest) = await BuiltInTypeOfAsync(dataType.Value.Value as NodeId? ?? default, MaxTypeDepth, cancel);

        // If the server does not say what we may do, let it judge each attempt.
        var level = access.Value.ToNumber() is { } bits ? (AccessLevel)bits : AccessLevel.Read | AccessLevel.Write;

        // Rank 0 means an array, but is also what some servers leave on a scalar. There the value decides.
        return new(node, type, rank.Value.ToNumber() > 0, level & (AccessLevel.Read | AccessLevel.Write), new(default))
        {
            WidestType = widest,
        };
    }

    /// <summary>Climbs from a vendor's subtype to a built-in type. Variant stands for one that is abstract or unknown.</summary>
    /// <returns>For an abstract one, also the widest number that it allows.</returns>
    private async Task<(BuiltInType Type, BuiltInType? Widest)> BuiltInTypeOfAsync(NodeId dataType, int depth, CancellationToken cancel)
    {
        switch (dataType.IsNull ? (uint)StandardNode.BaseDataType : dataType.StandardNumber)
        {
            case (uint)StandardNode.BaseDataType or (uint)StandardNode.Number:
                return (BuiltInType.Variant, BuiltInType.Double);
            case (uint)StandardNode.Integer:
                return (BuiltInType.Variant, BuiltInType.Int64);
            case (uint)StandardNode.UInteger:
                return (BuiltInType.Variant, BuiltInType.UInt64);
            case (uint)StandardNode.Enumeration:
                return (BuiltInType.Int32, null);
            case >= (uint)BuiltInType.Boolean and <= (uint)BuiltInType.DiagnosticInfo:
                return ((BuiltInType)dataType.StandardNumber, null);
        }

        if (builtInTypes.TryGetValue(dataType, out var known))
        {
            return known;
        }

        var parents = depth > 0 ? await TryBrowseAsync(new(dataType, BrowseDirection.Inverse, StandardNode.HasSubtype), cancel) : [];
        return builtInTypes[dataType] = parents is [var parent, ..] && parent.NodeId.Resolve(session.Namespaces) is { } id
            ? await BuiltInTypeOfAsync(id, depth - 1, cancel)
            : (BuiltInType.Variant, null);
    }

    private async Task<IReadOnlyList<ReferenceDescription>> TryBrowseAsync(BrowseDescription what, CancellationToken cancel)
    {
        try
        {
            return await session.BrowseAsync(what, cancel);
        }
        catch (OpcUaException) when (!session.Failure.IsCompleted)
        {
            // Small servers leave their type tree out, and some cannot be browsed at all.
            return [];
        }
    }
}
