using Reactors.Estimation.Checks;
using Reactors.Estimation.Filtering;
using Reactors.Estimation.Measurements;
using Reactors.Estimation.Unknowns;

namespace Reactors.Estimation;

/// <summary>Decides when the evidence for an event is enough, and whether the plant or an instrument is its cause.</summary>
internal sealed class Diagnosis(Belief belief, Layout layout, IReadOnlyList<Measurement> measurements, IReadOnlyList<InputWatch> inputs)
{
    // Logarithms of odds: for acting at all, by which the likeliest cause must lead, and from which waiting costs too much.
    private const double Evident = 10;
    private const double Lead = 4;
    private const double Overwhelming = 60;

    // s. Events seldom come together, so for this long after one it takes overwhelming evidence to blame an instrument.
    private const double Coincidence = 1800;

    // About how many observations the surprise is averaged over.
    private const double Memory = 400;

    private readonly bool hasThermocouples = measurements.Any(measurement => measurement.IsTemperature);

    // Where the innovations are larger than expected, evidence counts for less.
    private double usualSurprise = 1;
    private double sinceBlame = double.PositiveInfinity;

    /// <summary>Events that are likely but not yet certain. Until they are, their effect is a doubt.</summary>
    public IReadOnlyList<Hypothesis> Undecided { get; private set; } = [];

    /// <summary>Whether so many instruments disagree with the model that it is likelier to be the one that is wrong.</summary>
    public bool BlamesTooMany =>
        measurements.Count(measurement => measurement.Drift.IsLeftOut) + inputs.Count(input => input.Health == Health.Drift)
        > Math.Max(2, measurements.Count / 2);

    /// <summary>Follows the filter's update by a measurement.</summary>
    /// <param name="surprise">The square of the innovation over its expected value.</param>
    public void Note(Measurement measurement, double surprise)
    {
        usualSurprise += (Math.Min(surprise, 6 * Math.Max(usualSurprise, 1)) - usualSurprise) / Memory;
        if (surprise < 4)
        {
            measurement.Drift.Agree();
        }

        // A drift that is too slow to be an event ends up in the offset.
        double offset = belief[measurement.Offset];
        if ((Math.Abs(offset) - 2 * belief.Deviation(measurement.Offset)) * measurement.Scale > 1.5 * measurement.Tolerance)
        {
            belief.Reset(measurement.Offset, 0);
            measurement.Drift.Suspect(offset * measurement.Scale);
        }
    }

    /// <summary>Judges an instrument that is left out, and lets it back in if it has earned that.</summary>
    /// <param name="misshape">The variance of the model's error in the present transient.</param>
    public void Review(Measurement measurement, Span<double> sensitivity, Observation observation, double misshape)
    {
        int offset = measurement.Offset;
        sensitivity[offset] = 0;
        double innovation = observation.Residual - Vectors.Dot(sensitivity, belief.Filter.Correction);
        double doubt = Math.Sqrt(belief.VarianceOf(sensitivity) + misshape);
        measurement.Drift.Judge(innovation, belief[offset] * measurement.Scale, doubt, measurement.Tolerance, observation.Seconds);
        if (!measurement.Drift.IsLeftOut)
        {
            belief.Widen(offset, Math.Pow(measurement.Drift.Departure / measurement.Scale, 2));
        }
    }

    /// <summary>Call it once a cycle, when its observations are in.</summary>
    public void Decide()
    {
        // Catalyst changes more readily than a meter fails, so an input must lead to be chosen, which takes thermocouples.
        var catalyst = belief.Faults.Likeliest(0, layout.FirstInput);
        var input = hasThermocouples || catalyst is null ? belief.Faults.Likeliest(layout.FirstInput, layout.ModelCount) : null;
        var process = catalyst is null || Odds(input) > Odds(catalyst) + Lead ? input : catalyst;
        var instrument = belief.Faults.Likeliest(layout.ModelCount, layout.Count);

        // Thermocouples check each other, but an analyser has only the estimate to be checked by.
        instrument = instrument is not null && Owner(instrument) is { IsTemperature: false, Drift.HasAgreed: false } ? null : instrument;
        double lead = Odds(instrument) - Odds(process);
        sinceBlame += Layout.Cycle;
        Undecided = [];
        if (instrument is not null && lead > LeadNeeded(instrument, catalyst) && StandsOut(instrument))
        {
            Blame(instrument);
        }
        else if (process is not null && Odds(process) > Evident && (lead < -Lead || Odds(process) > Overwhelming))
        {
            Follow(process);
        }
        else
        {
            Undecided = [.. new[] { process, instrument }.OfType<Hypothesis>().Where(fault => Odds(fault) > Evident / 2)];
        }
    }

    // Temperatures hardly tell a wrong outlet analyser from a wrong steam ratio, but analysers fail far more often than flow meters.
    private double LeadNeeded(Hypothesis instrument, Hypothesis? catalyst) =>
        !Owner(instrument).IsTemperature && Odds(instrument) > Odds(catalyst) + Lead ? 0 : Lead;

    private bool StandsOut(Hypothesis instrument) => Odds(instrument) > Overwhelming
        || (Odds(instrument) > Evident
            && Odds(instrument) > Odds(belief.Faults.Likeliest(layout.ModelCount, layout.Count, except: instrument.Cause)) + Lead
            && Math.Min(sinceBlame, belief.SinceUpset) > Coincidence);

    private Measurement Owner(Hypothesis fault) => measurements.First(measurement => measurement.Offset == fault.Cause);

    private double Odds(Hypothesis? fault) => fault is null ? 0 : fault.LogOdds / Math.Max(usualSurprise, 1);

    private void Follow(Hypothesis upset)
    {
        inputs.FirstOrDefault(input => input.Bias.Index == upset.Cause)?.Suspect();
        belief.Accept(upset);
        belief.Unsettle(upset.Cause, upset.Change);

        // A real poisoning has none of the assumed shapes exactly.
        foreach (int shape in layout.Beds.Select(bed => bed.ActivityShapes).FirstOrDefault(shapes => shapes.Contains(upset.Cause)) ?? [])
        {
            belief.Widen(shape, Math.Pow(Math.Min(Math.Abs(upset.Change), 1) * layout[shape].Prior, 2));
        }
    }

    private void Blame(Hypothesis fault)
    {
        // Its offset stays what it was before the fault: that is the mark that it must come back to.
        var measurement = Owner(fault);
        belief.Accept(fault);
        belief.Filter.Correction[fault.Cause] -= fault.Change;
        belief.Filter.Isolate(fault.Cause, Math.Pow(layout[fault.Cause].Prior / 2, 2));
        measurement.Drift.Suspect(fault.Change * measurement.Scale);
        sinceBlame = 0;
    }
}
