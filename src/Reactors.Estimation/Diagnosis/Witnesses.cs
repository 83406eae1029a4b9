using Reactors.Estimation.Assumptions;
using Reactors.Estimation.Checks;
using Reactors.Estimation.Filtering;
using Reactors.Estimation.Measurements;
using Reactors.Model;
using Reactors.Model.Beds;
using Reactors.Thermo;

namespace Reactors.Estimation.Diagnosis;

/// <summary>
/// The measurements as witnesses for and against each other: which are left out, which come back, and when those that are left
/// out agree, and so outweigh the model.
/// </summary>
internal sealed class Witnesses(Train train, ExtendedKalmanFilter filter, IReadOnlyList<Measurement> measurements)
{
    public int LeftOut => measurements.Count(measurement => measurement.Exclusion.IsLeftOut);

    public Measurement? WithOffset(int unknown) => measurements.FirstOrDefault(measurement => measurement.Offset == unknown);

    /// <param name="change">Of its offset.</param>
    /// <param name="before">Its offset before that, which is the mark that it must come back to.</param>
    public void LeaveOut(Measurement measurement, double change, double before)
    {
        filter.Reset(measurement.Offset, before);
        measurement.Exclusion.Begin(change * measurement.Scale);
    }

    /// <summary>Takes back the instruments of a bed that were left out within a time, since they were right after all.</summary>
    public void Readmit(int bed, double seconds)
    {
        foreach (var measurement in SuspectsOf(bed).Where(measurement => measurement.Exclusion.LeftOutFor <= seconds))
        {
            measurement.Exclusion.End();
        }
    }

    /// <summary>Leaves out an instrument whose drift was too slow to be an event, and has ended up in its offset.</summary>
    public void CheckOffsets()
    {
        foreach (var measurement in measurements.Where(measurement => !measurement.Exclusion.IsLeftOut))
        {
            double offset = filter[measurement.Offset];
            double certain = Math.Abs(offset) - 2 * filter.Deviation(measurement.Offset);
            if (certain * measurement.Scale > Thresholds.CreptOffset * measurement.Tolerance)
            {
                LeaveOut(measurement, offset, before: 0);
            }
        }
    }

    /// <summary>Judges an instrument that is left out, and lets it back in if it has earned that.</summary>
    public void Review(Measurement measurement, Span<double> sensitivity, Observation observation)
    {
        int offset = measurement.Offset;
        sensitivity[offset] = 0;
        double doubt = Math.Sqrt(filter.Filter.VarianceOf(sensitivity) + observation.TransientVariance);
        var exclusion = measurement.Exclusion;
        exclusion.Judge(observation.Residual, filter[offset] * measurement.Scale, doubt, measurement.Tolerance, observation.Seconds);
        if (!exclusion.IsLeftOut)
        {
            filter.Widen(offset, Math.Pow(exclusion.Departure / measurement.Scale, 2));
        }
    }

    /// <summary>Thermocouples that leap together, or while the plant is disturbed, show the plant and no spike.</summary>
    public void CompareSpikes(bool isDisturbed)
    {
        var leaping = measurements.OfType<ContinuousMeasurement>().Where(measurement => measurement.Spikes.IsSpike).ToList();
        foreach (var measurement in leaping.Where(one => Math.Abs(one.Residual) < Thresholds.BurntOut))
        {
            if (isDisturbed || (Math.Abs(measurement.Residual) > measurement.Tolerance && leaping.Count > 1))
            {
                measurement.Spikes.Withdraw();
            }
        }
    }

    /// <summary>K by which two thermocouples of a bed, which were sound until now, are too hot to wait for a verdict; or 0.</summary>
    public double PlainHeat(int bed) => measurements
        .Where(one => one is { IsTemperature: true, Exclusion.IsLeftOut: false, IsFrozen: false } && one.Site.Bed == bed)
        .Select(one => one.Residual)
        .Where(kelvin => kelvin is > Thresholds.PlainHeat and < Thresholds.BurntOut)
        .OrderDescending()
        .ElementAtOrDefault(1);

    /// <summary>The process fault that the instruments which are left out of a bed bear witness to, with its size; or null.</summary>
    public (FaultKind Kind, double Size)? Testimony(int bed)
    {
        var thermocouples =
            SuspectsOf(bed).Where(one => one.IsTemperature && Math.Abs(one.Exclusion.Departure) >= Thresholds.Witness).ToList();
        if (thermocouples.Exists(one => AnalyserConfirms(one) || thermocouples.Exists(other => other != one && Agree(one, other))))
        {
            return (FaultKind.Heat, thermocouples.Max(one => Math.Abs(one.Exclusion.Departure)));
        }

        foreach (var analyser in SuspectsOf(bed).Where(one => ShowsCO(one) && one.Exclusion.Departure > one.Tolerance))
        {
            double leak = LeakFor(analyser, analyser.Exclusion.Departure);
            bool cannotBeRefuted = ShowsUnrefutableLeak(analyser, analyser.Exclusion.Departure);
            bool hasSecondAnalyser = SuspectsOf(bed)
                .Any(other => other != analyser && ShowsCO(other) && LeakFor(other, other.Exclusion.Departure) > leak / 2);
            var second = thermocouples.Find(thermocouple => Coincide(thermocouple, analyser));
            if (second is { Exclusion.Departure: > 0 and var kelvin })
            {
                return (FaultKind.Heat, kelvin);
            }

            if (cannotBeRefuted || hasSecondAnalyser || second is not null)
            {
                return (FaultKind.Leak, Math.Min(leak, 1));
            }
        }

        return null;
    }

    /// <summary>Whether an analyser behind the last bed that has any instrument shows so much CO that the bed must be bypassed.</summary>
    public bool ShowsUnrefutableLeak(Measurement analyser, double residual) => analyser.Site.Bed >= 0 && ShowsCO(analyser)
        && LeakFor(analyser, residual) > Thresholds.UnrefutableLeak && !measurements.Any(other => other.Site.Bed > analyser.Site.Bed);

    /// <summary>Whether an analyser behind a bed shows less than half the CO that the estimate has.</summary>
    public static bool ShowsLeakClosed(Measurement analyser, double residual) =>
        analyser.Site.Bed >= 0 && ShowsCO(analyser) && residual < -analyser.Scale / 2;

    /// <summary>Whether a bed's outlet thermocouple is cold, as it is when gas that went round joins ahead of it.</summary>
    public bool HasColdOutlet(int bed) =>
        measurements.Any(one =>
            one is { IsTemperature: true, Site.IsBedOutlet: true, Residual: < -Thresholds.Witness } && one.Site.Bed == bed);

    /// <summary>Whether other instruments, and not the model alone, show that one which is left out is wrong.</summary>
    /// <param name="residual">What it shows, less the estimate.</param>
    public bool AreAgainst(Measurement suspect, double residual)
    {
        var sound = measurements.Where(other => other != suspect && other.Health == Health.Ok && !other.Exclusion.IsLeftOut)
            .Where(other => Math.Abs(other.StandingResidual) <= Math.Max(other.Tolerance, Math.Abs(residual) / 2));
        if (!suspect.IsTemperature || suspect.Site.Bed < 0)
        {
            return sound.Any(other => other.Spec.Variable == suspect.Spec.Variable);
        }

        // Heat goes downstream, so a thermocouple upstream can refute only what is impossible.
        var neighbours = sound.Where(other => other.IsTemperature && other.Site.Bed == suspect.Site.Bed);
        bool hasHadTime = suspect.Exclusion.IsLeftOut || suspect.Health != Health.Ok;
        return Math.Abs(residual) > Thresholds.BurntOut
            ? neighbours.Any()
            : hasHadTime && neighbours.Any(other => other.Site.Depth > suspect.Site.Depth || other.Site.IsLevelWith(suspect.Site));
    }

    private static bool ShowsCO(Measurement measurement) => measurement.Site.Variable.Name.EndsWith(".CO", StringComparison.Ordinal);

    private static bool Coincide(Measurement one, Measurement other) =>
        Math.Abs(one.Exclusion.LeftOutFor - other.Exclusion.LeftOutFor) <= Thresholds.Coincidence;

    // Those that are left out, and show something that the plant could do.
    private IEnumerable<Measurement> SuspectsOf(int bed) => measurements.Where(one =>
        one.Site.Bed == bed && one.Exclusion.IsLeftOut && !one.IsFrozen && Math.Abs(one.Exclusion.Departure) < Thresholds.BurntOut);

    private bool Agree(Measurement one, Measurement other)
    {
        bool areBothHot = one.Exclusion.Departure > 0 && other.Exclusion.Departure > 0;
        bool areBothCold = one.Exclusion.Departure < 0 && other.Exclusion.Departure < 0;
        bool areNeighbours = one.Site.Depth <= other.Site.Depth && !measurements.Any(between => between.Site.Bed == one.Site.Bed
            && !between.Exclusion.IsLeftOut && between.Site.Depth > one.Site.Depth && between.Site.Depth < other.Site.Depth);
        return areBothHot ? areNeighbours || Coincide(one, other) : areBothCold && areNeighbours && Coincide(one, other);
    }

    // Heat behind all other thermocouples has only one more witness: the equilibrium, which leaves more CO in hotter gas.
    private bool AnalyserConfirms(Measurement thermocouple)
    {
        var others = measurements.Where(other => other.Site.Bed == thermocouple.Site.Bed && !other.Exclusion.IsLeftOut && other.Calibrates);
        return thermocouple.Exclusion is { Departure: > 0, LeftOutFor: <= Thresholds.Coincidence }
            && !others.Any(other => other.IsTemperature && other.Site.Depth >= thermocouple.Site.Depth)
            && others.Any(other => ShowsCO(other) && other.Health == Health.Ok && other.StandingResidual > other.Tolerance);
    }

    // The share of the bed's feed that would raise its outlet's CO to what an analyser shows.
    private double LeakFor(Measurement analyser, double residual)
    {
        var bed = train.Beds[analyser.Site.Bed];
        double converted = bed.Inflow.Composition.Dry()[Species.CO] - bed.Outflow.Composition.Dry()[Species.CO];
        return converted > analyser.Tolerance && !BypassLine.TakesOutOfService(bed.Bypass.Share) ? residual / converted : 0;
    }
}
