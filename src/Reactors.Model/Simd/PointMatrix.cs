using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Reactors.Model.Simd;

/// <summary>The 5 × 5 matrix of one strip, by columns.</summary>
[InlineArray(Fields.Count)]
internal struct PointMatrix
{
    private FieldPoint column;

    [MethodImpl(Lane.Inline)]
    public static FieldPoint operator *(in PointMatrix m, in FieldPoint v) =>
        (v.Species[0] * m[0]).Plus(v.Species[1], m[1]) + (v.T * m[4]).Plus(v.Species[2], m[2]).Plus(v.Species[3], m[3]);

    [MethodImpl(Lane.Kernel)]
    public static PointMatrix operator *(in PointMatrix a, in PointMatrix b)
    {
        PointMatrix product = default;
        for (int i = 0; i < Fields.Count; i++)
        {
            product[i] = a * b[i];
        }

        return product;
    }

    [MethodImpl(Lane.Kernel)]
    public static PointMatrix operator -(in PointMatrix a, in PointMatrix b)
    {
        PointMatrix difference = default;
        for (int i = 0; i < Fields.Count; i++)
        {
            difference[i] = a[i] - b[i];
        }

        return difference;
    }

    [MethodImpl(Lane.Kernel)]
    public static PointMatrix From(in FieldMatrix matrices, int lane)
    {
        PointMatrix matrix = default;
        for (int i = 0; i < Fields.Count; i++)
        {
            matrix[i] = matrices[i].At(lane);
        }

        return matrix;
    }

    /// <summary>As <see cref="FieldMatrix.Invert"/>.</summary>
    [MethodImpl(Lane.Kernel)]
    public void Invert()
    {
        for (int pivot = 0; pivot < Fields.Count; pivot++)
        {
            double reciprocal = 1 / Entry(pivot, pivot);
            Entry(pivot, pivot) = 1;
            this[pivot] = reciprocal * this[pivot];
            for (int other = 0; other < Fields.Count; other++)
            {
                if (other != pivot)
                {
                    double factor = Entry(pivot, other);
                    Entry(pivot, other) = 0;
                    this[other] -= factor * this[pivot];
                }
            }
        }
    }

    [UnscopedRef]
    [MethodImpl(Lane.Inline)]
    private ref double Entry(int row, int column) =>
        ref MemoryMarshal.Cast<FieldPoint, double>((Span<FieldPoint>)this)[column * Fields.Count + row];
}
