namespace Reactors.Estimation.Assumptions;

/// <summary>The estimator's pace, in s of plant time unless it says otherwise.</summary>
internal static class Timing
{
    /// <summary>Between corrections. Heat takes a quarter of an hour or more to cross a bed.</summary>
    public const double Cycle = 60;

    /// <summary>From this scan on, a bed comes to rest between two scans, so each scan is a steady state.</summary>
    public const double SteadyScan = 1200;

    /// <summary>Beds forget their temperatures well within this time, so after a longer gap the steady state is as good.</summary>
    public const double LongGap = 2 * 3600;

    /// <summary>So many scans missed are a gap, in which the inputs are unknown.</summary>
    public const double MissedScans = 3;

    /// <summary>Of warming up after a start, and at most after a spell in which the inputs were unknown or no gas flowed.</summary>
    public const double WarmUp = 1200;

    /// <summary>
    /// Heat crosses a bed as fast as the gas carries it, so after such a spell time counts by the load, but by no less than this.
    /// </summary>
    public const double SlowestWarmUp = 1 / 3.0;

    /// <summary>Cycles of such a spell that need no warming up afterwards.</summary>
    public const double GraceCycles = 2;

    /// <summary>Cycles in which the effect of a changed unknown on the temperatures is complete.</summary>
    public const int SettlingCycles = 64;

    /// <summary>Over which the renewal of the Jacobian is spread.</summary>
    public const double JacobianRenewal = 240;

    /// <summary>After which, or after so many scans if that is longer, the Jacobian is renewed even in a quiet plant.</summary>
    public const double JacobianLife = 1800;

    /// <inheritdoc cref="JacobianLife"/>
    public const double JacobianLifeInScans = 48;

    /// <summary>Corrections between two renewals of the calibration's covariance, which follows the operating point only.</summary>
    public const int CalibrationRenewal = 15;

    /// <summary>For which an instrument that has fallen silent still counts as calibrating the model.</summary>
    public const double CalibrationLife = 24 * 3600;

    /// <summary>For which an unknown that has just stepped is expected to go on changing.</summary>
    public const double Unsettled = 2 * 3600;

    /// <summary>The oldest result with its own sampling time that is used. Of an older one, the plant has kept little.</summary>
    public const double OldestResult = 24 * 3600;

    /// <summary>How many copies of a variable's past error span an analyser's delay.</summary>
    public const int PastCopies = 6;

    /// <summary>From one run of the look-ahead to the next, and within which a run is completed.</summary>
    public const double LookAheadRenewal = 60;

    /// <inheritdoc cref="LookAheadRenewal"/>
    public const double LookAheadCompletion = 30;

    /// <summary>What a time counts for while the estimate converges. That takes corrections, and a slow scan brings only one.</summary>
    public static double Progress(double seconds) => Math.Min(seconds, 5 * Cycle);
}
