namespace Reactors.Model.Units;

/// <summary>Steam or quench water that joins the gas.</summary>
public sealed record InjectionSpec : UnitSpec
{
    public InjectedFluid Fluid { get; init; }

    /// <summary>mol/s. The handle <c>Flow</c>.</summary>
    public required double Flow { get; init; }

    /// <summary>K. The handle <c>Temperature</c>.</summary>
    public required double Temperature { get; init; }
}

public enum InjectedFluid
{
    Steam,

    /// <summary>Liquid. What the gas cannot evaporate is drained.</summary>
    Water,
}
