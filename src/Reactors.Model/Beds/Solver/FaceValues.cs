using System.Runtime.CompilerServices;
using Reactors.Model.Simd;

namespace Reactors.Model.Beds.Solver;

/// <summary>The gas at each strip's outlet face, which is what the flow carries on.</summary>
internal sealed class FaceValues(BedGrid grid)
{
    // Ripples below these are not limited, or an analyser's noise would change the Newton matrix in every step.
    private const double RippleShare = 0.03, RippleFraction = 1e-6, RippleKelvin = 0.01;

    private readonly AxialLine reconstructed = new(grid.Strips);

    /// <summary>The mean of each strip, with a ghost strip at each end after <see cref="Reconstruct"/>.</summary>
    public AxialLine Means { get; } = new(grid.Strips);

    public AxialLine Faces => grid.IsUpwind ? Means : reconstructed;

    [MethodImpl(Lane.Kernel)]
    public void Load(BedState state)
    {
        for (int block = 0; block < grid.Blocks; block++)
        {
            Means[block * Lanes.Count] = state.Strips[block].Gas;
        }
    }

    /// <summary>A face depends on three strips: its own and both neighbours, or the last three.</summary>
    [MethodImpl(Lane.Kernel)]
    public void Reconstruct(in FieldPoint inlet)
    {
        if (grid.IsUpwind)
        {
            return;
        }

        // Beyond the outlet, differences go on shrinking as they did, so that the last face does not pass equilibrium.
        int last = grid.Strips - 1;
        var (end, nearEnd) = (Means.Point(last), Means.Point(last - 1));
        var (rise, riseBefore) = ((end - nearEnd).Spread(), (nearEnd - Means.Point(last - 2)).Spread());
        Means.SetPoint(last + 1, end + Continued(riseBefore, rise, end.Spread()).At(0));
        Means.SetPoint(-1, 2 * inlet - Means.Point(0));

        for (int strip = 0; strip < grid.Blocks * Lanes.Count; strip += Lanes.Count)
        {
            var mean = Means[strip];
            reconstructed[strip] = mean + 0.5 * Slope(mean - Means[strip - 1], Means[strip + 1] - mean, mean);
        }
    }

    // The harmonic limiter HCUS of Waterson and Deconinck, 3ab/(2a + b), and zero at an extremum.
    // Smooth profiles and ripples get (a + 2b)/3, which is third order.
    [MethodImpl(Lane.Inline)]
    private static Fields Slope(in Fields a, in Fields b, in Fields mean)
    {
        var (ripple, agreement) = (RippleSquared(mean), (a * b).Positive());
        return (3 * agreement * (a + a + b) + 1.0 / 3 * ripple * (a + b + b)) / (4 * (a * a + agreement) + b * b + ripple);
    }

    // The next difference after a and b: b again on a straight line, and less where the line flattens.
    [MethodImpl(Lane.Kernel)]
    private static Fields Continued(in Fields a, in Fields b, in Fields mean) =>
        b * b * (b + b + a) / (b * (b + b - a) + 2 * a * a + RippleSquared(mean));

    [MethodImpl(Lane.Inline)]
    private static Fields RippleSquared(in Fields mean) =>
        (Fields.Of(RippleShare * RippleShare, 0) * mean * mean) + Fields.Of(RippleFraction * RippleFraction, RippleKelvin * RippleKelvin);
}
