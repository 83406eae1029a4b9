using Reactors.Model.Kinetics;
using Reactors.Thermo;

namespace Reactors.Model.Beds;

/// <summary>A fixed bed of shift catalyst.</summary>
public sealed partial record BedSpec : UnitSpec
{
    public const int MaxStrips = 2000;
    public const int MaxShells = 100;

    /// <summary>m.</summary>
    public required double Diameter { get; init; }

    /// <summary>m.</summary>
    public required double Length { get; init; }

    /// <summary>ε, m³ between the pellets for each m³ of bed.</summary>
    public double VoidFraction { get; init; } = 0.4;

    public required Catalyst Catalyst { get; init; }

    /// <summary>R₀, m. For cylinders, see <see cref="EquivalentRadius"/>.</summary>
    public required double PelletRadius { get; init; }

    /// <summary>The factor on every rate, 1 for fresh catalyst.</summary>
    public double Activity { get; init; } = 1;

    /// <summary>A further factor along the bed: linear between the points, by rising depth, and level beyond them.</summary>
    public IReadOnlyList<ActivityPoint> ActivityProfile { get; init; } = [];

    /// <summary>How the catalyst loses activity as the bed advances, or null if it does not.</summary>
    public AgeingLaw? Ageing { get; init; }

    /// <summary>When the catalyst was put in, or null. The model does not use it; it tells one charge from the next.</summary>
    public DateOnly? Loaded { get; init; }

    /// <summary>The share of the gas that goes round the bed; 1 if it is out of service.</summary>
    public double Bypass { get; init; }

    public int Strips { get; init; } = 40;

    public int Shells { get; init; } = 6;

    public AxialScheme Scheme { get; init; }

    /// <summary>Null for an adiabatic bed.</summary>
    public WallSpec? Wall { get; init; }

    public TransportSpec Transport { get; init; } = new();

    /// <summary>Gives the fugacities in the equilibrium term; null for an ideal gas.</summary>
    public PengRobinson? EquationOfState { get; init; }

    public IReadOnlyList<Probe> Probes { get; init; } = [];

    /// <summary>m: the radius 3V/S of the sphere that diffuses like a cylinder of this diameter and height, in m.</summary>
    public static double EquivalentRadius(double diameter, double height) => 3 * diameter * height / (2 * diameter + 4 * height);

    /// <exception cref="InvalidInputException">The bed could not be built.</exception>
    internal void Check()
    {
        Require(Diameter > 0 && Length > 0 && PelletRadius > 0, "the diameter, the length and the pellet radius must be positive");
        Require(VoidFraction is > 0 and < 1, "the void fraction must be between 0 and 1");
        Require(Bypass is >= 0 and <= 1, "the bypass must be from 0 to 1");
        Require(Strips is >= 1 and <= MaxStrips, $"there must be 1 to {MaxStrips} strips");
        Require(Strips >= Layers.Count, "there must be a strip for each layer");
        Require(Shells is >= 1 and <= MaxShells, $"there must be 1 to {MaxShells} shells");
        Require(Activity >= 0 && ActivityProfile.All(point => point.Factor >= 0), "an activity cannot be negative");
        Require(Probes.All(probe => probe.Depth >= 0 && probe.Depth <= Length * (1 + 1e-9)), "every probe must be within the bed");
    }

    private void Require(bool holds, string rule)
    {
        if (!holds)
        {
            throw new InvalidInputException($"{Name}: {rule}.");
        }
    }
}

/// <summary>How gas passes from strip to strip.</summary>
public enum AxialScheme
{
    /// <summary>Limited third-order faces, which hold a front, and shells that are thinner near the surface.</summary>
    Muscl,

    /// <summary>The paper's well-mixed strips and equally thick shells.</summary>
    Upwind,
}

/// <summary>Heat transfer through the wall.</summary>
/// <param name="HeatTransfer">U, W/(m² K).</param>
/// <param name="Temperature">K, or null for a wall that follows the inlet temperature.</param>
public sealed record WallSpec(double HeatTransfer, double? Temperature);

/// <summary>Constants that replace the correlations, each where it is not null.</summary>
public sealed record TransportSpec
{
    /// <summary>D_j of every species, m²/s, effective in the pellet.</summary>
    public double? Diffusivity { get; init; }

    /// <summary>k_m, m/s.</summary>
    public double? MassTransfer { get; init; }

    /// <summary>h, W/(m² K).</summary>
    public double? HeatTransfer { get; init; }

    /// <summary>λ_z, W/(m K).</summary>
    public double? AxialConductivity { get; init; }
}

/// <summary>A thermocouple in the gas, at a depth in m from the inlet.</summary>
public sealed record Probe(string Name, double Depth);

/// <summary>A factor on the activity at a depth in m.</summary>
public readonly record struct ActivityPoint(double Depth, double Factor);

/// <summary>Sintering by the generalised power law, da/dt = -k(T) (a - a_∞)^m, where a starts at 1 in each strip.</summary>
/// <param name="TimeConstant">1/k, s, at the rate law's reference temperature.</param>
/// <param name="ActivationEnergy">J/mol.</param>
/// <param name="Order">m.</param>
/// <param name="Residual">a_∞.</param>
public sealed record AgeingLaw(double TimeConstant, double ActivationEnergy = 0, double Order = 1, double Residual = 0);
