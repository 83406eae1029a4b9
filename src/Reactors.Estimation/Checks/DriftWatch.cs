using Reactors.Model;

namespace Reactors.Estimation.Checks;

/// <summary>
/// Follows an instrument that is left out on suspicion. Leaving out is cheap and so comes early; naming it sends somebody
/// into the plant, and so waits until its error is both certain and large enough to matter.
/// </summary>
internal sealed class DriftWatch : IStateful
{
    // s over which its error is averaged, that it must be sound to return, and that a mere suspicion lasts.
    private const double Smoothing = 600;
    private const double Proof = 1800;
    private const double Probation = 3 * 3600;

    private bool isLeftOut;
    private bool isNamed;
    private double departure;
    private double leftOutFor;
    private double soundFor;
    private double agreements;

    public bool IsLeftOut => isLeftOut;

    public bool IsNamed => isNamed;

    /// <summary>Whether the estimate has agreed with it often enough to be a witness against it.</summary>
    public bool HasAgreed => agreements >= 6;

    /// <summary>How far it reads from where it would if it had stayed as it was.</summary>
    public double Departure => departure;

    public void Suspect(double initialDeparture) => (isLeftOut, departure, leftOutFor, soundFor) = (true, initialDeparture, 0, 0);

    public void Agree() => agreements++;

    public void Forget() => (isLeftOut, isNamed, agreements) = (false, false, 0);

    /// <param name="innovation">Its reading less what the other instruments and the model expect of it.</param>
    /// <param name="offset">The error that it had before, which that expectation includes.</param>
    /// <param name="doubt">The standard deviation of the expectation.</param>
    /// <param name="tolerance">The least error that matters.</param>
    /// <param name="seconds">The time since its last reading was judged.</param>
    public void Judge(double innovation, double offset, double doubt, double tolerance, double seconds)
    {
        bool jumped = Math.Abs(innovation - departure) > 2 * tolerance;
        departure += (innovation - departure) * (jumped ? 1 : Math.Min(seconds / Smoothing, 0.5));
        leftOutFor += seconds;

        // It may come back to where it was, or be calibrated afresh.
        double error = Math.Min(Math.Abs(departure), Math.Abs(departure + offset));
        soundFor = error < tolerance / 2 + Math.Min(doubt, tolerance) ? soundFor + seconds : 0;
        isNamed |= Math.Max(Math.Abs(departure), Math.Abs(departure + offset) - tolerance / 2) > tolerance + 2 * doubt && soundFor == 0;
        if (isNamed ? soundFor >= Proof && soundFor > seconds : leftOutFor >= Probation)
        {
            (isLeftOut, isNamed) = (false, false);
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
