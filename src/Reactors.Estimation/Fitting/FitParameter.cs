namespace Reactors.Estimation.Fitting;

/// <summary>An unknown of a fit, with its first guess.</summary>
/// <param name="Scale">
/// For an unknown that may have either sign, the size of a large change. Null for a positive one, which is fitted by its logarithm.
/// </param>
internal sealed record FitParameter(string Name, double Start, double? Scale = null)
{
    /// <summary>The value at a coordinate of the search, which starts at 0 and in which 1 is a large change.</summary>
    public double At(double coordinate) => Scale is { } scale ? Start + scale * coordinate : Start * Math.Exp(coordinate);
}

/// <summary>A fitted value with its 95 % confidence interval, whose ends are NaN where the data set none.</summary>
internal sealed record FittedValue(string Name, double Value, double Low, double High)
{
    public bool IsDetermined => double.IsFinite(Low) && double.IsFinite(High);
}

/// <param name="Residuals">At the fitted values.</param>
/// <param name="Warnings">Sentences on what the data cannot show.</param>
internal sealed record FitResult(
    IReadOnlyList<FittedValue> Parameters, IReadOnlyList<double> Residuals, IReadOnlyList<string> Warnings)
{
    public double[] Values => [.. Parameters.Select(parameter => parameter.Value)];

    public FitResult Warned(string warning) => this with { Warnings = [.. Warnings, warning] };
}
