using Reactors.Estimation.Assumptions;
using Reactors.Estimation.Checks;
using Reactors.Estimation.Filtering;
using Reactors.Estimation.Unknowns;
using Reactors.Model;

namespace Reactors.Estimation.Measurements;

/// <summary>What one cycle's readings of an instrument say: a reading less the estimate, and the variance R of its noise.</summary>
/// <param name="Seconds">The time that it stands for.</param>
internal readonly record struct Observation(double Residual, double Variance, double Seconds)
{
    /// <summary>The part of the variance that is the model's error in the present transient.</summary>
    public double TransientVariance { get; init; }
}

/// <summary>An instrument that the model is compared with. It has an unknown offset, or for a relative quantity a gain.</summary>
internal abstract class Measurement : IStateful
{
    private readonly Accuracy accuracy;
    private double sinceUsed = double.PositiveInfinity;

    protected Measurement(InstrumentSpec spec, Site site, Layout layout)
    {
        Spec = spec;
        Site = site;
        Key = $"{Owners.Tag(spec.Tag)}/measures {site.Variable.Name}";
        var usual = Accuracy.Usual(site.Variable.Quantity);
        accuracy = spec.Accuracy ?? usual;

        // A stated accuracy that depends on the reading cannot be known yet.
        double prior = IsTemperature ? accuracy.Absolute : accuracy.Share;
        prior = prior > 0 ? prior : usual.Absolute + usual.Share;
        Offset = layout.Add(new(site.SharesDepth ? double.Hypot(prior, Accuracy.RadialSpread) : prior, Accuracy.Hours)
        {
            Key = $"{Key}/offset",
            Fault = (IsTemperature ? Priors.ThermocoupleFault : Priors.AnalyserFault) with { Subject = spec.Tag },
        });
    }

    public InstrumentSpec Spec { get; }

    public Site Site { get; }

    /// <summary>Its name in a checkpoint.</summary>
    public string Key { get; }

    /// <summary>The place of its offset among the unknowns.</summary>
    public int Offset { get; }

    public Exclusion Exclusion { get; } = new();

    public abstract Health Health { get; }

    /// <summary>This scan's reading less the estimate of what it describes, or NaN if the scan brought nothing new.</summary>
    public double Residual { get; protected set; } = double.NaN;

    /// <summary>The residual of what it shows now, which for an analyser is its last result.</summary>
    public virtual double StandingResidual => Residual;

    /// <summary>s since the gas was drawn, in the scan in which a sampled result is new; else NaN.</summary>
    public double SampleAge { get; protected set; } = double.NaN;

    /// <summary>The variance of an error in the estimate of its variable that its readings show and the filter does not know of.</summary>
    public virtual double Unexplained => 0;

    /// <summary>Whether its value has stopped changing, which is a fault of its own and no word on the plant.</summary>
    public abstract bool IsFrozen { get; }

    /// <summary>Whether the filter has used it so lately that the model is still calibrated against it.</summary>
    public bool Calibrates => sinceUsed < Math.Max(Timing.CalibrationLife, Signals.MissedResults * (Spec.Period ?? 0));

    public bool IsTemperature => Site.Variable.Quantity is Quantity.Temperature or Quantity.TemperatureDifference;

    /// <summary>What an offset of one adds to the reading.</summary>
    public double Scale => IsTemperature ? 1 : Math.Max(Math.Abs(Estimate), Spec.Noise ?? 0) + 1e-9;

    /// <summary>The standard deviation of one reading.</summary>
    public double Noise => IsTemperature
        ? Math.Max(Spec.Noise ?? ModelError.UsualNoiseKelvin, ModelError.LeastNoiseKelvin)
        : Math.Max(Spec.Noise ?? ModelError.UsualNoiseShare * Scale, ModelError.LeastNoiseShare * Scale);

    /// <summary>The standard deviation of its lasting error while it is sound.</summary>
    public double LastingError => double.Hypot(
        accuracy.At(IsTemperature ? Estimate : Scale, Site.Variable.Quantity) + 1e-9 * Scale, Site.SharesDepth ? Accuracy.RadialSpread : 0);

    /// <summary>The least error for which an instrument is called faulty.</summary>
    public double Tolerance => Math.Max(
        Math.Max(IsTemperature ? Thresholds.ToleranceKelvin : 0, Thresholds.ToleranceInAccuracies * LastingError),
        Thresholds.ToleranceInNoise * Noise);

    /// <summary>The estimate of its variable at the last scan.</summary>
    protected double Estimate { get; set; }

    /// <param name="estimate">What the model gives now.</param>
    public virtual void Take(Reading reading, double estimate, double seconds) => sinceUsed += seconds;

    /// <summary>Hands over what the cycle brought, if anything.</summary>
    /// <param name="sensitivity">Receives h, how that depends on each unknown at the cycle's start.</param>
    /// <param name="isQuiet">Whether nothing else suggests that the plant has left the model.</param>
    public abstract Observation? Observe(ExtendedKalmanFilter filter, Span<double> sensitivity, bool isQuiet);

    /// <summary>Gives the filter an observation of its own.</summary>
    public virtual Innovation Enter(ExtendedKalmanFilter filter, ReadOnlySpan<double> sensitivity, Observation observation, bool[] isFree)
    {
        sinceUsed = 0;
        return filter.Update(sensitivity, observation.Residual, observation.Variance, isFree);
    }

    /// <summary>Learns its noise from an innovation, while the plant follows the model.</summary>
    public virtual void Learn(Innovation innovation)
    {
        if (Math.Abs(innovation.Normalised) < Thresholds.Agreement)
        {
            Exclusion.CountAgreement();
        }
    }

    /// <summary>Called when the cycle's observations are in, before the filter moves on to the cycle's end.</summary>
    public virtual void EndCycle(ExtendedKalmanFilter filter)
    {
    }

    /// <summary>The model has not known the plant's inputs, so its past up to now is not the plant's.</summary>
    public virtual void DisownPast()
    {
    }

    /// <summary>The model's value was corrected, which is no move of the plant.</summary>
    public abstract void Corrected(double estimate);

    /// <summary>The model starts afresh from a steady state, so its past says nothing of the plant's.</summary>
    public abstract void Restart(double estimate);

    public virtual void Persist(ref StateArchive archive)
    {
        archive.Keep("drift", Exclusion);
        archive.Keep("sinceUsed", ref sinceUsed);
    }
}
