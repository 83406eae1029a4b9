using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace Reactors.Estimation.Life;

/// <summary>Linear least squares with hundreds of parameters, of which each equation touches few.</summary>
internal sealed class NormalEquations(int size)
{
    private readonly double[] information = new double[size * size], gradient = new double[size], row = new double[size];
    private readonly bool[] isTouched = new bool[size];
    private readonly int[] touched = new int[size];

    /// <summary>The weight that makes squares act as Cauchy's loss, at its usual width.</summary>
    public static double HeavyTailWeight(double deviations) => 1 / (1 + Math.Pow(deviations / 2.385, 2));

    /// <summary>Adds the equation Σ slope × term = target, whose error has unit variance.</summary>
    public void Add(ReadOnlySpan<Term> terms, ReadOnlySpan<double> slopes, double target)
    {
        int count = 0;
        for (int i = 0; i < terms.Length; i++)
        {
            target -= slopes[i] * terms[i].Constant;
            foreach (var (parameter, weight) in slopes[i] == 0 ? [] : terms[i].Parts)
            {
                if (!isTouched[parameter])
                {
                    (isTouched[parameter], row[parameter]) = (true, 0);
                    touched[count++] = parameter;
                }

                row[parameter] += slopes[i] * weight;
            }
        }

        foreach (int i in touched.AsSpan(0, count))
        {
            isTouched[i] = false;
            gradient[i] += row[i] * target;
            foreach (int j in touched.AsSpan(0, count))
            {
                information[i * size + j] += row[i] * row[j];
            }
        }
    }

    public Posterior Solve()
    {
        var factors = Matrix<double>.Build.Dense(size, size, information).Cholesky();
        return new(factors.Solve(Vector<double>.Build.Dense(gradient)).ToArray(), factors);
    }
}

/// <summary>What a fit knows of its parameters.</summary>
internal sealed class Posterior(double[] parameters, Cholesky<double> information)
{
    public double[] Parameters => parameters;

    public double[] Means(IEnumerable<Term> terms) => [.. terms.Select(term => term.At(parameters))];

    public double Sigma(Term term) => Math.Sqrt(Covariance([term])[0, 0]);

    public Matrix<double> Covariance(IReadOnlyList<Term> terms)
    {
        var weights = Matrix<double>.Build.Dense(parameters.Length, terms.Count);
        for (int i = 0; i < terms.Count; i++)
        {
            foreach (var (parameter, weight) in terms[i].Parts)
            {
                weights[parameter, i] += weight;
            }
        }

        return weights.TransposeThisAndMultiply(information.Solve(weights));
    }
}
