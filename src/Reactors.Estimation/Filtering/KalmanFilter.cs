using Reactors.Estimation.Unknowns;

namespace Reactors.Estimation.Filtering;

/// <summary>
/// A Kalman filter on the errors of a model that runs elsewhere. Measurements enter one at a time and build up a correction,
/// which the caller then moves into the model.
/// </summary>
internal sealed class KalmanFilter(int size)
{
    private readonly double[][] covariance = Vectors.Matrix(size, size);
    private readonly double[] correction = new double[size];
    private readonly double[] gain = new double[size];

    public Span<double> Correction => correction;

    /// <summary>K of the last update.</summary>
    public ReadOnlySpan<double> Gain => gain;

    public double this[int row, int column]
    {
        get => covariance[row][column];
        set => covariance[row][column] = covariance[column][row] = value;
    }

    public ReadOnlySpan<double> Row(int index) => covariance[index];

    /// <summary>h P hᵀ. A short h is zero in the rest.</summary>
    public double VarianceOf(ReadOnlySpan<double> sensitivity)
    {
        double variance = 0;
        for (int i = 0; i < sensitivity.Length; i++)
        {
            variance += sensitivity[i] == 0 ? 0 : sensitivity[i] * Vectors.Dot(sensitivity, covariance[i]);
        }

        return Math.Max(variance, 0);
    }

    /// <summary>K = P hᵀ / S with S = h P hᵀ + R; then x += K (r - h x) and P -= K S Kᵀ.</summary>
    /// <param name="residual">r, the reading less what the uncorrected model gives.</param>
    /// <param name="free">How many of the first unknowns it may correct. The others only lend their doubt, as in Schmidt's filter.</param>
    public (double Innovation, double Variance) Update(ReadOnlySpan<double> sensitivity, double residual, double noiseVariance, int free)
    {
        CovarianceWith(sensitivity, gain);
        double variance = Math.Max(Vectors.Dot(sensitivity, gain), 0) + noiseVariance;
        double innovation = residual - Vectors.Dot(sensitivity, correction);
        foreach (ref double element in gain.AsSpan())
        {
            element /= variance;
        }

        Vectors.AddScaled(correction, innovation, gain.AsSpan(0, free));
        for (int i = 0; i < size; i++)
        {
            Vectors.AddScaled(covariance[i], -variance * gain[i], gain.AsSpan(0, i < free ? size : free));
        }

        return (innovation, variance);
    }

    /// <summary>P = F P Fᵀ, and the correction goes along.</summary>
    public void Propagate(Transition transition)
    {
        transition.Apply(correction);
        Array.ForEach(covariance, row => transition.Apply(row));
        ForEachPair((upper, lower) => (lower, upper));
        Array.ForEach(covariance, row => transition.Apply(row));

        // Rounding would otherwise let the two halves part over months of running.
        ForEachPair((upper, lower) => ((upper + lower) / 2, (upper + lower) / 2));
    }

    /// <summary>P += variance d dᵀ.</summary>
    public void AddVariance(ReadOnlySpan<double> direction, double variance)
    {
        for (int i = 0; i < direction.Length; i++)
        {
            Vectors.AddScaled(covariance[i], variance * direction[i], direction);
        }
    }

    /// <summary>Multiplies one unknown's error by a factor.</summary>
    public void Scale(int index, double factor)
    {
        for (int i = 0; i < size; i++)
        {
            this[index, i] *= i == index ? factor * factor : factor;
        }
    }

    /// <summary>Gives one unknown a variance, and no covariance with any other.</summary>
    public void Isolate(int index, double variance)
    {
        for (int i = 0; i < size; i++)
        {
            this[index, i] = i == index ? variance : 0;
        }
    }

    /// <summary>Makes an unknown a copy of h x as it is now, so that a late measurement of it can still correct the others.</summary>
    public void Remember(int index, ReadOnlySpan<double> sensitivity)
    {
        CovarianceWith(sensitivity, gain);
        for (int i = 0; i < size; i++)
        {
            this[index, i] = gain[i];
        }

        this[index, index] = Vectors.Dot(sensitivity, gain);
        correction[index] = Vectors.Dot(sensitivity, correction);
    }

    private void CovarianceWith(ReadOnlySpan<double> sensitivity, Span<double> product)
    {
        for (int i = 0; i < size; i++)
        {
            product[i] = Vectors.Dot(sensitivity, covariance[i]);
        }
    }

    private void ForEachPair(Func<double, double, (double Upper, double Lower)> change)
    {
        for (int i = 0; i < size; i++)
        {
            for (int j = i + 1; j < size; j++)
            {
                (covariance[i][j], covariance[j][i]) = change(covariance[i][j], covariance[j][i]);
            }
        }
    }
}
