using Reactors.Estimation.Assumptions;
using Reactors.Estimation.Checks;
using Reactors.Estimation.Filtering;
using Reactors.Estimation.Unknowns;
using Reactors.Model;

namespace Reactors.Estimation.Diagnosis;

/// <summary>
/// Judges the meter on an input. The model cannot do without it, so a failed one is not left out: its bias is set free, and
/// the measurements tell what the input really is.
/// </summary>
internal sealed class InputMonitor(InstrumentSpec spec, InputBias bias, ExtendedKalmanFilter filter, double scan) : IStateful
{
    private readonly SignalStatistics statistics = new(scan);
    private double value;
    private bool isFrozen;
    private bool isStuck;
    private bool isSuspected;
    private bool isDrifting;
    private double biasBefore;
    private double suspectedFor;

    public InstrumentSpec Spec => spec;

    /// <summary>Its name in a checkpoint.</summary>
    public string Key => bias.Unknown.Key!;

    public InputBias Bias => bias;

    /// <summary>An analyser's leap is confirmed by its next result.</summary>
    public LeapCheck Leap { get; } =
        new(spec.Period + scan ?? Math.Clamp(Signals.ConfirmingScans * scan, Signals.ConfirmingTime, Timing.Cycle));

    /// <summary>s since its reading last changed by far more than it usually does.</summary>
    public double SinceJump { get; private set; } = double.PositiveInfinity;

    /// <summary>Whether it is an analyser that has just shown a jump, which the beds felt long before.</summary>
    public bool HasShownLateJump => spec.IsSampled && SinceJump < Thresholds.Inquiry;

    public Health Health => (isStuck, isDrifting, Leap.WasSpike && !spec.IsSampled) switch
    {
        (true, _, _) => Health.Stuck,
        (_, true, _) => Health.Drift,
        (_, _, true) => Health.Spike,
        _ => Health.Ok,
    };

    private double UsualFault => bias.Unknown.Fault?.Size ?? 0;

    private double Tolerance => Math.Max(Thresholds.ToleranceInAccuracies * bias.Unknown.Prior, Thresholds.InputTolerance * UsualFault);

    /// <param name="reading">NaN for a bad one.</param>
    /// <returns>Whether it has leapt just now.</returns>
    public bool Take(double reading, double seconds)
    {
        // Over a long time any change is possible.
        double share = bias.IsOffset ? Signals.InputLeapKelvin : Signals.InputLeapShare;
        double least = Math.Max(share / bias.AsBias(1, Math.Max(value, reading)), Signals.LeapInSteps * statistics.UsualStep);
        bool leaps = Leap.Take(reading, seconds, seconds > Timing.Cycle || spec.HasRareResults ? double.PositiveInfinity : least);
        SinceJump += seconds;
        if (!double.IsNaN(reading))
        {
            value = reading;
            Follow(statistics.UsualStep, statistics.Take(reading, seconds));
        }

        return leaps;
    }

    /// <summary>Another input has leapt, and this one may have moved with it, though its analyser will show that only later.</summary>
    public void ExpectChange()
    {
        if (spec.IsSampled && !bias.IsOffset)
        {
            filter.Widen(bias.Held, Math.Pow(ModelError.CompositionAfterLeap, 2));
        }
    }

    /// <summary>Its bias has been corrected for a step or a ramp, from what it was before.</summary>
    public void Suspect(double before)
    {
        suspectedFor = 0;
        if (!isSuspected && !isFrozen)
        {
            isSuspected = true;
            biasBefore = before;
        }
    }

    public void Forget() => isDrifting = isSuspected = false;

    /// <summary>Adds the process noise that comes of a value which is held.</summary>
    public void Predict(double seconds)
    {
        // Between two changes the input moves by about a usual step, and by more during an analyser's delay.
        double lateness = 1 + spec.Delay / (spec.Period ?? double.PositiveInfinity);
        double step = spec.HasRareResults ? 0 : bias.AsBias(statistics.UsualStep, value);
        filter.Widen(bias.Held, step * step * statistics.HeldShare * lateness * (1 - Priors.HeldInput.Fading(2 * seconds)));
        if (isFrozen)
        {
            // A plant's inputs move in an hour by about as much as a meter fails by.
            filter.Widen(bias.Index, Math.Pow(Math.Max(UsualFault, bias.Unknown.Prior), 2) * seconds / 3600);
        }
    }

    /// <param name="isSettled">Whether the estimate of its bias stands: no event is under inquiry.</param>
    public void Judge(double seconds, bool isSettled)
    {
        double doubt = 2 * filter.Deviation(bias.Index);
        double sinceBefore = Math.Abs(filter[bias.Index] - biasBefore);
        if (isFrozen)
        {
            isStuck |= statistics.IsStuck || sinceBefore > Tolerance / 2 + doubt;
        }
        else if (isSettled)
        {
            // What the bias gained with no event to show for it may be the model's own error, and counts for half.
            double error = isSuspected ? Math.Min(Math.Abs(filter[bias.Index]), sinceBefore) : Math.Abs(filter[bias.Index]) / 2;
            isDrifting = error > (isDrifting ? Tolerance * 2 / 3 : Tolerance + doubt);
            suspectedFor += seconds;
            isSuspected &= isDrifting || suspectedFor < 2 * Thresholds.Probation;
        }
    }

    public void Persist(ref StateArchive archive)
    {
        archive.Keep("habit", statistics);
        archive.Keep("isFrozen", ref isFrozen);
        archive.Keep("isStuck", ref isStuck);
        archive.Keep("isSuspected", ref isSuspected);
        archive.Keep("isDrifting", ref isDrifting);
        archive.Keep("biasBefore", ref biasBefore);
    }

    private void Follow(double usualStep, double change)
    {
        double noise = Math.Pow(bias.AsBias(Math.Sqrt(statistics.NoiseVariance), value), 2);
        double unseen = statistics.IsSmooth ? Math.Pow(ModelError.Smoothed * bias.Unknown.Prior, 2) : 0;
        filter.InputNoise[bias.Index] = spec.IsSampled ? 0 : noise * Math.Tanh(scan / (2 * ModelError.GasSmoothing)) + unseen;
        double moved = bias.AsBias(change, value);
        bool isUnusual = Math.Abs(change) > Signals.UnusualStep * usualStep && Math.Abs(moved) > Tolerance / 3;
        SinceJump = isUnusual ? 0 : SinceJump;
        if (spec.HasRareResults && change != 0)
        {
            // The bias stood for the movement since the last result, which the new one has in it.
            filter.Reset(bias.Index, 0);
        }
        else if (spec.IsSampled && Math.Abs(moved) > 0)
        {
            // What the filter foresaw of the change is now in the reading. A jump is old news, and may be over by now.
            filter.Shift(bias.Held, -Math.Clamp(filter[bias.Held], Math.Min(moved, 0), Math.Max(moved, 0)));
            filter.Widen(bias.Held, isUnusual ? moved * moved : 0);
        }

        // A meter's low-flow cut-off rightly shows an exact zero.
        bool freezes = value != 0 && !spec.IsSampled && statistics.IsNoisy && statistics.IsFrozen;
        if (freezes && !isFrozen)
        {
            biasBefore = filter[bias.Index];
        }
        else if (isFrozen && !freezes)
        {
            filter.Reset(bias.Index, biasBefore);
        }

        isFrozen = freezes;
        isStuck &= isFrozen;
    }
}
