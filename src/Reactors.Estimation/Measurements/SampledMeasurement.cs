using Reactors.Estimation.Assumptions;
using Reactors.Estimation.Checks;
using Reactors.Estimation.Filtering;
using Reactors.Estimation.Unknowns;
using Reactors.Model;

namespace Reactors.Estimation.Measurements;

/// <summary>
/// An analyser or a laboratory, whose results come late. Each counts once, against the gas of the time when it was drawn.
/// </summary>
internal sealed class SampledMeasurement : Measurement
{
    private readonly double period;
    private readonly double longestWait;
    private readonly ResultDetector detector;
    private readonly VariableHistory history;
    private readonly List<Sample> pending = [];
    private double knownFrom = double.NegativeInfinity;

    // For telling whether it is stuck: the least change between two results, and the time since the last.
    private double resolution = double.PositiveInfinity;
    private double waited;
    private double estimateAtResult = double.NaN;
    private bool isStuck;

    // The variance S that a result was last expected to have, and the scatter from result to result as a multiple of that.
    private double expected;
    private double scatter = 1;
    private double lastResidual = double.NaN;
    private double standingResidual = double.NaN;

    // The residual of the last result if that was passed over, and else zero.
    private double outlier;
    private bool wasSpike;

    // How much of the last result that was used the filter could not follow, beyond what a sound instrument may be off.
    private double unfollowed;

    // What the last result with its own time has done to the estimate, so that it can be taken back.
    private Hypothesis? influence;
    private bool isWithdrawn;

    public SampledMeasurement(InstrumentSpec spec, Site site, Layout layout, double scan)
        : base(spec, site, layout)
    {
        period = spec.Period ?? Timing.Cycle;
        longestWait = Signals.MissedResults * Math.Max(period, scan) + spec.Delay;
        detector = new(period);
        history = spec.HasOwnTimes
            ? new(spec.Variable, Timing.OldestResult / 2, Timing.OldestResult, layout)
            : new(spec.Variable, spec.Delay, spec.Delay + period, layout);
    }

    public override Health Health => (isStuck, Exclusion.IsNamed, wasSpike) switch
    {
        (true, _, _) => Health.Stuck,
        (_, true, _) => Health.Drift,
        (_, _, true) => Health.Spike,
        _ => Health.Ok,
    };

    public override bool IsFrozen => isStuck;

    public override double StandingResidual => standingResidual;

    /// <summary>Whether a result waits for the next cycle.</summary>
    public bool HasResult => pending.Exists(sample => sample.DrawnAt >= knownFrom) && !Exclusion.IsLeftOut && !AwaitsConfirmation;

    /// <summary>Whether its last result was too far from the estimate to be believed by itself.</summary>
    public bool AwaitsConfirmation => outlier != 0;

    public override double Unexplained => ExcessScatter + outlier * outlier / 4 + unfollowed * unfollowed;

    private double ExcessScatter => expected * Math.Max(scatter - ModelError.ScatterByChance, 0);

    public override void Take(Reading reading, double estimate, double seconds)
    {
        base.Take(reading, estimate, seconds);
        history.Add(estimate, seconds);
        Estimate = estimate;
        Residual = SampleAge = double.NaN;
        if (reading.IsWithdrawal)
        {
            Withdraw();
        }
        else if (!Spec.HasOwnTimes)
        {
            TakeHeld(reading.Value, seconds);
        }
        else if (!double.IsNaN(reading.Value) && reading.Age <= Timing.OldestResult)
        {
            Accept(reading.Value, reading.Age, window: 0);
        }
    }

    public override Observation? Observe(ExtendedKalmanFilter filter, Span<double> sensitivity, bool isQuiet)
    {
        if (isWithdrawn)
        {
            Undo(filter);
        }

        pending.RemoveAll(sample => sample.DrawnAt < knownFrom);
        if (pending is not [var sample, ..])
        {
            return null;
        }

        pending.RemoveAt(0);
        unfollowed = 0;
        double residual = sample.Residual - history.At(sample.DrawnAt, filter, sensitivity) - Scale * filter[Offset];
        sensitivity[Offset] = Scale;
        double variance = Noise * Noise + sample.Variance + filter.Jitter(Spec.Variable);
        expected = variance + filter.Filter.VarianceOf(sensitivity);

        // One wild result is passed over. If the next is wild too, the plant or the analyser has changed.
        bool isWild = Math.Abs(residual) > Math.Max(Thresholds.Outlier * Math.Sqrt(expected + ExcessScatter), Tolerance);
        wasSpike = AwaitsConfirmation && !isWild && isQuiet && Exclusion.HasAgreed;
        outlier = isWild && isQuiet && !AwaitsConfirmation && !Exclusion.IsLeftOut ? residual : 0;
        if (AwaitsConfirmation)
        {
            return null;
        }

        double innovation = residual - Vectors.Dot(sensitivity, filter.Filter.Correction);
        double surprise = Math.Pow(ModelError.SurpriseShare * innovation, 2);
        return new(residual, variance + ExcessScatter + surprise, sample.Seconds);
    }

    public override Innovation Enter(ExtendedKalmanFilter filter, ReadOnlySpan<double> sensitivity, Observation observation, bool[] isFree)
    {
        if (Spec.HasOwnTimes)
        {
            // A wrong result is a step of the offset that lasts for this one observation.
            Release(filter);
            influence = new(Offset, Priors.AnalyserFault with { Size = Thresholds.GrossFactor }, isRamp: false, sensitivity.Length);
            filter.Events.AddGuest(influence);
            influence.Error[Offset] = 1;
        }

        var innovation = base.Enter(filter, sensitivity, observation, isFree);
        double left = Math.Abs(innovation.Value) * observation.Variance / innovation.Variance;
        unfollowed = Math.Max(left - Tolerance, 0);

        // No next result will soon mend a correction that goes too far.
        double share = Spec.HasRareResults ? filter.Shorten(Spec.Variable, Math.Abs(innovation.Value) - left) : 1;
        if (influence is not null)
        {
            influence.Error[Offset] -= 1;
            Vectors.AddScaled(influence.Error, share - 1, influence.Error);
        }

        return innovation;
    }

    // Only what differs from result to result counts: a lasting error is for the filter to correct, or a fault.
    public override void Learn(Innovation innovation)
    {
        base.Learn(innovation);
        double square = Math.Pow(innovation.Value - lastResidual, 2) / 2 / expected;
        lastResidual = innovation.Value;
        if (!double.IsNaN(square))
        {
            scatter += (Math.Min(square, ModelError.LargestSquare * Math.Max(scatter, 1)) - scatter) / ModelError.ScatterMemory;
        }
    }

    public override void EndCycle(ExtendedKalmanFilter filter) => history.EndCycle(filter);

    // An analyser without a sample holds its last result, and is none the worse for it.
    public override void DisownPast()
    {
        knownFrom = history.Now + Timing.Cycle;
        waited = outlier = 0;
        standingResidual = double.NaN;
    }

    public override void Corrected(double estimate)
    {
        history.Correct(estimate - Estimate);
        standingResidual -= estimate - Estimate;
        Estimate = estimate;
    }

    public override void Restart(double estimate)
    {
        Estimate = estimate;
        pending.Clear();
        history.Restart(estimate);
    }

    public override void Persist(ref StateArchive archive)
    {
        base.Persist(ref archive);
        detector.Persist(ref archive);
        archive.Keep("resolution", ref resolution);
        archive.Keep("expected", ref expected);
        archive.Keep("surprise", ref scatter);
        archive.Keep("isStuck", ref isStuck);
    }

    private void TakeHeld(double reading, double seconds)
    {
        if (detector.Take(reading, seconds))
        {
            resolution = double.IsNaN(detector.Change) ? resolution : Math.Min(resolution, detector.Change);
            pending.Clear();
            Accept(reading, Spec.Delay, detector.Window);
        }
        else if (!double.IsNaN(reading) && (waited += seconds) > longestWait)
        {
            double allowed = Thresholds.ToleranceInNoise * Noise + (double.IsFinite(resolution) ? 2 * resolution : Tolerance);
            double drawn = history.Between(history.Now - Spec.Delay - period, history.Now - Spec.Delay).Mean + history.Corrections;
            estimateAtResult = double.IsNaN(estimateAtResult) ? drawn : estimateAtResult;
            standingResidual = reading - drawn;
            isStuck |= Math.Abs(drawn - estimateAtResult) > allowed && Math.Abs(standingResidual) > allowed;
        }
    }

    /// <param name="age">s since its gas was drawn, at the least.</param>
    /// <param name="window">s by which that may be more.</param>
    private void Accept(double reading, double age, double window)
    {
        double drawnBy = history.Now - age, drawnAt = drawnBy - window / 2;
        var (model, variance) = history.Between(drawnBy - window, drawnBy);
        double unseen = Math.Clamp(history.Start - drawnAt, 0, 3600);
        variance += Math.Pow(ModelError.UnseenChange * Scale, 2) * unseen / 600;
        pending.Add(new(drawnAt, reading - model, variance, Spec.Period ?? Thresholds.Proof));
        estimateAtResult = model + history.Corrections;
        standingResidual = Residual = reading - estimateAtResult;
        SampleAge = age;
        waited = 0;
        isStuck = false;
    }

    private void Withdraw()
    {
        isWithdrawn = pending.Count == 0 && !AwaitsConfirmation && !Exclusion.IsLeftOut;
        if (pending.Count > 0)
        {
            pending.RemoveAt(pending.Count - 1);
        }

        outlier = unfollowed = 0;
        standingResidual = double.NaN;
        Exclusion.End();
    }

    private void Undo(ExtendedKalmanFilter filter)
    {
        if (influence is not null)
        {
            influence.Weigh(dilution: 1);
            filter.Accept(influence);
        }

        Release(filter);
        isWithdrawn = false;
    }

    private void Release(ExtendedKalmanFilter filter)
    {
        if (influence is not null)
        {
            filter.Events.RemoveGuest(influence);
            influence = null;
        }
    }

    /// <param name="Residual">The result less the model without its corrections.</param>
    /// <param name="Variance">What comes of not knowing exactly when it was drawn.</param>
    private readonly record struct Sample(double DrawnAt, double Residual, double Variance, double Seconds);
}
