using MathNet.Numerics.LinearAlgebra;
using Reactors.Model.Beds;

namespace Reactors.Estimation.Unknowns;

/// <summary>
/// The error of a bed's temperature profile as straight lines between a few evenly spaced nodes, so that the filter costs the
/// same at any number of strips. The profile itself keeps every strip.
/// </summary>
internal sealed class TemperatureBasis
{
    // About two nodes between the thermocouples of a well-instrumented bed.
    private const int MostNodes = 13;

    private readonly double[][] hats;
    private readonly double[][] leastSquares;
    private readonly double[] profile;

    /// <param name="first">The place of its first node among the unknowns.</param>
    public TemperatureBasis(int strips, int first)
    {
        First = first;
        Nodes = Math.Min(strips, MostNodes);
        double nodesPerStrip = (Nodes - 1.0) / Math.Max(strips - 1, 1);
        var basis = Matrix<double>.Build.Dense(strips, Nodes, (strip, node) => Math.Max(0, 1 - Math.Abs(strip * nodesPerStrip - node)));
        hats = basis.ToRowArrays();
        leastSquares = basis.TransposeThisAndMultiply(basis).Solve(basis.Transpose()).ToRowArrays();
        profile = new double[strips];
    }

    public int First { get; }

    public int Nodes { get; }

    /// <summary>How alike the errors at two nodes are. They reach over about a quarter of the bed.</summary>
    public double Correlation(int node, int other) => Math.Exp(-4.0 * Math.Abs(node - other) / Nodes);

    /// <summary>Warms gas and catalyst by the nodes' values, K.</summary>
    public void Shift(Bed bed, ReadOnlySpan<double> unknowns)
    {
        for (int strip = 0; strip < hats.Length; strip++)
        {
            if (Vectors.Dot(hats[strip], unknowns[First..]) is not 0 and var change)
            {
                bed.ShiftTemperature(strip, change);
            }
        }
    }

    /// <summary>The nodes' values that come closest to the catalyst's profile, which holds nearly all of a bed's heat.</summary>
    public void Project(Bed bed, Span<double> unknowns)
    {
        for (int strip = 0; strip < profile.Length; strip++)
        {
            profile[strip] = bed.CatalystTemperature(strip);
        }

        for (int node = 0; node < Nodes; node++)
        {
            unknowns[First + node] = Vectors.Dot(leastSquares[node], profile);
        }
    }
}
