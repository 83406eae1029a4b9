namespace Reactors.Estimation.Assumptions;

/// <summary>When an unknown may be corrected.</summary>
internal enum Role
{
    /// <summary>A property of catalyst, vessel or instrument. It is learnt only while the plant follows the model.</summary>
    Lasting,

    /// <summary>An error that is gone within the hour.</summary>
    Passing,

    /// <summary>A temperature of the model. Its correction passes into the bed.</summary>
    Temperature,

    /// <summary>The size of a process fault. It is zero, and known to be, until an upset is found.</summary>
    Upset,
}

/// <summary>
/// One number that the filter estimates: a correction that is zero where the plant file is right. It wanders as a
/// Gauss-Markov process, and may also step or ramp.
/// </summary>
/// <param name="Prior">Its standard deviation before any measurement.</param>
/// <param name="Hours">How long it takes to wander by about its prior.</param>
internal sealed record Unknown(double Prior, double Hours = double.PositiveInfinity)
{
    /// <summary>Its name in a checkpoint, which begins with its owner. Null if it is not kept.</summary>
    public string? Key { get; init; }

    /// <summary>What operators are told it is when it nears its limit, or null if that needs no maintenance.</summary>
    public string? Label { get; init; }

    public Role Role { get; init; }

    /// <summary>Its largest size, either way.</summary>
    public double Limit { get; init; } = double.PositiveInfinity;

    public bool IsPositive { get; init; }

    /// <summary>The steps and ramps that it may make, or null if it only wanders.</summary>
    public FaultPrior? Fault { get; init; }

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
