using System.Runtime.CompilerServices;
using Reactors.Model.Simd;
using Reactors.Thermo;

namespace Reactors.Model.Beds.Solver;

/// <summary>
/// The enthalpy of gas above a datum temperature. The pellets release ΔH at the datum, and the gas carries the rest of ΔH(T)
/// in its heat capacities, so energy is conserved exactly.
/// </summary>
internal sealed class SensibleHeat(double datum)
{
    private readonly NasaFit[] reacting = Above(datum, [Species.CO, Species.H2O, Species.CO2, Species.H2]);
    private readonly NasaFit[] inert = Above(datum, Inerts.All);

    /// <summary>K.</summary>
    public double Datum => datum;

    /// <summary>J/mol.</summary>
    [MethodImpl(Lane.Kernel)]
    public Lanes Enthalpy(in Fields gas, in Inerts inerts)
    {
        var t = gas.T;
        var sum = gas.CO * reacting[0].Enthalpy(t) + gas.H2O * reacting[1].Enthalpy(t)
            + (gas.CO2 * reacting[2].Enthalpy(t) + gas.H2 * reacting[3].Enthalpy(t));
        for (int i = 0; i < Inerts.Count; i++)
        {
            if (inerts[i] != Lanes.Zero)
            {
                sum += inerts[i] * inert[i].Enthalpy(t);
            }
        }

        return sum;
    }

    /// <summary>c_p, J/(mol K).</summary>
    [MethodImpl(Lane.Kernel)]
    public Lanes HeatCapacity(in Fields gas, in Inerts inerts)
    {
        Lanes sum = default;
        for (int j = 0; j < Fields.SpeciesCount; j++)
        {
            sum += gas.Get(j) * reacting[j].HeatCapacity(gas.T);
        }

        for (int i = 0; i < Inerts.Count; i++)
        {
            sum += inerts[i] * inert[i].HeatCapacity(gas.T);
        }

        return sum;
    }

    /// <summary>The derivatives of <see cref="Enthalpy"/> by the fields.</summary>
    [MethodImpl(Lane.Kernel)]
    public Fields Gradient(in Fields gas, in Inerts inerts)
    {
        Fields gradient = new() { T = HeatCapacity(gas, inerts) };
        for (int i = 0; i < reacting.Length; i++)
        {
            gradient[i] = reacting[i].Enthalpy(gas.T);
        }

        return gradient;
    }

    private static NasaFit[] Above(double datum, ReadOnlySpan<Species> species) =>
        Array.ConvertAll(species.ToArray(), one => one.Data().Thermo.WithoutEnthalpy(one.Enthalpy(datum)));
}
