using System.Numerics;
using System.Runtime.CompilerServices;

namespace Reactors.Thermo;

/// <summary>DIPPR equation 102, c₁ T^c₂ / (1 + c₃/T + c₄/T²), fitted between two temperatures in K.</summary>
internal sealed record DipprCorrelation(double C1, double C2, double C3, double C4, double Coldest, double Hottest)
{
    /// <summary>Outside its range the power of T goes on and the denominator, which may have a pole there, is held.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> At(Vector<double> temperature, Vector<double> logTemperature)
    {
        var t = Vector.ClampNative(temperature, new Vector<double>(Coldest), new Vector<double>(Hottest));
        return C1 * VectorMath.Exp(C2 * logTemperature) * t * t / (t * t + C3 * t + new Vector<double>(C4));
    }
}
