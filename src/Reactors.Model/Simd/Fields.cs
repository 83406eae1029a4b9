using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static Reactors.Thermo.VectorMath;

namespace Reactors.Model.Simd;

/// <summary>
/// The five unknowns that the reaction couples, or anything that has one value for each of them: a flux, a conductance,
/// a residual. Operators act field by field, so a balance is written once for the four species and for heat.
/// </summary>
[method: MethodImpl(Lane.Inline)]
internal struct Fields(Lanes co, Lanes h2o, Lanes co2, Lanes h2, Lanes thermal)
{
    public const int SpeciesCount = 4;
    public const int Count = SpeciesCount + 1;

    public Lanes CO = co;
    public Lanes H2O = h2o;
    public Lanes CO2 = co2;
    public Lanes H2 = h2;

    /// <summary>The temperature, or what belongs to the heat balance.</summary>
    public Lanes T = thermal;

    /// <summary>The species in the order of <see cref="Thermo.Species"/>, then the temperature.</summary>
    [UnscopedRef]
    public ref Lanes this[int field]
    {
        [MethodImpl(Lane.Inline)]
        get => ref MemoryMarshal.CreateSpan(ref CO, Count)[field];
    }

    /// <summary>As the indexer, which would first copy fields that are read-only.</summary>
    [MethodImpl(Lane.Inline)]
    public readonly Lanes Get(int field) => MemoryMarshal.CreateReadOnlySpan(in CO, Count)[field];

    [MethodImpl(Lane.Inline)]
    public static Fields operator +(in Fields a, in Fields b) => new(a.CO + b.CO, a.H2O + b.H2O, a.CO2 + b.CO2, a.H2 + b.H2, a.T + b.T);

    [MethodImpl(Lane.Inline)]
    public static Fields operator -(in Fields a, in Fields b) => new(a.CO - b.CO, a.H2O - b.H2O, a.CO2 - b.CO2, a.H2 - b.H2, a.T - b.T);

    [MethodImpl(Lane.Inline)]
    public static Fields operator *(in Fields a, in Fields b) => new(a.CO * b.CO, a.H2O * b.H2O, a.CO2 * b.CO2, a.H2 * b.H2, a.T * b.T);

    [MethodImpl(Lane.Inline)]
    public static Fields operator /(in Fields a, in Fields b) => new(a.CO / b.CO, a.H2O / b.H2O, a.CO2 / b.CO2, a.H2 / b.H2, a.T / b.T);

    [MethodImpl(Lane.Inline)]
    public static Fields operator *(Lanes a, in Fields b) => new(a * b.CO, a * b.H2O, a * b.CO2, a * b.H2, a * b.T);

    [MethodImpl(Lane.Inline)]
    public static Fields operator *(double a, in Fields b) => new Lanes(a) * b;

    /// <summary>One value for all four species, and another for heat.</summary>
    [MethodImpl(Lane.Inline)]
    public static Fields Of(Lanes species, Lanes thermal) => new(species, species, species, species, thermal);

    [MethodImpl(Lane.Inline)]
    public static Fields Of(double species, double thermal) => Of(new Lanes(species), new Lanes(thermal));

    /// <summary>This, plus a times b.</summary>
    [MethodImpl(Lane.Inline)]
    public readonly Fields Plus(Lanes a, in Fields b) => new(
        MultiplyAdd(a, b.CO, CO), MultiplyAdd(a, b.H2O, H2O), MultiplyAdd(a, b.CO2, CO2),
        MultiplyAdd(a, b.H2, H2), MultiplyAdd(a, b.T, T));

    /// <inheritdoc cref="Plus(Lanes, in Fields)"/>
    [MethodImpl(Lane.Inline)]
    public readonly Fields Plus(in Fields a, in Fields b) => new(
        MultiplyAdd(a.CO, b.CO, CO), MultiplyAdd(a.H2O, b.H2O, H2O), MultiplyAdd(a.CO2, b.CO2, CO2),
        MultiplyAdd(a.H2, b.H2, H2), MultiplyAdd(a.T, b.T, T));

    [MethodImpl(Lane.Inline)]
    public readonly Lanes Dot(in Fields b) =>
        MultiplyAdd(CO, b.CO, H2O * b.H2O) + MultiplyAdd(CO2, b.CO2, MultiplyAdd(H2, b.H2, T * b.T));

    /// <summary>The largest field in each lane, in multiples of a tolerance for the species and one for the temperature.</summary>
    [MethodImpl(Lane.Inline)]
    public readonly Lanes Size(double fraction, double kelvin)
    {
        var species =
            Vector.MaxNative(Vector.MaxNative(Vector.Abs(CO), Vector.Abs(H2O)), Vector.MaxNative(Vector.Abs(CO2), Vector.Abs(H2)));
        return Vector.MaxNative(species * (1 / fraction), Vector.Abs(T) * (1 / kelvin));
    }

    [MethodImpl(Lane.Inline)]
    public readonly Fields Flushed() => new(Lane.Flush(CO), Lane.Flush(H2O), Lane.Flush(CO2), Lane.Flush(H2), T);

    [MethodImpl(Lane.Inline)]
    public readonly FieldPoint At(int lane) => new(CO[lane], H2O[lane], CO2[lane], H2[lane], T[lane]);
}
