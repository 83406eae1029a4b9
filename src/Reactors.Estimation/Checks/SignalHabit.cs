using Reactors.Model;

namespace Reactors.Estimation.Checks;

/// <summary>
/// Learns how a signal usually moves, so that a frozen one can be told from one that is steady, coarse or compressed by a
/// historian, all of which also repeat their value.
/// </summary>
/// <param name="scan">s between its readings.</param>
internal sealed class SignalHabit(double scan) : IStateful
{
    // About how many changes the habits are learnt from, and how many it takes to have any.
    private const double Memory = 100;
    private const double Fewest = 5;

    // Noise turns a signal round at two changes in three, a wandering process at one in two, and a ramp never.
    private const double FewestReversals = 0.35;

    // s that a signal may stand still before it is doubted, and before a lively one is known to be stuck.
    private const double Doubted = 120;
    private const double Certain = 1800;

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

    /// <summary>The variance of its white noise, which shows in how each change undoes the one before.</summary>
    public double NoiseVariance => Math.Max(noiseVariance, 0);

    public bool IsKnown => changes >= Fewest;

    /// <summary>Whether it has stood still for far longer than is its habit.</summary>
    public bool IsFrozen => heldFor > 10 * usualHold && heldFor >= Doubted;

    /// <summary>Whether noise moves it in most scans, so that it cannot stand still for long while it works.</summary>
    public bool IsLively => changes >= 6 * Fewest && reversals >= FewestReversals && usualHold <= 1.5 * Math.Max(scan, 10);

    /// <summary>Whether it is stuck on its own evidence.</summary>
    public bool IsDead => IsLively && IsFrozen && heldFor >= Certain;

    /// <returns>Whether the reading differs from the one before.</returns>
    public bool Take(double reading, double seconds)
    {
        double change = reading - last;
        last = reading;
        heldFor += seconds;
        if (change == 0)
        {
            return false;
        }

        if (!double.IsNaN(change))
        {
            Learn(change);
        }

        heldFor = 0;
        return true;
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
        // One spike, or the end of one freeze, is no habit.
        change = IsKnown ? Math.Clamp(change, -5 * usualStep, 5 * usualStep) : change;
        double hold = IsKnown ? Math.Min(heldFor, 20 * usualHold) : heldFor;
        double weight = 1 / Math.Min(++changes, Memory);
        usualStep += weight * (Math.Abs(change) - usualStep);
        usualHold += weight * (hold - usualHold);
        reversals += weight * ((change * lastChange < 0 ? 1 : 0) - reversals);
        noiseVariance += weight * (-change * lastChange - noiseVariance);
        lastChange = change;
    }
}
