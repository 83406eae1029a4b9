using Reactors.Model.Beds.Solver;
using Reactors.Model.Simd;

namespace Reactors.Model.Beds;

/// <summary>
/// The gas temperature as a continuous curve through the strips' faces, for probes and for a hotspot between strips.
/// The faces carry the heat balance, so near a peak they are truer than the limited means.
/// </summary>
internal sealed class TemperatureProfile(BedGrid grid)
{
    /// <summary>K. Of places that are as hot as this, the deepest is the hotspot, so that it does not wander over a plateau.</summary>
    public const double Tie = 1e-3;

    private readonly double[] faces = new double[grid.Strips + 1];

    // The curve's second difference within each strip. Upwind strips are joined by straight lines.
    private readonly double[] bends = new double[grid.Strips];

    /// <summary>K and m.</summary>
    public (double Temperature, double Depth) Hotspot { get; private set; }

    /// <summary>K.</summary>
    public double Coldest { get; private set; }

    /// <param name="entrance">K, just inside the bed.</param>
    public void Update(double entrance, AxialLine outletFaces)
    {
        faces[0] = entrance;
        outletFaces.Thermals.CopyTo(faces.AsSpan(1));
        if (!grid.IsUpwind)
        {
            Bend();
        }

        FindExtremes();
    }

    /// <summary>K at a depth in m.</summary>
    public double At(double depth)
    {
        int strip = Math.Clamp((int)(depth / grid.StripLength), 0, grid.Strips - 1);
        return Within(strip, Math.Clamp(depth / grid.StripLength - strip, 0, 1));
    }

    private double Within(int strip, double share) =>
        double.Lerp(faces[strip], faces[strip + 1], share) - bends[strip] * share * (1 - share) / 2;

    // The curve bends only where both faces of a strip agree on the direction, and rises above both only at a rounded peak,
    // so the shoulder of a front gets no overshoot.
    private void Bend()
    {
        for (int strip = 1; strip < grid.Strips - 1; strip++)
        {
            double before = faces[strip] - faces[strip - 1], rise = faces[strip + 1] - faces[strip];
            double after = faces[strip + 2] - faces[strip + 1], behind = rise - before, ahead = after - rise;
            double bend = behind * ahead > 0 ? 2 * behind * ahead / (behind + ahead) : 0;
            bends[strip] = before * after < 0 ? bend : Math.Clamp(bend, -2 * Math.Abs(rise), 2 * Math.Abs(rise));
        }
    }

    // The paper's hotspot is its hottest strip, which leaves the inlet out.
    private void FindExtremes()
    {
        int first = grid.IsUpwind ? 1 : 0;
        double hottest = faces[first], place = first, coldest = faces[first];
        for (int strip = first; strip < grid.Strips; strip++)
        {
            double share = bends[strip] < 0 ? Math.Clamp(0.5 - (faces[strip + 1] - faces[strip]) / bends[strip], 0, 1) : 1;
            double peak = share == 1 ? faces[strip + 1] : Within(strip, share);
            if (peak > hottest - Tie && share > 0)
            {
                (hottest, place) = (double.MaxNative(peak, hottest), strip + share);
            }

            coldest = double.MinNative(coldest, faces[strip + 1]);
        }

        (Hotspot, Coldest) = ((hottest, place * grid.StripLength), coldest);
    }
}
