namespace Reactors.Estimation.Assumptions;

/// <summary>What a sound signal looks like by itself, whatever the model says. Times are in s.</summary>
internal static class Signals
{
    /// <summary>About how many changes a signal's statistics are learnt from, how many it takes to have any, and to trust them.</summary>
    public const double Memory = 100;

    /// <inheritdoc cref="Memory"/>
    public const double FewestChanges = 5;

    /// <inheritdoc cref="Memory"/>
    public const double EnoughChanges = 30;

    /// <summary>Usual steps beyond which a change is no usual one. It counts as only so many, and is a leap for a measurement.</summary>
    public const double UnusualStep = 5;

    /// <summary>Noise turns a signal round at two changes in three, a wandering process at one in two, and a ramp never.</summary>
    public const double FewestReversals = 0.35;

    /// <summary>A noisy signal changes at least this often, or in two scans of three.</summary>
    public const double NoisyHold = 15;

    /// <summary>A value is frozen once it has not changed for so many usual intervals, and for at least this time.</summary>
    public const double FrozenIntervals = 10;

    /// <inheritdoc cref="FrozenIntervals"/>
    public const double FrozenTime = 120;

    /// <summary>A noisy signal that is frozen for so long is stuck, even in a plant that stands still.</summary>
    public const double StuckTime = 1800;

    /// <summary>Deadbands by which the estimate must move before a frozen measurement is stuck.</summary>
    public const double StuckDeadbands = 3;

    /// <summary>Results that fail to come before an analyser is doubted.</summary>
    public const double MissedResults = 3;

    /// <summary>A value that stood for so long was a result, also if a laboratory repeats its test well within the period.</summary>
    public const double LongHold = 1800;

    /// <summary>For which a measurement's leap is held back, to see whether it comes back.</summary>
    public const double Patience = 30;

    /// <summary>K/s, and K in one scan, that catalyst cannot warm or cool by.</summary>
    public const double ImpossibleRate = 0.4;

    /// <inheritdoc cref="ImpossibleRate"/>
    public const double ImpossibleLeap = 6;

    /// <summary>K, and a share of any other input, by which an input leaps in a scan. A smaller spike hardly moves a result.</summary>
    public const double InputLeapKelvin = 10;

    /// <inheritdoc cref="InputLeapKelvin"/>
    public const double InputLeapShare = 0.1;

    /// <summary>A leap is also at least so many of the signal's usual steps, which noise does not reach.</summary>
    public const double LeapInSteps = 8;

    /// <summary>An input's leap is real once it has lasted for so many scans, but at least this time, and at most a cycle.</summary>
    public const double ConfirmingScans = 3;

    /// <inheritdoc cref="ConfirmingScans"/>
    public const double ConfirmingTime = 5;

    /// <summary>K, and a share of any other input, by which an input moves before the look-ahead is renewed at once.</summary>
    public const double LookAheadKelvin = 1.5;

    /// <inheritdoc cref="LookAheadKelvin"/>
    public const double LookAheadShare = 0.03;

    /// <summary>A fraction, or a flow as a share of the feed, changes in proportion to no less than this.</summary>
    public const double Smallest = 0.05;
}
