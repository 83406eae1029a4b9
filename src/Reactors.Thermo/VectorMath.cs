using System.Numerics;
using System.Runtime.CompilerServices;

namespace Reactors.Thermo;

/// <summary>Functions for inner loops, small enough to be inlined.</summary>
internal static class VectorMath
{
    /// <summary>The largest size of an argument of <see cref="ExpNearZero"/>.</summary>
    public const double NearZero = 0.3;

    /// <summary>eˣ to 2e-12 of itself, for x within ±700. Unlike the runtime's own, it needs no call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Exp(Vector<double> x)
    {
        // eˣ = 2ⁿ eʳ. Adding 1.5 × 2⁵² rounds to a whole number, and leaves that number in the low bits.
        var rounder = new Vector<double>(6755399441055744.0);
        x = Vector.MinNative(new(700), Vector.MaxNative(new(-700), x));
        var rounded = MultiplyAdd(x, 1.4426950408889634, rounder);
        var r = MultiplyAdd(rounded - rounder, -0.6931471805599453, x);
        var power = Vector.AsVectorDouble((Vector.AsVectorInt64(rounded) + new Vector<long>(1023)) << 52);

        // Chebyshev's polynomial for |r| ≤ (ln 2)/2, in two halves that the processor works on at once.
        var r2 = r * r;
        var even = Quartic(r2, 1.0, 0.49999999999797934, 0.041666666890957, 0.0013888821677630362, 2.4876164022625967e-05);
        var odd = Cubic(r2, 0.9999999999797852, 0.16666666891045775, 0.008333266097949614, 0.00019915866926782682);
        return power * MultiplyAdd(r, odd, even);
    }

    /// <summary>eˣ to 1e-9 of itself, for x within ±<see cref="NearZero"/>, at a third of the cost.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> ExpNearZero(Vector<double> x)
    {
        var tail = Quartic(x, 0.5000000033970634, 0.16666525740010896, 0.041666440247583064, 0.0083646336035306, 0.001393199658739468);
        return MultiplyAdd(x, MultiplyAdd(x, tail, new Vector<double>(1.0000000158584923)), Vector<double>.One);
    }

    /// <summary>ln x to 2e-14 and rounding, for a positive and finite x. Zero gives -709. It needs no call either.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Log(Vector<double> x)
    {
        // x = 2ⁿ m, with m from √½ to √2. Adding the bits from √½ to 1 carries into the exponent just where m would pass √2.
        const long RootHalf = 0x3FE6A09E667F3BCD, One = 0x3FF0000000000000, Mantissa = (1L << 52) - 1;
        var bits = Vector.AsVectorInt64(x) + new Vector<long>(One - RootHalf);
        var m = Vector.AsVectorDouble((bits & new Vector<long>(Mantissa)) + new Vector<long>(RootHalf));
        var whole = new Vector<double>(1L << 52);
        var n = (Vector.AsVectorDouble(bits >>> 52) | whole) - (whole + new Vector<double>(1023));

        // ln m = 2 artanh s, by Chebyshev's polynomial.
        var s = (m - Vector<double>.One) / (m + Vector<double>.One);
        var s2 = s * s;
        var tail = Quartic(s2, 0.6666666667964313, 0.3999999487517579, 0.2857216771020782, 0.22174189708591785, 0.19608906463468234);
        return MultiplyAdd(n, 0.6931471805599453, s * MultiplyAdd(s2, tail, new Vector<double>(1.9999999999999478)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Cubic(Vector<double> x, double c0, double c1, double c2, double c3) =>
        MultiplyAdd(x, MultiplyAdd(x, MultiplyAdd(x, c3, new(c2)), new(c1)), new(c0));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Quartic(Vector<double> x, double c0, double c1, double c2, double c3, double c4) =>
        MultiplyAdd(x, MultiplyAdd(x, MultiplyAdd(x, MultiplyAdd(x, c4, new(c3)), new(c2)), new(c1)), new(c0));

    /// <summary>a b + c, in one instruction where there is one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> MultiplyAdd(Vector<double> a, Vector<double> b, Vector<double> c) => Vector.MultiplyAddEstimate(a, b, c);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> MultiplyAdd(Vector<double> a, double b, Vector<double> c) => Vector.MultiplyAddEstimate(a, new(b), c);
}
