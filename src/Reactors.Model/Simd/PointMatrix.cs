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
        v.Species[0] * m[0] + v.Species[1] * m[1] + (v.Species[2] * m[2] + v.Species[3] * m[3] + v.T * m[4]);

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
            var scaled = reciprocal * this[pivot];
            var unit = Unit(pivot);
            for (int other = 0; other < Fields.Count; other++)
            {
                double factor = Entry(pivot, other);
                this[other] = Without(this[other], unit) - factor * (Without(scaled, unit) + reciprocal * unit);
            }

            this[pivot] = Without(scaled, unit) + reciprocal * unit;
        }
    }

    [MethodImpl(Lane.Inline)]
    private static FieldPoint Unit(int row) => new(row == 0 ? 1 : 0, row == 1 ? 1 : 0, row == 2 ? 1 : 0, row == 3 ? 1 : 0, row == 4 ? 1 : 0);

    [MethodImpl(Lane.Inline)]
    private static FieldPoint Without(in FieldPoint values, in FieldPoint row) => values - new FieldPoint(values.Species * row.Species, values.T * row.T);

    [UnscopedRef]
    [MethodImpl(Lane.Inline)]
    private ref double Entry(int row, int column) => ref MemoryMarshal.Cast<FieldPoint, double>((Span<FieldPoint>)this)[column * Fields.Count + row];
}
