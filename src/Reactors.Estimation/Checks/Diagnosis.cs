using Reactors.Estimation.Filtering;
using Reactors.Estimation.Measurements;
using Reactors.Estimation.Unknowns;

namespace Reactors.Estimation.Checks;

/// <summary>Decides when the evidence for an event is enough, and whether the plant or an instrument is its cause.</summary>
internal sealed class Diagnosis(Belief belief, Layout layout, IReadOnlyList<Measurement> measurements)
{
    // Logarithms of odds: for acting at all, by which the likeliest cause must lead, and from which waiting costs too much.
    private const double Evident = 10;
    private const double Lead = 4;
    private const double Overwhelming = 60;

    // About how many observations the misfit is averaged over.
    private const double Memory = 400;

    // No model is as right as its filter assumes. Where the innovations are larger than expected, evidence counts for less.
    private double misfit = 1;

    /// <summary>Follows the filter's update by a measurement.</summary>
    /// <param name="surprise">The square of the innovation over its expected value.</param>
    public void Note(Measurement measurement, double surprise)
    {
        misfit += (Math.Min(surprise, 6 * Math.Max(misfit, 1)) - misfit) / Memory;

        // A drift that is too slow to be an event ends up in the offset.
        double offset = belief[measurement.Offset];
        if ((Math.Abs(offset) - 2 * belief.Deviation(measurement.Offset)) * measurement.Scale > 1.5 * measurement.Tolerance)
        {
            belief.Reset(measurement.Offset, 0);
            measurement.Drift.Suspect(offset * measurement.Scale);
        }
    }

    /// <summary>Judges an instrument that is left out, and lets it back in if it has earned that.</summary>
    public void Review(Measurement measurement, Span<double> sensitivity, double residual, double seconds)
    {
        int offset = measurement.Offset;
        sensitivity[offset] = 0;
        double innovation = residual - Vectors.Dot(sensitivity, belief.Filter.Correction);
        double doubt = Math.Sqrt(belief.VarianceOf(sensitivity));
        measurement.Drift.Judge(innovation, belief[offset] * measurement.Scale, doubt, measurement.Tolerance, seconds);
        if (!measurement.Drift.IsLeftOut)
        {
            belief.Widen(offset, Math.Pow(measurement.Drift.Departure / measurement.Scale, 2));
        }
    }

    public void Decide()
    {
        var process = belief.Faults.Likeliest(0, layout.ModelCount);
        var instrument = belief.Faults.Likeliest(layout.ModelCount, layout.Count);
        double rival = Odds(belief.Faults.Likeliest(layout.ModelCount, layout.Count, except: instrument?.Cause ?? -1));
        double lead = Odds(instrument) - Odds(process);
        if (Odds(instrument) > Evident && lead > Lead && (Odds(instrument) - rival > Lead || Odds(instrument) > Overwhelming))
        {
            Blame(instrument!);
        }
        else if (Odds(process) > Evident && (lead < -Lead || Odds(process) > Overwhelming))
        {
            belief.Accept(process!);
            belief.Unsettle(process!.Cause, process.Change);
        }
    }

    private double Odds(Hypothesis? fault) => fault is null ? 0 : fault.LogOdds / Math.Max(misfit, 1);

    private void Blame(Hypothesis fault)
    {
        // Its offset stays what it was before the fault: that is the mark that it must come back to.
        var measurement = measurements.First(measurement => measurement.Offset == fault.Cause);
        belief.Accept(fault);
        belief.Filter.Correction[fault.Cause] -= fault.Change;
        belief.Filter.Isolate(fault.Cause, Math.Pow(layout[fault.Cause].Prior / 2, 2));
        measurement.Drift.Suspect(fault.Change * measurement.Scale);
    }
}
