using System.Runtime.CompilerServices;
using Reactors.Model.Simd;
using Reactors.Thermo;

namespace Reactors.Model.Beds.Solver;

/// <summary>Mole fractions of the species that only pass through a shift bed.</summary>
[InlineArray(Count)]
internal struct Inerts
{
    public const int Count = 4;

    private Lanes fraction;

    public static ReadOnlySpan<Species> All => [Species.N2, Species.CH4, Species.Ar, Species.H2S];

    [MethodImpl(Lane.Kernel)]
    public static Inerts Of(in Composition gas)
    {
        Inerts inerts = default;
        for (int i = 0; i < Count; i++)
        {
            inerts[i] = new(gas[All[i]]);
        }

        return inerts;
    }

    /// <summary>The whole gas of one lane, of which the fields give the rest.</summary>
    [MethodImpl(Lane.Kernel)]
    public readonly Composition With(in FieldPoint reacting, int lane)
    {
        PerSpecies<double> gas = default;
        for (int j = 0; j < Fields.SpeciesCount; j++)
        {
            gas[j] = reacting.Species[j];
        }

        for (int i = 0; i < Count; i++)
        {
            gas[(int)All[i]] = this[i][lane];
        }

        return new(gas);
    }
}
