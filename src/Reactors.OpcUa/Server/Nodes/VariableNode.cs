using Reactors.OpcUa.Messages;
using Reactors.OpcUa.Server.Limits;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Server.Nodes;

/// <summary>A variable that the application serves.</summary>
/// <param name="Name">Its name in its folder.</param>
internal sealed record VariableDefinition(NodeId Id, string Name)
{
    public BuiltInType Type { get; init; } = BuiltInType.Double;

    public string Description { get; init; } = "";

    public bool Writable { get; init; }

    /// <summary>A number that is 0 or 1, and so also takes a Boolean.</summary>
    public bool IsSwitch { get; init; }

    public EUInformation? Unit { get; init; }

    /// <summary>For displays and percent deadbands. It does not limit writes.</summary>
    public EURange? Range { get; init; }
}

internal sealed class VariableNode : Node
{
    public const int Scalar = -1;
    public const int OneDimension = 1;

    public VariableNode(NodeId id, QualifiedName browseName, NodeId dataType, bool isArray = false, bool writable = false)
        : base(id, NodeClass.Variable, browseName)
    {
        Writable = writable;
        Attributes[AttributeId.DataType] = dataType;
        Attributes[AttributeId.ValueRank] = isArray ? OneDimension : Scalar;
        Attributes[AttributeId.ArrayDimensions] = isArray ? new(BuiltInType.UInt32, new object[] { 0u }) : default(Variant);
        Attributes[AttributeId.AccessLevel] = AccessFor(mayWrite: true);
        Attributes[AttributeId.MinimumSamplingInterval] = Intervals.Tick.TotalMilliseconds;
        Attributes[AttributeId.Historizing] = false;
    }

    public bool Writable { get; }

    public bool IsSwitch { get; init; }

    /// <summary>The type of its values. Null for the server's own variables.</summary>
    public BuiltInType Type { get; init; }

    public EURange? Range { get; init; }

    /// <summary>Finds its value among those that the application has published.</summary>
    public required Func<Snapshot, DataValue> ValueIn { get; init; }

    /// <summary>Its place in a snapshot, if the application publishes it.</summary>
    public int Slot { get; init; } = -1;

    public Variant AccessFor(bool mayWrite) => (byte)(AccessLevel.Read | (Writable && mayWrite ? AccessLevel.Write : 0));
}

/// <summary>Every published value at one moment.</summary>
internal readonly record struct Snapshot(IReadOnlyList<DataValue> Values, DateTimeOffset Now);
