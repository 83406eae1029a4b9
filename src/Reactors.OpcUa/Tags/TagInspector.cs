using System.Collections.Concurrent;
using Reactors.OpcUa.Client;
using Reactors.OpcUa.Messages;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Tags;

/// <summary>Finds tags in one session, and asks for their type, access and value.</summary>
internal sealed class TagInspector(ClientSession session)
{
    private const int MaxTypeDepth = 16;

    private static readonly AttributeId[] Attributes = [AttributeId.DataType, AttributeId.ValueRank, AttributeId.UserAccessLevel];

    private readonly ConcurrentDictionary<NodeId, BuiltInType> builtInTypes = new();

    /// <summary>One description for each tag, in order.</summary>
    public async Task<TagDescription[]> DescribeAsync(IReadOnlyList<ExpandedNodeId> tags, CancellationToken cancel)
    {
        var namespaces = session.Namespaces;
        var nodes = tags.Select(tag => tag.Resolve(namespaces)).ToArray();
        var found = await DescribeNodesAsync([.. nodes.OfType<NodeId>().Distinct()], cancel);
        return [.. nodes.Select((node, i) => node is { } id ? found[id] : MissingNamespace(tags[i], namespaces))];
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

        var scalars = tags.Values.Where(tag => tag is { Exists: true, IsArray: false }).ToArray();
        var values = await session.ReadAsync(scalars.Select(tag => new ReadValueId(tag.Node)), cancel);
        foreach (var (tag, value) in scalars.Zip(values))
        {
            // Where the data type is abstract, the value shows what the tag really holds.
            var actual = value.Value.Type == BuiltInType.Null ? BuiltInType.Double : value.Value.Type;
            var type = tag.Type == BuiltInType.Variant ? actual : tag.Type;
            tags[tag.Node] = tag with { Type = type, IsArray = value.Value.IsArray, Value = value };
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

        var type = dataType.Value.Value is NodeId id ? await BuiltInTypeOfAsync(id, MaxTypeDepth, cancel) : BuiltInType.Variant;

        // If the server does not say what we may do, let it judge each attempt.
        var level = access.Value.ToNumber() is { } bits ? (AccessLevel)bits : AccessLevel.Read | AccessLevel.Write;

        // Rank 0 means an array, but is also what some servers leave on a scalar. There the value decides.
        return new(node, type, rank.Value.ToNumber() > 0, level & (AccessLevel.Read | AccessLevel.Write), new(default));
    }

    /// <summary>Climbs from a vendor's subtype to a built-in type. Variant stands for one that is abstract or unknown.</summary>
    private async Task<BuiltInType> BuiltInTypeOfAsync(NodeId dataType, int depth, CancellationToken cancel)
    {
        switch (dataType.StandardNumber)
        {
            case >= (uint)BuiltInType.Boolean and <= (uint)BuiltInType.DiagnosticInfo:
                return (BuiltInType)dataType.StandardNumber;
            case (uint)StandardNode.Enumeration:
                return BuiltInType.Int32;
            case (uint)StandardNode.Number or (uint)StandardNode.Integer or (uint)StandardNode.UInteger:
                return BuiltInType.Variant;
        }

        if (builtInTypes.TryGetValue(dataType, out var known))
        {
            return known;
        }

        var parent = depth > 0 ? await SupertypeOfAsync(dataType, cancel) : null;
        return builtInTypes[dataType] = parent is { } id ? await BuiltInTypeOfAsync(id, depth - 1, cancel) : BuiltInType.Variant;
    }

    private async Task<NodeId?> SupertypeOfAsync(NodeId dataType, CancellationToken cancel)
    {
        try
        {
            var parents = await session.BrowseAsync(
                new BrowseDescription(dataType, BrowseDirection.Inverse, StandardNode.HasSubtype), cancel);
            return parents is [var parent, ..] ? parent.NodeId.Resolve(session.Namespaces) : null;
        }
        catch (OpcUaException) when (!session.Failure.IsCompleted)
        {
            // Small servers leave their type tree out.
            return null;
        }
    }
}
