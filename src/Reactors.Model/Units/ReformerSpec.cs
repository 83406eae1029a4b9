namespace Reactors.Model.Units;

/// <summary>A fired steam reformer, which holds its outlet temperature whatever heat that takes.</summary>
public sealed record ReformerSpec : UnitSpec
{
    /// <summary>K, of the gas that leaves the tubes. The handle <c>Temperature</c>.</summary>
    public required double Temperature { get; init; }

    /// <summary>K: the methane that is left is that of the equilibrium this far below the outlet. The handle <c>Approach</c>.</summary>
    public double Approach { get; init; }

    /// <summary>Pa, at any flow.</summary>
    public double PressureDrop { get; init; }
}
