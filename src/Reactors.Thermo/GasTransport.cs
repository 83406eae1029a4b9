using System.Numerics;
using System.Runtime.CompilerServices;

namespace Reactors.Thermo;

/// <summary>
/// Transport properties of a low-pressure gas mixture, for several states at once: one in each vector lane.
/// Mixtures are mole fractions, none negative; temperatures are in K and pressures in Pa.
/// </summary>
internal static class GasTransport
{
    private const int Count = Composition.LightCount;

    // A pure gas diffuses as a trace of itself would.
    private const double Trace = 1e-6;

    private static readonly LightSpeciesData[] Data =
        [.. Enum.GetValues<Species>().Select(species => species.Data()).OfType<LightSpeciesData>()];
    private static readonly Pair[] Pairs = [.. Data.SelectMany(_ => Data, (first, second) => new Pair(first, second))];

    /// <summary>Viscosity in Pa s, by Wilke; and conductivity in W/(m K), by Mason and Saxena.</summary>
    /// <remarks>Each is Σ_i y_i p_i / Σ_j y_j φ_ij, with φ_ij = [1 + √(μ_i/μ_j) (M_j/M_i)^¼]² / √(8 + 8 M_i/M_j).</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (Vector<double> Viscosity, Vector<double> Conductivity) Mix(
        in PerLightSpecies<Vector<double>> mixture, Vector<double> temperature)
    {
        var logTemperature = VectorMath.Log(temperature);
        Span<int> present = stackalloc int[Count];
        PerLightSpecies<Vector<double>> root = default, inverseRoot = default;
        int count = 0;
        for (int i = 0; i < Count; i++)
        {
            if (mixture[i] != Vector<double>.Zero)
            {
                present[count++] = i;
                root[i] = Vector.SquareRoot(Data[i].Viscosity.At(temperature, logTemperature));
                inverseRoot[i] = Vector<double>.One / root[i];
            }
        }

        Vector<double> viscosity = default, conductivity = default;
        foreach (int i in present[..count])
        {
            Vector<double> collisions = default;
            foreach (int j in present[..count])
            {
                ref readonly var pair = ref Pairs[i * Count + j];
                var bracket = Vector<double>.One + pair.MassRatio * root[i] * inverseRoot[j];
                collisions += pair.WilkeFactor * mixture[j] * bracket * bracket;
            }

            var share = mixture[i] / collisions;
            viscosity += share * root[i] * root[i];
            conductivity += share * Data[i].Conductivity.At(temperature, logTemperature);
        }

        return (viscosity, conductivity);
    }

    /// <summary>T^1.75 / P: the part of Fuller's correlation that every species shares.</summary>
    public static Vector<double> FullerFactor(Vector<double> temperature, Vector<double> pressure) =>
        temperature * temperature / (Vector.SquareRoot(Vector.SquareRoot(temperature)) * pressure);

    /// <summary>m²/s: a species through the rest of the mixture, (1 - y_i) / Σ_j y_j/D_ij.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Vector<double> Diffusivity(Species species, in PerLightSpecies<Vector<double>> mixture, Vector<double> fullerFactor)
    {
        int i = (int)species;
        Vector<double> others = default, resistance = default;
        for (int j = 0; j < Count; j++)
        {
            var fraction = j == i ? new(Trace) : mixture[j];
            others += fraction;
            resistance += fraction * Pairs[i * Count + j].FullerResistance;
        }

        return fullerFactor * others / resistance;
    }

    /// <summary>m²/s at 1 K in a pore of a radius in m, (2r/3) √(8RT/πM). It rises with √T.</summary>
    public static double KnudsenDiffusivity(Species species, double poreRadius) =>
        2 * poreRadius / 3 * Math.Sqrt(8 * IdealGas.GasConstant / (Math.PI * species.MolarMass()));

    private readonly struct Pair(LightSpeciesData first, LightSpeciesData second)
    {
        public double MassRatio { get; } = Math.Pow(second.MolarMass / first.MolarMass, 0.25);

        public double WilkeFactor { get; } = 1 / Math.Sqrt(8 + 8 * first.MolarMass / second.MolarMass);

        // T^1.75 / (P D_ij). Fuller's constant is 0.00143 in cm²/s, bar and g/mol.
        public double FullerResistance { get; } = Math.Sqrt(2e3 / (1 / first.MolarMass + 1 / second.MolarMass))
            * Math.Pow(Math.Cbrt(first.FullerVolume) + Math.Cbrt(second.FullerVolume), 2) / 0.0143;
    }
}
