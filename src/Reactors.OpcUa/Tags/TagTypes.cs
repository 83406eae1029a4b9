using System.Globalization;
using Reactors.OpcUa.Messages;
using Reactors.OpcUa.Security;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Tags;

/// <summary>Where a tag is: a node, or one element of the array in it.</summary>
/// <param name="Index">From 0.</param>
internal readonly record struct TagAddress(ExpandedNodeId Node, int? Index = null)
{
    /// <param name="node">Such as <c>nsu=urn:example:plant;s=TI100</c> or <c>ns=2;i=7</c>.</param>
    public static TagAddress Parse(string node, int? index = null) => new(ExpandedNodeId.Parse(node), index);
}

/// <summary>A tag's value, as the server has just confirmed it.</summary>
/// <param name="Value">NaN whenever the status is bad, even if the server sent an old number with it.</param>
/// <param name="SourceTimestamp">By the server's clock, and old for a steady value: not a measure of freshness.</param>
internal readonly record struct TagReading(double Value, StatusCode Status, DateTimeOffset? SourceTimestamp = null)
{
    public static TagReading Missing(StatusCode status) => new(double.NaN, status);

    public static TagReading Of(DataValue value)
    {
        if (value.Status.IsBad)
        {
            return Missing(value.Status);
        }

        // A time reads as Unix seconds.
        var seconds = (value.Value.Value as DateTimeOffset?)?.ToUnixTimeMilliseconds() / 1000.0;
        return (value.Value.ToNumber() ?? seconds) is { } number
            ? new(number, value.Status, value.SourceTimestamp)
            : Missing(value.Value.Type == BuiltInType.Null ? StatusCode.BadNoValue : StatusCode.BadTypeMismatch);
    }
}

/// <param name="Tag">The tag's position in the list that the client was given.</param>
internal readonly record struct TagWrite(int Tag, double Value);

/// <summary>What a server says about a tag.</summary>
/// <param name="Type">The built-in type behind any vendor's subtype; Null if the tag was not found.</param>
/// <param name="Access">What the user who is logged in may do.</param>
/// <param name="Value">With the reason as its status if the tag was not found. The value of a whole array is not read.</param>
internal sealed record TagDescription(NodeId Node, BuiltInType Type, bool IsArray, AccessLevel Access, DataValue Value)
{
    /// <summary>Why the tag was not found, in plain words; null if it was.</summary>
    public string? Problem { get; init; }

    /// <summary>Set if the tag is an element of the node's array. The rest then describes that element.</summary>
    public int? Index { get; init; }

    /// <summary>The server answers with the whole array when asked for a part, so a write would replace the whole array.</summary>
    public bool IgnoresIndex { get; init; }

    /// <summary>For an abstract data type, the widest that it allows. <see cref="Type"/> is then that of its last value.</summary>
    public BuiltInType? WidestType { get; init; }

    public BuiltInType WriteType => WidestType ?? Type;

    /// <summary>What to read or write.</summary>
    public ReadValueId Target => new(Node, IndexRange: Index?.ToString(CultureInfo.InvariantCulture) ?? "");

    public bool Exists => Problem is null;

    public bool IsNumber => Variant.IsNumeric(Type) && !IsArray;

    public bool CanRead => Access.HasFlag(AccessLevel.Read);

    public bool CanWrite => Access.HasFlag(AccessLevel.Write);

    /// <summary>The tag's own value in the answer to a read of <see cref="Target"/>. An element comes as an array of one.</summary>
    public DataValue ValueIn(DataValue answer)
    {
        if (Index is not { } index || answer.Status.IsBad || answer.Value.Type == BuiltInType.Null)
        {
            return answer;
        }

        return answer.Value.Value is object?[] items && items.ElementAtOrDefault(IgnoresIndex ? index : 0) is { } item
            ? answer with { Value = item as Variant? ?? new(answer.Value.Type, item) }
            : DataValue.Missing(StatusCode.BadIndexRangeNoData);
    }

    public static TagDescription Missing(StatusCode status, string problem) =>
        new(default, BuiltInType.Null, false, AccessLevel.None, DataValue.Missing(status)) { Problem = problem };
}

/// <summary>The state of the link to a server.</summary>
/// <param name="Problem">Why there is no connection, in plain words with the mend; null while there is one.</param>
internal sealed record ConnectionStatus(StatusCode Code, string? Problem)
{
    public bool IsConnected => Problem is null;

    /// <summary>Connections made after the first.</summary>
    public int Reconnects { get; init; }

    /// <summary>The server's clock minus ours. It is only reported: nothing depends on it.</summary>
    public TimeSpan? ClockSkew { get; init; }

    /// <summary>Of the latest connection.</summary>
    public ChannelSecurity? Security { get; init; }
}
