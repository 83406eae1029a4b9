namespace Reactors.Estimation.Unknowns;

/// <summary>
/// One number that the filter estimates: a correction that is zero where the plant file is right. It wanders as a
/// Gauss-Markov process, and may also jump or ramp.
/// </summary>
/// <param name="Key">Its name in a checkpoint, which begins with its <see cref="Owners">owner</see>. Null if it is not kept.</param>
/// <param name="Prior">Its standard deviation before any measurement.</param>
/// <param name="Hours">How long it takes to wander by about its prior.</param>
internal sealed record Unknown(string? Key, double Prior, double Hours)
{
    /// <summary>What operators are told it is when it nears its limit, or null if that needs no maintenance.</summary>
    public string? Label { get; init; }

    /// <summary>Its largest size, either way.</summary>
    public double Limit { get; init; } = double.PositiveInfinity;

    public bool IsPositive { get; init; }

    /// <summary>The usual size of a sudden change, or zero if it has none.</summary>
    public double Jump { get; init; }

    /// <summary>The change by which the model's sensitivity to it is found, or zero if that follows from another's.</summary>
    public double Step { get; init; }

    /// <summary>Whether its effect depends on how the temperatures move, so that the sensitivity to it is stale within minutes.</summary>
    public bool ActsOnMovement { get; init; }

    /// <summary>The largest correction in one cycle, beyond which the model is no longer close to linear.</summary>
    public double Stride { get; init; } = double.PositiveInfinity;

    public double Clamp(double value) => Math.Clamp(value, IsPositive ? 0 : -Limit, Limit);

    /// <summary>The share of it that is left after a time.</summary>
    public double Fading(double seconds) => Math.Exp(-seconds / (3600 * Hours));

    /// <summary>The variance that it gains in that time.</summary>
    public double Wander(double seconds) => Prior * Prior * (1 - Fading(2 * seconds));
}
