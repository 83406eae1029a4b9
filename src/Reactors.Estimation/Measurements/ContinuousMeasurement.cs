using Reactors.Estimation.Assumptions;
using Reactors.Estimation.Checks;
using Reactors.Estimation.Filtering;
using Reactors.Estimation.Unknowns;
using Reactors.Model;

namespace Reactors.Estimation.Measurements;

/// <summary>A thermocouple or another transmitter. Its readings of one cycle enter the filter as their mean.</summary>
/// <param name="steel">That of its bed, if it sits at the outlet.</param>
internal sealed class ContinuousMeasurement(InstrumentSpec spec, Site site, Layout layout, double scan, Steel? steel)
    : Measurement(spec, site, layout)
{
    private readonly SignalStatistics statistics = new(scan);
    private readonly NoiseInflation inflation = new();
    private readonly int lag = layout.Lag;
    private readonly int steelShare =
        steel is null ? -1 : layout.Add(Priors.SteelShare with { Key = $"{Owners.Tag(spec.Tag)}/steel share" });
    private bool isStuck;

    // The estimate's range since the reading last changed.
    private double lowest;
    private double highest;

    // How far the estimate has lately moved in a cycle.
    private double movement;
    private Tally tally;

    // K by which the outlet's pipe may still be off, from a stop in which it cooled faster than the bed.
    private double chill;

    public SpikeFilter Spikes { get; } = new();

    public override Health Health => (isStuck, Exclusion.IsNamed, Spikes.IsSpike) switch
    {
        (true, _, _) => Health.Stuck,
        (_, true, _) => IsFrozen ? Health.Stuck : Health.Drift,
        (_, _, true) => Health.Spike,
        _ => Health.Ok,
    };

    public override bool IsFrozen => statistics.IsFrozen;

    // How far the plant may be from a value that is repeated. Until the signal has moved, any deadband is possible.
    private double Deadband => statistics.IsKnown ? statistics.UsualStep : Tolerance / 2;

    public override void Take(Reading reading, double estimate, double seconds)
    {
        base.Take(reading, estimate, seconds);
        tally.Seconds += seconds;
        tally.Movement += estimate - Estimate;
        Estimate = estimate;
        Residual = reading.Value - estimate;
        if (double.IsNaN(reading.Value))
        {
            Spikes.Forget();
            return;
        }

        bool hasChanged = statistics.Take(reading.Value, seconds) != 0;
        lowest = hasChanged ? estimate : Math.Min(lowest, estimate);
        highest = hasChanged ? estimate : Math.Max(highest, estimate);
        isStuck = !hasChanged && (isStuck || (IsFrozen && ShouldHaveMoved()));
        LookForSpike(reading.Value, seconds);
        if (!Spikes.IsHolding && !isStuck && !(IsFrozen && statistics.IsNoisy))
        {
            tally.Add(Residual, hasChanged);
        }
    }

    public override Observation? Observe(ExtendedKalmanFilter filter, Span<double> sensitivity, bool isQuiet)
    {
        var cycle = tally;
        tally = default;
        if (cycle.Count == 0)
        {
            return null;
        }

        // A thermowell shows the gas's temperature less its lag times the slope.
        double slope = cycle.Movement / cycle.Seconds;
        double lagging = IsTemperature ? slope : 0;
        filter.Jacobian.Variables[Spec.Variable].CopyTo(sensitivity);
        sensitivity[Offset] = Scale;
        sensitivity[lag] = -lagging;
        double mean = cycle.Sum / cycle.Count;
        double residual = mean - Scale * filter[Offset] + lagging * filter[lag];
        if (steel is not null)
        {
            sensitivity[steelShare] = steel.OutletLag;
            residual -= steel.OutletLag * filter[steelShare];
        }

        // A repeated value is no new reading, and is off by up to a deadband.
        double scatter = Math.Max(cycle.SumOfSquares / cycle.Count - mean * mean, Math.Max(Noise * Noise, statistics.NoiseVariance));
        double noise = scatter / Math.Max(cycle.Changes, 1);
        double held = Math.Pow(2 * Deadband * (1 - cycle.Changes / cycle.Count), 2);
        double lingering = Math.Pow(ModelError.Lingering, cycle.Seconds / Timing.Cycle) * movement;
        movement = Math.Max(Math.Abs(slope) * Math.Max(cycle.Seconds, Timing.Cycle), lingering);
        chill *= Math.Exp(-cycle.Seconds / ModelError.PipeLag);
        double transient = inflation.Factor * Math.Pow(ModelError.Movement * movement, 2)
            + Math.Pow(Priors.SteelShare.Prior * steel?.OutletLag ?? 0, 2) + chill * chill;
        return new(residual, inflation.Factor * (noise + held) + transient, cycle.Seconds) { TransientVariance = transient };
    }

    public override void Learn(Innovation innovation)
    {
        base.Learn(innovation);
        inflation.Learn(innovation.Normalised);
    }

    public override void DisownPast() => chill = steel is null || double.IsNaN(Residual) ? chill : Residual;

    public override void Corrected(double estimate) => Estimate = estimate;

    public override void Restart(double estimate)
    {
        Estimate = lowest = highest = estimate;
        tally = default;
        Spikes.Forget();
    }

    public override void Persist(ref StateArchive archive)
    {
        base.Persist(ref archive);
        archive.Keep("habit", statistics);
        archive.Keep("inflation", inflation);
        archive.Keep("chill", ref chill);
        archive.Keep("isStuck", ref isStuck);
    }

    private void LookForSpike(double reading, double seconds)
    {
        double leap = Math.Max(Math.Max(Signals.LeapInSteps * Noise, Tolerance), Signals.UnusualStep * statistics.UsualStep);
        leap *= Math.Max(1, seconds / Signals.Patience);

        // Catalyst cannot jump, but the gas in a pipe can, by as much as a bed warms it.
        double impossible = Math.Max(Math.Max(Signals.ImpossibleLeap, Signals.ImpossibleRate * seconds), leap);
        double inPipe = IsTemperature ? Math.Max(Thresholds.GrossKelvin, impossible) : double.PositiveInfinity;
        Spikes.Take(reading, Residual, seconds, leap, Site.IsProbe ? impossible : inPipe);
    }

    private bool ShouldHaveMoved()
    {
        double allowed = Signals.StuckDeadbands * Deadband + 2 * Noise;
        bool hasPlantMoved = highest - lowest > allowed;
        bool isFarOff = Math.Abs(Residual) > allowed + Tolerance / 2;
        return statistics.IsStuck || (hasPlantMoved && (statistics.IsNoisy || isFarOff));
    }

    private struct Tally
    {
        public double Seconds;
        public double Movement;
        public double Count;
        public double Changes;
        public double Sum;
        public double SumOfSquares;

        public void Add(double residual, bool hasChanged)
        {
            Count++;
            Changes += hasChanged ? 1 : 0;
            Sum += residual;
            SumOfSquares += residual * residual;
        }
    }
}
