using Reactors.Estimation.Assumptions;
using Reactors.Model;

namespace Reactors.Estimation.Checks;

/// <summary>
/// Follows a measurement that is left out on suspicion. Leaving out is cheap and so comes early; naming it sends somebody
/// into the plant, and so waits until its error is both certain and large enough to matter.
/// </summary>
internal sealed class Exclusion : IStateful
{
    private bool isLeftOut;
    private bool isNamed;
    private double departure;
    private double leftOutFor;
    private double soundFor;
    private double agreements;

    public bool IsLeftOut => isLeftOut;

    public bool IsNamed => isNamed;

    /// <summary>s.</summary>
    public double LeftOutFor => leftOutFor;

    /// <summary>Whether the estimate has agreed with it often enough to be a witness against it.</summary>
    public bool HasAgreed => agreements >= Thresholds.Agreements;

    /// <summary>How far it reads from where it would if it had stayed as it was.</summary>
    public double Departure => departure;

    public void Begin(double initialDeparture)
    {
        isLeftOut = true;
        departure = initialDeparture;
        leftOutFor = soundFor = 0;
    }

    public void End() => isLeftOut = isNamed = false;

    public void CountAgreement() => agreements++;

    public void Forget()
    {
        End();
        agreements = 0;
    }

    /// <param name="innovation">Its reading less what the other instruments and the model expect of it.</param>
    /// <param name="offset">The error that it had before, which that expectation includes.</param>
    /// <param name="doubt">The standard deviation of the expectation.</param>
    /// <param name="tolerance">The least error that matters.</param>
    /// <param name="seconds">The time since its last reading was judged.</param>
    public void Judge(double innovation, double offset, double doubt, double tolerance, double seconds)
    {
        bool hasJumped = Math.Abs(innovation - departure) > 2 * tolerance;
        departure += (innovation - departure) * (hasJumped ? 1 : Math.Min(seconds / Thresholds.ErrorSmoothing, 0.5));
        leftOutFor += seconds;

        // It may come back to where it was, or be calibrated afresh.
        double sinceBefore = Math.Abs(departure), fromTruth = Math.Abs(departure + offset);
        bool readsWell = Math.Min(sinceBefore, fromTruth) < tolerance / 2 + Math.Min(doubt, tolerance);
        bool isSurelyWrong = Math.Max(sinceBefore, fromTruth - tolerance / 2) > double.Hypot(tolerance, Thresholds.Certain * doubt);
        bool hasProved = readsWell && soundFor > 0 && soundFor + seconds >= Thresholds.Proof;
        soundFor = readsWell ? soundFor + seconds : 0;
        isNamed |= isSurelyWrong && !readsWell;
        if (isNamed ? hasProved : leftOutFor >= Thresholds.Probation)
        {
            End();
        }
    }

    public void Persist(ref StateArchive archive)
    {
        archive.Keep("isLeftOut", ref isLeftOut);
        archive.Keep("isNamed", ref isNamed);
        archive.Keep("departure", ref departure);
        archive.Keep("leftOutFor", ref leftOutFor);
        archive.Keep("soundFor", ref soundFor);
        archive.Keep("agreements", ref agreements);
    }
}
