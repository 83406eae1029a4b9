namespace Reactors.Estimation.Assumptions;

/// <summary>When the estimator decides that something has happened, and what. Odds are natural logarithms, and times are in s.</summary>
internal static class Thresholds
{
    /// <summary>The odds from which an event is believed. Hundreds are tried in each cycle, so chance alone reaches about 6.</summary>
    public const double Evident = 10;

    /// <summary>The odds from which an upset is declared. A false one costs the operator half an hour of results.</summary>
    public const double EvidentUpset = 22;

    /// <summary>The logarithm of the most by which a running catalyst gains activity. More is heat from elsewhere.</summary>
    public const double MostActivityGain = 0.6;

    /// <summary>The odds from which a hypothesis keeps its onset, and counts as a doubt.</summary>
    public const double Notable = 5;

    /// <summary>By which the likeliest cause must lead the next: about 50 to 1.</summary>
    public const double Lead = 4;

    /// <summary>
    /// No real event is exactly a step or a ramp, so evidence is scaled down until the best explanation has no more than this.
    /// </summary>
    public const double MostEvidence = 40;

    /// <summary>Evidence that has been scaled down so far will not become any clearer by waiting.</summary>
    public const double Saturated = 1.5;

    /// <summary>A rival that is behind by less than this counts in full as a doubt: its estimate lies within two sigma.</summary>
    public const double FullDoubt = 2;

    /// <summary>For which an event must be evident before a verdict: time for real heat to reach the next thermocouple.</summary>
    public const double Inquiry = 600;

    /// <summary>The same while an upset is behind by less than twice the lead. At half load, heat moves half as fast.</summary>
    public const double LongInquiry = 1500;

    /// <summary>
    /// After which an inquiry without a verdict is closed. Its causes cannot be told apart, so the filter is given them all.
    /// </summary>
    public const double LongestInquiry = 2 * 3600;

    /// <summary>For so long after a change of catalyst, what else seems to happen is likelier to be more of that change.</summary>
    public const double Aftermath = 3600;

    /// <summary>The odds that an input's meter gains as a cause, if its own reading has just leapt.</summary>
    public const double OddsOfLeap = 5;

    /// <summary>Two instruments of a bed that fail within this time of each other are likelier to be right.</summary>
    public const double Coincidence = 3600;

    /// <summary>K by which a thermocouple must be off to bear witness to an upset; also the least local hot spot.</summary>
    public const double Witness = 5;

    /// <summary>K by which two thermocouples must be too hot for an upset to need no inquiry. No usual front is so far off.</summary>
    public const double PlainHeat = 15;

    /// <summary>K, and times the estimate of any other reading: a residual that is left out at once, until others confirm it.</summary>
    public const double GrossKelvin = 60;

    /// <inheritdoc cref="GrossKelvin"/>
    public const double GrossFactor = 100;

    /// <summary>K. No upset takes a thermocouple so far from the estimate within a cycle: it has burnt out.</summary>
    public const double BurntOut = 200;

    /// <summary>
    /// A bed with no flow keeps its temperatures, so they cannot refute an analyser that shows this share of the inlet's CO.
    /// </summary>
    public const double UnrefutableLeak = 0.6;

    /// <summary>The share of the plant file's steam below which the steam has failed. No plant runs so far from its design.</summary>
    public const double LeastSteam = 0.25;

    /// <summary>For which every process fault must be immaterial before an upset is over.</summary>
    public const double Recovery = 1200;

    /// <summary>K of misplaced heat at the end of an upset that show another catalyst, which is then learnt afresh.</summary>
    public const double OtherCatalyst = 8;

    /// <summary>K by which the steel may still lag when an upset, or the aftermath of one or of a stop, is over.</summary>
    public const double SettledSteel = 15;

    /// <summary>K. Steel that is colder than the gas by more quenches the catalyst at the wall, which looks like a leak.</summary>
    public const double ColdSteel = 50;

    /// <summary>K, and times its accuracy or its noise: the least error for which an instrument is called faulty.</summary>
    public const double ToleranceKelvin = 2;

    /// <inheritdoc cref="ToleranceKelvin"/>
    public const double ToleranceInAccuracies = 3;

    /// <inheritdoc cref="ToleranceKelvin"/>
    public const double ToleranceInNoise = 4;

    /// <summary>Its error must also be certain: so many deviations of what is expected of it are added in quadrature.</summary>
    public const double Certain = 3;

    /// <summary>An input's meter is called faulty from this share of its usual fault: 3.6 K, or 6 %.</summary>
    public const double InputTolerance = 0.6;

    /// <summary>Tolerances beyond which an offset that crept in without an event is a drift.</summary>
    public const double CreptOffset = 1.5;

    /// <summary>Normalised innovations from which a lone result is passed over, and below which a reading agrees.</summary>
    public const double Outlier = 5;

    /// <inheritdoc cref="Outlier"/>
    public const double Agreement = 2;

    /// <summary>How often the estimate must have agreed with an analyser before it can bear witness against it.</summary>
    public const int Agreements = 6;

    /// <summary>Over which the error of an instrument that is left out is averaged.</summary>
    public const double ErrorSmoothing = 600;

    /// <summary>For which a faulty instrument must read well to be used again.</summary>
    public const double Proof = 1800;

    /// <summary>For which a measurement stays out on mere suspicion. An input stays suspected for twice as long.</summary>
    public const double Probation = 3 * 3600;

    /// <summary>The share of its limit from which a correction calls for maintenance.</summary>
    public const double NearLimit = 0.75;

    /// <summary>The rise of a bed's resistance that is called fouling. Load and meters move its estimate by up to a tenth.</summary>
    public const double Fouling = 0.25;

    /// <summary>
    /// The deviation of the resistance's logarithm below which it is known, and the time in which its clean level follows a fall.
    /// </summary>
    public const double KnownResistance = 0.1;

    /// <inheritdoc cref="KnownResistance"/>
    public const double CleanLevelLag = 6 * 3600;
}
