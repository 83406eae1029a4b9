using System.Collections.Concurrent;
using System.Reflection;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Binary;

/// <summary>
/// Reads and writes one .NET type. A structure is a positional record whose parameters are its fields in wire order,
/// so a message is declared once and its two directions cannot drift apart.
/// </summary>
internal sealed record Codec(Type Type, Func<UaReader, object> Read, Action<UaWriter, object?> Write)
{
    private static readonly Codec Text = Of(r => r.ReadString(), (w, v) => w.WriteString(v));

    private static readonly Dictionary<BuiltInType, Codec> BuiltIn = new()
    {
        [BuiltInType.Boolean] = Of(r => r.ReadByte() != 0, (w, v) => w.WriteInteger((byte)(v ? 1 : 0))),
        [BuiltInType.SByte] = Of(r => (sbyte)r.ReadByte(), (w, v) => w.WriteInteger(v)),
        [BuiltInType.Byte] = Of(r => r.ReadByte(), (w, v) => w.WriteInteger(v)),
        [BuiltInType.Int16] = Of(r => (short)r.ReadUInt16(), (w, v) => w.WriteInteger(v)),
        [BuiltInType.UInt16] = Of(r => r.ReadUInt16(), (w, v) => w.WriteInteger(v)),
        [BuiltInType.Int32] = Of(r => r.ReadInt32(), (w, v) => w.WriteInteger(v)),
        [BuiltInType.UInt32] = Of(r => r.ReadUInt32(), (w, v) => w.WriteInteger(v)),
        [BuiltInType.Int64] = Of(r => r.ReadInt64(), (w, v) => w.WriteInteger(v)),
        [BuiltInType.UInt64] = Of(r => (ulong)r.ReadInt64(), (w, v) => w.WriteInteger(v)),
        [BuiltInType.Float] = Of(
            r => BitConverter.Int32BitsToSingle(r.ReadInt32()), (w, v) => w.WriteInteger(BitConverter.SingleToInt32Bits(v))),
        [BuiltInType.Double] = Of(
            r => BitConverter.Int64BitsToDouble(r.ReadInt64()), (w, v) => w.WriteInteger(BitConverter.DoubleToInt64Bits(v))),
        [BuiltInType.String] = Text,
        [BuiltInType.DateTime] = Of(r => r.ReadDateTime(), (w, v) => w.WriteDateTime(v)),
        [BuiltInType.Guid] = Of(r => r.ReadGuid(), (w, v) => w.WriteRaw(v.ToByteArray())),
        [BuiltInType.ByteString] = Of(r => r.ReadByteString(), (w, v) => w.WriteByteString(v)),
        [BuiltInType.XmlElement] = Text,
        [BuiltInType.NodeId] = Of(r => r.ReadNodeId(), (w, v) => w.WriteNodeId(v)),
        [BuiltInType.ExpandedNodeId] = Of(r => r.ReadExpandedNodeId(), (w, v) => w.WriteExpandedNodeId(v)),
        [BuiltInType.StatusCode] = Of(r => (StatusCode)r.ReadUInt32(), (w, v) => w.WriteInteger((uint)v)),
        [BuiltInType.QualifiedName] =
            Of(r => new QualifiedName(r.ReadUInt16(), r.ReadString()), (w, v) => w.WriteQualifiedName(v)),
        [BuiltInType.LocalizedText] = Of(r => r.ReadLocalizedText(), (w, v) => w.WriteLocalizedText(v)),
        [BuiltInType.ExtensionObject] = Of(r => r.ReadExtensionObject(), (w, v) => w.WriteExtensionObject(v)),
        [BuiltInType.DataValue] = Of(r => r.ReadDataValue(), (w, v) => w.WriteDataValue(v)),
        [BuiltInType.Variant] = Of(r => r.ReadVariant(), (w, v) => w.WriteVariant(v)),
        [BuiltInType.DiagnosticInfo] = Of(r => r.ReadDiagnosticInfo(), (w, _) => w.WriteInteger<byte>(0)),
    };

    private static readonly ConcurrentDictionary<Type, Codec> ByType = new(BuiltIn.Values.Distinct().ToDictionary(c => c.Type));

    public static Codec For(BuiltInType type) => BuiltIn[type];

    public static Codec For(Type type) =>
        ByType.GetOrAdd(type, static type => type.IsEnum ? ForEnum(type) : type.IsArray ? ForArray(type) : ForStructure(type));

    private static Codec Of<T>(Func<UaReader, T> read, Action<UaWriter, T> write)
        where T : notnull => new(typeof(T), reader => read(reader), (writer, value) => write(writer, (T)value!));

    private static Codec ForEnum(Type type) =>
        new(type, reader => Enum.ToObject(type, reader.ReadInt32()), (writer, value) => writer.WriteInteger((int)value!));

    private static Codec ForArray(Type type)
    {
        var element = For(type.GetElementType()!);
        return new(type, Read, Write);

        object Read(UaReader reader)
        {
            var items = Array.CreateInstanceFromArrayType(type, reader.ReadArrayLength());
            for (var i = 0; i < items.Length; i++)
            {
                items.SetValue(element.Read(reader), i);
            }

            return items;
        }

        void Write(UaWriter writer, object? value)
        {
            var items = (Array)value!;
            writer.WriteInteger(items.Length);
            foreach (var item in items)
            {
                element.Write(writer, item);
            }
        }
    }

    private static Codec ForStructure(Type type)
    {
        var constructor = type.GetConstructors().Single();
        var create = ConstructorInvoker.Create(constructor);
        var fields = Array.ConvertAll(
            constructor.GetParameters(),
            field => (Codec: For(field.ParameterType), Property: type.GetProperty(field.Name!)!));
        return new(type, Read, Write);

        object Read(UaReader reader) =>
            create.Invoke(Array.ConvertAll(fields, object? (field) => field.Codec.Read(reader)).AsSpan());

        void Write(UaWriter writer, object? value)
        {
            foreach (var (codec, property) in fields)
            {
                codec.Write(writer, property.GetValue(value));
            }
        }
    }
}
