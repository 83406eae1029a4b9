namespace Reactors.Thermo;

/// <summary>
/// The Peng-Robinson (1976) equation of state, with van der Waals mixing. Temperatures are in K, pressures in Pa and
/// mixtures in mole fractions. Immutable, and no call allocates.
/// </summary>
/// <remarks>P = RT/(v - b) - a/(v² + 2bv - b²). Where the cubic has three roots, that of least Gibbs energy is taken.</remarks>
public sealed class PengRobinson
{
    private const int Count = Composition.SpeciesCount;
    private const double R = IdealGas.GasConstant;
    private const double Root2 = 1.4142135623730951;

    private static readonly PureFluid[] Fluids = [.. Enum.GetValues<Species>().Select(species => new PureFluid(species.Data().Critical))];

    private readonly double[,] interaction = new double[Count, Count];

    /// <param name="interactions">The pairs whose k_ij is not zero.</param>
    public PengRobinson(params ReadOnlySpan<(Species First, Species Second, double Kij)> interactions)
    {
        foreach (var (first, second, kij) in interactions)
        {
            if (first == second || !(Math.Abs(kij) < 1))
            {
                throw new ArgumentException("A k_ij joins two different species, and lies between -1 and 1.", nameof(interactions));
            }

            interaction[(int)first, (int)second] = interaction[(int)second, (int)first] = kij;
        }
    }

    /// <summary>Z = Pv/RT.</summary>
    public double Compressibility(in Composition mixture, double temperature, double pressure) =>
        Mix(mixture, temperature, pressure, out _).Z;

    /// <summary>ln φ of every species, an absent one at infinite dilution.</summary>
    /// <remarks>ln φ_i = (b_i/b)(Z - 1) - ln(Z - B) - (2 Σ_j y_j A_ij - A b_i/b) I.</remarks>
    public Composition LogFugacityCoefficients(in Composition mixture, double temperature, double pressure)
    {
        var fluid = Mix(mixture, temperature, pressure, out var attraction);
        double repulsion = Math.Log(fluid.Z - fluid.B);
        double integral = AttractionIntegral(fluid.Z, fluid.B);
        PerSpecies<double> logs = default;
        for (int i = 0; i < Count; i++)
        {
            double size = Fluids[i].Covolume * pressure / (R * temperature * fluid.B);
            logs[i] = size * (fluid.Z - 1) - repulsion - (2 * attraction[i] - fluid.A * size) * integral;
        }

        return new(logs);
    }

    /// <summary>J/mol: the enthalpy less that of the ideal gas.</summary>
    /// <remarks>RT [Z - 1 + (A T a'/a - A) I].</remarks>
    public double DepartureEnthalpy(in Composition mixture, double temperature, double pressure)
    {
        var fluid = Mix(mixture, temperature, pressure, out _);
        return R * temperature * (fluid.Z - 1 + (fluid.Slope - fluid.A) * AttractionIntegral(fluid.Z, fluid.B));
    }

    internal double Kij(Species first, Species second) => interaction[(int)first, (int)second];

    // I = ln[(Z + (1 + √2) B) / (Z + (1 - √2) B)] / (2 √2 B).
    private static double AttractionIntegral(double z, double b) =>
        Math.Log((z + (1 + Root2) * b) / (z + (1 - Root2) * b)) / (2 * Root2 * b);

    private static double DepartureGibbs(double z, double a, double b) => z - 1 - Math.Log(z - b) - a * AttractionIntegral(z, b);

    private static double StableRoot(double a, double b)
    {
        // Z³ + c₂ Z² + c₁ Z + c₀ = 0, by Cardano's and Viète's formulas.
        double c2 = b - 1;
        double c1 = a - 3 * b * b - 2 * b;
        double c0 = b * (b * b + b - a);
        double q = (c2 * c2 - 3 * c1) / 9;
        double r = (2 * c2 * c2 * c2 - 9 * c2 * c1 + 27 * c0) / 54;
        double discriminant = r * r - q * q * q;
        if (discriminant >= 0)
        {
            double s = -Math.CopySign(Math.Cbrt(Math.Abs(r) + Math.Sqrt(discriminant)), r);
            return s + (s == 0 ? 0 : q / s) - c2 / 3;
        }

        double angle = Math.Acos(Math.Clamp(r / Math.Sqrt(q * q * q), -1, 1));
        double vapour = -2 * Math.Sqrt(q) * Math.Cos((angle + Math.Tau) / 3) - c2 / 3;
        double liquid = -2 * Math.Sqrt(q) * Math.Cos(angle / 3) - c2 / 3;
        return liquid > b && DepartureGibbs(liquid, a, b) < DepartureGibbs(vapour, a, b) ? liquid : vapour;
    }

    // attraction[i] is Σ_j y_j A_ij.
    private Fluid Mix(in Composition mixture, double temperature, double pressure, out PerSpecies<double> attraction)
    {
        double rootTemperature = Math.Sqrt(temperature);
        double scale = pressure / (R * R * temperature * temperature);
        PerSpecies<double> weighted = default;
        double covolume = 0;
        for (int i = 0; i < Count; i++)
        {
            weighted[i] = mixture[(Species)i] * Fluids[i].RootAttraction(rootTemperature);
            covolume += mixture[(Species)i] * Fluids[i].Covolume;
        }

        attraction = default;
        double a = 0;
        double slope = 0;
        int present = mixture.HasHeavySpecies ? Count : Composition.LightCount;
        for (int i = 0; i < Count; i++)
        {
            double partners = 0;
            for (int j = 0; j < present; j++)
            {
                partners += scale * weighted[j] * (1 - interaction[i, j]);
            }

            attraction[i] = Fluids[i].RootAttraction(rootTemperature) * partners;
            a += weighted[i] * partners;
            slope += 2 * mixture[(Species)i] * Fluids[i].RootAttractionSlope(rootTemperature) * partners;
        }

        double b = covolume * pressure / (R * temperature);
        return new(StableRoot(a, b), a, b, slope);
    }

    // A = aP/(RT)², B = bP/RT, and Slope is T da/dT on the scale of A.
    private readonly record struct Fluid(double Z, double A, double B, double Slope);

    // √a = √a_c |1 + κ (1 - √(T/T_c))|.
    private readonly struct PureFluid(CriticalPoint critical)
    {
        private readonly double rootCritical = R * critical.Temperature * Math.Sqrt(0.45724 / critical.Pressure);
        private readonly double kappa = 0.37464 + critical.AcentricFactor * (1.54226 - 0.26992 * critical.AcentricFactor);
        private readonly double inverseRootTemperature = 1 / Math.Sqrt(critical.Temperature);

        public double Covolume { get; } = 0.07780 * R * critical.Temperature / critical.Pressure;

        public double RootAttraction(double rootTemperature) => rootCritical * Math.Abs(RootAlpha(rootTemperature));

        // T d√a/dT.
        public double RootAttractionSlope(double rootTemperature) =>
            -0.5 * rootCritical * kappa * rootTemperature * inverseRootTemperature * Math.CopySign(1, RootAlpha(rootTemperature));

        private double RootAlpha(double rootTemperature) => 1 + kappa * (1 - rootTemperature * inverseRootTemperature);
    }
}
