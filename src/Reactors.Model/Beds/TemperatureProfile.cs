using Reactors.Model.Beds.Solver;

namespace Reactors.Model.Beds;

/// <summary>The gas temperature as a continuous curve along the bed, for probes and for a hotspot between strips.</summary>
internal sealed class TemperatureProfile(BedGrid grid)
{
    // K. Of places that are as hot as this, the deepest is the hotspot, so that it does not wander over a plateau.
    private const double Tie = 1e-3;

    // The inlet, each strip, and the outlet. An upwind strip stands at its outlet face, so there the last two are one.
    private readonly double[] nodes = new double[grid.Strips + 2];

    // The second difference of the curve between each node and the next.
    private readonly double[] bends = new double[grid.Strips + 1];

    /// <summary>K and m.</summary>
    public (double Temperature, double Depth) Hotspot { get; private set; }

    /// <summary>K.</summary>
    public double Coldest { get; private set; }

    private int LastNode => grid.IsUpwind ? grid.Strips : grid.Strips + 1;

    /// <param name="entrance">K, just inside the bed.</param>
    public void Update(BedState state, double entrance, double exit)
    {
        (nodes[0], nodes[^1]) = (entrance, exit);
        for (int strip = 0; strip < grid.Strips; strip++)
        {
            var (block, lane) = BedGrid.Place(strip);
            nodes[strip + 1] = state.Strips[block].Gas.T[lane];
        }

        if (!grid.IsUpwind)
        {
            Bend();
        }

        FindExtremes();
    }

    /// <summary>K at a depth in m.</summary>
    public double At(double depth)
    {
        int node = Math.Clamp((int)(depth / grid.StripLength + (grid.IsUpwind ? 0 : 0.5)), 0, LastNode - 1);
        return Between(node, Math.Clamp((depth - Depth(node)) / (Depth(node + 1) - Depth(node)), 0, 1));
    }

    private double Depth(int node) => Math.Clamp(grid.Depth(node - 1), 0, grid.Strips * grid.StripLength);

    private double Between(int node, double share) => double.Lerp(nodes[node], nodes[node + 1], share) - bends[node] * share * (1 - share) / 2;

    // The curve bends only where neighbouring strips agree on the direction, so a front gets no overshoot.
    private void Bend()
    {
        double behind = 0;
        for (int node = 2; node < grid.Strips; node++)
        {
            double ahead = nodes[node + 1] - 2 * nodes[node] + nodes[node - 1];
            bends[node - 1] = behind * ahead > 0 ? 2 * behind * ahead / (behind + ahead) : 0;
            behind = ahead;
        }

        // From a strip's mean to the value at its middle.
        for (int node = 1; node <= grid.Strips; node++)
        {
            nodes[node] -= (bends[node - 1] + bends[node]) / 48;
        }
    }

    private void FindExtremes()
    {
        int first = grid.IsUpwind ? 1 : 0;
        var (hottest, depth, coldest) = (nodes[first], Depth(first), nodes[first]);
        for (int node = first; node < LastNode; node++)
        {
            double rise = nodes[node + 1] - nodes[node];
            double share = bends[node] < 0 ? Math.Clamp(0.5 - rise / bends[node], 0, 1) : 1;
            double peak = Between(node, share);
            if (peak > hottest - Tie && (share > 0 || peak > hottest))
            {
                (hottest, depth) = (Math.Max(peak, hottest), double.Lerp(Depth(node), Depth(node + 1), share));
            }

            coldest = Math.Min(coldest, nodes[node + 1]);
        }

        (Hotspot, Coldest) = ((hottest, depth), coldest);
    }
}
