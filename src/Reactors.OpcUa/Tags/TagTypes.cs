using Reactors.OpcUa.Messages;
using Reactors.OpcUa.Security;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Tags;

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

        return value.Value.ToNumber() is { } number
            ? new(number, value.Status, value.SourceTimestamp)
            : Missing(value.Value.Type == BuiltInType.Null ? StatusCode.BadNoValue : StatusCode.BadTypeMismatch);
    }
}

/// <param name="Tag">The tag's position in the list that the client was given.</param>
internal readonly record struct TagWrite(int Tag, double Value);

/// <summary>What a server says about a tag.</summary>
/// <param name="Type">The built-in type behind any vendor's subtype; Null if the tag was not found.</param>
/// <param name="Access">What the user who is logged in may do.</param>
/// <param name="Value">With the reason as its status if the tag was not found. The value of an array is not read.</param>
internal sealed record TagDescription(NodeId Node, BuiltInType Type, bool IsArray, AccessLevel Access, DataValue Value)
{
    /// <summary>Why the tag was not found, in plain words; null if it was.</summary>
    public string? Problem { get; init; }

    public bool Exists => Problem is null;

    public bool IsNumber => Variant.IsNumeric(Type) && !IsArray;

    public bool CanRead => Access.HasFlag(AccessLevel.Read);

    public bool CanWrite => Access.HasFlag(AccessLevel.Write);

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
