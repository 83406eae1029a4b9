using System.Buffers;
using System.Numerics;
using System.Text;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Binary;

/// <summary>Encodes the built-in types (OPC 10000-6, 5.2).</summary>
internal sealed class UaWriter
{
    private readonly ArrayBufferWriter<byte> buffer = new();

    public byte[] ToArray() => buffer.WrittenSpan.ToArray();

    public void WriteRaw(ReadOnlySpan<byte> bytes) => buffer.Write(bytes);

    public void WriteInteger<T>(T value)
        where T : IBinaryInteger<T> => buffer.Advance(value.WriteLittleEndian(buffer.GetSpan(sizeof(long))));

    /// <summary>Empty is written as null, which is how a structure leaves a field out.</summary>
    public void WriteString(string? text) => WriteByteString(Encoding.UTF8.GetBytes(text ?? ""));

    public void WriteByteString(ReadOnlySpan<byte> bytes)
    {
        WriteInteger(bytes.IsEmpty ? -1 : bytes.Length);
        WriteRaw(bytes);
    }

    public void WriteDateTime(DateTimeOffset time) =>
        WriteInteger(time == DateTimeOffset.MaxValue ? long.MaxValue : Math.Max((time - Wire.Epoch).Ticks, 0));

    public void WriteNodeId(NodeId id) => WriteNodeId(id, default);

    public void WriteExpandedNodeId(ExpandedNodeId id)
    {
        var hasUri = id.NamespaceUri is null ? 0 : NodeIdForm.HasNamespaceUri;
        var hasServer = id.ServerIndex == 0 ? 0 : NodeIdForm.HasServerIndex;
        WriteNodeId(id.NodeId, hasUri | hasServer);
        if (hasUri != 0)
        {
            WriteString(id.NamespaceUri);
        }

        if (hasServer != 0)
        {
            WriteInteger(id.ServerIndex);
        }
    }

    public void WriteQualifiedName(QualifiedName name)
    {
        WriteInteger(name.NamespaceIndex);
        WriteString(name.Name);
    }

    public void WriteLocalizedText(LocalizedText text)
    {
        if (string.IsNullOrEmpty(text.Text))
        {
            WriteInteger<byte>(0);
            return;
        }

        WriteInteger(Wire.HasText);
        WriteString(text.Text);
    }

    public void WriteExtensionObject(ExtensionObject value)
    {
        WriteNodeId(value.EncodingId);
        WriteInteger(value.Body.Length == 0 ? Wire.NoBody : Wire.BinaryBody);
        if (value.Body.Length > 0)
        {
            WriteByteString(value.Body);
        }
    }

    /// <summary>Writes only the parts that are present: many PLCs refuse a write that has more than the value.</summary>
    public void WriteDataValue(DataValue value)
    {
        var parts = (value.Value.Type == BuiltInType.Null ? 0 : DataValueParts.Value)
            | (value.Status == StatusCode.Good ? 0 : DataValueParts.Status)
            | (value.SourceTimestamp is null ? 0 : DataValueParts.SourceTimestamp)
            | (value.ServerTimestamp is null ? 0 : DataValueParts.ServerTimestamp);
        WriteInteger((byte)parts);
        if (parts.HasFlag(DataValueParts.Value))
        {
            WriteVariant(value.Value);
        }

        if (parts.HasFlag(DataValueParts.Status))
        {
            WriteInteger((uint)value.Status);
        }

        if (value.SourceTimestamp is { } source)
        {
            WriteDateTime(source);
        }

        if (value.ServerTimestamp is { } server)
        {
            WriteDateTime(server);
        }
    }

    public void WriteVariant(Variant variant)
    {
        WriteInteger((byte)((byte)variant.Type | (variant.IsArray ? Wire.IsArray : 0)));
        if (variant.Value is object?[] items)
        {
            WriteInteger(items.Length);
            foreach (var item in items)
            {
                WriteElement(variant.Type, item);
            }
        }
        else if (variant.Type != BuiltInType.Null)
        {
            WriteElement(variant.Type, variant.Value);
        }
    }

    public void Write(object value) => Codec.For(value.GetType()).Write(this, value);

    private void WriteElement(BuiltInType type, object? value)
    {
        // As a value, empty text is not the same as no text.
        if (value is "")
        {
            WriteInteger(0);
        }
        else
        {
            Codec.For(type).Write(this, value);
        }
    }

    private void WriteNodeId(NodeId id, NodeIdForm flags)
    {
        switch (id.Identifier)
        {
            case uint number when id.NamespaceIndex == 0 && number <= byte.MaxValue:
                WriteRaw([(byte)(NodeIdForm.TwoByte | flags), (byte)number]);
                break;
            case uint number when id.NamespaceIndex <= byte.MaxValue && number <= ushort.MaxValue:
                WriteRaw([(byte)(NodeIdForm.FourByte | flags), (byte)id.NamespaceIndex]);
                WriteInteger((ushort)number);
                break;
            case var identifier:
                var form = identifier switch
                {
                    uint => NodeIdForm.Numeric,
                    string => NodeIdForm.String,
                    Guid => NodeIdForm.Guid,
                    _ => NodeIdForm.Opaque,
                };
                WriteInteger((byte)(form | flags));
                WriteInteger(id.NamespaceIndex);
                Write(identifier);
                break;
        }
    }
}
