using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace Reactors.Estimation.Fitting;

/// <summary>What the data can and cannot say of a fit's parameters, from the model linearised at its best point.</summary>
/// <remarks>The covariance is s² (JᵀJ)⁻¹, where s² is the variance of the residuals.</remarks>
internal sealed class Uncertainty
{
    // Changes in a group of parameters count as inseparable when they cancel to within this part of their effects.
    private const double Collinear = 0.05;

    // Below this, what is left of their effects is the error of the finite differences.
    private const double Singular = 1e-4;

    // A change of 1 in a coordinate that moves the residuals by less than this moves them by rounding only.
    private const double NoEffect = 1e-6;

    // Beyond this half-width, a factor of twenty either way, the linearised interval means nothing.
    private const double Unbounded = 3;

    private readonly List<string> warnings = [];

    public Uncertainty(Regression regression, double[] residuals, Matrix<double> jacobian)
    {
        string[] names = [.. regression.Parameters.Select(parameter => parameter.Name)];
        double[] weights = [.. residuals.Select(residual => Math.Sqrt(regression.Loss.Weight(residual)))];
        double[] weighted = [.. residuals.Zip(weights, (residual, weight) => residual * weight)];
        var sensitivity = jacobian.MapIndexed((row, _, value) => weights[row] * value);
        var effects = sensitivity.ColumnNorms(2);

        // With columns of one length, the eigenvalues of JᵀJ measure collinearity alone. An idle parameter stands apart.
        var normalised = sensitivity.MapIndexed((_, column, value) => effects[column] < NoEffect ? 0 : value / effects[column]);
        var likeness = normalised.TransposeThisAndMultiply(normalised);
        likeness.SetDiagonal(Vector<double>.Build.Dense(names.Length, 1));
        var modes = likeness.Evd(Symmetricity.Symmetric);
        double[] strengths = [.. modes.EigenValues.Select(value => Math.Sqrt(Math.Max(value.Real, 0)))];

        double freedom = weights.Sum(weight => weight * weight) - names.Length;
        double scatter = freedom > 0.5 ? Scatter(regression, weighted, freedom) : double.NaN;
        HalfWidths = [.. names.Select((_, i) => HalfWidth(modes.EigenVectors.Row(i), strengths, effects[i], scatter))];

        var tangled = WarnOfCollinearity(names, modes.EigenVectors, strengths);
        foreach (var (i, name) in names.Index())
        {
            if (effects[i] < NoEffect)
            {
                warnings.Add($"{name} has no effect on these data.");
            }
            else if (double.IsNaN(HalfWidths[i]) && !double.IsNaN(scatter) && !tangled.Contains(name))
            {
                warnings.Add($"The data hardly bound {name}.");
            }
        }

        if (double.IsNaN(scatter))
        {
            warnings.Add("There are no more data than parameters, so nothing checks the fit and it has no intervals.");
        }
    }

    /// <summary>Of the 95 % intervals, in the search's coordinates; NaN where there is none.</summary>
    public double[] HalfWidths { get; }

    public IReadOnlyList<string> Warnings => warnings;

    // t s.
    private static double Scatter(Regression regression, double[] residuals, double freedom)
    {
        double squares = residuals.Sum(residual => residual * residual);
        double repeats = 1;
        if (regression.IsTimeSeries && squares > 0)
        {
            // Residuals with a lag-one correlation ρ hold (1 - ρ)/(1 + ρ) times the information of independent ones.
            double correlation = residuals.Zip(residuals.Skip(1), (first, next) => first * next).Sum() / squares;
            repeats = Math.Clamp((1 + correlation) / (1 - correlation), 1, Math.Max(freedom, 1));
        }

        double deviation = Math.Sqrt(squares / freedom * repeats / regression.Loss.Efficiency);
        return StudentT.InvCDF(0, 1, freedom / repeats, 0.975) * deviation;
    }

    private static double HalfWidth(Vector<double> shares, double[] strengths, double effect, double scatter)
    {
        double variance = 0;
        foreach (var (mode, strength) in strengths.Index())
        {
            if (strength >= Singular)
            {
                variance += Math.Pow(shares[mode] / strength, 2);
            }
            else if (Math.Abs(shares[mode]) > 0.01)
            {
                return double.NaN;
            }
        }

        double halfWidth = scatter * Math.Sqrt(variance) / effect;
        return effect >= NoEffect && halfWidth < Unbounded ? halfWidth : double.NaN;
    }

    private HashSet<string> WarnOfCollinearity(string[] names, Matrix<double> modes, double[] strengths)
    {
        HashSet<string> tangled = [];
        foreach (var (mode, _) in strengths.Index().Where(strength => strength.Item < Collinear))
        {
            string[] group = [.. names.Where((_, i) => Math.Abs(modes[i, mode]) > 0.1)];
            if (!tangled.IsSupersetOf(group))
            {
                tangled.UnionWith(group);
                warnings.Add($"The data cannot tell {string.Join(", ", group[..^1])} and {group[^1]} apart: a change in one is made up "
                    + "by the rest. Fit fewer of them, or add data at other conditions.");
            }
        }

        return tangled;
    }
}
