using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Reactors.Model.Simd;

/// <summary>
/// <see cref="Fields"/> along the bed, stored so that a block can start at any strip: that is how a strip sees its neighbours.
/// Strip -1 lies before the inlet, and there is room beyond the outlet.
/// </summary>
internal sealed class AxialLine(int strips)
{
    /// <summary>How many numbers of a <see cref="Row"/> come before the first strip's.</summary>
    public const int Margin = StripArray.Group;

    // A row for each field, one after the other.
    private readonly double[] rows = new double[Fields.Count * RowLength(strips)];
    private readonly int row = RowLength(strips);

    /// <summary>The last field of each strip.</summary>
    public ReadOnlySpan<double> Thermals => Row(Fields.SpeciesCount).Slice(Margin, strips);

    /// <summary>The block that starts at a strip.</summary>
    public Fields this[int strip]
    {
        [MethodImpl(Lane.Inline)]
        get
        {
            ref double first = ref First(strip);
            nuint n = (uint)row;
            return new(
                Vector.LoadUnsafe(ref first), Vector.LoadUnsafe(ref first, n), Vector.LoadUnsafe(ref first, 2 * n),
                Vector.LoadUnsafe(ref first, 3 * n), Vector.LoadUnsafe(ref first, 4 * n));
        }

        [MethodImpl(Lane.Inline)]
        set
        {
            ref double first = ref First(strip);
            nuint n = (uint)row;
            value.CO.StoreUnsafe(ref first);
            value.H2O.StoreUnsafe(ref first, n);
            value.CO2.StoreUnsafe(ref first, 2 * n);
            value.H2.StoreUnsafe(ref first, 3 * n);
            value.T.StoreUnsafe(ref first, 4 * n);
        }
    }

    /// <summary>One field of every strip.</summary>
    [MethodImpl(Lane.Inline)]
    public Span<double> Row(int field) => rows.AsSpan(field * row, row);

    [MethodImpl(Lane.Inline)]
    public Lanes Thermal(int strip) => Vector.LoadUnsafe(ref First(strip), 4 * (uint)row);

    [MethodImpl(Lane.Inline)]
    public FieldPoint Point(int strip)
    {
        ref double first = ref First(strip);
        nuint n = (uint)row;
        return new(
            first, Unsafe.Add(ref first, n), Unsafe.Add(ref first, 2 * n), Unsafe.Add(ref first, 3 * n), Unsafe.Add(ref first, 4 * n));
    }

    [MethodImpl(Lane.Inline)]
    public void SetPoint(int strip, in FieldPoint value)
    {
        ref double first = ref First(strip);
        nuint n = (uint)row;
        first = value.Species[0];
        Unsafe.Add(ref first, n) = value.Species[1];
        Unsafe.Add(ref first, 2 * n) = value.Species[2];
        Unsafe.Add(ref first, 3 * n) = value.Species[3];
        Unsafe.Add(ref first, 4 * n) = value.T;
    }

    private static int RowLength(int strips) => StripArray.Padded(strips) + 3 * Margin;

    // A strip's first field, where a whole block from that strip on lies within each row.
    [MethodImpl(Lane.Inline)]
    private ref double First(int strip)
    {
        Lane.CheckIndex(strip + Margin, row - Lanes.Count);
        return ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(rows), (uint)(strip + Margin));
    }
}
