using System.Buffers;
using System.Buffers.Binary;
using System.Numerics;

namespace Reactors.Service.Store;

/// <summary>
/// A table of numbers, packed column by column: about a byte for a noisy signal, and a bit for a constant. Whole numbers stay
/// exact, and others keep 24 bits, which is seven digits. A column is unpacked only when it is asked for.
/// </summary>
/// <remarks>
/// The bytes are a CRC-32C of the rest, the number of rows, and then the columns. A column is the count of low zero bits that all its
/// values share, its first value, and the steps from each value's bits to the next. Sixteen steps make a frame: a byte that gives
/// the width of the widest, and then each step in that many bits.
/// </remarks>
internal sealed class PackedColumns
{
    private const int HeaderSize = sizeof(uint) + sizeof(ushort);
    private const int ColumnHeaderSize = 1 + sizeof(long);
    private const int Frame = 16;

    // A double has 53 significant bits.
    private const int DroppedBits = 53 - 24;

    private readonly byte[] bytes;
    private readonly int[] starts;
    private readonly double[]?[] unpacked;

    /// <exception cref="InvalidDataException">The bytes are not a packing of this many columns.</exception>
    public PackedColumns(byte[] bytes, int columns)
    {
        if (bytes.Length < HeaderSize || BinaryPrimitives.ReadUInt32LittleEndian(bytes) != Checksum(bytes.AsSpan(sizeof(uint))))
        {
            throw new InvalidDataException("its checksum is wrong");
        }

        this.bytes = bytes;
        Rows = BinaryPrimitives.ReadUInt16LittleEndian(bytes.AsSpan(sizeof(uint)));
        starts = new int[columns];
        unpacked = new double[columns][];
        int position = HeaderSize;
        for (int column = 0; column < columns; column++)
        {
            starts[column] = position;
            position += ColumnHeaderSize;
            for (int row = 1; row < Rows; row += Frame)
            {
                position += 1 + (position < bytes.Length ? bytes[position] * Frame / 8 : 0);
            }
        }

        if (position != bytes.Length)
        {
            throw new InvalidDataException("it does not fit the names of its columns");
        }
    }

    public int Rows { get; }

    public double[] this[int column] => unpacked[column] ??= Unpack(bytes.AsSpan(starts[column]), Rows);

    /// <param name="rows">From 1 to 65,535.</param>
    /// <param name="valueAt">Takes a row and a column.</param>
    public static byte[] Pack(int rows, int columns, Func<int, int, double> valueAt)
    {
        var output = new ArrayBufferWriter<byte>();
        output.Write(new byte[HeaderSize]);
        var bits = new long[rows];
        for (int column = 0; column < columns; column++)
        {
            for (int row = 0; row < rows; row++)
            {
                bits[row] = Rounded(valueAt(row, column));
            }

            PackColumn(bits, output);
        }

        byte[] packed = output.WrittenSpan.ToArray();
        BinaryPrimitives.WriteUInt16LittleEndian(packed.AsSpan(sizeof(uint)), checked((ushort)rows));
        BinaryPrimitives.WriteUInt32LittleEndian(packed, Checksum(packed.AsSpan(sizeof(uint))));
        return packed;
    }

    private static long Rounded(double value)
    {
        long bits = BitConverter.DoubleToInt64Bits(value);
        return double.IsInteger(value) || !double.IsFinite(value) ? bits : (bits + (1L << (DroppedBits - 1))) & (-1L << DroppedBits);
    }

    private static void PackColumn(long[] bits, ArrayBufferWriter<byte> output)
    {
        int shift = BitOperations.TrailingZeroCount(bits.Aggregate(long.MinValue, (all, each) => all | each));
        var header = output.GetSpan(ColumnHeaderSize);
        header[0] = (byte)shift;
        BinaryPrimitives.WriteInt64LittleEndian(header[1..], bits[0]);
        output.Advance(ColumnHeaderSize);

        Span<ulong> steps = stackalloc ulong[Frame];
        for (int first = 1; first < bits.Length; first += Frame)
        {
            ulong all = 0;
            for (int i = 0; i < Frame; i++)
            {
                // The sign goes to the lowest bit, so that a small step down is a small number too.
                long step = first + i < bits.Length ? (bits[first + i] - bits[first + i - 1]) >> shift : 0;
                steps[i] = (ulong)((step << 1) ^ (step >> 63));
                all |= steps[i];
            }

            PackFrame(steps, 64 - BitOperations.LeadingZeroCount(all), output);
        }
    }

    private static void PackFrame(ReadOnlySpan<ulong> steps, int width, ArrayBufferWriter<byte> output)
    {
        var frame = output.GetSpan(1 + Frame * sizeof(ulong));
        frame[0] = (byte)width;
        int end = 1;
        UInt128 pending = 0;
        int pendingBits = 0;
        foreach (ulong step in steps)
        {
            pending |= (UInt128)step << pendingBits;
            for (pendingBits += width; pendingBits >= 8; pendingBits -= 8)
            {
                frame[end++] = (byte)pending;
                pending >>= 8;
            }
        }

        output.Advance(end);
    }

    private static double[] Unpack(ReadOnlySpan<byte> column, int rows)
    {
        int shift = column[0];
        long bits = BinaryPrimitives.ReadInt64LittleEndian(column[1..]);
        var values = new double[rows];
        values[0] = BitConverter.Int64BitsToDouble(bits);
        int position = ColumnHeaderSize;
        int width = 0;
        UInt128 pending = 0;
        int pendingBits = 0;
        for (int row = 1; row < rows; row++)
        {
            width = row % Frame == 1 ? column[position++] : width;
            for (; pendingBits < width; pendingBits += 8)
            {
                pending |= (UInt128)column[position++] << pendingBits;
            }

            ulong step = (ulong)(pending & ((UInt128.One << width) - 1));
            pending >>= width;
            pendingBits -= width;
            bits += ((long)(step >> 1) ^ -(long)(step & 1)) << shift;
            values[row] = BitConverter.Int64BitsToDouble(bits);
        }

        return values;
    }

    private static uint Checksum(ReadOnlySpan<byte> bytes)
    {
        uint sum = uint.MaxValue;
        for (; bytes.Length >= sizeof(ulong); bytes = bytes[sizeof(ulong)..])
        {
            sum = BitOperations.Crc32C(sum, BinaryPrimitives.ReadUInt64LittleEndian(bytes));
        }

        foreach (byte last in bytes)
        {
            sum = BitOperations.Crc32C(sum, last);
        }

        return ~sum;
    }
}
