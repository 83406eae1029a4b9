using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using Reactors.Estimation.Filtering;

namespace Reactors.Estimation.Tests.Filtering;

/// <summary>A random linear plant of the filter's own kind: three temperatures that move, and three constants that drive them.</summary>
internal sealed class LinearPlant
{
    public const int Moving = 3, Size = 6;
    public const double Noise = 0.3;

    private readonly Random random;

    public LinearPlant(int seed)
    {
        random = new(seed);
        F = Matrix<double>.Build.Dense(Size, Size, (row, column) => row < Moving ? 0.25 * Draw() : row == column ? 1 : 0);
        Priors = [.. Enumerable.Range(0, Size).Select(_ => 0.5 + random.NextDouble())];
    }

    public Matrix<double> F { get; }

    /// <summary>The standard deviation of each unknown at the start.</summary>
    public double[] Priors { get; }

    public Transition Transition => new([.. F.EnumerateRows().Take(Moving).Select(row => row.ToArray())]);

    public double Draw() => Normal.Sample(random, 0, 1);

    public Vector<double> DrawVector() => Vector<double>.Build.Dense(Size, _ => Draw());

    public Vector<double> DrawStart() => Vector<double>.Build.Dense(Size, i => Priors[i] * Draw());

    /// <param name="copies">Further unknowns, for copies of the past.</param>
    public KalmanFilter NewFilter(int copies = 0)
    {
        var filter = new KalmanFilter(Size + copies);
        for (int i = 0; i < Size; i++)
        {
            filter.Isolate(i, Priors[i] * Priors[i]);
        }

        return filter;
    }
}
