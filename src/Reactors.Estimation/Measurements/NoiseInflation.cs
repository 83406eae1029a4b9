using Reactors.Estimation.Assumptions;
using Reactors.Model;

namespace Reactors.Estimation.Measurements;

/// <summary>
/// The filter takes each cycle's error to be new, but errors of the model, and of compressed data, last for minutes. This factor
/// on R grows until the running mean of the normalised innovations is no larger than white noise would make it.
/// </summary>
internal sealed class NoiseInflation : IStateful
{
    private const double Weight = 1 / ModelError.InflationSmoothing;

    private double factor = ModelError.FirstInflation;
    private double mean;

    public double Factor => factor;

    public void Learn(double normalisedInnovation)
    {
        mean += Weight * (Math.Clamp(normalisedInnovation, -Thresholds.Outlier, Thresholds.Outlier) - mean);
        double square = Math.Min(mean * mean * (2 - Weight) / Weight, ModelError.LargestSquare);
        factor = Math.Clamp(factor * Math.Exp(ModelError.InflationRate * (square - 1)), 1, ModelError.MostInflation);
    }

    public void Persist(ref StateArchive archive)
    {
        archive.Keep("factor", ref factor);
        archive.Keep("mean", ref mean);
    }
}
