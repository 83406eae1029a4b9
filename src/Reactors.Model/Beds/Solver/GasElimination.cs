using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Reactors.Model.Simd;

namespace Reactors.Model.Beds.Solver;

/// <summary>
/// Block LU of the gas's part of the Newton matrix, in which a strip depends on two strips upstream and one downstream.
/// Going downstream, z_k = Inverse r_k - Far z_k-2 - Near z_k-1; coming back, δ_k = z_k - Next δ_k+1.
/// </summary>
internal sealed class GasElimination(int strips) : IStateful
{
    private readonly Row[] rows = new Row[strips];

    /// <summary>Takes a strip's blocks on the strips k-2 to k+1. Strips must come in order, from the inlet.</summary>
    [MethodImpl(Lane.Kernel)]
    public void Factor(int strip, in PointMatrix far, PointMatrix near, PointMatrix own, in PointMatrix next)
    {
        if (strip >= 2)
        {
            near -= far * rows[strip - 2].Next;
        }

        if (strip >= 1)
        {
            own -= near * rows[strip - 1].Next;
        }

        own.Invert();
        ref var row = ref rows[strip];
        row.Inverse = own;
        row.Far = own * far;
        row.Near = own * near;
        row.Next = own * next;
    }

    /// <summary>Replaces the right-hand side by the solution, and by zero beyond the last strip.</summary>
    /// <param name="reachesFar">False for upwind strips, where Far is zero.</param>
    /// <param name="reachesNext">False for upwind strips without conduction, where Next is zero.</param>
    [MethodImpl(Lane.Kernel)]
    public void Solve(AxialLine line, bool reachesFar, bool reachesNext)
    {
        FieldPoint far = default, near = default;
        for (int strip = 0; strip < rows.Length; strip++)
        {
            ref readonly var row = ref rows[strip];
            var z = row.Inverse * line.Point(strip);
            if (reachesFar)
            {
                z -= row.Far * far;
            }

            z -= row.Near * near;
            line.SetPoint(strip, z);
            far = near;
            near = z;
        }

        for (int strip = rows.Length - 2; reachesNext && strip >= 0; strip--)
        {
            near = line.Point(strip) - rows[strip].Next * near;
            line.SetPoint(strip, near);
        }

        for (int strip = rows.Length; strip < StripArray.Padded(rows.Length); strip++)
        {
            line.SetPoint(strip, default);
        }
    }

    public void Persist(ref StateArchive archive) => archive.Keep("rows", MemoryMarshal.Cast<Row, double>(rows.AsSpan()));

    private struct Row
    {
        public PointMatrix Inverse, Far, Near, Next;
    }
}
