using Reactors.Estimation.Filtering;
using Reactors.Estimation.Unknowns;
using Reactors.Model;

namespace Reactors.Estimation.Checks;

/// <summary>
/// Judges the meter on an input. The model cannot do without it, so a failed one is not left out: its bias is set free, and
/// the measurements tell what the input really is.
/// </summary>
internal sealed class InputWatch(InputSpec spec, InputBias bias, Belief belief, double scan)
{
    // s that a lively signal may stand still before it is doubted, and before it is named with no other evidence.
    private const double Doubted = 120;
    private const double Certain = 1800;

    private readonly SignalHabit habit = new();
    private bool isFrozen;
    private bool isStuck;
    private bool isDrifting;
    private double biasWhenFrozen;

    public string Key => $"input {spec.Tag} {bias.Unknown.Key}";

    public InputBias Bias => bias;

    public Health Health => isStuck ? Health.Stuck : isDrifting ? Health.Drift : Health.Ok;

    /// <summary>The variance of its noise, in the unit of its bias.</summary>
    public double NoiseVariance { get; private set; }

    private double Tolerance => Math.Max(3 * bias.Unknown.Prior, 0.6 * bias.Unknown.Jump);

    /// <param name="reading">NaN for a bad one.</param>
    public void Take(double reading, double seconds)
    {
        if (double.IsNaN(reading))
        {
            return;
        }

        habit.Take(reading, seconds);
        NoiseVariance = bias.IsOffset ? habit.NoiseVariance : Math.Min(habit.NoiseVariance / (reading * reading + double.Epsilon), 0.01);

        // A meter's low-flow cut-off rightly shows an exact zero.
        bool freezes = reading != 0 && habit.IsLively(scan) && habit.IsFrozen && habit.HeldFor >= Doubted;
        if (freezes && !isFrozen)
        {
            biasWhenFrozen = belief[bias.Index];
        }
        else if (isFrozen && !freezes)
        {
            belief.Reset(bias.Index, biasWhenFrozen);
        }

        isFrozen = freezes;
        isStuck &= isFrozen;
    }

    public void EndCycle(double seconds)
    {
        double doubt = 2 * belief.Deviation(bias.Index);
        if (isFrozen)
        {
            // A plant's inputs move by about a jump in an hour.
            belief.Widen(bias.Index, Math.Pow(Math.Max(bias.Unknown.Jump, bias.Unknown.Prior), 2) * seconds / 3600);
            isStuck |= habit.HeldFor >= Certain || Math.Abs(belief[bias.Index] - biasWhenFrozen) > Tolerance / 2 + doubt;
        }
        else
        {
            double error = Math.Abs(belief[bias.Index]);
            isDrifting = isDrifting ? error > Tolerance * 2 / 3 : error > Tolerance + doubt;
        }
    }

    public void Persist(ref StateArchive archive)
    {
        habit.Persist(ref archive);
        archive.KeepFlag(ref isFrozen);
        archive.KeepFlag(ref isStuck);
        archive.KeepFlag(ref isDrifting);
        archive.Keep(ref biasWhenFrozen);
    }
}
