// One number for each of several neighbouring strips. The processor decides how many: two, four or eight.
global using Lanes = System.Numerics.Vector<double>;

using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Reactors.Model.Simd;

/// <summary>What <see cref="Vector"/> lacks.</summary>
internal static class Lane
{
    /// <summary>For the small operations that a kernel is written in.</summary>
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>For a loop over strips, which would be many times slower until the runtime got round to optimising it.</summary>
    public const MethodImplOptions Kernel = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    /// <summary>One check for an item whose parts are then reached without any.</summary>
    [MethodImpl(Inline)]
    public static void CheckIndex(int index, int count)
    {
        if ((uint)index >= (uint)count)
        {
            ThrowOutOfRange(index);
        }
    }

    /// <summary>The lanes as numbers that can be set.</summary>
    [MethodImpl(Inline)]
    public static Span<double> Numbers(ref Lanes lanes) => MemoryMarshal.Cast<Lanes, double>(new Span<Lanes>(ref lanes));

    [MethodImpl(Inline)]
    public static Lanes Positive(Lanes value) => Vector.MaxNative(value, Lanes.Zero);

    [MethodImpl(Inline)]
    public static double Largest(Lanes lanes)
    {
        double largest = lanes[0];
        for (int lane = 1; lane < Lanes.Count; lane++)
        {
            largest = Math.Max(largest, lanes[lane]);
        }

        return largest;
    }

    /// <summary>Zero in place of a vanishing fraction. A purge would else end in subnormal numbers, on which processors crawl.</summary>
    [MethodImpl(Inline)]
    public static Lanes Flush(Lanes fraction) => fraction + new Lanes(1e-20) - new Lanes(1e-20);

    [DoesNotReturn]
    private static void ThrowOutOfRange(int index) => throw new ArgumentOutOfRangeException(nameof(index));
}
