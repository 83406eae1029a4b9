using MathNet.Numerics.LinearAlgebra;
using Reactors.Estimation.Assumptions;
using Reactors.Model.Beds;

namespace Reactors.Estimation.Unknowns;

/// <summary>
/// The error of a bed's temperature profile as straight lines between a few evenly spaced nodes, so that the filter costs the
/// same at any number of strips. The profile itself keeps every strip. One more unknown is for the balls and steel behind it.
/// </summary>
internal sealed class TemperatureBasis
{
    private readonly double[][] hats;
    private readonly double[][] leastSquares;
    private readonly double[] profile;

    /// <summary>Adds its unknowns to the layout.</summary>
    public TemperatureBasis(BedSpec bed, Layout layout)
    {
        int strips = bed.Strips;
        First = layout.Count;
        Nodes = Math.Min(strips, Priors.TemperatureNodes);
        for (int node = 0; node < Nodes; node++)
        {
            layout.Add(Priors.Temperature with { Key = $"{Owners.Train}/{bed.Name}/node {node} of {Nodes}" });
        }

        Support = layout.Add(Priors.Temperature with { Key = $"{Owners.Train}/{bed.Name}/support" });
        double nodesPerStrip = (Nodes - 1.0) / Math.Max(strips - 1, 1);
        var basis = Matrix<double>.Build.Dense(strips, Nodes, (strip, node) => Math.Max(0, 1 - Math.Abs(strip * nodesPerStrip - node)));
        hats = basis.ToRowArrays();
        leastSquares = basis.TransposeThisAndMultiply(basis).Solve(basis.Transpose()).ToRowArrays();
        profile = new double[strips];
    }

    public int First { get; }

    public int Nodes { get; }

    /// <summary>The place of the support's temperature, which follows the last node.</summary>
    public int Support { get; }

    /// <summary>How alike the errors of two of its unknowns are.</summary>
    public double Correlation(int unknown, int other) => Math.Exp(-Math.Abs(unknown - other) / (Priors.TemperatureReach * Nodes));

    /// <summary>Warms gas and catalyst by the nodes' values, K.</summary>
    public void Shift(Bed bed, ReadOnlySpan<double> unknowns)
    {
        bed.Support.Temperature += unknowns[Support];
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

        unknowns[Support] = bed.Support.Temperature;
    }
}
