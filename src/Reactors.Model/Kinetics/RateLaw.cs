namespace Reactors.Model.Kinetics;

/// <summary>A rate constant, k(T) = k(T_ref) exp(-E/R (1/T - 1/T_ref)).</summary>
/// <param name="Value">mol/(kg s), at the law's reference temperature and pressure.</param>
/// <param name="ActivationEnergy">J/mol.</param>
public readonly record struct Arrhenius(double Value, double ActivationEnergy);

/// <summary>How fast a catalyst shifts, for each kg of it. Every rate is multiplied by activity × (P/P_ref)ⁿ.</summary>
public abstract record RateLaw
{
    private protected RateLaw()
    {
    }

    /// <summary>T_ref, K.</summary>
    public required double ReferenceTemperature { get; init; }

    /// <summary>P_ref, Pa.</summary>
    public required double ReferencePressure { get; init; }

    /// <summary>n.</summary>
    public double PressureExponent { get; init; }
}
