using Reactors.Estimation.Unknowns;

namespace Reactors.Estimation.Filtering;

/// <summary>A reading less what the filter expected of it, and the variance S that it expected of that difference.</summary>
internal readonly record struct Innovation(double Value, double Variance)
{
    /// <summary>In standard deviations.</summary>
    public double Normalised => Value / Math.Sqrt(Variance);
}

/// <summary>
/// A Kalman filter on the errors of a model that runs elsewhere. Measurements enter one at a time and build up a correction,
/// which the caller then moves into the model.
/// </summary>
internal sealed class KalmanFilter(int size)
{
    private readonly double[][] covariance = Vectors.Matrix(size, size);
    private readonly double[] correction = new double[size];
    private readonly double[] gain = new double[size];
    private readonly double[] cross = new double[size];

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
    /// <param name="isFree">
    /// Which unknowns it may correct; all, if it is empty. The others only lend their doubt, as in Schmidt's filter: their K is zero.
    /// </param>
    public Innovation Update(ReadOnlySpan<double> sensitivity, double residual, double noiseVariance, ReadOnlySpan<bool> isFree = default)
    {
        CovarianceWith(sensitivity, cross);
        double variance = Math.Max(Vectors.Dot(sensitivity, cross), 0) + noiseVariance;
        double innovation = residual - Vectors.Dot(sensitivity, correction);
        for (int i = 0; i < size; i++)
        {
            gain[i] = isFree.IsEmpty || isFree[i] ? cross[i] / variance : 0;
        }

        Vectors.AddScaled(correction, innovation, gain);
        for (int i = 0; i < size; i++)
        {
            if (gain[i] != 0)
            {
                Vectors.AddScaled(covariance[i], -gain[i], cross);
            }
            else if (cross[i] != 0)
            {
                Vectors.AddScaled(covariance[i], -cross[i], gain);
            }
        }

        return new(innovation, variance);
    }

    /// <summary>P = F P Fᵀ, and the correction goes along.</summary>
    public void Propagate(Transition transition)
    {
        transition.Apply(correction);

        // P Fᵀ, row by row. F changes only the first unknowns, so its first columns, turned over, are the first rows of F P.
        Array.ForEach(covariance, row => transition.Apply(row));
        for (int i = 0; i < transition.Rows; i++)
        {
            for (int j = i + 1; j < size; j++)
            {
                (covariance[i][j], covariance[j][i]) = (covariance[j][i], covariance[i][j]);
            }
        }

        // Only one half is kept, since rounding would let the two part over months of running.
        for (int i = 0; i < transition.Rows; i++)
        {
            transition.Apply(covariance[i]);
        }

        for (int i = 0; i < transition.Rows; i++)
        {
            for (int j = i + 1; j < size; j++)
            {
                covariance[j][i] = covariance[i][j];
            }
        }
    }

    /// <summary>P += variance d dᵀ.</summary>
    public void AddVariance(ReadOnlySpan<double> direction, double variance)
    {
        for (int i = 0; i < direction.Length; i++)
        {
            Vectors.AddScaled(covariance[i], variance * direction[i], direction);
        }
    }

    /// <summary>Adds the covariance of another filter on the same unknowns.</summary>
    public void AddCovariance(KalmanFilter other)
    {
        for (int i = 0; i < size; i++)
        {
            Vectors.AddScaled(covariance[i], 1, other.Row(i));
        }
    }

    /// <summary>Multiplies one unknown's error by a factor.</summary>
    public void Scale(int index, double factor)
    {
        correction[index] *= factor;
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
}
