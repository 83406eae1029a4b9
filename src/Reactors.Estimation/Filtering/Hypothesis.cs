using Reactors.Estimation.Unknowns;

namespace Reactors.Estimation.Filtering;

/// <summary>One event of unknown size ν: a step of ν in one unknown, or a ramp of ν an hour.</summary>
internal sealed class Hypothesis(int cause, Layout layout, bool isRamp)
{
    // A ramp takes about this many hours to go as far as a step.
    private const double RampHours = 4;

    private readonly double priorVariance = Math.Pow(layout[cause].Jump / (isRamp ? RampHours : 1), 2);

    // Σ g r / S and Σ g² / S, where g is what ν = 1 would have added to the innovation r.
    private double evidence;
    private double information;
    private double change;

    /// <summary>The unknown that changed.</summary>
    public int Cause => cause;

    /// <summary>How wrong the filter would be by now in each unknown, for ν = 1.</summary>
    public double[] Error { get; } = new double[layout.Count];

    public double Variance => 1 / (information + 1 / priorVariance);

    /// <summary>The likeliest ν.</summary>
    public double Size => evidence * Variance;

    /// <summary>How far the cause has moved by now.</summary>
    public double Change => Size * change;

    /// <summary>The logarithm of the Bayes factor against no event.</summary>
    public double LogOdds => (evidence * Size + Math.Log(Variance / priorVariance)) / 2;

    public void Restart()
    {
        Array.Clear(Error);
        (evidence, information, change) = (0, 0, 0);
    }

    /// <summary>Lets the event act for one more cycle.</summary>
    public void Grow()
    {
        double growth = isRamp ? Layout.Cycle / 3600 : 1 - change;
        Error[cause] += growth;
        change += growth;
    }

    public void Update(ReadOnlySpan<double> sensitivity, ReadOnlySpan<double> gain, double innovation, double variance)
    {
        double signature = Vectors.Dot(sensitivity, Error);
        evidence += signature * innovation / variance;
        information += signature * signature / variance;
        Vectors.AddScaled(Error, -signature, gain);
    }
}
