using Reactors.OpcUa.Client;
using Reactors.OpcUa.Messages;
using Reactors.OpcUa.Tags;
using Reactors.OpcUa.Types;

namespace Reactors.Service.Commissioning;

/// <summary>A variable on a server.</summary>
/// <param name="Path">The browse names from the start down to it, joined by slashes.</param>
/// <param name="Node">With its namespace as a URI, which outlasts a restart of the server.</param>
internal sealed record FoundTag(string Path, string Name, ExpandedNodeId Node)
{
    /// <summary>The node id as it must stand between the quotes of a plant file.</summary>
    public string NodeToPaste => string.Concat(Node.ToString().Select(letter => letter switch
    {
        '"' or '\\' => $"\\{letter}",
        _ => char.IsControl(letter) ? $"\\u{(int)letter:x4}" : $"{letter}",
    }));
}

/// <summary>Walks a server's tree one request at a time, which the smallest PLC can bear.</summary>
/// <param name="maxNodes">How many folders and variables to open before giving up.</param>
internal sealed class TagBrowser(ClientSession session, int maxNodes)
{
    private readonly HashSet<NodeId> seen = [];
    private readonly List<string> gaps = [];

    /// <summary>Whether the walk ended at the limit, with nodes left unopened.</summary>
    public bool IsCutShort { get; private set; }

    /// <summary>A sentence for each folder that the server would not open.</summary>
    public IReadOnlyList<string> Gaps => gaps;

    /// <summary>
    /// The variables below a node, sorted by path. Properties and the server's own diagnostics are left out. The walk goes level
    /// by level, so that one huge folder does not use up the limit before the others are seen.
    /// </summary>
    /// <exception cref="OpcUaException">The start cannot be browsed, or the connection is lost.</exception>
    public async Task<IReadOnlyList<FoundTag>> FindAsync(NodeId start, CancellationToken cancellation)
    {
        List<FoundTag> found = [];
        Queue<(NodeId Node, string Path)> waiting = new([(start, "")]);
        seen.Add(start);
        for (int opened = 0; opened < maxNodes && waiting.TryDequeue(out var parent); opened++)
        {
            foreach (var child in await ChildrenAsync(parent.Node, parent.Path, cancellation))
            {
                if (child.NodeId.Resolve(session.Namespaces) is not { } node || IsMachinery(child, node) || !seen.Add(node))
                {
                    continue;
                }

                string name = OpcUaException.Quote(child.BrowseName.Name);
                string path = parent.Path.Length == 0 ? name : $"{parent.Path}/{name}";
                waiting.Enqueue((node, path));
                if (child.NodeClass == NodeClass.Variable)
                {
                    found.Add(new(path, name, ExpandedNodeId.Portable(node, session.Namespaces)));
                }
            }
        }

        IsCutShort = waiting.Count > 0;
        return [.. found.OrderBy(tag => tag.Path, StringComparer.OrdinalIgnoreCase)];
    }

    public async Task<IEnumerable<TagFacts>> DescribeAsync(IEnumerable<FoundTag> tags, CancellationToken cancellation) =>
        (await new TagInspector(session).DescribeAsync([.. tags.Select(tag => new TagAddress(tag.Node))], cancellation))
            .Select(TagFacts.Of);

    // Some servers hang their tags on folders as properties, but those have names of their own, not the standard's.
    private static bool IsMachinery(ReferenceDescription child, NodeId node) =>
        node == StandardNode.Server
        || (child.ReferenceTypeId == StandardNode.HasProperty && child.BrowseName.NamespaceIndex == 0);

    private async Task<IReadOnlyList<ReferenceDescription>> ChildrenAsync(
        NodeId node, string path, CancellationToken cancellation)
    {
        try
        {
            return await session.BrowseAsync(node, cancellation);
        }
        catch (OpcUaException error) when (path.Length > 0 && !session.Failure.IsCompleted)
        {
            gaps.Add($"{path} cannot be opened: {error.Status.Name}.");
            return [];
        }
    }
}
