using Reactors.Estimation.Checks;
using Reactors.Estimation.Filtering;
using Reactors.Estimation.Unknowns;
using Reactors.Model;

namespace Reactors.Estimation;

/// <summary>
/// Judges the meter on an input. The model cannot do without it, so a failed one is not left out: its bias is set free, and
/// the measurements tell what the input really is.
/// </summary>
internal sealed class InputWatch(InputBias bias, Belief belief, double scan) : IStateful
{
    // s. The gas in a bed smooths out what is faster.
    private const double Smoothing = 15;

    // s that a suspicion lasts.
    private const double Probation = 6 * 3600;

    private readonly SignalHabit habit = new(scan);
    private bool isFrozen;
    private bool isStuck;
    private bool isSuspected;
    private bool isDrifting;
    private double biasBefore;

    /// <summary>Its name in a checkpoint.</summary>
    public string Key => bias.Unknown.Key!;

    public InputBias Bias => bias;

    public Health Health => isStuck ? Health.Stuck : isDrifting ? Health.Drift : Health.Ok;

    private double Tolerance => Math.Max(3 * bias.Unknown.Prior, 0.6 * bias.Unknown.Jump);

    /// <param name="reading">NaN for a bad one.</param>
    public void Take(double reading, double seconds)
    {
        if (double.IsNaN(reading))
        {
            return;
        }

        habit.Take(reading, seconds);

        double noise = bias.IsOffset ? habit.NoiseVariance : Math.Min(habit.NoiseVariance / (reading * reading + double.Epsilon), 0.01);
        belief.InputNoise[bias.Index] = noise * Math.Tanh(scan / (2 * Smoothing));

        // A meter's low-flow cut-off rightly shows an exact zero.
        bool freezes = reading != 0 && habit.IsLively && habit.IsFrozen;
        if (freezes && !isFrozen)
        {
            biasBefore = belief[bias.Index];
        }
        else if (isFrozen && !freezes)
        {
            belief.Reset(bias.Index, biasBefore);
        }

        isFrozen = freezes;
        isStuck &= isFrozen;
    }

    /// <summary>Its bias is about to be corrected for a step or a ramp.</summary>
    public void Suspect()
    {
        if (!isSuspected && !isFrozen)
        {
            (isSuspected, biasBefore) = (true, belief[bias.Index]);
        }
    }

    public void Acquit() => (isDrifting, isSuspected) = (false, false);

    public void BeginCycle()
    {
        double doubt = 2 * belief.Deviation(bias.Index);
        if (isFrozen)
        {
            // A plant's inputs move by about a jump in an hour.
            belief.Widen(bias.Index, Math.Pow(Math.Max(bias.Unknown.Jump, bias.Unknown.Prior), 2) * Layout.Cycle / 3600);
            isStuck |= habit.IsDead || Math.Abs(belief[bias.Index] - biasBefore) > Tolerance / 2 + doubt;
            return;
        }

        // What the bias gained with no event to show for it may be the model's own error, and counts for half.
        double error = Math.Abs(belief[bias.Index]);
        error = isSuspected ? Math.Min(error, Math.Abs(belief[bias.Index] - biasBefore)) : error / 2;
        isDrifting = isDrifting ? error > Tolerance * 2 / 3 : error > Tolerance + doubt;
        isSuspected &= isDrifting || belief.SinceUpset < Probation;
    }

    public void Persist(ref StateArchive archive)
    {
        archive.Keep("habit", habit);
        archive.Keep("isFrozen", ref isFrozen);
        archive.Keep("isStuck", ref isStuck);
        archive.Keep("isSuspected", ref isSuspected);
        archive.Keep("isDrifting", ref isDrifting);
        archive.Keep("biasBefore", ref biasBefore);
    }
}
