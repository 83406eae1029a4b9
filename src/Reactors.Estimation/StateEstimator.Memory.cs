using Reactors.Estimation.Unknowns;

namespace Reactors.Estimation;

// What outlasts the process. Each part has a key that changes when the part no longer applies, so that a changed plant file
// keeps the rest. The evidence for events is not kept: it builds up again.
internal sealed partial class StateEstimator
{
    private IEnumerable<(string Key, Persister Persist)> Watches =>
    [
        .. inputs.Select(input => (input.Key, (Persister)input.Persist)),
        .. measurements.Select(measurement => (measurement.Key, (Persister)measurement.Persist)),
    ];

    /// <summary>Its parts, as lists of numbers by key; none before it has started.</summary>
    public Dictionary<string, double[]> Save()
    {
        if (!hasStarted)
        {
            return [];
        }

        var state = new double[model.LeanStateLength];
        model.Save(state);
        Dictionary<string, double[]> parts = new() { [layout.TrainKey] = IsRunning ? [warmUpLeft, corrector.Misfit.Share, .. state] : [] };
        for (int i = 0; i < layout.Count; i++)
        {
            if (layout[i].Key is { } key)
            {
                parts[key] = [i, belief[i], .. belief.Filter.Row(i)];
            }
        }

        foreach (var (key, persist) in Watches)
        {
            parts[key] = Archives.Save(persist);
        }

        return parts;
    }

    /// <summary>Takes over what still applies. Call it before the first step.</summary>
    /// <param name="gap">s since the parts were saved. The next step must advance by as much.</param>
    public Recovery Restore(IReadOnlyDictionary<string, double[]> parts, double gap)
    {
        var kept = Enumerable.Range(0, layout.Count)
            .Where(i => layout[i].Key is { } key && parts.ContainsKey(key))
            .Select(i => (Place: i, Saved: parts[layout[i].Key!]))
            .ToList();
        foreach (var (place, saved) in kept)
        {
            model.Estimate[place] = saved[1];
            kept.ForEach(other => belief.Filter[place, other.Place] = saved[2 + (int)other.Saved[0]]);
        }

        foreach (var (key, persist) in Watches)
        {
            if (parts.TryGetValue(key, out double[]? saved) && saved.Length == Archives.LengthOf(persist))
            {
                Archives.Restore(persist, saved);
            }
        }

        (hasStarted, hasMeasured) = (kept.Count > 0, layout.Beds.Exists(bed => belief[bed.Activity] != 0));
        var continuity = parts.GetValueOrDefault(layout.TrainKey) switch
        {
            [] => Continuity.NotRunning,
            var state when state?.Length != 2 + model.LeanStateLength => Continuity.ChangedTrain,
            _ => gap > LongGap ? Continuity.LongGap : Continuity.Unbroken,
        };
        if (continuity == Continuity.Unbroken)
        {
            GoOnFrom(parts[layout.TrainKey]);
        }

        IEnumerable<(string Name, int Unknown)> learners =
        [
            .. Train.Beds.Zip(layout.Beds, (bed, unknowns) => (bed.Name, unknowns.Activity)),
            .. instruments.Inputs.Zip(inputs, (input, watch) => (input.Tag, watch.Bias.Index)),
            .. measurements.Select(measurement => (measurement.Spec.Tag, measurement.Offset)),
        ];
        var unlearnt = learners.Where(learner => !parts.ContainsKey(layout[learner.Unknown].Key!));
        return new(continuity, [.. unlearnt.Select(learner => learner.Name)]);
    }

    private void GoOnFrom(double[] state)
    {
        (warmUpLeft, corrector.Misfit.Share) = (state[0], state[1]);
        model.Restore(state.AsSpan(2));
        belief.Linearise();
        Begin();
        IsRunning = true;
    }
}
