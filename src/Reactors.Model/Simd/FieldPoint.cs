using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using static Reactors.Thermo.Species;

namespace Reactors.Model.Simd;

/// <summary>The <see cref="Fields"/> of one strip, for the work that must go from strip to strip.</summary>
[StructLayout(LayoutKind.Sequential, Pack = sizeof(double))]
[method: MethodImpl(Lane.Inline)]
internal readonly struct FieldPoint(Vector256<double> species, double thermal)
{
    public readonly Vector256<double> Species = species;
    public readonly double T = thermal;

    [MethodImpl(Lane.Inline)]
    public FieldPoint(double co, double h2o, double co2, double h2, double thermal)
        : this(Vector256.Create(co, h2o, co2, h2), thermal)
    {
    }

    /// <summary>The part of a gas that reacts.</summary>
    public FieldPoint(in Thermo.Composition gas, double temperature)
        : this(gas[CO], gas[H2O], gas[CO2], gas[H2], temperature)
    {
    }

    [MethodImpl(Lane.Inline)]
    public static FieldPoint operator +(in FieldPoint a, in FieldPoint b) => new(a.Species + b.Species, a.T + b.T);

    [MethodImpl(Lane.Inline)]
    public static FieldPoint operator -(in FieldPoint a, in FieldPoint b) => new(a.Species - b.Species, a.T - b.T);

    [MethodImpl(Lane.Inline)]
    public static FieldPoint operator *(double a, in FieldPoint b) => new(a * b.Species, a * b.T);

    /// <summary>This, plus a times b.</summary>
    [MethodImpl(Lane.Inline)]
    public FieldPoint Plus(double a, in FieldPoint b) =>
        new(Vector256.MultiplyAddEstimate(Vector256.Create(a), b.Species, Species), double.MultiplyAddEstimate(a, b.T, T));

    /// <summary>The same values in every lane.</summary>
    [MethodImpl(Lane.Inline)]
    public Fields Spread() => new(new(Species[0]), new(Species[1]), new(Species[2]), new(Species[3]), new(T));
}
