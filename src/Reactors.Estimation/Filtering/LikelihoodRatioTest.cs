using System.Numerics;
using Reactors.Estimation.Assumptions;
using Reactors.Estimation.Unknowns;

namespace Reactors.Estimation.Filtering;

/// <summary>
/// Asks which single event best explains the filter's innovations: a step or a ramp, begun at one of several past times, in an
/// instrument, an input, the catalyst or the process. This is the generalised likelihood ratio test of Willsky and Jones, with
/// a prior on the event's size.
/// </summary>
internal sealed class LikelihoodRatioTest
{
    // For each cause and shape, a hypothesis for each onset. Onset k is renewed every 2^(k+1) cycles, so the onsets lie close in the
    // last minutes and reach back for hours.
    private readonly Hypothesis[][] series;
    private readonly HashSet<Hypothesis> open = [];

    // Those that are open, and the guests.
    private readonly List<Hypothesis> followers = [];
    private uint cycles;

    public LikelihoodRatioTest(IReadOnlyList<Unknown> unknowns) => series =
    [
        .. from cause in Enumerable.Range(0, unknowns.Count)
           let prior = unknowns[cause].Fault
           where prior is not null
           from isRamp in (bool[])[false, true]
           select Enumerable.Range(0, prior.Onsets).Select(_ => new Hypothesis(cause, prior, isRamp, unknowns.Count)).ToArray(),
    ];

    /// <summary>What the evidence was last divided by.</summary>
    public double Dilution { get; private set; } = 1;

    /// <summary>Lets a hypothesis of the caller's own follow the filter, without competing.</summary>
    public void AddGuest(Hypothesis guest) => followers.Add(guest);

    public void RemoveGuest(Hypothesis guest) => followers.Remove(guest);

    /// <summary>Drops all evidence, as is right once an event is accepted or the plant went unseen.</summary>
    public void Clear()
    {
        followers.RemoveAll(open.Contains);
        open.Clear();
        cycles = 0;
    }

    /// <summary>Opens an onset for each cause, and lets all events act for a time.</summary>
    public void BeginCycle(double seconds)
    {
        // The first cycle takes the longest-lived onset: a fault that is there from the start may take hours to show.
        int onset = BitOperations.TrailingZeroCount(cycles++);
        foreach (var onsets in series)
        {
            var renewed = onsets[Math.Min(onset, onsets.Length - 1)];
            if (open.Add(renewed))
            {
                followers.Add(renewed);
                renewed.Restart();
            }
            else if (renewed.LogOdds <= Thresholds.Notable || renewed != Likeliest(onsets))
            {
                renewed.Restart();
            }
        }

        foreach (var hypothesis in open)
        {
            hypothesis.Grow(seconds);
        }
    }

    /// <summary>Follows <see cref="KalmanFilter.Update"/>.</summary>
    public void Update(ReadOnlySpan<double> sensitivity, ReadOnlySpan<double> gain, Innovation innovation)
    {
        foreach (var hypothesis in followers)
        {
            hypothesis.Update(sensitivity, gain, innovation);
        }
    }

    /// <summary>Follows an update by an assumption.</summary>
    public void Assume(ReadOnlySpan<double> sensitivity, ReadOnlySpan<double> gain)
    {
        foreach (var hypothesis in followers)
        {
            hypothesis.Assume(sensitivity, gain);
        }
    }

    /// <summary>Follows <see cref="KalmanFilter.Propagate"/>.</summary>
    public void Propagate(Transition transition)
    {
        foreach (var hypothesis in followers)
        {
            transition.Apply(hypothesis.Error);
        }
    }

    /// <summary>Follows <see cref="KalmanFilter.Scale"/>.</summary>
    public void Scale(int index, double factor)
    {
        foreach (var hypothesis in followers)
        {
            hypothesis.Error[index] *= factor;
        }
    }

    /// <summary>Follows <see cref="KalmanFilter.Remember"/>.</summary>
    public void Remember(int index, ReadOnlySpan<double> sensitivity)
    {
        foreach (var hypothesis in followers)
        {
            hypothesis.Error[index] = Vectors.Dot(sensitivity, hypothesis.Error);
        }
    }

    /// <summary>Weighs the evidence, and gives the likeliest onset of each cause and shape that is notable at all.</summary>
    public List<Hypothesis> Weigh()
    {
        Dilution = Math.Max(open.Select(hypothesis => hypothesis.LogLikelihood).DefaultIfEmpty().Max() / Thresholds.MostEvidence, 1);
        foreach (var hypothesis in open)
        {
            hypothesis.Weigh(Dilution);
        }

        return [.. series.Select(Likeliest).OfType<Hypothesis>().Where(hypothesis => hypothesis.LogOdds > Thresholds.Notable)];
    }

    private Hypothesis? Likeliest(Hypothesis[] onsets) => onsets.Where(open.Contains).MaxBy(hypothesis => hypothesis.LogOdds);
}
