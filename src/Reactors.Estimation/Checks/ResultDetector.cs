using Reactors.Estimation.Assumptions;
using Reactors.Model;

namespace Reactors.Estimation.Checks;

/// <summary>
/// Tells when an analyser that holds each result has a new one: when its value changes. A signal that hardly holds, being
/// interpolated or noisy, still has only one result in a period.
/// </summary>
/// <param name="period">s.</param>
internal sealed class ResultDetector(double period) : IStateful
{
    private double last = double.NaN;
    private double sinceResult = double.PositiveInfinity;
    private double sinceGood = double.PositiveInfinity;
    private double heldFor;

    /// <summary>s before the last reading within which its result appeared.</summary>
    public double Window { get; private set; }

    /// <summary>How far the last reading was from the one before; NaN for the first.</summary>
    public double Change { get; private set; }

    /// <param name="reading">NaN for a bad one.</param>
    /// <param name="seconds">Since the last call.</param>
    /// <returns>Whether it is a new result.</returns>
    public bool Take(double reading, double seconds)
    {
        sinceResult += seconds;
        sinceGood += seconds;
        if (double.IsNaN(reading))
        {
            return false;
        }

        Change = Math.Abs(reading - last);
        bool wasHolding = heldFor >= Math.Min(period / 4, Signals.LongHold);
        bool isDue = sinceResult >= period * (1 - 1e-3);
        bool isNew = Change != 0 && (wasHolding || isDue);
        Window = wasHolding ? Math.Min(sinceGood, period) : period;
        heldFor = Change != 0 ? 0 : heldFor + sinceGood;
        sinceResult = isNew ? 0 : sinceResult;
        sinceGood = 0;
        last = reading;
        return isNew;
    }

    public void Persist(ref StateArchive archive)
    {
        archive.Keep("last", ref last);
        archive.Keep("sinceResult", ref sinceResult);
    }
}
