using Reactors.Estimation.Assumptions;

namespace Reactors.Estimation.Checks;

/// <summary>
/// Holds back a measurement that leaps away from both the model and its own past. If it comes back it was a spike; if it stays,
/// it passes, and the other instruments decide whether the plant or the instrument moved.
/// </summary>
internal sealed class SpikeFilter
{
    private double lastReading = double.NaN;
    private double lastResidual;
    private double firstLeap;
    private double heldFor = double.NaN;
    private double namedFor;

    /// <summary>Whether the last reading was held back.</summary>
    public bool IsHolding => !double.IsNaN(heldFor);

    /// <summary>Whether a spike has just ended, or the reading is still away after a leap that the plant cannot make.</summary>
    public bool IsSpike { get; private set; }

    /// <param name="leap">The least change that is more than noise.</param>
    /// <param name="impossible">A change that the plant cannot make, so that there is no need to wait.</param>
    public void Take(double reading, double residual, double seconds, double leap, double impossible)
    {
        double size = Math.Min(Math.Abs(reading - lastReading), Math.Abs(residual - lastResidual));
        bool leaps = size > leap;
        bool cameBack = IsHolding && !IsSpike && size < firstLeap / 3;
        namedFor = Math.Abs(residual) > leap ? namedFor - seconds : 0;
        if (leaps && !IsHolding)
        {
            firstLeap = size;
            heldFor = 0;
            namedFor = size > impossible && Math.Abs(residual) > leap ? Thresholds.LongInquiry + Thresholds.Inquiry : namedFor;
        }
        else if (leaps && heldFor + seconds < Signals.Patience)
        {
            heldFor += seconds;
        }
        else
        {
            lastReading = reading;
            lastResidual = residual;
            heldFor = double.NaN;
        }

        IsSpike = cameBack || namedFor > 0;
    }

    /// <summary>The leap was the plant's.</summary>
    public void Withdraw()
    {
        namedFor = 0;
        IsSpike = false;
    }

    /// <summary>After a gap, the next reading has nothing to leap from.</summary>
    public void Forget()
    {
        lastReading = heldFor = double.NaN;
        Withdraw();
    }
}
