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

    /// <param name="first">The first strip that is needed.</param>
    [MethodImpl(Lane.Kernel)]
    public void Load(BedState state, int first = 0)
    {
        for (int block = first / Lanes.Count; block < grid.Blocks; block++)
        {
            Means[block * Lanes.Count] = state.Strips[block].Gas;
        }
    }

    /// <summary>A face depends on three strips: its own and both neighbours, or the last three.</summary>
    /// <param name="first">The first face that is needed.</param>
    [MethodImpl(Lane.Kernel)]
    public void Reconstruct(in FieldPoint inlet, int first = 0)
    {
        if (grid.IsUpwind)
        {
            return;
        }

        Means.SetPoint(-1, 2 * inlet - Means.Point(0));

        // Field by field, since the limiter of all five at once overfills the registers.
        for (int field = 0; field < Fields.Count; field++)
        {
            var means = Means.Row(field);
            var faces = reconstructed.Row(field);
            var ripple = field < Fields.SpeciesCount ? new Ripple(RippleShare, RippleFraction) : new(0, RippleKelvin);

            // Beyond the outlet, differences go on shrinking as they did, so that the last face does not pass equilibrium.
            int last = AxialLine.Margin + grid.Strips - 1;
            double end = means[last], nearEnd = means[last - 1];
            means[last + 1] = end + Continued(nearEnd - means[last - 2], end - nearEnd, ripple.Squared(new(end))[0]);
            for (int at = AxialLine.Margin + first; at < AxialLine.Margin + grid.Blocks * Lanes.Count; at += Lanes.Count)
            {
                var mean = new Lanes(means[at..]);
                var slope = Slope(mean - new Lanes(means[(at - 1)..]), new Lanes(means[(at + 1)..]) - mean, ripple.Squared(mean));
                (mean + 0.5 * slope).CopyTo(faces[at..]);
            }
        }
    }

    // The harmonic limiter HCUS of Waterson and Deconinck, 3ab/(2a + b), and zero at an extremum.
    // Smooth profiles and ripples get (a + 2b)/3, which is third order.
    [MethodImpl(Lane.Inline)]
    private static Lanes Slope(Lanes a, Lanes b, Lanes ripple)
    {
        var agreement = Lane.Positive(a * b);
        return (3 * agreement * (a + a + b) + 1.0 / 3 * ripple * (a + b + b)) / (4 * (a * a + agreement) + b * b + ripple);
    }

    // The next difference after a and b: b again on a straight line, and less where the line flattens.
    [MethodImpl(Lane.Inline)]
    private static double Continued(double a, double b, double ripple) => b * b * (b + b + a) / (b * (b + b - a) + 2 * a * a + ripple);

    [method: MethodImpl(Lane.Inline)]
    private readonly struct Ripple(double share, double least)
    {
        [MethodImpl(Lane.Inline)]
        public Lanes Squared(Lanes mean) => share * share * mean * mean + new Lanes(least * least);
    }
}
