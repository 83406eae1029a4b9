using System.Runtime.CompilerServices;
using Reactors.Model.Simd;
using Reactors.Thermo;
using static Reactors.Thermo.VectorMath;

namespace Reactors.Model.Beds.Solver;

/// <summary>
/// The enthalpy of gas above a datum temperature. The pellets release ΔH at the datum, and the gas carries the rest of ΔH(T)
/// in its heat capacities, so energy is conserved exactly.
/// </summary>
internal sealed class SensibleHeat(double datum)
{
    private readonly Range cold = new(datum, fit => fit.Cold), hot = new(datum, fit => fit.Hot);

    /// <summary>K.</summary>
    public double Datum => datum;

    /// <summary>J/mol.</summary>
    [MethodImpl(Lane.Kernel)]
    public Lanes Enthalpy(in Fields gas, in Inerts inerts) => NasaFit.AllCold(gas.T)
        ? cold.Enthalpy(gas, inerts)
        : NasaFit.ByRange(gas.T, cold.Enthalpy(gas, inerts), hot.Enthalpy(gas, inerts));

    /// <summary>c_p, J/(mol K).</summary>
    [MethodImpl(Lane.Kernel)]
    public Lanes HeatCapacity(in Fields gas, in Inerts inerts) => NasaFit.AllCold(gas.T)
        ? cold.HeatCapacity(gas, inerts)
        : NasaFit.ByRange(gas.T, cold.HeatCapacity(gas, inerts), hot.HeatCapacity(gas, inerts));

    /// <summary>The derivatives of <see cref="Enthalpy"/> by the fields.</summary>
    [MethodImpl(Lane.Kernel)]
    public Fields Gradient(in Fields gas, in Inerts inerts)
    {
        Fields gradient = new() { T = HeatCapacity(gas, inerts) };
        for (int j = 0; j < Fields.SpeciesCount; j++)
        {
            gradient[j] = NasaFit.ByRange(gas.T, cold.Fits[j].Enthalpy(gas.T), hot.Fits[j].Enthalpy(gas.T));
        }

        return gradient;
    }

    [InlineArray(Fields.SpeciesCount + Inerts.Count)]
    private struct Polynomials
    {
        private NasaFit.Polynomial first;
    }

    // The polynomials of one range of temperature: the reacting species', and then the inerts'.
    private readonly struct Range
    {
        public readonly Polynomials Fits;

        public Range(double datum, Func<NasaFit, NasaFit.Polynomial> part)
        {
            Species[] all = [Species.CO, Species.H2O, Species.CO2, Species.H2, .. Inerts.All];
            for (int i = 0; i < all.Length; i++)
            {
                Fits[i] = part(all[i].Data().Thermo.WithoutEnthalpy(all[i].Enthalpy(datum)));
            }
        }

        [MethodImpl(Lane.Inline)]
        public Lanes Enthalpy(in Fields gas, in Inerts inerts)
        {
            var t = gas.T;
            var sum = MultiplyAdd(gas.CO, Fits[0].Enthalpy(t), gas.H2O * Fits[1].Enthalpy(t))
                + MultiplyAdd(gas.CO2, Fits[2].Enthalpy(t), gas.H2 * Fits[3].Enthalpy(t));
            for (int i = 0; i < Inerts.Count; i++)
            {
                if (inerts[i] != Lanes.Zero)
                {
                    sum = MultiplyAdd(inerts[i], Fits[Fields.SpeciesCount + i].Enthalpy(t), sum);
                }
            }

            return sum;
        }

        [MethodImpl(Lane.Inline)]
        public Lanes HeatCapacity(in Fields gas, in Inerts inerts)
        {
            Lanes sum = default;
            for (int j = 0; j < Fields.SpeciesCount; j++)
            {
                sum += gas.Get(j) * Fits[j].HeatCapacity(gas.T);
            }

            for (int i = 0; i < Inerts.Count; i++)
            {
                sum += inerts[i] * Fits[Fields.SpeciesCount + i].HeatCapacity(gas.T);
            }

            return sum;
        }
    }
}
