using Reactors.Estimation.Unknowns;

namespace Reactors.Estimation.Diagnosis;

/// <summary>
/// Advances the model so that a spike in an input leaves no trace. The model follows every leap at once, since most are real. If
/// the input comes back, the model returns to where it was before the leap, and runs through that time again without it.
/// </summary>
internal sealed class SpikeGuard(CorrectedTrain model, InputMonitor[] inputs)
{
    private readonly double[] beforeLeap = new double[model.StateLength];

    // The transmitters that have leapt since then. An analyser's leap takes too long to confirm.
    private readonly List<InputMonitor> onTrial = [];
    private double sinceLeap;

    /// <summary>Whether the model has run on a leap that may yet turn out to be a spike.</summary>
    public bool IsOnTrial => onTrial.Count > 0 && sinceLeap > 0;

    /// <summary>Shows the monitors a scan's readings.</summary>
    public void Take(ReadOnlySpan<Reading> readings, double seconds)
    {
        bool hasLeapt = false;
        for (int i = 0; i < inputs.Length; i++)
        {
            hasLeapt |= inputs[i].Take(readings[i].Value, seconds) && !inputs[i].Spec.IsSampled;
        }

        if (hasLeapt)
        {
            Array.ForEach(inputs, input => input.ExpectChange());
        }
    }

    /// <summary>Takes a scan's readings, and advances up to it with the inputs from before.</summary>
    public void Advance(ReadOnlySpan<Reading> readings, double seconds)
    {
        Take(readings, seconds);
        sinceLeap += seconds;
        bool wasSpike = onTrial.Count > 0 && onTrial.TrueForAll(input => input.Leap.WasSpike);
        if (wasSpike)
        {
            model.Restore(beforeLeap);
        }

        model.Train.Advance(wasSpike ? sinceLeap : seconds);
        if (!onTrial.Exists(input => input.Leap.IsUnconfirmed))
        {
            onTrial.Clear();
            onTrial.AddRange(inputs.Where(input => input.Leap.SinceLeap == 0 && !input.Spec.IsSampled));
            sinceLeap = 0;
            if (onTrial.Count > 0)
            {
                model.Save(beforeLeap);
            }
        }
    }
}
