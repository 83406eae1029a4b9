using System.Runtime.CompilerServices;
using Reactors.Model.Simd;

namespace Reactors.Model.Beds.Solver;

/// <summary>The gas at each strip's outlet face, which is what the flow carries on.</summary>
internal sealed class FaceValues(BedGrid grid)
{
    // Differences between strips below these are too small to limit, which keeps the limiter smooth for Newton's method.
    private const double FlatFraction = 1e-5, FlatKelvin = 0.01;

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
        var rise = (end - nearEnd).Spread();
        Means.SetPoint(last + 1, end + (rise * Limiter((nearEnd - Means.Point(last - 2)).Spread(), rise)).At(0));
        Means.SetPoint(-1, 2 * inlet - Means.Point(0));

        for (int strip = 0; strip < grid.Blocks * Lanes.Count; strip += Lanes.Count)
        {
            var mean = Means[strip];
            var behind = mean - Means[strip - 1];
            reconstructed[strip] = mean + 0.5 * behind * Limiter(behind, Means[strip + 1] - mean);
        }
    }

    [MethodImpl(Lane.Inline)]
    private static Fields Limiter(in Fields behind, in Fields ahead) => new(
        Koren(behind.CO, ahead.CO, FlatFraction),
        Koren(behind.H2O, ahead.H2O, FlatFraction),
        Koren(behind.CO2, ahead.CO2, FlatFraction),
        Koren(behind.H2, ahead.H2, FlatFraction),
        Koren(behind.T, ahead.T, FlatKelvin));

    // Koren's differentiable limiter, (2r² + r) / (2r² - r + 2) with r = b/a: third order where the profile is smooth.
    [MethodImpl(Lane.Inline)]
    private static Lanes Koren(Lanes a, Lanes b, double flat) => b * (b + b + a) / (b * (b + b - a) + 2 * a * a + new Lanes(flat * flat));
}
