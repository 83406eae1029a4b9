namespace Reactors.Estimation.Checks;

/// <summary>
/// Holds back a reading that leaps away from both the model and its own past. If it comes back it was a spike; if it stays,
/// it passes, and the other instruments decide whether the plant or the instrument moved.
/// </summary>
internal sealed class SpikeFilter
{
    // s that a leap is held back.
    private const double Patience = 30;

    // s that an impossible leap stays named after it has passed, while the other instruments decide.
    private const double Inquiry = 300;

    private double lastReading = double.NaN;
    private double lastResidual;
    private double namedFor;
    private bool isNamed;
    private double heldFor = double.NaN;

    /// <summary>Whether the last reading was held back.</summary>
    public bool IsHolding => !double.IsNaN(heldFor);

    /// <param name="leap">The least change that is more than noise.</param>
    /// <param name="impossible">A change that the plant cannot make, so that there is no need to wait.</param>
    /// <returns>Whether a spike is known now: an impossible leap, or the end of a smaller one.</returns>
    public bool Take(double reading, double residual, double seconds, double leap, double impossible)
    {
        double size = Math.Min(Math.Abs(reading - lastReading), Math.Abs(residual - lastResidual));
        bool leaps = size > leap;
        if (leaps && !(heldFor + seconds >= Patience))
        {
            heldFor = IsHolding ? heldFor + seconds : 0;
            return isNamed = size > impossible;
        }

        bool cameBack = IsHolding && !leaps && !isNamed;
        (lastReading, lastResidual, heldFor) = (reading, residual, double.NaN);
        namedFor = size > impossible ? Inquiry : namedFor - seconds;
        return cameBack || namedFor > 0;
    }

    /// <summary>After a gap, the next reading has nothing to leap from.</summary>
    public void Forget() => (lastReading, heldFor) = (double.NaN, double.NaN);
}
