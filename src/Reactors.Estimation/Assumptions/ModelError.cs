namespace Reactors.Estimation.Assumptions;

/// <summary>How far the model, and a sound reading of it, may be off: the filter's process noise Q and measurement noise R.</summary>
internal static class ModelError
{
    /// <summary>K by which a running plant is away from its steady state at the start.</summary>
    public const double AtStart = 6;

    /// <summary>The same, as a share of any reading but a temperature.</summary>
    public const double ShareAtStart = 0.1;

    /// <summary>K by which the temperatures stray in a cycle while the plant follows the model.</summary>
    public const double Stray = 0.03;

    /// <summary>K in a cycle, in an upset or after a restart, when the thermocouples know better than the model.</summary>
    public const double UnsettledStray = 0.4;

    /// <summary>K in a cycle, without the inputs or without flow. Unmetered nitrogen can cool a bed so fast.</summary>
    public const double BlindStray = 3;

    /// <summary>A real front is sharper, softer, earlier or later than the model's, so this share of every movement is error.</summary>
    public const double Movement = 0.25;

    /// <summary>The share of a movement that still counts a cycle later.</summary>
    public const double Lingering = 0.8;

    /// <summary>s in which a vessel's steel follows its gas. How far it lags also tells how new the operating point is.</summary>
    public const double SteelLag = 2700;

    /// <summary>s in which a thick outlet nozzle that has cooled in a stop comes back, at the slowest.</summary>
    public const double PipeLag = 3 * 3600;

    /// <summary>
    /// Steel that is hotter than the gas keeps the catalyst at the wall hot: by this share of the difference, beyond so many K.
    /// </summary>
    public const double WallShare = 0.3;

    /// <inheritdoc cref="WallShare"/>
    public const double WallKelvin = 3;

    /// <summary>K by which the hottest place of a real bed differs from what its thermowells, wherever they sit across it, imply.</summary>
    public const double Hotspot = 0.4;

    /// <summary>
    /// At a new operating point the profile has another shape: the activity's shapes move by this in a cycle for each K of lag.
    /// </summary>
    public const double Reshaping = 3e-4;

    /// <summary>s at rest after which the catalyst is as unknown as at the start.</summary>
    public const double RestThatRenews = 10 * 86_400;

    /// <summary>The share of a correction that is wrong because the model is not linear, at a whole stride.</summary>
    public const double Nonlinearity = 0.4;

    /// <summary>K, and a share of any other input or of the activity, by which the plant moves before the Jacobian is stale.</summary>
    public const double LinearKelvin = 5;

    /// <inheritdoc cref="LinearKelvin"/>
    public const double LinearShare = 0.1;

    /// <summary>K of a profile that the steady model cannot fit, however well it is calibrated.</summary>
    public const double SteadyKelvin = 0.3;

    /// <summary>The share by which any other reading misses the stream's mean, since it is taken at one place in the pipe.</summary>
    public const double Sampling = 0.005;

    /// <summary>The share of its accuracy by which an input moves unseen when a historian has smoothed it or joined its points.</summary>
    public const double Smoothed = 1 / 3.0;

    /// <summary>Cycles in which a thermocouple's stated accuracy counts once more, and so draws its offset towards zero.</summary>
    public const double OffsetRenewal = 30;

    /// <summary>K, and a share of any other reading: the noise of a tag that states none.</summary>
    public const double UsualNoiseKelvin = 0.3;

    /// <inheritdoc cref="UsualNoiseKelvin"/>
    public const double UsualNoiseShare = 0.01;

    /// <summary>K, and a share of any other reading: no tag is taken to be quieter.</summary>
    public const double LeastNoiseKelvin = 0.02;

    /// <inheritdoc cref="LeastNoiseKelvin"/>
    public const double LeastNoiseShare = 1e-4;

    /// <summary>s. The gas in a bed smooths out noise of the inputs that is faster.</summary>
    public const double GasSmoothing = 15;

    /// <summary>The factor on an instrument's R at the start, when nothing is known of the model's fit, and at most.</summary>
    public const double FirstInflation = 4;

    /// <inheritdoc cref="FirstInflation"/>
    public const double MostInflation = 60;

    /// <summary>The change of that factor's logarithm for each observation: it learns within hours, and a fault shows in minutes.</summary>
    public const double InflationRate = 0.01;

    /// <summary>Observations over which the innovations are averaged for it. Errors of the model last about so many minutes.</summary>
    public const double InflationSmoothing = 8;

    /// <summary>The square of a normalised innovation counts no more than this when noise is learnt, so a fault teaches little.</summary>
    public const double LargestSquare = 5;

    /// <summary>About how many of an analyser's results their scatter is learnt from.</summary>
    public const double ScatterMemory = 20;

    /// <summary>By this factor chance alone can make that scatter exceed the expected.</summary>
    public const double ScatterByChance = 1.3;

    /// <summary>
    /// This share of a large surprise in a result is noise, so that one loud analyser does not outvote the thermocouples.
    /// </summary>
    public const double SurpriseShare = 0.15;

    /// <summary>The share by which the gas may have differed before the model began, for each square root of ten minutes.</summary>
    public const double UnseenChange = 0.05;

    /// <summary>When an input leaps, so may the feed's composition, by this share, long before its analyser shows it.</summary>
    public const double CompositionAfterLeap = 0.08;

    /// <summary>
    /// In an upset each process fault may change in a cycle by this share of its material size, and this share of itself.
    /// </summary>
    public const double UpsetCreep = 0.05;

    /// <inheritdoc cref="UpsetCreep"/>
    public const double UpsetGrowth = 0.06;

    /// <summary>An upset is declared before its kind and bed are certain, so the other faults start with this share of its doubt.</summary>
    public const double OtherUpsets = 0.2;

    /// <summary>But with no more than so many of their material sizes: the larger a fault, the plainer its kind.</summary>
    public const double MostOtherUpsets = 2;

    /// <summary>The change of ln K in a cycle of an upset, for each kelvin of stray heat.</summary>
    public const double EquilibriumPerKelvin = 3e-4;

    /// <summary>The change of the activity's logarithm in a cycle, while a bed has stray heat.</summary>
    public const double UpsetActivity = 0.01;
}
