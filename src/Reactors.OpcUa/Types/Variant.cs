using System.Globalization;

namespace Reactors.OpcUa.Types;

/// <summary>A value with its type. An array is held flat, as <c>object?[]</c>. The default is the null variant.</summary>
internal readonly record struct Variant(BuiltInType Type, object? Value)
{
    public bool IsArray => Value is object?[];

    public static implicit operator Variant(bool value) => new(BuiltInType.Boolean, value);

    public static implicit operator Variant(byte value) => new(BuiltInType.Byte, value);

    public static implicit operator Variant(ushort value) => new(BuiltInType.UInt16, value);

    public static implicit operator Variant(int value) => new(BuiltInType.Int32, value);

    public static implicit operator Variant(uint value) => new(BuiltInType.UInt32, value);

    public static implicit operator Variant(float value) => new(BuiltInType.Float, value);

    public static implicit operator Variant(double value) => new(BuiltInType.Double, value);

    public static implicit operator Variant(string value) => new(BuiltInType.String, value);

    public static implicit operator Variant(string[] value) => new(BuiltInType.String, value);

    public static implicit operator Variant(DateTimeOffset value) => new(BuiltInType.DateTime, value);

    public static implicit operator Variant(NodeId value) => new(BuiltInType.NodeId, value);

    public static implicit operator Variant(QualifiedName value) => new(BuiltInType.QualifiedName, value);

    public static implicit operator Variant(LocalizedText value) => new(BuiltInType.LocalizedText, value);

    public static implicit operator Variant(ExtensionObject value) => new(BuiltInType.ExtensionObject, value);

    /// <summary>Booleans count: PLCs use them for 0 and 1.</summary>
    public static bool IsNumeric(BuiltInType type) => type is >= BuiltInType.Boolean and <= BuiltInType.Double;

    /// <summary>A number in another type, rounded to the nearest that the type has; null if it does not fit.</summary>
    public static Variant? FromNumber(double number, BuiltInType type)
    {
        var whole = Math.Round(number, MidpointRounding.AwayFromZero);
        object? value = type switch
        {
            BuiltInType.Double => number,
            BuiltInType.Float when float.IsFinite((float)number) || !double.IsFinite(number) => (float)number,
            BuiltInType.Boolean when !double.IsNaN(number) => number != 0,
            BuiltInType.SByte when whole is >= sbyte.MinValue and <= sbyte.MaxValue => (sbyte)whole,
            BuiltInType.Byte when whole is >= 0 and <= byte.MaxValue => (byte)whole,
            BuiltInType.Int16 when whole is >= short.MinValue and <= short.MaxValue => (short)whole,
            BuiltInType.UInt16 when whole is >= 0 and <= ushort.MaxValue => (ushort)whole,
            BuiltInType.Int32 when whole is >= int.MinValue and <= int.MaxValue => (int)whole,
            BuiltInType.UInt32 when whole is >= 0 and <= uint.MaxValue => (uint)whole,

            // As doubles, the two 64-bit maxima round up to a number that no longer fits.
            BuiltInType.Int64 when whole is >= long.MinValue and < long.MaxValue => (long)whole,
            BuiltInType.UInt64 when whole is >= 0 and < ulong.MaxValue => (ulong)whole,
            _ => null,
        };
        return value is null ? default(Variant?) : new Variant(type, value);
    }

    /// <summary>The value of a numeric scalar, else null.</summary>
    public double? ToNumber() => IsNumeric(Type) && !IsArray ? Convert.ToDouble(Value, CultureInfo.InvariantCulture) : null;

    public bool Equals(Variant other) => Type == other.Type
        && (Value is object?[] mine && other.Value is object?[] theirs ? mine.SequenceEqual(theirs) : Equals(Value, other.Value));

    public override int GetHashCode() => HashCode.Combine(Type, IsArray ? null : Value);

    public override string ToString() => Value switch
    {
        object?[] items => $"{Type}[{items.Length}]",
        byte[] bytes => $"{bytes.Length} bytes",
        DateTimeOffset time => time.UtcDateTime.ToString("O", CultureInfo.InvariantCulture),
        _ => Convert.ToString(Value, CultureInfo.InvariantCulture) ?? "",
    };
}
