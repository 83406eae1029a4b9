using System.Collections.Frozen;
using System.Reflection;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Binary;

/// <summary>The number of the "Default Binary" node that announces a structure on the wire.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
internal sealed class EncodingIdAttribute(uint number) : Attribute
{
    public NodeId Id { get; } = new(0, number);
}

/// <summary>The structures that can announce themselves: messages, and the bodies of extension objects.</summary>
internal static class Structures
{
    private static readonly FrozenDictionary<Type, NodeId> Ids = typeof(Structures).Assembly.GetTypes()
        .Where(type => type.IsDefined(typeof(EncodingIdAttribute)))
        .ToFrozenDictionary(type => type, type => type.GetCustomAttribute<EncodingIdAttribute>()!.Id);

    private static readonly FrozenDictionary<NodeId, Type> Types = Ids.ToFrozenDictionary(pair => pair.Value, pair => pair.Key);

    public static NodeId IdOf(Type type) => Ids[type];

    public static Type? TypeOf(NodeId id) => Types.GetValueOrDefault(id);

    public static byte[] Encode(params ReadOnlySpan<object> values)
    {
        var writer = new UaWriter();
        foreach (var value in values)
        {
            writer.Write(value);
        }

        return writer.ToArray();
    }

    public static ExtensionObject Wrap(object structure) => new(IdOf(structure.GetType()), Encode(structure));

    /// <summary>The structure inside, or null if it is not one that we know or is malformed: that is one item's fault.</summary>
    public static object? Unwrap(ExtensionObject wrapped)
    {
        try
        {
            return TypeOf(wrapped.EncodingId) is { } type ? Codec.For(type).Read(new UaReader(wrapped.Body)) : null;
        }
        catch (OpcUaException)
        {
            return null;
        }
    }
}
