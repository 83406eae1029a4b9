namespace Reactors.Model.Units;

/// <summary>A knock-out drum with its cooler: the gas leaves at a set temperature, and the water that condenses is drained.</summary>
public sealed record SeparatorSpec : UnitSpec
{
    /// <summary>K. The handle <c>Temperature</c>.</summary>
    public required double Temperature { get; init; }

    /// <summary>Pa, at any flow.</summary>
    public double PressureDrop { get; init; }
}
