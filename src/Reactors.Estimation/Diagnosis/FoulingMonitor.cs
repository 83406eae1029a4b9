using Reactors.Estimation.Assumptions;
using Reactors.Estimation.Filtering;
using Reactors.Model;

namespace Reactors.Estimation.Diagnosis;

/// <summary>Compares a bed's resistance to flow with the lowest that this charge has had.</summary>
/// <param name="resistance">The place of its logarithm among the unknowns.</param>
internal sealed class FoulingMonitor(string bed, int resistance, ExtendedKalmanFilter filter) : IStateful
{
    private double clean = double.NaN;

    public string Bed => bed;

    /// <summary>As a share of the clean resistance; NaN until that is known.</summary>
    public double Rise => Math.Exp(filter[resistance] - clean) - 1;

    public bool IsFouled => Rise > Thresholds.Fouling;

    public void Follow(double seconds)
    {
        if (filter.Deviation(resistance) < Thresholds.KnownResistance)
        {
            clean = double.IsNaN(clean) ? filter[resistance] : clean;
            clean += Math.Min(filter[resistance] - clean, 0) * (1 - Math.Exp(-seconds / Thresholds.CleanLevelLag));
        }
    }

    public void Persist(ref StateArchive archive) => archive.Keep("clean", ref clean);
}
