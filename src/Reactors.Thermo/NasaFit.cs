using System.Numerics;
using System.Runtime.CompilerServices;

namespace Reactors.Thermo;

/// <summary>
/// NASA's seven-term polynomials below and above 1000 K, for a species or, summed, for a reaction.
/// They take a vector of temperatures, so that a bed can evaluate several strips at once.
/// </summary>
internal sealed record NasaFit(NasaFit.Polynomial Cold, NasaFit.Polynomial Hot)
{
    private const double JoinTemperature = 1000;
    private const double R = IdealGas.GasConstant;

    public static NasaFit operator +(NasaFit a, NasaFit b) => new(a.Cold.Add(1, b.Cold), a.Hot.Add(1, b.Hot));

    public static NasaFit operator -(NasaFit a, NasaFit b) => new(a.Cold.Add(-1, b.Cold), a.Hot.Add(-1, b.Hot));

    /// <summary>The same fit with its enthalpy lower by an amount in J/mol.</summary>
    public NasaFit WithoutEnthalpy(double amount) => new(Cold with { A6 = Cold.A6 - amount / R }, Hot with { A6 = Hot.A6 - amount / R });

    /// <summary>J/(mol K).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> HeatCapacity(Vector<double> t) =>
        AllCold(t) ? Cold.HeatCapacity(t) : ByRange(t, t, static (range, t, _) => range.HeatCapacity(t));

    /// <summary>J/mol, including the enthalpy of formation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> Enthalpy(Vector<double> t) =>
        AllCold(t) ? Cold.Enthalpy(t) : ByRange(t, t, static (range, t, _) => range.Enthalpy(t));

    /// <summary>J/(mol K), at the standard pressure.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> Entropy(Vector<double> t, Vector<double> logT) =>
        AllCold(t) ? Cold.Entropy(t, logT) : ByRange(t, logT, static (range, t, logT) => range.Entropy(t, logT));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool AllCold(Vector<double> t) => Vector.LessThanOrEqualAll(t, new(JoinTemperature));

    private Vector<double> ByRange(
        Vector<double> t, Vector<double> logT, Func<Polynomial, Vector<double>, Vector<double>, Vector<double>> property) =>
        Vector.ConditionalSelect(Vector.LessThanOrEqual(t, new(JoinTemperature)), property(Cold, t, logT), property(Hot, t, logT));

    internal sealed record Polynomial(double A1, double A2, double A3, double A4, double A5, double A6, double A7)
    {
        public Polynomial Add(double times, Polynomial p) => new(
            A1 + times * p.A1, A2 + times * p.A2, A3 + times * p.A3, A4 + times * p.A4,
            A5 + times * p.A5, A6 + times * p.A6, A7 + times * p.A7);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector<double> HeatCapacity(Vector<double> t) => R * Quartic(t, A1, A2, A3, A4, A5);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector<double> Enthalpy(Vector<double> t) =>
            R * (Vector.Create(A6) + t * Quartic(t, A1, A2 * (1.0 / 2), A3 * (1.0 / 3), A4 * (1.0 / 4), A5 * (1.0 / 5)));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector<double> Entropy(Vector<double> t, Vector<double> logT) =>
            R * (A1 * logT + Quartic(t, A7, A2, A3 * (1.0 / 2), A4 * (1.0 / 3), A5 * (1.0 / 4)));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Vector<double> Quartic(Vector<double> t, double c0, double c1, double c2, double c3, double c4) =>
            Vector.Create(c0) + t * (Vector.Create(c1) + t * (Vector.Create(c2) + t * (Vector.Create(c3) + t * c4)));
    }
}
