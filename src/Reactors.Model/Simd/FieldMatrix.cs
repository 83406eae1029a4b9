using System.Runtime.CompilerServices;

namespace Reactors.Model.Simd;

/// <summary>A 5 × 5 matrix in each lane, by columns.</summary>
[InlineArray(Fields.Count)]
internal struct FieldMatrix
{
    private Fields column;

    [MethodImpl(Lane.Inline)]
    public static Fields operator *(in FieldMatrix m, in Fields v) =>
        (v.CO * m[0]).Plus(v.H2O, m[1]).Plus(v.CO2, m[2]).Plus(v.H2, m[3]).Plus(v.T, m[4]);

    [MethodImpl(Lane.Inline)]
    public void AddToDiagonal(in Fields diagonal)
    {
        this[0].CO += diagonal.CO;
        this[1].H2O += diagonal.H2O;
        this[2].CO2 += diagonal.CO2;
        this[3].H2 += diagonal.H2;
        this[4].T += diagonal.T;
    }

    /// <summary>Gauss-Jordan in place. Storage and transport keep the diagonal strong, so it does not pivot.</summary>
    [MethodImpl(Lane.Kernel)]
    public void Invert()
    {
        for (int pivot = 0; pivot < Fields.Count; pivot++)
        {
            var reciprocal = Lanes.One / this[pivot][pivot];
            this[pivot][pivot] = Lanes.One;
            this[pivot] = reciprocal * this[pivot];
            for (int other = 0; other < Fields.Count; other++)
            {
                if (other != pivot)
                {
                    var factor = -this[other][pivot];
                    this[other][pivot] = Lanes.Zero;
                    this[other] = this[other].Plus(factor, this[pivot]);
                }
            }
        }
    }
}
