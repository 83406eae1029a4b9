using Reactors.Estimation.Checks;
using Reactors.Estimation.Filtering;
using Reactors.Estimation.Unknowns;
using Reactors.Model;

namespace Reactors.Estimation.Measurements;

/// <summary>A thermocouple or another transmitter. Its readings of one cycle enter the filter as their mean.</summary>
internal sealed class ContinuousMeasurement : Measurement
{
    // The share of a movement that still counts a cycle later.
    private const double Lingering = 0.8;

    private readonly SignalHabit habit;
    private readonly SpikeFilter spikes = new();
    private readonly int lag;
    private bool isSpike;
    private bool isStuck;

    // The estimate's range since the reading last changed.
    private double lowest;
    private double highest;
    private double movement;
    private Tally tally;

    public ContinuousMeasurement(MeasurementSpec spec, Variable variable, Layout layout, double scan)
        : base(spec, variable, layout)
    {
        habit = new(scan);
        lag = layout.Lag;
    }

    public override Health Health => (isStuck, Drift.IsNamed, isSpike) switch
    {
        (true, _, _) => Health.Stuck,
        (_, true, _) => habit.IsFrozen ? Health.Stuck : Health.Drift,
        (_, _, true) => Health.Spike,
        _ => Health.Ok,
    };

    // How far the plant may be from a value that is repeated. Until the signal has moved, any deadband is possible.
    private double Deadband => habit.IsKnown ? habit.UsualStep : Tolerance / 2;

    public override void Take(double reading, double estimate, double seconds)
    {
        tally.Seconds += seconds;
        tally.Movement += estimate - Estimate;
        (Estimate, Residual, isSpike) = (estimate, reading - estimate, false);
        if (double.IsNaN(reading))
        {
            spikes.Forget();
            return;
        }

        bool changed = habit.Take(reading, seconds);
        (lowest, highest) = changed ? (estimate, estimate) : (Math.Min(lowest, estimate), Math.Max(highest, estimate));
        isStuck = !changed && (isStuck || (habit.IsFrozen && ShouldHaveMoved()));

        double leap = Math.Max(Math.Max(8 * Noise, Tolerance), 5 * habit.UsualStep) * Math.Max(1, seconds / 30);
        isSpike = spikes.Take(reading, Residual, seconds, leap, impossible: 3 * leap);
        if (!spikes.IsHolding && !isStuck && !(habit.IsFrozen && habit.IsLively))
        {
            tally.Add(Residual, changed);
        }
    }

    public override Observation? Observe(Belief belief, Span<double> sensitivity)
    {
        (var cycle, tally) = (tally, default);
        if (cycle.Count == 0)
        {
            return null;
        }

        double slope = cycle.Movement / cycle.Seconds;
        double lagging = IsTemperature ? slope : 0;
        movement = Math.Max(Math.Abs(slope) * Math.Max(cycle.Seconds, Layout.Cycle), Lingering * movement);
        belief.Sensitivities.Variables[Spec.Variable].CopyTo(sensitivity);
        (sensitivity[Offset], sensitivity[lag]) = (Scale, -lagging);
        double mean = cycle.Sum / cycle.Count;
        double scatter = Math.Max(cycle.SumOfSquares / cycle.Count - mean * mean, Math.Max(Noise * Noise, habit.NoiseVariance));

        // A repeated value is no new reading, and its error lasts from cycle to cycle.
        double variance = scatter / Math.Max(cycle.Changes, 1)
            + Math.Pow(2 * Deadband * (1 - cycle.Changes / cycle.Count), 2);
        return new(mean - Scale * belief[Offset] + lagging * belief[lag], variance, cycle.Seconds) { Movement = movement };
    }

    public override void Corrected(double estimate) => Estimate = estimate;

    public override void Restart(double estimate)
    {
        (Estimate, lowest, highest, tally) = (estimate, estimate, estimate, default);
        spikes.Forget();
    }

    public override void Persist(ref StateArchive archive)
    {
        base.Persist(ref archive);
        archive.Keep("habit", habit);
        archive.Keep("isStuck", ref isStuck);
    }

    private bool ShouldHaveMoved()
    {
        double allowed = 3 * Deadband + 2 * Noise;
        return habit.IsDead
            || (highest - lowest > allowed && (habit.IsLively || Math.Abs(Residual) > allowed + Tolerance / 2));
    }

    private struct Tally
    {
        public double Seconds;
        public double Movement;
        public double Count;
        public double Changes;
        public double Sum;
        public double SumOfSquares;

        public void Add(double residual, bool changed)
        {
            Count++;
            Changes += changed ? 1 : 0;
            Sum += residual;
            SumOfSquares += residual * residual;
        }
    }
}
