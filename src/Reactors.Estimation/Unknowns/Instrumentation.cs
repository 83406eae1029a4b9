using Reactors.Estimation.Assumptions;

namespace Reactors.Estimation.Unknowns;

/// <summary>A meter on an input, or an instrument on any variable of the train that the model is compared with.</summary>
/// <param name="Variable">Its place in the train's table.</param>
internal sealed record InstrumentSpec(string Tag, int Variable)
{
    /// <summary>A standard deviation in SI, or null for what is usual for its kind.</summary>
    public double? Noise { get; init; }

    /// <summary>Null for what is usual for its kind.</summary>
    public Accuracy? Accuracy { get; init; }

    /// <summary>s, the cycle of a sampled analyser; null for a continuous instrument.</summary>
    public double? Period { get; init; }

    /// <summary>s from when the gas was drawn until its result appears.</summary>
    public double Delay { get; init; }

    /// <summary>Whether each result comes once, with its own age.</summary>
    public bool HasOwnTimes { get; init; }

    public bool IsSampled => Period is not null || Delay > 0 || HasOwnTimes;

    public bool HasRareResults => HasOwnTimes || Period >= Priors.RareResults;
}

/// <summary>All the instruments of a train.</summary>
/// <param name="Scan">s, the usual time between their readings.</param>
internal sealed record Instrumentation(IReadOnlyList<InstrumentSpec> Inputs, IReadOnlyList<InstrumentSpec> Measurements, double Scan)
{
    /// <summary>Whether the scans lie so far apart that each is a steady state.</summary>
    public bool AreSteadyStates => Scan >= Timing.SteadyScan;
}

/// <summary>What an instrument gives in one scan.</summary>
/// <param name="Value">In SI; NaN if it is bad, or has nothing to say.</param>
internal readonly record struct Reading(double Value)
{
    /// <summary>s since the sample was drawn, for a result that has its own time.</summary>
    public double Age { get; init; }

    /// <summary>Whether it takes its last result back.</summary>
    public bool IsWithdrawal { get; init; }
}
