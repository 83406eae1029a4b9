namespace Reactors.Plant.Description;

/// <summary>The <c>twin</c> section: how the simulated plant falls short of an ideal one. The soft sensor never reads it.</summary>
internal sealed record TwinSettings
{
    /// <summary>Whether each instrument adds its tag's <c>noise</c>.</summary>
    public bool Noise { get; init; }

    public int Seed { get; init; } = 1;

    /// <summary>Whether a tag's <c>period</c> and <c>delay</c> apply.</summary>
    public bool Sampling { get; init; } = true;

    public IReadOnlyList<ActuatorSpec> Actuators { get; init; } = [];

    public IReadOnlyList<TransmitterSpec> Instruments { get; init; } = [];
}

/// <summary>How an input follows its demand.</summary>
/// <param name="Lag">s.</param>
/// <param name="Rate">The fastest change, in SI each second.</param>
internal sealed record ActuatorSpec(string Variable, double Lag = 0, double Rate = double.PositiveInfinity);

/// <summary>How a tag's reading follows the truth: gain × truth + offset, in the tag's unit, behind a lag in s.</summary>
internal sealed record TransmitterSpec(string Tag, double Lag = 0, double Gain = 1, double Offset = 0);
