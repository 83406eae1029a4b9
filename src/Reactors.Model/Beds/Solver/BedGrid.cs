namespace Reactors.Model.Beds.Solver;

/// <summary>The strips and shells. Volumes and areas are for each m³ of bed.</summary>
internal sealed class BedGrid
{
    // A fast reaction lives near the surface. With this exponent, six shells hold the effectiveness factor up to a Thiele modulus of 20.
    private const double Grading = 2;

    public BedGrid(BedSpec spec)
    {
        Strips = spec.Strips;
        Shells = spec.Shells;
        Blocks = Simd.StripArray.Padded(Strips) / Lanes.Count;
        StripLength = spec.Length / Strips;
        CrossSection = Math.PI * spec.Diameter * spec.Diameter / 4;
        IsUpwind = spec.Scheme == AxialScheme.Upwind || Strips < 3;

        bool equal = spec.Scheme == AxialScheme.Upwind;
        double[] edges = [.. Enumerable.Range(0, Shells + 1).Select(m => 1 - Math.Pow(1 - (double)m / Shells, equal ? 1 : Grading))];
        double solid = 1 - spec.VoidFraction;
        SurfaceArea = 3 * solid / spec.PelletRadius;
        ShellVolumes = new double[Shells];
        ShellShapes = new double[Shells];
        for (int m = 0; m < Shells; m++)
        {
            double edge = edges[m + 1];
            bool outermost = m == Shells - 1;

            // Between unequal shells, the path is the one that makes the flux exact for a parabolic profile.
            double path = equal
                ? (outermost ? 0.5 : 1) / Shells
                : ((outermost ? 1 : MeanSquare(edge, edges[m + 2])) - MeanSquare(edges[m], edge)) / (2 * edge);
            ShellVolumes[m] = solid * (Math.Pow(edge, 3) - Math.Pow(edges[m], 3));
            ShellShapes[m] = SurfaceArea * edge * edge / (path * spec.PelletRadius);
        }
    }

    public int Strips { get; }

    public int Shells { get; }

    /// <summary>Groups of strips that are worked on together. The lanes beyond the last strip hold dead catalyst at rest.</summary>
    public int Blocks { get; }

    /// <summary>Δz, m.</summary>
    public double StripLength { get; }

    /// <summary>m².</summary>
    public double CrossSection { get; }

    /// <summary>m³.</summary>
    public double StripVolume => CrossSection * StripLength;

    /// <summary>Whether a strip's value stands at its outlet face, and not at its middle. The limiter needs three strips.</summary>
    public bool IsUpwind { get; }

    /// <summary>a, m²/m³.</summary>
    public double SurfaceArea { get; }

    /// <summary>m³/m³, from the centre outwards.</summary>
    public double[] ShellVolumes { get; }

    /// <summary>Area over path, 1/m², from each shell to the next; for the last one, to the pellet's surface.</summary>
    public double[] ShellShapes { get; }

    /// <summary>m from the inlet at which a strip's values stand.</summary>
    public double Depth(int strip) => (strip + (IsUpwind ? 1 : 0.5)) * StripLength;

    /// <summary>An array with a number for each strip, which whole blocks can be read from.</summary>
    public double[] NewRow() => new double[Blocks * Lanes.Count];

    public static (int Block, int Lane) Place(int strip) => Math.DivRem(strip, Lanes.Count);

    // The mean of r² over a shell.
    private static double MeanSquare(double inner, double outer) =>
        0.6 * (Math.Pow(outer, 5) - Math.Pow(inner, 5)) / (Math.Pow(outer, 3) - Math.Pow(inner, 3));
}
