using Reactors.Estimation.Assumptions;
using Reactors.Estimation.Unknowns;

namespace Reactors.Estimation.Filtering;

/// <summary>One event of unknown size ν that the filter does not expect: a step of ν in one unknown, or a ramp of ν an hour.</summary>
/// <param name="cause">The unknown that changed.</param>
/// <param name="size">How many unknowns there are.</param>
internal sealed class Hypothesis(int cause, FaultPrior prior, bool isRamp, int size)
{
    private const int Scales = 3;

    private readonly double usualVariance = Math.Pow(prior.Size / (isRamp ? prior.RampHours : 1), 2);

    // How far the cause has moved for ν = 1.
    private double change;

    public int Cause => cause;

    public FaultPrior Prior => prior;

    /// <summary>e: how wrong the filter would be by now in each unknown, for ν = 1.</summary>
    public double[] Error { get; } = new double[size];

    /// <summary>d = Σ g r / S, where g = h e is what ν = 1 would have added to the innovation r.</summary>
    public double Evidence { get; private set; }

    /// <summary>c = Σ g² / S.</summary>
    public double Information { get; private set; }

    /// <summary>The logarithm of the likelihood ratio against no event, at the likeliest ν that the prior allows at all.</summary>
    public double LogLikelihood =>
        Evidence * Evidence / (Information + 1 / (usualVariance * Math.Pow(FaultPrior.TailFactor, 2 * (Scales - 1)))) / 2;

    /// <summary>The logarithm of the Bayes factor against no event, as last weighed.</summary>
    public double LogOdds { get; private set; }

    /// <summary>The likeliest ν, as last weighed.</summary>
    public double Size { get; private set; }

    /// <summary>Its variance.</summary>
    public double Variance { get; private set; }

    /// <summary>How far the cause has moved by now.</summary>
    public double Change => Size * change;

    /// <summary>Makes it an event that begins now.</summary>
    public void Restart()
    {
        Array.Clear(Error);
        Evidence = Information = LogOdds = Size = change = 0;
    }

    /// <summary>Lets the event act for a time.</summary>
    public void Grow(double seconds)
    {
        double growth = isRamp ? seconds / 3600 : 1 - change;
        Error[cause] += growth;
        change += growth;
    }

    /// <summary>Follows <see cref="KalmanFilter.Update"/>.</summary>
    public void Update(ReadOnlySpan<double> sensitivity, ReadOnlySpan<double> gain, Innovation innovation)
    {
        double signature = Vectors.Dot(sensitivity, Error);
        Evidence += signature * innovation.Value / innovation.Variance;
        Information += signature * signature / innovation.Variance;
        Vectors.AddScaled(Error, -signature, gain);
    }

    /// <summary>Follows an update by an assumption, which sees what the event has made of the estimate, but not the event itself.</summary>
    public void Assume(ReadOnlySpan<double> sensitivity, ReadOnlySpan<double> gain) =>
        Vectors.AddScaled(Error, sensitivity[cause] * change - Vectors.Dot(sensitivity, Error), gain);

    /// <summary>With ν of variance v, the logarithm of the Bayes factor is (d² / (c + 1/v) - ln(1 + c v)) / 2. The best v counts.</summary>
    /// <param name="dilution">What d and c are divided by.</param>
    public void Weigh(double dilution)
    {
        var (d, c) = (Evidence / dilution, Information / dilution);
        double v = usualVariance, logWeight = d < 0 ? prior.LogOddsOfFall : 0;
        LogOdds = double.NegativeInfinity;
        for (int scale = 0; scale < Scales; scale++)
        {
            double odds = logWeight + (d * d / (c + 1 / v) - Math.Log(1 + c * v)) / 2;
            if (odds > LogOdds)
            {
                LogOdds = odds;
                Size = Evidence / (Information + 1 / v);
                Variance = 1 / (c + 1 / v);
            }

            v *= FaultPrior.TailFactor * FaultPrior.TailFactor;
            logWeight += Math.Log(prior.Tail);
        }
    }
}
