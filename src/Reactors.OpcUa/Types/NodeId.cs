using System.Globalization;

namespace Reactors.OpcUa.Types;

/// <summary>Names a node within one server. The default value is the null node id.</summary>
internal readonly record struct NodeId
{
    private readonly uint number;

    // A string, Guid or Opaque; null when the identifier is the number.
    private readonly object? other;

    public NodeId(ushort namespaceIndex, uint identifier) => (NamespaceIndex, number) = (namespaceIndex, identifier);

    public NodeId(ushort namespaceIndex, string identifier) => (NamespaceIndex, other) = (namespaceIndex, identifier);

    public NodeId(ushort namespaceIndex, Guid identifier) => (NamespaceIndex, other) = (namespaceIndex, identifier);

    public NodeId(ushort namespaceIndex, byte[] identifier) =>
        (NamespaceIndex, other) = (namespaceIndex, new Opaque(Convert.ToBase64String(identifier)));

    public ushort NamespaceIndex { get; init; }

    /// <summary>A uint, string, Guid or byte array.</summary>
    public object Identifier => other is Opaque opaque ? Convert.FromBase64String(opaque.Base64) : other ?? number;

    public bool IsNull => NamespaceIndex == 0 && other switch
    {
        null => number == 0,
        Guid guid => guid == Guid.Empty,
        _ => other is "" or Opaque { Base64: "" },
    };

    /// <summary>The number of a node that the specification defines, else 0.</summary>
    public uint StandardNumber => NamespaceIndex == 0 ? number : 0;

    /// <summary>The identifier as text, without the namespace: <c>i=7</c>, <c>s=TI100</c>.</summary>
    public string IdentifierText => other switch
    {
        string text => $"s={text}",
        Guid guid => $"g={guid}",
        Opaque opaque => $"b={opaque.Base64}",
        _ => string.Create(CultureInfo.InvariantCulture, $"i={number}"),
    };

    public static implicit operator NodeId(StandardNode node) => new(0, (uint)node);

    public static implicit operator NodeId(BuiltInType type) => new(0, (uint)type);

    public override string ToString() => NamespaceIndex == 0 ? IdentifierText : $"ns={NamespaceIndex};{IdentifierText}";

    /// <summary>Held as text, which compares by value.</summary>
    private sealed record Opaque(string Base64);
}
