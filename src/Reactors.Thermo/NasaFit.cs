using System.Numerics;
using System.Runtime.CompilerServices;
using static Reactors.Thermo.VectorMath;

namespace Reactors.Thermo;

/// <summary>
/// NASA's seven-term polynomials below and above 1000 K, for a species or, summed, for a reaction.
/// They take a vector of temperatures, so that a bed can evaluate several strips at once.
/// </summary>
internal sealed class NasaFit(NasaFit.Polynomial cold, NasaFit.Polynomial hot)
{
    private const double JoinTemperature = 1000;
    private const double R = IdealGas.GasConstant;

    private readonly Polynomial cold = cold, hot = hot;

    public Polynomial Cold => cold;

    public Polynomial Hot => hot;

    public static NasaFit operator +(NasaFit a, NasaFit b) => new(a.cold.Add(1, b.cold), a.hot.Add(1, b.hot));

    public static NasaFit operator -(NasaFit a, NasaFit b) => new(a.cold.Add(-1, b.cold), a.hot.Add(-1, b.hot));

    /// <summary>The same fit with its enthalpy lower by an amount in J/mol.</summary>
    public NasaFit WithoutEnthalpy(double amount) => new(cold.WithoutEnthalpy(amount), hot.WithoutEnthalpy(amount));

    /// <summary>J/(mol K).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> HeatCapacity(Vector<double> t) =>
        AllCold(t) ? cold.HeatCapacity(t) : ByRange(t, cold.HeatCapacity(t), hot.HeatCapacity(t));

    /// <summary>J/mol, including the enthalpy of formation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> Enthalpy(Vector<double> t) => AllCold(t) ? cold.Enthalpy(t) : ByRange(t, cold.Enthalpy(t), hot.Enthalpy(t));

    /// <summary>J/(mol K), at the standard pressure.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> Entropy(Vector<double> t, Vector<double> logT) =>
        AllCold(t) ? cold.Entropy(t, logT) : ByRange(t, cold.Entropy(t, logT), hot.Entropy(t, logT));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AllCold(Vector<double> t) => Vector.LessThanOrEqualAll(t, new(JoinTemperature));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> ByRange(Vector<double> t, Vector<double> cold, Vector<double> hot) =>
        Vector.ConditionalSelect(Vector.LessThanOrEqual(t, new(JoinTemperature)), cold, hot);

    internal readonly struct Polynomial(double a1, double a2, double a3, double a4, double a5, double a6, double a7)
    {
        private readonly double a1 = a1, a2 = a2, a3 = a3, a4 = a4, a5 = a5, a6 = a6, a7 = a7;

        // The enthalpy is a bed's most used property, so its coefficients are kept ready.
        private readonly double h0 = R * a6, h1 = R * a1, h2 = R * a2 / 2, h3 = R * a3 / 3, h4 = R * a4 / 4, h5 = R * a5 / 5;

        public Polynomial Add(double times, in Polynomial p) => new(
            a1 + times * p.a1, a2 + times * p.a2, a3 + times * p.a3, a4 + times * p.a4,
            a5 + times * p.a5, a6 + times * p.a6, a7 + times * p.a7);

        public Polynomial WithoutEnthalpy(double amount) => new(a1, a2, a3, a4, a5, a6 - amount / R, a7);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector<double> HeatCapacity(Vector<double> t) => R * Quartic(t, a1, a2, a3, a4, a5);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector<double> Enthalpy(Vector<double> t) => MultiplyAdd(t, Quartic(t, h1, h2, h3, h4, h5), new(h0));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector<double> Entropy(Vector<double> t, Vector<double> logT) =>
            R * (a1 * logT + Quartic(t, a7, a2, a3 * (1.0 / 2), a4 * (1.0 / 3), a5 * (1.0 / 4)));
    }
}
