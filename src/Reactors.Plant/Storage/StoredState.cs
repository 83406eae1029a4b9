using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Text;

namespace Reactors.Plant.Storage;

/// <summary>The envelope of checkpoints and snapshots. As bytes: the version, the contents, and a CRC-32C of both.</summary>
/// <param name="Fingerprint">What in the plant file gives the numbers their meaning.</param>
/// <param name="Parts">The numbers, by name.</param>
internal sealed record StoredState(Dictionary<string, string> Fingerprint, Dictionary<string, double[]> Parts)
{
    public const byte Version = 2;

    /// <summary>Null if the bytes are damaged or of another version.</summary>
    public static StoredState? Unpack(ReadOnlySpan<byte> bytes)
    {
        int length = bytes.Length - sizeof(uint);
        bool isSound = length > 0 && BinaryPrimitives.ReadUInt32LittleEndian(bytes[length..]) == Checksum(bytes[..length]);
        return isSound && bytes[0] == Version
            ? Read(bytes[1..length], reader => new(ReadNamed(reader, reader.ReadString), ReadParts(reader)))
            : null;
    }

    /// <summary>What some contents hold, or null if they are not as <paramref name="read"/> expects.</summary>
    public static StoredState? Read(ReadOnlySpan<byte> contents, Func<BinaryReader, StoredState> read)
    {
        using var reader = new BinaryReader(new MemoryStream(contents.ToArray()));
        try
        {
            return read(reader);
        }
        catch (Exception damage) when (damage is IOException or FormatException or ArgumentException)
        {
            return null;
        }
    }

    public static Dictionary<string, double[]> ReadParts(BinaryReader reader) =>
        ReadNamed(reader, () => ReadList(reader, reader.ReadDouble).ToArray());

    /// <summary>A count, and then as many items. A false count meets the end of the bytes before it can fill the memory.</summary>
    public static IEnumerable<T> ReadList<T>(BinaryReader reader, Func<T> read)
    {
        for (int left = reader.ReadInt32(); left > 0; left--)
        {
            yield return read();
        }
    }

    public byte[] Pack()
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream, Encoding.UTF8);
        writer.Write(Version);
        writer.Write(Fingerprint.Count);
        foreach (var (name, text) in Fingerprint)
        {
            writer.Write(name);
            writer.Write(text);
        }

        writer.Write(Parts.Count);
        foreach (var (name, numbers) in Parts)
        {
            writer.Write(name);
            writer.Write(numbers.Length);
            writer.Write(MemoryMarshal.AsBytes(numbers.AsSpan()));
        }

        writer.Write(Checksum(stream.GetBuffer().AsSpan(0, (int)stream.Length)));
        return stream.ToArray();
    }

    // No cryptography, which would have an FMU load OpenSSL into its host.
    private static uint Checksum(ReadOnlySpan<byte> bytes)
    {
        uint crc = uint.MaxValue;
        foreach (byte next in bytes)
        {
            crc = BitOperations.Crc32C(crc, next);
        }

        return ~crc;
    }

    private static Dictionary<string, T> ReadNamed<T>(BinaryReader reader, Func<T> read) =>
        ReadList(reader, () => (reader.ReadString(), read())).ToDictionary();
}
