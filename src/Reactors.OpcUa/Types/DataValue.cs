namespace Reactors.OpcUa.Types;

/// <summary>A value with its quality, when its source produced it, and when the server last confirmed it.</summary>
internal sealed record DataValue(
    Variant Value,
    StatusCode Status = StatusCode.Good,
    DateTimeOffset? SourceTimestamp = null,
    DateTimeOffset? ServerTimestamp = null)
{
    /// <summary>No value, and the reason.</summary>
    public static DataValue Missing(StatusCode status) => new(default, status);
}
