using System.Numerics;
using Reactors.Estimation.Unknowns;

namespace Reactors.Estimation.Filtering;

/// <summary>
/// Asks which single event best explains the filter's innovations: a step or a ramp, begun at one of several past times, in
/// an instrument's offset, an input or the catalyst. This is the generalised likelihood ratio test of Willsky and Jones, with
/// a prior on the event's size. Since process events compete with instrument faults, an upset is not taken for a fault.
/// </summary>
internal sealed class FaultFinder
{
    // Onset k is renewed every 2^(k+1) cycles, so the onsets lie close in the last minutes and reach back eight hours.
    private const int Onsets = 9;

    private readonly Hypothesis[][] byOnset;
    private readonly List<Hypothesis> open = [];
    private uint cycles;

    public FaultFinder(Layout layout)
    {
        var causes = Enumerable.Range(0, layout.Count).Where(i => layout[i].Jump > 0).ToList();
        byOnset =
        [
            .. Enumerable.Range(0, Onsets).Select(_ => causes
                .SelectMany(i => new Hypothesis[] { new(i, layout, isRamp: false), new(i, layout, isRamp: true) })
                .ToArray()),
        ];
    }

    /// <summary>Drops all evidence, as is right once an event is accepted or the plant went unseen.</summary>
    public void Clear()
    {
        open.Clear();
        cycles = 0;
    }

    public void BeginCycle()
    {
        // The first cycle takes the longest-lived onset: a fault that is there from the start may take hours to show.
        var renewed = byOnset[Math.Min(BitOperations.TrailingZeroCount(cycles++), Onsets - 1)];
        if (renewed.Length > 0 && !open.Contains(renewed[0]))
        {
            open.AddRange(renewed);
        }

        Array.ForEach(renewed, hypothesis => hypothesis.Restart());
        open.ForEach(hypothesis => hypothesis.Grow());
    }

    /// <summary>Follows <see cref="KalmanFilter.Update"/>.</summary>
    public void Update(ReadOnlySpan<double> sensitivity, ReadOnlySpan<double> gain, double innovation, double variance)
    {
        foreach (var hypothesis in open)
        {
            hypothesis.Update(sensitivity, gain, innovation, variance);
        }
    }

    /// <summary>Follows <see cref="KalmanFilter.Propagate"/>.</summary>
    public void Propagate(Transition transition)
    {
        foreach (var hypothesis in open)
        {
            transition.Apply(hypothesis.Error);
        }
    }

    /// <summary>Follows <see cref="KalmanFilter.Remember"/>.</summary>
    public void Remember(int index, ReadOnlySpan<double> sensitivity)
    {
        foreach (var hypothesis in open)
        {
            hypothesis.Error[index] = Vectors.Dot(sensitivity, hypothesis.Error);
        }
    }

    /// <summary>The likeliest event among the unknowns from <paramref name="first"/> to before <paramref name="end"/>, or null.</summary>
    public Hypothesis? Likeliest(int first, int end, int except = -1)
    {
        Hypothesis? best = null;
        double most = double.NegativeInfinity;
        foreach (var hypothesis in open)
        {
            int cause = hypothesis.Cause;
            if (cause >= first && cause < end && cause != except && hypothesis.LogOdds is var odds && odds > most)
            {
                (best, most) = (hypothesis, odds);
            }
        }

        return best;
    }
}
