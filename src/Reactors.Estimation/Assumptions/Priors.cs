namespace Reactors.Estimation.Assumptions;

/// <summary>What a plant file cannot know: how far off each unknown is likely to be, how it wanders, and how it fails.</summary>
internal static class Priors
{
    /// <summary>About two nodes between the thermocouples of a well-instrumented bed.</summary>
    public const int TemperatureNodes = 13;

    /// <summary>The share of a bed over which errors of temperature are alike.</summary>
    public const double TemperatureReach = 0.25;

    /// <summary>A fraction below this hardly moves the heat or the equilibrium, however wrong it is.</summary>
    public const double TraceFraction = 0.05;

    /// <summary>The orders are trusted up to this factor from the plant file's feed. A purge says nothing of them.</summary>
    public const double OrderRange = 2;

    /// <summary>Zones of stray heat lie between the thermocouples: at most so many, and none thinner than this share of the bed.</summary>
    public const int MostHeatZones = 8;

    /// <inheritdoc cref="MostHeatZones"/>
    public const double ThinnestHeatZone = 0.04;

    /// <summary>Thermocouples that lie closer than this share of their bed are at one depth.</summary>
    public const double SameDepth = 0.02;

    /// <summary>s. An input whose results come less often is known no better between them than one without a meter.</summary>
    public const double RareResults = 1800;

    /// <summary>How many of the <see cref="ActivityShapes"/>, after the first, are fronts.</summary>
    public const int FrontShapes = 4;

    /// <summary>The logarithm of what poison leaves of the activity. Any less would look the same, and could not be unlearnt.</summary>
    public const double SpentFront = -3;

    /// <summary>By which such a front must fit the first readings better than none: as much as one thermocouple that is 4 K off.</summary>
    public const double FrontMisfit = 0.4;

    // The constants of a bed stand in for all that the model lacks, so they change with the operating point, if slowly.
    private const double ConstantHours = 200;

    // What nobody measures moves with the plant from shift to shift.
    private const double UnmeteredHours = 24;

    // Catalyst changes over months, and nearly always for the worse. Sudden changes are rarer than failed thermocouples.
    private const double ShapeHours = 3000;
    private static readonly FaultPrior ActivityChange = new(FaultKind.Catalyst, 0, LogFrequency: -1.5, Tail: 0.1) { LogOddsOfFall = 1 };

    // Meters that control the plant are better kept than bed thermocouples, and a gross fault of theirs shows as a leap.
    private static readonly FaultPrior InputFault = new(FaultKind.Input, 0, LogFrequency: -1.5, Tail: 0.003);

    /// <summary>K. A thermocouple fails by some kelvin, and now and then by hundreds.</summary>
    public static FaultPrior ThermocoupleFault { get; } = new(FaultKind.Instrument, 6, LogFrequency: 0, Tail: 0.2);

    /// <summary>As a share of the reading. Analysers fail more often than any other instrument.</summary>
    public static FaultPrior AnalyserFault { get; } = new(FaultKind.Instrument, 0.15, LogFrequency: 0.5, Tail: 0.2);

    /// <summary>K.</summary>
    public static Unknown Temperature { get; } = new(0) { Role = Role.Temperature, Step = 0.2, Stride = 25 };

    /// <summary>s, common to all thermowells. One for each could not be told from the heat capacity.</summary>
    public static Unknown ThermowellLag { get; } = new(20, Accuracy.Hours) { Limit = 180 };

    /// <summary>The share of the steel's lag that shows in a bed's outlet temperature.</summary>
    public static Unknown SteelShare { get; } = new(0.1, ConstantHours) { Limit = 0.6 };

    /// <summary>
    /// The logarithm of the activity is a sum of these shapes over the relative depth. Sintering takes the whole bed, poisons
    /// and dust take it from the inlet on, and uneven loading or flow leaves a gentle wave.
    /// </summary>
    public static (string Name, Func<double, double> Shape, Unknown Unknown)[] ActivityShapes { get; } =
    [
        ("overall", _ => 1, Activity(prior: 0.8, change: 0.2) with { Hours = 4 * ShapeHours }),
        ("inlet", depth => Front(depth, 0.08), Activity(prior: 0.7, change: 0.7)),
        ("top", depth => Front(depth, 0.18), Activity(prior: 0.4, change: 0.5)),
        ("upper third", depth => Front(depth, 0.32), Activity(prior: 0.25, change: 0.4)),
        ("upper half", depth => Front(depth, 0.5), Activity(prior: 0.2, change: 0.3)),
        ("tilt", depth => Math.Cos(Math.PI * depth), Activity(prior: 0.15)),
        ("bow", depth => Math.Cos(2 * Math.PI * depth), Activity(prior: 0.08)),
        ("wave", depth => Math.Cos(3 * Math.PI * depth), Activity(prior: 0.05)),
    ];

    /// <summary>J/mol. Published activation energies of one kind of catalyst differ by some 15 kJ/mol.</summary>
    public static Unknown ActivationEnergy { get; } = Constant(prior: 15e3, limit: 100e3);

    /// <summary>Its logarithm. Tortuosity and pore size are seldom known, and decide how far the pores limit the rate.</summary>
    public static Unknown Diffusivity { get; } = Constant(prior: 0.6, limit: 4) with { Hours = ShapeHours, Step = 0.02, Stride = 0.3 };

    /// <summary>Its logarithm. The vessel's steel takes part in it.</summary>
    public static Unknown HeatCapacity { get; } = Constant(prior: 0.12, limit: 1) with { ActsOnMovement = true };

    /// <summary>W/(m² K). Lagging passes about 1.</summary>
    public static Unknown HeatLoss { get; } = Constant(prior: 1, limit: 20);

    /// <summary>Its logarithm. Real gas, and gas that channels along the wall, move it by a few per cent.</summary>
    public static Unknown EquilibriumConstant { get; } = Constant(prior: 0.04, limit: 0.6) with { Hours = Accuracy.Hours };

    /// <summary>s at the plant file's flow. Half a metre of balls delays the outlet's temperature by about three minutes.</summary>
    public static Unknown OutletLag { get; } =
        Constant(prior: 120, limit: 1800) with { Hours = Accuracy.Hours, IsPositive = true, ActsOnMovement = true };

    /// <summary>
    /// Its logarithm. Ergun's equation knows nothing of dust, broken pellets and supports. A rise is likelier than a fault.
    /// </summary>
    public static Unknown Resistance { get; } = new(0.7, ShapeHours)
    {
        Limit = 4,
        Step = 0.01,
        Stride = 0.3,
        Fault = AnalyserFault with { Kind = FaultKind.Catalyst, LogFrequency = 0.5 + Thresholds.Lead, LogOddsOfFall = -8 },
    };

    /// <summary>A rate law of other orders looks like an activity that follows the feed. Published orders differ by some 0.3.</summary>
    public static Unknown Order { get; } = new(0.3, ConstantHours) { Limit = 1.5, Stride = 0.4 };

    /// <summary>The flow acts on the rate through the gas film alone.</summary>
    public static Unknown OrderInFlow { get; } = Order with { Prior = 0.15 };

    /// <summary>What else the rate law gets wrong comes and goes within the hour.</summary>
    public static Unknown PassingActivity { get; } = Order with { Prior = 0.003, Hours = 0.5, Role = Role.Passing };

    /// <summary>
    /// K by which it would warm the plant file's flow. It is rare, may be of any size, and comes within the hour. Water that is
    /// carried into a bed cools it, which is rarer still.
    /// </summary>
    public static Unknown StrayHeat { get; } = new(0)
    {
        Role = Role.Upset,
        Limit = 500,
        Step = 1,
        Stride = 40,
        Fault = new(FaultKind.Heat, 5, LogFrequency: -3, Tail: 0.7) { RampHours = 0.5, LogOddsOfFall = -4, Onsets = 7, Material = 3 },
    };

    /// <summary>A share of the gas. A leak of 1.5 % adds about 0.15 points of CO behind a first bed, and 0.04 behind a second.</summary>
    public static Unknown Leak { get; } = new(0)
    {
        Role = Role.Upset,
        Limit = 1,
        IsPositive = true,
        Step = 0.01,
        Stride = 0.5,
        Fault = new(FaultKind.Leak, 0.05, LogFrequency: -2.5, Tail: 0.7) { LogOddsOfFall = -1000, Onsets = 7, Material = 0.015 },
    };

    /// <summary>The logarithm of K in an upset: what makes stray heat also changes the gas.</summary>
    public static Unknown UpsetEquilibrium { get; } = new(0) { Role = Role.Upset, Limit = 1, Stride = 0.2 };

    /// <summary>
    /// A gain in the logarithm of the activity in an upset: hot catalyst may be faster than the rate law has it, or be new.
    /// </summary>
    public static Unknown UpsetActivity { get; } = new(0) { Role = Role.Upset, Limit = 2, IsPositive = true, Stride = 0.3 };

    /// <summary>
    /// Hours for which a flow meter keeps its error. An orifice plate also feels the gas's density, which moves by the day.
    /// </summary>
    public static double FlowMeterHours => 100;

    /// <summary>K, of an input temperature without a meter. A meter replaces prior and hours with its own.</summary>
    public static Unknown InputOffset { get; } =
        new(3, UnmeteredHours) { Limit = 60, Step = 0.2, Stride = 20, Fault = InputFault with { Size = 6 } };

    /// <summary>K. A reformer's approach also stands for the error of its outlet thermocouple, which radiation makes large.</summary>
    public static Unknown Approach { get; } = new(8, ConstantHours) { Limit = 80, Step = 0.5, Stride = 20 };

    /// <summary>The logarithm of the gain of any other input without a meter.</summary>
    public static Unknown InputGain { get; } =
        new(0.04, UnmeteredHours) { Limit = 0.7, Step = -0.004, Stride = 0.1, Fault = InputFault with { Size = 0.1, Tail = 0.02 } };

    /// <summary>
    /// The logarithm of a heat exchanger's UA, which fouls, or of the odds of a bypass, which a valve's position gives roughly.
    /// </summary>
    public static Unknown RoughGain { get; } = InputGain with { Prior = 0.2 };

    /// <summary>How far an input has moved from the value that its meter holds. Its meter's own steps give its size.</summary>
    public static Unknown HeldInput { get; } = new(0, Hours: 1 / 6.0) { Role = Role.Passing };

    /// <summary>Carbon atoms in the mean hydrocarbon molecule. Pipeline gas varies by so much from day to day.</summary>
    public static Unknown CarbonNumber { get; } = new(0.04, UnmeteredHours) { Limit = 0.3, Step = 0.004, Stride = 0.05 };

    /// <summary>m. Uneven packing and flow smear a front over a few per cent of the bed.</summary>
    public static Unknown Dispersion(double length) =>
        Constant(prior: 0.01 * length, limit: 0.2 * length) with { IsPositive = true, ActsOnMovement = true };

    private static double Front(double depth, double reach) => 1 / (1 + Math.Pow(depth / reach, 4));

    private static Unknown Activity(double prior, double change = 0) =>
        new(prior, ShapeHours) { Limit = 5, Step = -0.01, Stride = 0.4, Fault = change > 0 ? ActivityChange with { Size = change } : null };

    private static Unknown Constant(double prior, double limit) =>
        new(prior, ConstantHours) { Limit = limit, Step = prior / 8, Stride = prior };
}
