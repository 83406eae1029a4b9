using System.Numerics;
using System.Runtime.InteropServices;

namespace Reactors.Estimation.Unknowns;

/// <summary>The two loops in which the filter spends its time. MathNet's own allocate, and take no spans.</summary>
internal static class Vectors
{
    /// <summary>The inner product over the length of <paramref name="x"/>.</summary>
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        var xs = Lanes(x);
        var ys = Lanes(y)[..xs.Length];

        // Two sums, so that no addition waits for the one before.
        Vector<double> even = default, odd = xs.Length % 2 == 0 ? default : xs[^1] * ys[^1];
        for (int i = 0; i < xs.Length - 1; i += 2)
        {
            even += xs[i] * ys[i];
            odd += xs[i + 1] * ys[i + 1];
        }

        double sum = Vector.Sum(even + odd);
        for (int i = xs.Length * Vector<double>.Count; i < x.Length; i++)
        {
            sum += x[i] * y[i];
        }

        return sum;
    }

    /// <summary>y += factor x, over the length of <paramref name="x"/>.</summary>
    public static void AddScaled(Span<double> y, double factor, ReadOnlySpan<double> x)
    {
        var xs = Lanes(x);
        var ys = MemoryMarshal.Cast<double, Vector<double>>(y)[..xs.Length];
        for (int i = 0; i < xs.Length; i++)
        {
            ys[i] += factor * xs[i];
        }

        for (int i = xs.Length * Vector<double>.Count; i < x.Length; i++)
        {
            y[i] += factor * x[i];
        }
    }

    public static double[][] Matrix(int rows, int columns) => [.. Enumerable.Range(0, rows).Select(_ => new double[columns])];

    private static ReadOnlySpan<Vector<double>> Lanes(ReadOnlySpan<double> x) => MemoryMarshal.Cast<double, Vector<double>>(x);
}
