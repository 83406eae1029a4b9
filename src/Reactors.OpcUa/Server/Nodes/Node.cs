using Reactors.OpcUa.Messages;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Server.Nodes;

internal readonly record struct Reference(NodeId Type, bool IsForward, Node Target);

/// <summary>A node of the address space (OPC 10000-3). It does not change once the server has started.</summary>
internal class Node(NodeId id, NodeClass nodeClass, QualifiedName browseName)
{
    public NodeId Id => id;

    public NodeClass Class => nodeClass;

    public QualifiedName BrowseName => browseName;

    public string Description { get; init; } = "";

    public List<Reference> References { get; } = [];

    public NodeId TypeDefinition { get; private set; }

    /// <summary>The attributes that are peculiar to this node's class, apart from a variable's value and user's access.</summary>
    public Dictionary<AttributeId, Variant> Attributes { get; } = [];

    /// <summary>Adds a reference that can be browsed from both ends.</summary>
    public void Refer(NodeId type, Node target)
    {
        References.Add(new(type, IsForward: true, target));
        target.References.Add(new(type, IsForward: false, this));
        if (type == StandardNode.HasTypeDefinition)
        {
            TypeDefinition = target.Id;
        }
    }

    public bool IsSubtypeOf(NodeId type) => Id == type
        || References.Any(link => !link.IsForward && link.Type == StandardNode.HasSubtype && link.Target.IsSubtypeOf(type));

    /// <summary>Null if the node has no such attribute.</summary>
    public Variant? Read(AttributeId attribute) => attribute switch
    {
        AttributeId.NodeId => (Variant)Id,
        AttributeId.NodeClass => (Variant)(int)Class,
        AttributeId.BrowseName => (Variant)BrowseName,
        AttributeId.DisplayName => (Variant)new LocalizedText(BrowseName.Name),
        AttributeId.Description => (Variant)new LocalizedText(Description),
        AttributeId.WriteMask or AttributeId.UserWriteMask => (Variant)0u,
        _ => Attributes.TryGetValue(attribute, out var value) ? value : default(Variant?),
    };
}
