using System.Numerics;

namespace Reactors.Service.Store;

/// <summary>
/// Packs one scan's values without loss. Each is stored as its exclusive-or with a key, less the leading zero bytes. The lengths come
/// first, two to a byte. Version 1 took a recent scan as the key. Now the key is all zeros, so that each row can be read alone.
/// </summary>
internal static class ValuePacking
{
    public static byte[] Pack(ReadOnlySpan<double> values, ReadOnlySpan<double> key)
    {
        int end = (values.Length + 1) / 2;
        var packed = new byte[end + values.Length * sizeof(double)];
        for (int i = 0; i < values.Length; i++)
        {
            ulong difference = BitConverter.DoubleToUInt64Bits(values[i]) ^ BitConverter.DoubleToUInt64Bits(key[i]);
            int length = sizeof(ulong) - BitOperations.LeadingZeroCount(difference) / 8;
            packed[i / 2] |= (byte)(length << (i % 2 * 4));
            for (; difference != 0; difference >>= 8)
            {
                packed[end++] = (byte)difference;
            }
        }

        return packed[..end];
    }

    /// <exception cref="InvalidDataException">The bytes are not a packing of this many values.</exception>
    public static double[] Unpack(ReadOnlySpan<byte> packed, ReadOnlySpan<double> key)
    {
        var values = new double[key.Length];
        int position = (values.Length + 1) / 2;
        for (int i = 0; i < values.Length && position <= packed.Length; i++)
        {
            int length = (packed[i / 2] >> (i % 2 * 4)) & 0xF;
            ulong difference = 0;
            for (int b = Math.Min(position + length, packed.Length) - 1; b >= position; b--)
            {
                difference = (difference << 8) | packed[b];
            }

            values[i] = BitConverter.UInt64BitsToDouble(difference ^ BitConverter.DoubleToUInt64Bits(key[i]));
            position += length;
        }

        return position == packed.Length ? values : throw new InvalidDataException("it does not fit the names of its columns");
    }
}
