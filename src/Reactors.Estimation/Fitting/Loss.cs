namespace Reactors.Estimation.Fitting;

/// <summary>What a fit minimises: the sum of the squares of <paramref name="Root"/> over the residuals.</summary>
/// <param name="Root">A smooth, odd and rising function of a residual.</param>
/// <param name="Weight">How much a residual counts towards the intervals, from 0 to 1.</param>
/// <param name="Efficiency">The variance of least squares over that of this loss, for normal errors.</param>
internal sealed record Loss(Func<double, double> Root, Func<double, double> Weight, double Efficiency)
{
    public static Loss Squares { get; } = new(residual => residual, _ => 1, 1);

    /// <summary>The sum of the residuals' sizes, with the corner at zero rounded over 0.001.</summary>
    public static Loss Absolute { get; } =
        new(residual => residual / Math.Sqrt(double.Hypot(residual, 1e-3)), _ => 1, 2 / Math.PI);

    /// <summary>Like squares for errors of this standard deviation, and nearly blind to far greater ones.</summary>
    public static Loss Cauchy(double deviation)
    {
        // The usual width, which gives 95 % efficiency.
        double width = 2.385 * deviation;
        return new(
            residual => Math.CopySign(width * Math.Sqrt(Math.Log(1 + Math.Pow(residual / width, 2))), residual),
            residual => 1 / (1 + Math.Pow(residual / width, 2)),
            0.95);
    }

    public double Slope(double residual)
    {
        double step = 1e-5 * (1 + Math.Abs(residual));
        return (Root(residual + step) - Root(residual - step)) / (2 * step);
    }
}
