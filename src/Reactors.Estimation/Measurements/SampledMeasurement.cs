using Reactors.Estimation.Checks;
using Reactors.Estimation.Filtering;
using Reactors.Estimation.Unknowns;
using Reactors.Model;

namespace Reactors.Estimation.Measurements;

/// <summary>
/// An analyser or a laboratory, whose results come late and are then held. Each counts once, against the gas of the time when
/// it was drawn. For that the filter carries copies of the variable's past error, and goes on correcting them.
/// </summary>
internal sealed class SampledMeasurement : Measurement
{
    private const int Copies = 6;

    // Results that fail to come before an analyser is doubted, and deviations from which a lone result is a spike.
    private const double Missed = 3;
    private const double Outlier = 5;

    // s. A value that stood for so long was a result, also if a laboratory repeats its test well within the period.
    private const double LongHold = 1800;

    // The share by which the gas may have differed before the model began, for each square root of ten minutes.
    private const double UnseenChange = 0.05;

    // About how many results their scatter is learnt from, and by what factor chance alone can then exceed the expected.
    private const double Memory = 20;
    private const double Chance = 1.3;

    private readonly double period;
    private readonly int firstCopy;
    private readonly double[] copyTimes = new double[Copies];

    // The model's past without its corrections, whose running sum is kept apart.
    private readonly DelayLine past;
    private double corrections;
    private double now;
    private double knownFrom = double.NegativeInfinity;
    private int newestCopy;
    private Sample? pending;

    private double last = double.NaN;
    private double sinceResult = double.PositiveInfinity;
    private double sinceGood = double.PositiveInfinity;
    private double resolution = double.PositiveInfinity;
    private double estimateAtResult = double.NaN;
    private double heldFor;
    private bool isStuck;
    private double expected;
    private double surprise = 1;
    private double lastResidual = double.NaN;
    private bool wasWild;
    private bool isSpike;

    public SampledMeasurement(MeasurementSpec spec, Variable variable, Layout layout)
        : base(spec, variable, layout)
    {
        period = spec.Period ?? Layout.Cycle;
        past = new(spec.Delay + period + Layout.Cycle);
        firstCopy = layout.Count;
        for (int i = 0; i < Copies; i++)
        {
            layout.Add(new(null, 0, double.PositiveInfinity));
        }
    }

    public override Health Health => isStuck ? Health.Stuck : Drift.IsNamed ? Health.Drift : isSpike ? Health.Spike : Health.Ok;

    public override double Unexplained => expected * Math.Max(surprise - Chance, 0);

    public override void Take(double reading, double estimate, double seconds)
    {
        (now, sinceResult, sinceGood) = (now + seconds, sinceResult + seconds, sinceGood + seconds);
        (Estimate, Residual, SampleAge) = (estimate, double.NaN, double.NaN);
        past.Add(now, estimate - corrections);
        if (double.IsNaN(reading))
        {
            return;
        }

        // A signal that hardly holds, being interpolated or noisy, still has only one result in a period.
        bool changed = reading != last;
        bool wasHolding = heldFor >= Math.Min(period / 4, LongHold);
        if (changed && (wasHolding || sinceResult >= period * 0.999))
        {
            Accept(reading, wasHolding ? Math.Min(sinceGood, period) : period);
        }
        else if (!changed && sinceResult > Missed * period + Spec.Delay)
        {
            double allowed = 4 * Noise + (double.IsFinite(resolution) ? 2 * resolution : Tolerance);
            double drawn = past.Between(now - Spec.Delay - period, now - Spec.Delay).Mean + corrections;
            estimateAtResult = double.IsNaN(estimateAtResult) ? drawn : estimateAtResult;
            isStuck |= Math.Abs(drawn - estimateAtResult) > allowed && Math.Abs(drawn - reading) > allowed;
        }

        (last, heldFor, sinceGood) = (reading, changed ? 0 : heldFor + sinceGood, 0);
    }

    public override Observation? Observe(Belief belief, Span<double> sensitivity)
    {
        (var result, pending) = (pending, null);
        if (result is not { } sample || sample.DrawnAt < knownFrom)
        {
            return null;
        }

        int copy = Enumerable.Range(0, Copies).MinBy(i => Math.Abs(copyTimes[i] - sample.DrawnAt));
        double corrected = corrections;
        if (Math.Abs(copyTimes[copy] - sample.DrawnAt) < now - sample.DrawnAt)
        {
            (sensitivity[firstCopy + copy], corrected) = (1, belief[firstCopy + copy]);
        }
        else
        {
            belief.Sensitivities.Variables[Spec.Variable].CopyTo(sensitivity);
        }

        sensitivity[Offset] = Scale;
        double residual = sample.Residual - corrected - Scale * belief[Offset];
        double variance = Noise * Noise + sample.Variance + belief.Jitter(Spec.Variable);

        // One wild result is passed over. If the next is wild too, the plant or the analyser has changed.
        expected = variance + belief.VarianceOf(sensitivity);
        double square = residual * residual / (expected + Unexplained);
        wasWild = !wasWild && !Drift.IsLeftOut && square > Outlier * Outlier && Math.Abs(residual) > Tolerance;
        isSpike = wasWild && Drift.HasAgreed && belief.SinceUpset > Spec.Delay + period;
        if (wasWild)
        {
            return null;
        }

        // Only what differs from result to result counts: a lasting error is for the filter to correct, or a fault.
        double change = Math.Pow(residual - lastResidual, 2) / 2 / expected;
        surprise += Drift.IsLeftOut || double.IsNaN(change) ? 0 : (Math.Min(change, 4 * Math.Max(surprise, 1)) - surprise) / Memory;
        lastResidual = residual;
        return new(residual, variance + Unexplained, sample.Seconds);
    }

    public override void EndCycle(Belief belief)
    {
        if (now - copyTimes[newestCopy] >= (Spec.Delay + Layout.Cycle) / (Copies - 1))
        {
            newestCopy = (newestCopy + 1) % Copies;
            copyTimes[newestCopy] = now;
            belief.Remember(firstCopy + newestCopy, Spec.Variable, corrections);
        }
    }

    public override void DisownPast() => knownFrom = now + Layout.Cycle;

    public override void Corrected(double estimate)
    {
        corrections += estimate - Estimate;
        Estimate = estimate;
    }

    public override void Restart(double estimate)
    {
        (Estimate, corrections, pending) = (estimate, 0, null);
        Array.Fill(copyTimes, double.NegativeInfinity);
        past.Clear();
        past.Add(now, estimate);
    }

    public override void Persist(ref StateArchive archive)
    {
        base.Persist(ref archive);
        archive.Keep("last", ref last);
        archive.Keep("sinceResult", ref sinceResult);
        archive.Keep("resolution", ref resolution);
        archive.Keep("expected", ref expected);
        archive.Keep("surprise", ref surprise);
        archive.Keep("isStuck", ref isStuck);
    }

    /// <param name="window">s before now within which the result appeared.</param>
    private void Accept(double reading, double window)
    {
        double drawnBy = now - Spec.Delay;
        var (model, variance) = past.Between(drawnBy - window, drawnBy);
        double unseen = Math.Clamp(past.Start - (drawnBy - window / 2), 0, 3600);
        variance += Math.Pow(UnseenChange * Scale, 2) * unseen / 600;
        pending = new(drawnBy - window / 2, reading - model, variance, Math.Min(sinceResult, period));
        estimateAtResult = model + corrections;
        (Residual, SampleAge) = (reading - estimateAtResult, Spec.Delay);
        resolution = double.IsNaN(last) ? resolution : Math.Min(resolution, Math.Abs(reading - last));
        (sinceResult, isStuck) = (0, false);
    }

    /// <param name="Residual">The result less the model without its corrections.</param>
    /// <param name="Variance">What comes of not knowing exactly when it was drawn.</param>
    private readonly record struct Sample(double DrawnAt, double Residual, double Variance, double Seconds);
}
