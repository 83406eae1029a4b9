using Reactors.Estimation.Unknowns;
using Reactors.Model;

namespace Reactors.Estimation;

// What outlasts the process, as parts whose names begin with their owners. The evidence for events is not kept: it builds up again.
internal sealed partial class StateEstimator : IStateful
{
    private const string WasRunning = "running";

    private IEnumerable<(string Key, IStateful Watch)> Watches =>
    [
        .. inputs.Select(input => (input.Key, (IStateful)input)),
        .. measurements.Select(measurement => (measurement.Key, (IStateful)measurement)),
        .. Fouling.Select(bed => ($"{Owners.Bed(bed.Bed)}/fouling", (IStateful)bed)),
    ];

    /// <summary>Its parts by name; none before it has started.</summary>
    public Dictionary<string, double[]> Save()
    {
        Dictionary<string, double[]> parts = [];
        if (!hasStarted)
        {
            return parts;
        }

        if (IsRunning)
        {
            parts[WasRunning] = [];
            StateArchive.Save(this, Owners.Train, parts, isLean: true);
        }

        // Each unknown says which column is its own, so the covariance can be read whatever unknowns come and go.
        for (int i = 0; i < layout.Count; i++)
        {
            if (layout[i].Key is { } key)
            {
                parts[key] = [i, filter[i], .. filter.Filter.Row(i)];
            }
        }

        foreach (var (key, watch) in Watches)
        {
            StateArchive.Save(watch, key, parts);
        }

        return parts;
    }

    /// <summary>Takes over the parts that it knows, and keeps its priors for the rest. Call it before the first step.</summary>
    /// <param name="parts">Those whose owners have not changed.</param>
    /// <param name="gap">s since the parts were saved. The next step must advance by as much.</param>
    public Recovery Restore(Dictionary<string, double[]> parts, double gap)
    {
        var kept = Enumerable.Range(0, layout.Count)
            .Where(i => layout[i].Key is { } key && parts.ContainsKey(key))
            .Select(i => (Place: i, Saved: parts[layout[i].Key!]))
            .ToList();
        foreach (var (place, saved) in kept)
        {
            model.Estimate[place] = saved[1];
            kept.ForEach(other => filter.Filter[place, other.Place] = saved[2 + (int)other.Saved[0]]);
        }

        foreach (var (key, watch) in Watches)
        {
            StateArchive.Restore(watch, key, parts);
        }

        (hasStarted, hasMeasured) = (kept.Count > 0, layout.Beds.Exists(bed => filter[bed.Activity] != 0));
        IEnumerable<(string Name, int Unknown)> learners =
        [
            .. Train.Beds.Zip(layout.Beds, (bed, unknowns) => (bed.Name, unknowns.Activity)),
            .. instruments.Inputs.Zip(inputs, (input, watch) => (input.Tag, watch.Bias.Index)),
            .. measurements.Select(measurement => (measurement.Spec.Tag, measurement.Offset)),
        ];
        var unlearnt = learners.Where(learner => !parts.ContainsKey(layout[learner.Unknown].Key!));
        return new(GoOnFrom(parts, gap), [.. unlearnt.Select(learner => learner.Name)]);
    }

    /// <summary>What holds only as long as the model goes on without a break.</summary>
    void IStateful.Persist(ref StateArchive archive)
    {
        model.Persist(ref archive);
        archive.Keep("warmUpLeft", ref warmUpLeft);
        archive.Keep("isRecovering", ref isRecovering);
        archive.Keep("upset", corrector.Upset);
        foreach (var (bed, vessel) in Train.Beds.Zip(steel))
        {
            archive.Keep($"steel of {bed.Name}", vessel);
        }
    }

    private Continuity GoOnFrom(Dictionary<string, double[]> parts, double gap)
    {
        if (!parts.ContainsKey(WasRunning))
        {
            return Continuity.NotRunning;
        }

        if (!parts.Keys.Any(name => name.StartsWith($"{Owners.Train}/", StringComparison.Ordinal)))
        {
            return Continuity.ChangedTrain;
        }

        if (gap > longestGap)
        {
            return Continuity.LongGap;
        }

        if (StateArchive.Restore(this, Owners.Train, parts) is not null)
        {
            return Continuity.ChangedTrain;
        }

        model.Apply();
        filter.Linearise();
        Begin();
        IsRunning = true;
        return Continuity.Unbroken;
    }
}
