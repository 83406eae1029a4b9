using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;

namespace Reactors.Plant.Scanning;

/// <summary>What a scanner hands to its successor. As bytes: the version, the contents, and a SHA-256 of both.</summary>
/// <param name="Estimate">The estimator's parts.</param>
internal sealed record ScanCheckpoint(long Heartbeat, IReadOnlyList<Alarm> Alarms, IReadOnlyDictionary<string, double[]> Estimate)
{
    private const byte Version = 1;

    /// <summary>Null if the bytes are damaged or of another version.</summary>
    public static ScanCheckpoint? Unpack(ReadOnlySpan<byte> bytes)
    {
        int length = bytes.Length - SHA256.HashSizeInBytes;
        if (length < 1 || bytes[0] != Version || !bytes[length..].SequenceEqual(SHA256.HashData(bytes[..length])))
        {
            return null;
        }

        using var reader = new BinaryReader(new MemoryStream(bytes[1..length].ToArray()));
        return new(
            reader.ReadInt64(),
            ReadList(ReadAlarm),
            ReadList(() => (reader.ReadString(), ReadList(reader.ReadDouble))).ToDictionary());

        Alarm ReadAlarm() => new(reader.ReadString(), reader.ReadBoolean(), reader.ReadDouble(), new(reader.ReadInt64(), TimeSpan.Zero));

        T[] ReadList<T>(Func<T> read) => [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => read())];
    }

    public byte[] Pack()
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream, Encoding.UTF8);
        writer.Write(Version);
        writer.Write(Heartbeat);
        writer.Write(Alarms.Count);
        foreach (var alarm in Alarms)
        {
            writer.Write(alarm.Variable);
            writer.Write(alarm.IsHigh);
            writer.Write(alarm.Limit);
            writer.Write(alarm.Since.UtcTicks);
        }

        writer.Write(Estimate.Count);
        foreach (var (key, numbers) in Estimate)
        {
            writer.Write(key);
            writer.Write(numbers.Length);
            writer.Write(MemoryMarshal.AsBytes(numbers.AsSpan()));
        }

        writer.Write(SHA256.HashData(stream.GetBuffer().AsSpan(0, (int)stream.Length)));
        return stream.ToArray();
    }
}
