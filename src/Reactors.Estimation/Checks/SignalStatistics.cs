using Reactors.Estimation.Assumptions;
using Reactors.Model;

namespace Reactors.Estimation.Checks;

/// <summary>
/// Learns how a signal usually moves, so that a frozen one can be told from one that is steady, coarse or compressed by a
/// historian, all of which also repeat their value.
/// </summary>
/// <param name="scan">s between its readings.</param>
internal sealed class SignalStatistics(double scan) : IStateful
{
    private double last = double.NaN;
    private double lastChange;
    private double changes;
    private double usualHold;
    private double usualStep;
    private double reversals;
    private double noiseVariance;
    private double heldFor;

    /// <summary>The usual size of a change, which is at least a compressed signal's deadband.</summary>
    public double UsualStep => usualStep;

    /// <summary>The share of the scans in which it repeats its value.</summary>
    public double HeldShare => usualHold > scan ? 1 - scan / usualHold : 0;

    /// <summary>The variance of its white noise, which shows in how each change undoes the one before.</summary>
    public double NoiseVariance => Math.Max(noiseVariance, 0);

    public bool IsKnown => changes >= Signals.FewestChanges;

    /// <summary>Whether its value has not changed for far longer than its usual interval.</summary>
    public bool IsFrozen => heldFor > Signals.FrozenIntervals * usualHold && heldFor >= Signals.FrozenTime;

    /// <summary>Whether noise moves it in most scans, so that it cannot stand still for long while it works.</summary>
    public bool IsNoisy =>
        changes >= Signals.EnoughChanges && reversals >= Signals.FewestReversals && usualHold <= Math.Max(1.5 * scan, Signals.NoisyHold);

    /// <summary>Whether it changes in most scans but seldom turns round, which no raw signal does for long.</summary>
    public bool IsSmooth => changes >= Signals.EnoughChanges && reversals < Signals.FewestReversals && usualHold <= 1.5 * scan;

    /// <summary>Whether it is stuck on its own evidence.</summary>
    public bool IsStuck => IsNoisy && IsFrozen && heldFor >= Signals.StuckTime;

    /// <returns>The change since the reading before; NaN for the first.</returns>
    public double Take(double reading, double seconds)
    {
        double change = reading - last;
        last = reading;
        heldFor += seconds;
        if (change != 0)
        {
            Learn(change);
            heldFor = 0;
        }

        return change;
    }

    public void Persist(ref StateArchive archive)
    {
        archive.Keep("last", ref last);
        archive.Keep("lastChange", ref lastChange);
        archive.Keep("changes", ref changes);
        archive.Keep("usualHold", ref usualHold);
        archive.Keep("usualStep", ref usualStep);
        archive.Keep("reversals", ref reversals);
        archive.Keep("noiseVariance", ref noiseVariance);
        archive.Keep("heldFor", ref heldFor);
    }

    private void Learn(double change)
    {
        if (double.IsNaN(change))
        {
            return;
        }

        // One spike, or the end of one freeze, is not usual.
        change = IsKnown ? Math.Clamp(change, -Signals.UnusualStep * usualStep, Signals.UnusualStep * usualStep) : change;
        double hold = IsKnown ? Math.Min(heldFor, 2 * Signals.FrozenIntervals * usualHold) : heldFor;
        double weight = 1 / Math.Min(++changes, Signals.Memory);
        usualStep += weight * (Math.Abs(change) - usualStep);
        usualHold += weight * (hold - usualHold);
        reversals += weight * ((change * lastChange < 0 ? 1 : 0) - reversals);
        noiseVariance += weight * (-change * lastChange - noiseVariance);
        lastChange = change;
    }
}
