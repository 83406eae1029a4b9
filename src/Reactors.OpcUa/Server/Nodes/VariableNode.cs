using Reactors.OpcUa.Messages;
using Reactors.OpcUa.Server.Limits;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Server.Nodes;

/// <summary>
/// A variable's past values, each with its source timestamp, from one moment to another and at both. They run backwards if the
/// second moment is the earlier. It may take long, and throws <see cref="OpcUaException"/> if the past cannot be read.
/// </summary>
/// <param name="count">The most that are wanted.</param>
internal delegate IReadOnlyList<DataValue> HistorySource(DateTimeOffset from, DateTimeOffset to, int count);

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

    public HistorySource? History { get; init; }
}

internal sealed class VariableNode : Node
{
    public const int Scalar = -1;
    public const int OneDimension = 1;

    public VariableNode(
        NodeId id, QualifiedName browseName, NodeId dataType, bool isArray = false, bool writable = false, HistorySource? history = null)
        : base(id, NodeClass.Variable, browseName)
    {
        Writable = writable;
        History = history;
        Attributes[AttributeId.DataType] = dataType;
        Attributes[AttributeId.ValueRank] = isArray ? OneDimension : Scalar;
        Attributes[AttributeId.ArrayDimensions] = isArray ? new(BuiltInType.UInt32, new object[] { 0u }) : default(Variant);
        Attributes[AttributeId.AccessLevel] = AccessFor(mayWrite: true);
        Attributes[AttributeId.MinimumSamplingInterval] = Intervals.Tick.TotalMilliseconds;
        Attributes[AttributeId.Historizing] = history is not null;
    }

    public bool Writable { get; }

    public bool IsSwitch { get; init; }

    public HistorySource? History { get; }

    /// <summary>For an array of the application's: the elements, each of which is published and written as a variable.</summary>
    public IReadOnlyList<VariableNode?> Elements { get; init; } = [];

    /// <summary>The type of its values. Null for the server's own variables.</summary>
    public BuiltInType Type { get; init; }

    public EURange? Range { get; init; }

    /// <summary>Finds its value among those that the application has published.</summary>
    public required Func<Snapshot, DataValue> ValueIn { get; init; }

    /// <summary>Its place in a snapshot, if the application publishes it.</summary>
    public int Slot { get; init; } = -1;

    public Variant AccessFor(bool mayWrite) =>
        (byte)(AccessLevel.Read | (Writable && mayWrite ? AccessLevel.Write : 0) | (History is null ? 0 : AccessLevel.HistoryRead));
}

/// <summary>The server is going down.</summary>
/// <param name="At">When it will close its connections.</param>
internal sealed record ShutdownNotice(DateTimeOffset At, string Reason);

/// <summary>Every published value at one moment.</summary>
internal readonly record struct Snapshot(IReadOnlyList<DataValue> Values, DateTimeOffset Now);
