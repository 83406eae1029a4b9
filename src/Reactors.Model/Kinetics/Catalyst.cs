using Reactors.Thermo;

namespace Reactors.Model.Kinetics;

/// <summary>A catalyst's material and rate law. Start from a preset and change it by <c>with</c>.</summary>
public sealed record Catalyst
{
    /// <summary>
    /// Iron-chromium, for high-temperature shift. The constants are fitted to Podolski and Kim (1974) and to
    /// Chinchen et al. (1984); k_H2, Γ, the pore radius and the conductivity are assumed.
    /// </summary>
    public static Catalyst FeCr { get; } = new()
    {
        Name = "fe-cr",
        Kinetics = new SurfaceLaw
        {
            ReferenceTemperature = 654,
            ReferencePressure = 30e5,
            PressureExponent = 0.83,
            Adsorption = new(2.0, 60e3),
            Desorption = new(0.0277, 72e3),
            Reaction = new(0.121, 114e3),
            HydrogenExchange = new(2.0, 60e3),
            Sites = 0.02,
        },
        Density = 1830,
        Porosity = 0.6,
        Tortuosity = 2.9,
        PoreRadius = 15e-9,
        HeatCapacity = 900,
        Conductivity = 0.4,
        MinimumTemperature = 573.15,
        MaximumTemperature = 783.15,
        MaximumPressure = 80e5,
        MaximumReductionFactor = 2,
    };

    /// <summary>
    /// Copper-zinc, for low-temperature shift, with the law of Choi and Stenger (2003). The pressure exponent,
    /// heat capacity and conductivity are assumed.
    /// </summary>
    public static Catalyst CuZnO { get; } = new()
    {
        Name = "cu-zno",
        Kinetics = new PowerLaw
        {
            ReferenceTemperature = 473.15,
            ReferencePressure = IdealGas.StandardPressure,
            PressureExponent = 0.4,
            // Published as 2.96e5 exp(-47400/RT) mol/(g h).
            Reaction = new(2.96e5 / 3.6 * Math.Exp(-47_400 / (IdealGas.GasConstant * 473.15)), 47_400),
        },
        Density = 2660,
        Porosity = 0.55,
        Tortuosity = 5,
        PoreRadius = 9e-9,
        HeatCapacity = 600,
        Conductivity = 0.4,
        MinimumTemperature = 393.15,
        MaximumTemperature = 523.15,
        MaximumPressure = 80e5,
    };

    public static IReadOnlyList<Catalyst> Presets { get; } = [FeCr, CuZnO];

    /// <summary>Ceramic balls, which hold heat and resist the flow. Every value is assumed. A bed of them has no activity.</summary>
    internal static Catalyst Inert { get; } = new()
    {
        Name = "inert",
        Kinetics = CuZnO.Kinetics,
        Density = 2400,
        Porosity = 0.02,
        Tortuosity = 5,
        PoreRadius = 1e-6,
        HeatCapacity = 950,
        Conductivity = 2,
    };

    public string Name { get; init; } = "custom";

    public required RateLaw Kinetics { get; init; }

    /// <summary>ρ_p, kg for each m³ of pellet.</summary>
    public required double Density { get; init; }

    /// <summary>ε_p, m³ of pores for each m³ of pellet.</summary>
    public required double Porosity { get; init; }

    public required double Tortuosity { get; init; }

    /// <summary>m.</summary>
    public required double PoreRadius { get; init; }

    /// <summary>c_s, J/(kg K).</summary>
    public required double HeatCapacity { get; init; }

    /// <summary>λ_p, W/(m K).</summary>
    public required double Conductivity { get; init; }

    /// <summary>K. Below it, results are out of specification.</summary>
    public double MinimumTemperature { get; init; }

    /// <summary>K. Above it, results are out of specification.</summary>
    public double MaximumTemperature { get; init; } = double.PositiveInfinity;

    /// <summary>Pa. Above it, results are out of specification.</summary>
    public double MaximumPressure { get; init; } = double.PositiveInfinity;

    /// <summary>The inlet's (CO + H2)/(CO2 + H2O) above which the catalyst risks over-reduction and carbon.</summary>
    public double MaximumReductionFactor { get; init; } = double.PositiveInfinity;
}
