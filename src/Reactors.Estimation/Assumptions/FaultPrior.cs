namespace Reactors.Estimation.Assumptions;

internal enum FaultKind
{
    /// <summary>A measurement reads wrong.</summary>
    Instrument,

    /// <summary>An input is not what its meter, or the plant file, says.</summary>
    Input,

    /// <summary>The catalyst's activity or its resistance to flow has changed.</summary>
    Catalyst,

    /// <summary>Heat that the shift does not explain.</summary>
    Heat,

    /// <summary>Gas that goes round the catalyst.</summary>
    Leak,
}

/// <summary>How often, and how far, an unknown steps or ramps.</summary>
/// <param name="Size">The usual step, as a standard deviation.</param>
/// <param name="LogFrequency">The logarithm of how often it happens, with a thermocouple's failure as one.</param>
/// <param name="Tail">The odds of a fault that is <see cref="TailFactor"/> times as large, and again of one as much larger still.</param>
internal sealed record FaultPrior(FaultKind Kind, double Size, double LogFrequency, double Tail)
{
    public const double TailFactor = 6;

    /// <summary>The tag, input or bed that it happens to. Faults of one kind and subject are one cause in several shapes.</summary>
    public string Subject { get; init; } = "";

    /// <summary>A ramp takes about this many hours to go as far as a step.</summary>
    public double RampHours { get; init; } = 4;

    /// <summary>The logarithm of the odds of a fall against a rise.</summary>
    public double LogOddsOfFall { get; init; }

    /// <summary>How many onsets are tried. They reach back 2 to this power cycles.</summary>
    public int Onsets { get; init; } = 9;

    /// <summary>The least size at which a process fault is called an upset.</summary>
    public double Material { get; init; }

    public bool IsUpset => Kind is FaultKind.Heat or FaultKind.Leak;
}
