using System.Numerics;
using System.Runtime.CompilerServices;
using Reactors.Model.Simd;

namespace Reactors.Model.Beds.Solver;

/// <summary>
/// Ergun's equation, integrated along the bed: P² = P_in² - N (viscous + inertial N), for an inlet flux N.
/// The two sums depend on the gas alone, so they also tell what another flow would do.
/// </summary>
internal sealed class PressureProfile(BedGrid grid) : IStateful
{
    // From the inlet to the middle of each strip; the last entry is the outlet's.
    private readonly double[] viscous = [.. grid.NewRow(), 0], inertial = [.. grid.NewRow(), 0];

    /// <summary>Adds a block's friction, from <see cref="PackedBed.Friction"/>. Blocks must come in order, from the inlet.</summary>
    [MethodImpl(Lane.Kernel)]
    public void Integrate(int block, Lanes viscousFriction, Lanes inertialFriction)
    {
        var (viscousSum, inertialSum) = block == 0 ? (0, 0) : (viscous[^1], inertial[^1]);
        for (int lane = 0, strip = block * Lanes.Count; lane < Lanes.Count; lane++, strip++)
        {
            double length = strip < grid.Strips ? grid.StripLength : 0;
            viscous[strip] = viscousSum + length / 2 * viscousFriction[lane];
            inertial[strip] = inertialSum + length / 2 * inertialFriction[lane];
            viscousSum += length * viscousFriction[lane];
            inertialSum += length * inertialFriction[lane];
        }

        (viscous[^1], inertial[^1]) = (viscousSum, inertialSum);
    }

    /// <summary>Pa, in the middle of a block's strips; zero where the pressure is used up.</summary>
    [MethodImpl(Lane.Inline)]
    public Lanes At(int block, in GasStream inlet)
    {
        double flux = inlet.Flow / grid.CrossSection;
        var fall = flux * (new Lanes(viscous, block * Lanes.Count) + flux * new Lanes(inertial, block * Lanes.Count));
        return Vector.SquareRoot(Lane.Positive(new Lanes(inlet.Pressure * inlet.Pressure) - fall));
    }

    /// <summary>Pa; zero if the pressure is used up.</summary>
    [MethodImpl(Lane.Inline)]
    public double AtOutlet(in GasStream inlet)
    {
        double flux = inlet.Flow / grid.CrossSection;
        return Math.Sqrt(double.MaxNative(inlet.Pressure * inlet.Pressure - flux * (viscous[^1] + flux * inertial[^1]), 0));
    }

    public void Persist(ref StateArchive archive)
    {
        archive.Keep("viscous", viscous);
        archive.Keep("inertial", inertial);
    }
}
