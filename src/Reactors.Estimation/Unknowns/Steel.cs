using Reactors.Estimation.Assumptions;
using Reactors.Model;
using Reactors.Model.Beds;

namespace Reactors.Estimation.Unknowns;

/// <summary>
/// A vessel's steel, which the model lacks, as a slow lag on the bed's temperatures. How far it is behind tells how much of the
/// past the plant still carries, and so how far the model may be off.
/// </summary>
internal sealed class Steel(Bed bed) : IStateful
{
    private readonly double[] along = new double[bed.Spec.Strips];
    private double atOutlet = double.NaN;

    /// <summary>K, at the outlet.</summary>
    public double OutletLag => atOutlet - bed.Support.Temperature;

    /// <summary>K by which its hottest part is hotter than the hotspot; negative if it is colder.</summary>
    public double Excess => along.Max() - bed.Temperatures.Hotspot.Temperature;

    /// <summary>K, the largest difference from the gas anywhere.</summary>
    public double LargestLag => along.Index().Max(strip => Math.Abs(strip.Item - bed.GasTemperature(strip.Index)));

    public void Follow(double seconds)
    {
        bool isNew = double.IsNaN(atOutlet);
        double share = isNew ? 1 : 1 - Math.Exp(-seconds / ModelError.SteelLag);
        atOutlet = isNew ? bed.Support.Temperature : double.Lerp(atOutlet, bed.Support.Temperature, share);
        for (int strip = 0; strip < along.Length; strip++)
        {
            along[strip] = double.Lerp(along[strip], bed.GasTemperature(strip), share);
        }
    }

    public void Persist(ref StateArchive archive)
    {
        archive.Keep("along", along);
        archive.Keep("atOutlet", ref atOutlet);
    }
}
