using System.Numerics;
using Reactors.Model.Simd;

namespace Reactors.Model.Beds.Solver;

/// <summary>The strips and shells. Volumes and areas are for each m³ of bed.</summary>
internal sealed class BedGrid
{
    public BedGrid(BedSpec spec)
    {
        Strips = spec.Strips;
        Shells = spec.Shells;
        Blocks = StripArray.Padded(Strips) / Lanes.Count;
        StripLength = spec.Length / Strips;
        CrossSection = Math.PI * spec.Diameter * spec.Diameter / 4;
        IsUpwind = spec.Scheme == AxialScheme.Upwind || Strips < 3;

        double solid = 1 - spec.VoidFraction;
        var shells = spec.Scheme == AxialScheme.Upwind ? ShellLadder.Equal(Shells) : ShellLadder.Gaussian(Shells);
        SurfaceArea = 3 * solid / spec.PelletRadius;
        ShellVolumes = Array.ConvertAll(shells.Volumes, share => solid * share);
        ShellShapes = Array.ConvertAll(shells.Conductances, conductance => solid * conductance / (spec.PelletRadius * spec.PelletRadius));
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

    /// <summary>A mask of the lanes of a block that are strips, and not padding.</summary>
    public Lanes Real(int block) => Vector.LessThan<double>(Lanes.Indices, new(Strips - block * Lanes.Count));

    /// <summary>An array with a number for each strip, which whole blocks can be read from.</summary>
    public double[] NewRow() => new double[Blocks * Lanes.Count];

    public static (int Block, int Lane) Place(int strip) => Math.DivRem(strip, Lanes.Count);
}
