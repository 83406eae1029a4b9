namespace Reactors.Estimation.Life;

/// <summary>What a history says of a train's catalysts, and how best to run them.</summary>
internal sealed record Assessment
{
    public required DateTimeOffset Start { get; init; }

    public required DateTimeOffset End { get; init; }

    /// <summary>s.</summary>
    public required double OnStream { get; init; }

    /// <summary>Those that were fitted.</summary>
    public required IReadOnlyList<SteadyPeriod> Periods { get; init; }

    /// <summary>How many of them the model has no steady state for.</summary>
    public required int Unsettled { get; init; }

    /// <summary>Of measurements, which are left out meanwhile.</summary>
    public required IReadOnlyList<Standstill> Standstills { get; init; }

    public required IReadOnlyList<BedAssessment> Beds { get; init; }

    /// <summary>The inputs, then the measurements.</summary>
    public required IReadOnlyList<InstrumentFit> Instruments { get; init; }

    /// <summary>At the plant file's feed and handles.</summary>
    public required IReadOnlyList<Advice> Advice { get; init; }

    /// <summary>At the inputs of the last steady period.</summary>
    public required IReadOnlyList<Advice> LatestAdvice { get; init; }

    /// <summary>Each bed's front and life by their variables' names, without what the data cannot tell. A life may be infinite.</summary>
    public IEnumerable<(string Variable, double Value)> Values() => Beds.SelectMany(bed => new (string Name, double? Value)[]
    {
        (LifeVariables.PoisonedShare, bed.ShowsFront ? bed.Present.PoisonedShare : null),
        (LifeVariables.RemainingLife, bed.Life is { IsKnown: true } ? bed.Life.Expected : null),
        (LifeVariables.LowLife, bed.Life?.Low),
        (LifeVariables.HighLife, bed.Life?.High),
    }.Where(entry => entry.Value is not null).Select(entry => ($"{bed.Name}.{entry.Name}", entry.Value!.Value)));
}

/// <param name="Changes">When each new charge of catalyst came on stream.</param>
/// <param name="States">In each steady period.</param>
/// <param name="Present">At the history's end.</param>
/// <param name="Life">Null if nothing sets the bed's inlet temperature.</param>
internal sealed record BedAssessment(
    string Name, IReadOnlyList<DateTimeOffset> Changes, IReadOnlyList<CatalystState> States, BedCondition Present, RemainingLife? Life)
{
    // Twice these are 15 % of the activity, and a seventh of the bed.
    private const double VisibleTrend = 0.075, VisibleFront = 0.07;

    // From one period to the next. Neither sintering nor a spell of poison takes so much.
    private const double SuddenShare = 0.5;

    /// <summary>The last two neighbouring periods between which most of the activity went; nulls if there are none.</summary>
    public (CatalystState Before, CatalystState After) SuddenLoss =>
        States.Zip(States.Skip(1)).LastOrDefault(pair => pair.Second.Activity < SuddenShare * pair.First.Activity);

    /// <summary>Whether the instruments show how the activity changes.</summary>
    public bool ShowsActivity => States.Average(state => state.ActivitySigma) <= VisibleTrend;

    /// <summary>Whether they show where the poison front is.</summary>
    public bool ShowsFront => States[^1].PoisonedShareSigma <= VisibleFront;

    /// <summary>Shares of the bed in a year on stream, at the plant file's flow.</summary>
    public double FrontSpeed { get; init; }

    /// <summary>The front from the history's end on, if the train stays on stream.</summary>
    public IReadOnlyList<FrontToCome> Outlook { get; init; } = [];

    /// <summary>At a few dates of the present charge.</summary>
    public IReadOnlyList<RiseProfile> Profiles { get; init; } = [];
}

/// <param name="Charge">0 for the first in the history.</param>
/// <param name="Activity">The mean over the bed, on the scale of the variable of that name.</param>
/// <param name="ActivitySigma">That of ln of its ratio to the first period's: the doubt in the level, which all share, is left out.</param>
/// <param name="Resistance">The pressure drop over that of a clean bed; NaN if no instrument shows it.</param>
internal sealed record CatalystState(
    DateTimeOffset Time, int Charge, double Activity, double ActivitySigma,
    double PoisonedShare, double PoisonedShareSigma, double Resistance)
{
    /// <summary>Half a 95 % range, in standard deviations.</summary>
    public const double Deviations = 1.96;

    public (double Low, double High) ActivityRange =>
        (Activity * Math.Exp(-Deviations * ActivitySigma), Activity * Math.Exp(Deviations * ActivitySigma));

    public (double Low, double High) PoisonedRange =>
        (Math.Max(PoisonedShare - Deviations * PoisonedShareSigma, 0), Math.Min(PoisonedShare + Deviations * PoisonedShareSigma, 1));
}

/// <summary>The poisoned share at a time to come, and its 95 % range.</summary>
internal sealed record FrontToCome(DateTimeOffset Time, double Share, double Low, double High);

/// <summary>The share of a bed's temperature rise that is reached at each depth in m.</summary>
/// <param name="Probes">As the thermocouples showed it, less their errors.</param>
internal sealed record RiseProfile(DateTimeOffset Time, IReadOnlyList<RisePoint> Fitted, IReadOnlyList<RisePoint> Probes);

internal readonly record struct RisePoint(double Depth, double Share);

/// <summary>How an instrument stands to the fit. All is in K where <paramref name="IsOffset"/>, and else a share of the reading.</summary>
/// <param name="Tag">Null for an input that has no meter, so that the plant file's value is judged.</param>
/// <param name="Error">Reading less truth, in the last period.</param>
/// <param name="Scatter">About the fit, from period to period; NaN for an input.</param>
/// <param name="OutlyingShare">Of the periods, those in which it is so far off that it hardly counts.</param>
internal sealed record InstrumentFit(
    string? Tag, string Variable, bool IsOffset, double Error, double Sigma, double Scatter, double OutlyingShare)
{
    /// <summary>One sigma of the error that was expected before the fit.</summary>
    public double UsualError { get; init; }

    public double Corrected(double reading) => IsOffset ? reading - Error : reading * Math.Exp(-Error);
}
