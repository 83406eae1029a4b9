using System.Buffers.Binary;
using System.Text;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Binary;

/// <summary>
/// Decodes the built-in types (OPC 10000-6, 5.2). Whatever the bytes, it fails only with <see cref="OpcUaException"/>.
/// </summary>
internal sealed class UaReader(ReadOnlyMemory<byte> bytes)
{
    private int depth;
    private int elements;

    public int Position { get; private set; }

    public ReadOnlyMemory<byte> Rest => bytes[Position..];

    public byte ReadByte() => Take(1)[0];

    public ushort ReadUInt16() => BinaryPrimitives.ReadUInt16LittleEndian(Take(2));

    public int ReadInt32() => BinaryPrimitives.ReadInt32LittleEndian(Take(4));

    public uint ReadUInt32() => BinaryPrimitives.ReadUInt32LittleEndian(Take(4));

    public long ReadInt64() => BinaryPrimitives.ReadInt64LittleEndian(Take(8));

    public Guid ReadGuid() => new(Take(16));

    /// <summary>A null string reads as empty.</summary>
    public string ReadString() => Encoding.UTF8.GetString(Take(ReadLength(EncodingLimits.MaxStringLength)));

    public byte[] ReadByteString() => Take(ReadLength(EncodingLimits.MaxStringLength)).ToArray();

    /// <summary>Times that .NET cannot hold are clamped; zero reads as the default value.</summary>
    public DateTimeOffset ReadDateTime()
    {
        var ticks = ReadInt64();
        var latest = DateTimeOffset.MaxValue.UtcTicks - Wire.Epoch.UtcTicks;
        return ticks <= 0 ? default : Wire.Epoch.AddTicks(Math.Min(ticks, latest));
    }

    public NodeId ReadNodeId() => ReadNodeId((NodeIdForm)ReadByte());

    public ExpandedNodeId ReadExpandedNodeId()
    {
        var form = (NodeIdForm)ReadByte();
        var id = ReadNodeId(form & ~(NodeIdForm.HasNamespaceUri | NodeIdForm.HasServerIndex));
        var uri = form.HasFlag(NodeIdForm.HasNamespaceUri) ? ReadString() : "";
        return new(id, uri.Length > 0 ? uri : null, form.HasFlag(NodeIdForm.HasServerIndex) ? ReadUInt32() : 0);
    }

    public LocalizedText ReadLocalizedText()
    {
        var parts = ReadByte();
        if ((parts & Wire.HasLocale) != 0)
        {
            ReadString();
        }

        return new((parts & Wire.HasText) != 0 ? ReadString() : "");
    }

    public ExtensionObject ReadExtensionObject()
    {
        var id = ReadNodeId();
        var encoding = ReadByte();
        if (encoding > Wire.XmlBody)
        {
            throw Malformed($"{encoding} is not an encoding of a structure");
        }

        if (encoding == Wire.NoBody)
        {
            return new(id, []);
        }

        var length = ReadInt32();
        var start = Position;
        if (length >= 0)
        {
            Take(length);
        }
        else if (Structures.TypeOf(id) is { } type)
        {
            // Some devices leave the length out. A body that we know can still be measured, by decoding it.
            Nested(() => Codec.For(type).Read(this));
        }

        return new(id, bytes[start..Position].ToArray());
    }

    public DataValue ReadDataValue()
    {
        var parts = (DataValueParts)ReadByte();
        var value = parts.HasFlag(DataValueParts.Value) ? ReadVariant() : default;
        var status = parts.HasFlag(DataValueParts.Status) ? (StatusCode)ReadUInt32() : StatusCode.Good;
        var source = ReadTimestamp(parts, DataValueParts.SourceTimestamp, DataValueParts.SourcePicoseconds);
        var server = ReadTimestamp(parts, DataValueParts.ServerTimestamp, DataValueParts.ServerPicoseconds);
        return new(value, status, source, server);
    }

    public Variant ReadVariant() => Nested(() =>
    {
        var mask = ReadByte();
        var type = (BuiltInType)(mask & Wire.TypeBits);
        if (type == BuiltInType.Null)
        {
            return default;
        }

        // The six numbers after the last type are reserved, and to be read as byte strings.
        if (type > BuiltInType.DiagnosticInfo)
        {
            type = type <= BuiltInType.DiagnosticInfo + 6 ? BuiltInType.ByteString : throw Malformed($"{type} is not a type");
        }

        var codec = Codec.For(type);
        if ((mask & Wire.IsArray) == 0)
        {
            return new Variant(type, codec.Read(this));
        }

        var items = new object?[ReadArrayLength()];
        for (var i = 0; i < items.Length; i++)
        {
            items[i] = codec.Read(this);
        }

        if ((mask & Wire.HasDimensions) != 0)
        {
            Take(sizeof(int) * ReadArrayLength());
        }

        return new Variant(type, items);
    });

    public DiagnosticInfo ReadDiagnosticInfo() => Nested(() =>
    {
        var parts = (DiagnosticParts)ReadByte();
        Take(sizeof(int) * int.PopCount((int)(parts & DiagnosticParts.StringTableIndexes)));
        if (parts.HasFlag(DiagnosticParts.AdditionalInfo))
        {
            ReadString();
        }

        if (parts.HasFlag(DiagnosticParts.InnerStatus))
        {
            ReadUInt32();
        }

        return parts.HasFlag(DiagnosticParts.InnerDiagnostics) ? ReadDiagnosticInfo() : default;
    });

    /// <summary>A null array reads as empty.</summary>
    public int ReadArrayLength()
    {
        var length = ReadLength(EncodingLimits.MaxArrayLength);
        elements += length;
        return elements <= EncodingLimits.MaxElements
            ? length
            : throw PastLimit($"more than {EncodingLimits.MaxElements} array elements");
    }

    public T Read<T>() => (T)Codec.For(typeof(T)).Read(this);

    private static OpcUaException Malformed(string what) => new(StatusCode.BadDecodingError, $"A message is malformed: {what}.");

    private static OpcUaException PastLimit(string what) => new(StatusCode.BadEncodingLimitsExceeded, $"A message has {what}.");

    private NodeId ReadNodeId(NodeIdForm form) => form switch
    {
        NodeIdForm.TwoByte => new(0, ReadByte()),
        NodeIdForm.FourByte => new(ReadByte(), ReadUInt16()),
        NodeIdForm.Numeric => new(ReadUInt16(), ReadUInt32()),
        NodeIdForm.String => new(ReadUInt16(), ReadString()),
        NodeIdForm.Guid => new(ReadUInt16(), ReadGuid()),
        NodeIdForm.Opaque => new(ReadUInt16(), ReadByteString()),
        _ => throw Malformed($"{(byte)form} is not a form of node id"),
    };

    private DateTimeOffset? ReadTimestamp(DataValueParts parts, DataValueParts timestamp, DataValueParts picoseconds)
    {
        var time = parts.HasFlag(timestamp) ? ReadDateTime() : default;
        if (parts.HasFlag(picoseconds))
        {
            ReadUInt16();
        }

        return time == default ? null : time;
    }

    private int ReadLength(int limit)
    {
        var length = Math.Max(ReadInt32(), 0);
        if (length > limit)
        {
            throw PastLimit($"a length of {length}, where the limit is {limit}");
        }

        return length <= Rest.Length ? length : throw Malformed("a length runs past its end");
    }

    private T Nested<T>(Func<T> read)
    {
        if (++depth > EncodingLimits.MaxNesting)
        {
            throw PastLimit($"more than {EncodingLimits.MaxNesting} levels of nesting");
        }

        var value = read();
        depth--;
        return value;
    }

    private ReadOnlySpan<byte> Take(int count)
    {
        if (count > bytes.Length - Position)
        {
            throw Malformed("it ends too early");
        }

        Position += count;
        return bytes.Span.Slice(Position - count, count);
    }
}
