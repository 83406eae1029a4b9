namespace Reactors.Estimation.Life;

/// <summary>A load of catalyst in a bed.</summary>
/// <param name="FirstPeriod">The place of its first steady period.</param>
/// <param name="Loaded">The train's wear when it was new, which is negative before the history; null if that is not known.</param>
internal sealed record Charge(int FirstPeriod, Wear? Loaded);

/// <summary>How a bed's traits change from period to period, as terms in a fit's parameters.</summary>
/// <remarks>
/// Sintering by the power law da/dt = -k aᵐ gives ln a = -b ln(1 + t/τ). A sum of such terms with fixed τ is linear in the b, and follows
/// a quick early loss as well as a slow steady one. The poison front advances with the gas that has passed. Both may stray from their
/// laws: usually by little, and by much in an accident or a spell of poison.
/// </remarks>
internal sealed class BedAgeing
{
    /// <summary>How far ln of the activity strays from its law in a year.</summary>
    public const double LevelWander = 0.04;

    // τ in years, and what is expected of each b. Iron loses a third to a half in four years, and copper rather more.
    private static readonly (double Years, double Mean, double Sigma)[] Sintering = [(0.05, 0.02, 0.1), (0.5, 0.15, 0.3), (4, 0.3, 0.6)];

    private readonly Priors priors;
    private readonly IReadOnlyList<SteadyPeriod> periods;
    private readonly Expectations expected;
    private readonly Term fresh, tilt, logWidth, activationEnergy, logDiffusivity, logEquilibrium;
    private readonly Term[] sintering;
    private readonly Func<double, Term> speed;
    private readonly List<Term[]> traits = [];

    public BedAgeing(Priors priors, IReadOnlyList<SteadyPeriod> periods, IReadOnlyList<Charge> charges, Expectations expected)
    {
        this.priors = priors;
        this.periods = periods;
        this.expected = expected;

        // A plant file's activity and pore diffusion are guesses, good to a factor of three or four.
        fresh = priors.Near(0, 1.5);
        logDiffusivity = priors.Near(0, 1.2);
        activationEnergy = priors.Near(0, 20e3);
        tilt = priors.Near(0, 0.3);
        logWidth = priors.Near(Math.Log(0.04), 0.6);
        logEquilibrium = priors.Near(expected.LogEquilibrium, 0.015);
        sintering = [.. Sintering.Select(term => priors.Near(term.Mean, term.Sigma))];
        speed = priors.Wander(priors.Near(0.05, 0.3), periods[^1].Wear.OnStream, 0.005 + 0.2 * expected.FrontSpeed, Tails.Normal);
        foreach (var (i, charge) in charges.Index())
        {
            Rates = Follow(charge, i + 1 < charges.Count ? charges[i + 1].FirstPeriod : periods.Count);
        }
    }

    /// <summary>Of each period, in the order of <see cref="Trait"/>.</summary>
    public IReadOnlyList<Term[]> Traits => traits;

    /// <summary>Those of the present charge, in the order in which <see cref="Extrapolate"/> takes them.</summary>
    public Term[] Rates { get; } = [];

    /// <summary>Bed lengths in a year at the plant file's flow, lately.</summary>
    public Term FrontSpeed => speed(periods[^1].Wear.OnStream);

    /// <summary>Years on stream of the present charge at the last period; since the history began if it is older.</summary>
    public double Age { get; private set; }

    /// <summary>The traits after more years on stream at the plant file's flow. Nothing that ages recovers.</summary>
    /// <param name="rates">The values of <see cref="Rates"/>.</param>
    public double[] Extrapolate(ReadOnlySpan<double> now, ReadOnlySpan<double> rates, double years)
    {
        double loss = 0;
        for (int i = 0; i < Sintering.Length; i++)
        {
            loss += rates[3 + i] * (Sintered(i, Age + years) - Sintered(i, Age));
        }

        double[] later = [.. now];
        later[(int)Trait.Level] -= Math.Max(loss, 0);
        later[(int)Trait.Front] += Math.Max(rates[0], 0) * years;
        later[(int)Trait.Tilt] += rates[1] * (Sintered(1, Age + years) - Sintered(1, Age));
        later[(int)Trait.LogResistance] += Math.Max(rates[2], 0) * years;
        return later;
    }

    private static double Sintered(int term, double age) => Math.Log(1 + age / Sintering[term].Years);

    // Adds the traits of a charge's periods, and returns its rates.
    private Term[] Follow(Charge charge, int end)
    {
        var own = sintering.Select((shared, i) => priors.Near(shared, 0.25 * Sintering[i].Sigma)).ToArray();

        // The hot end sinters sooner.
        var tilting = priors.Near(-0.05, 0.2);
        var fouling = expected.ShowsPressureDrop ? priors.Near(0.05, 0.3) : 0;
        var before = charge.Loaded ?? periods[charge.FirstPeriod].Wear;
        double born = before.OnStream;
        Term level = fresh, front = 0, resistance = 0;
        for (int i = charge.FirstPeriod; i < end; i++)
        {
            var wear = periods[i].Wear;
            double years = wear.OnStream - before.OnStream, gas = wear.Throughput - before.Throughput;
            var (levelSigma, frontSigma) = Freedom(charge, i, years, gas);
            level = priors.Near(level, levelSigma, Tails.Heavy);
            front = priors.Near(front + gas * speed(wear.OnStream), frontSigma, Tails.Heavy);
            if (expected.ShowsPressureDrop)
            {
                resistance = priors.Near(resistance + years * fouling, i == charge.FirstPeriod ? 0.5 : levelSigma, Tails.Heavy);
            }

            Age = wear.OnStream - born;
            var loss = Term.Sum(own.Select((rate, term) => Sintered(term, Age) * rate));
            var tilted = tilt + Sintered(1, Age) * tilting;
            traits.Add([level - loss, tilted, front, logWidth, activationEnergy, logDiffusivity, logEquilibrium, resistance]);
            before = wear;
        }

        return [FrontSpeed, tilting, fouling, .. own];
    }

    // How far the level and the front may be from where their laws take them.
    private (double Level, double Front) Freedom(Charge charge, int period, double years, double gas)
    {
        double root = Math.Sqrt(years + 1e-4);
        if (expected.IsSurvey)
        {
            bool mayBeNew = period == 0 || periods[period].Restart is not null;
            return mayBeNew ? (1, 0.3) : (0.3 * root, 0.1 * root);
        }

        double front = 0.004 * root + 0.15 * expected.FrontSpeed * gas;
        if (period > charge.FirstPeriod)
        {
            return (LevelWander * root, front);
        }

        // Histories often begin with a new charge. Thermocouples would overrule that guess, but without them it must not be made.
        double unknownStart = expected.HasProbes ? 0.03 : 0.2;
        return (0.3, charge.Loaded is null ? unknownStart : 0.005 + front);
    }

    /// <param name="IsSurvey">Whether the laws are all but suspended, so that a change of catalyst can show itself at any stop.</param>
    /// <param name="FrontSpeed">Roughly, in bed lengths a year. A quick front is also a less even one.</param>
    /// <param name="LogEquilibrium">The error in ln K that all beds share.</param>
    internal sealed record Expectations(bool IsSurvey, double FrontSpeed, bool HasProbes, bool ShowsPressureDrop, Term LogEquilibrium);
}
