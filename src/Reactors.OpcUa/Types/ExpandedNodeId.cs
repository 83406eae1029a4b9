using System.Buffers.Text;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Reactors.OpcUa.Types;

/// <summary>A node id that may name its namespace by URI, which survives a reordering of the server's namespace table.</summary>
internal readonly partial record struct ExpandedNodeId(NodeId NodeId, string? NamespaceUri = null, uint ServerIndex = 0)
{
    public const string Examples = "\"nsu=urn:example:plant;s=TI100\" or \"ns=2;i=7001\"";

    public static ExpandedNodeId Parse(string text) => TryParse(text, out var id)
        ? id
        : throw OpcUaException.Configuration($"\"{OpcUaException.Quote(text)}\" is not a node id. Write it like {Examples}.");

    /// <summary>Reads the text form of OPC 10000-6, 5.3.1.11.</summary>
    public static bool TryParse(string text, out ExpandedNodeId id)
    {
        id = default;
        var parts = Syntax().Match(text).Groups;
        ushort index = 0;
        if (!parts[0].Success || (parts["index"].Success && !ushort.TryParse(parts["index"].ValueSpan, out index)))
        {
            return false;
        }

        var value = parts["value"].Value;
        NodeId? node = parts["kind"].Value switch
        {
            "s" => new NodeId(index, value),
            "i" when uint.TryParse(value, NumberStyles.None, CultureInfo.InvariantCulture, out var number) => new(index, number),
            "g" when Guid.TryParse(value, out var guid) => new(index, guid),
            "b" when Base64.IsValid(value) => new(index, Convert.FromBase64String(value)),
            _ => null,
        };
        id = new(node.GetValueOrDefault(), parts["uri"].Success ? Unescape(parts["uri"].Value) : null);
        return node is not null;
    }

    /// <summary>Names a node by its namespace's URI, where the table has one.</summary>
    public static ExpandedNodeId Portable(NodeId id, IReadOnlyList<string> namespaces) =>
        id.NamespaceIndex > 0 && namespaces.ElementAtOrDefault(id.NamespaceIndex) is { Length: > 0 } uri
            ? new(id with { NamespaceIndex = 0 }, uri)
            : new(id);

    /// <summary>The node id under a server's namespace table, or null if the table lacks the namespace.</summary>
    public NodeId? Resolve(IReadOnlyList<string> namespaces)
    {
        if (ServerIndex != 0)
        {
            return null;
        }

        if (NamespaceUri is null)
        {
            return NodeId;
        }

        for (var index = 0; index < namespaces.Count; index++)
        {
            if (namespaces[index] == NamespaceUri)
            {
                return NodeId with { NamespaceIndex = (ushort)index };
            }
        }

        return null;
    }

    public override string ToString() =>
        NamespaceUri is null ? NodeId.ToString() : $"nsu={Escape(NamespaceUri)};{NodeId.IdentifierText}";

    private static string Escape(string uri) => uri.Replace("%", "%25").Replace(";", "%3B");

    private static string Unescape(string uri) => uri.Replace("%3B", ";", StringComparison.OrdinalIgnoreCase).Replace("%25", "%");

    [GeneratedRegex(@"\A(ns=(?<index>[0-9]+);|nsu=(?<uri>.+?);)?(?<kind>[isgb])=(?<value>.+)\z", RegexOptions.Singleline)]
    private static partial Regex Syntax();
}
