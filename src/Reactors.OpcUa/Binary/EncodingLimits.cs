namespace Reactors.OpcUa.Binary;

/// <summary>What a decoder accepts. Each limit is checked before memory is set aside.</summary>
internal static class EncodingLimits
{
    /// <summary>Bytes in a string or byte string.</summary>
    public const int MaxStringLength = 1 << 20;

    public const int MaxArrayLength = ushort.MaxValue;

    /// <summary>Elements in all the arrays of one message: one byte on the wire can become a whole object.</summary>
    public const int MaxElements = 4 * MaxArrayLength;

    public const int MaxNesting = 32;
}
