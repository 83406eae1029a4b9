namespace Reactors.Model.Hydraulics;

/// <summary>How a valve's capacity follows its opening.</summary>
public enum ValveCharacteristic
{
    Linear,

    /// <summary>With a rangeability of 50, and tight when shut.</summary>
    EqualPercentage,
}

/// <summary>A control valve behind the last unit. With it, pressures are imposed and the flow follows from them.</summary>
public sealed record ValveSpec
{
    /// <summary>Pa, absolute, behind the valve.</summary>
    public required double DownstreamPressure { get; init; }

    /// <summary>From 0 to 1.</summary>
    public double Opening { get; init; } = 0.5;

    /// <summary>K_v when fully open, m³/h of water at 1 bar; or null to size it for the feed's flow at <see cref="Opening"/>.</summary>
    public double? FlowCoefficient { get; init; }

    public ValveCharacteristic Characteristic { get; init; }
}
