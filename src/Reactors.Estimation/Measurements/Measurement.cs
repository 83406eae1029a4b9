using Reactors.Estimation.Checks;
using Reactors.Estimation.Filtering;
using Reactors.Estimation.Unknowns;
using Reactors.Model;

namespace Reactors.Estimation.Measurements;

/// <summary>What one cycle's readings of an instrument say: a reading less the estimate, and the variance of its noise.</summary>
/// <param name="Seconds">The time that it stands for.</param>
internal readonly record struct Observation(double Residual, double Variance, double Seconds)
{
    /// <summary>How far the estimate has lately moved in a cycle.</summary>
    public double Movement { get; init; }
}

/// <summary>An instrument that the model is compared with. It has an unknown offset, or for a relative quantity a gain.</summary>
internal abstract class Measurement : IStateful
{
    private readonly Variable variable;

    protected Measurement(MeasurementSpec spec, Variable variable, Layout layout)
    {
        Spec = spec;
        this.variable = variable;
        Key = $"{Owners.Tag(spec.Tag)}/measures {variable.Name}";
        double prior = IsTemperature ? Accuracy.Thermocouple : Accuracy.Relative(variable.Quantity);
        prior = variable.Quantity == Quantity.Fraction ? Accuracy.Reference : prior;
        Offset = layout.Add(new($"{Key}/offset", prior, Accuracy.Hours) { Jump = IsTemperature ? 6 : Math.Max(0.15, prior) });
    }

    public MeasurementSpec Spec { get; }

    /// <summary>Its name in a checkpoint.</summary>
    public string Key { get; }

    /// <summary>The place of its offset among the unknowns.</summary>
    public int Offset { get; }

    public DriftWatch Drift { get; } = new();

    public abstract Health Health { get; }

    /// <summary>This scan's reading less the estimate of what it describes, or NaN if the scan brought nothing new.</summary>
    public double Residual { get; protected set; } = double.NaN;

    /// <summary>s since the gas was drawn, in the scan in which a sampled result is new; else NaN.</summary>
    public double SampleAge { get; protected set; } = double.NaN;

    /// <summary>The variance of an error in the estimate of its variable that its readings show and the filter does not know of.</summary>
    public virtual double Unexplained => 0;

    public bool IsTemperature => variable.Quantity is Quantity.Temperature or Quantity.TemperatureDifference;

    /// <summary>What an offset of one adds to the reading.</summary>
    public double Scale => IsTemperature ? 1 : Math.Max(Math.Abs(Estimate), Spec.Noise ?? 0) + 1e-9;

    /// <summary>The standard deviation of one reading.</summary>
    public double Noise => Math.Max(Spec.Noise ?? (IsTemperature ? 0.3 : 0.01 * Scale), (IsTemperature ? 0.02 : 1e-4) * Scale);

    /// <summary>The least error for which an instrument is called faulty.</summary>
    public double Tolerance => Math.Max(IsTemperature ? 2 : 3 * Accuracy.Relative(variable.Quantity) * Scale, 4 * Noise);

    /// <summary>A residual that no upset of the plant explains.</summary>
    public double Absurd => IsTemperature ? 60 : 20 * Scale;

    /// <summary>The estimate of its variable at the last scan.</summary>
    protected double Estimate { get; set; }

    /// <param name="reading">NaN for a bad one.</param>
    /// <param name="estimate">What the model gives now.</param>
    public abstract void Take(double reading, double estimate, double seconds);

    /// <summary>Hands over what the cycle brought, if anything.</summary>
    /// <param name="sensitivity">Receives how that depends on each unknown at the cycle's start.</param>
    public abstract Observation? Observe(Belief belief, Span<double> sensitivity);

    /// <summary>Called when the cycle's observations are in, before the belief moves on to the cycle's end.</summary>
    public virtual void EndCycle(Belief belief)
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

    public virtual void Persist(ref StateArchive archive) => archive.Keep("drift", Drift);
}
