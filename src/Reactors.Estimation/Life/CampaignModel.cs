namespace Reactors.Estimation.Life;

/// <summary>Ties the coordinates of every steady period to one set of parameters for the whole run.</summary>
/// <remarks>
/// What the plant file or a meter has wrong is wrong from the first day to the last, and the rate law's errors follow the load and the
/// steam. Only what is left can pass for ageing.
/// </remarks>
internal sealed class CampaignModel
{
    // m, and as a share of a short bed: how far a thermocouple may be from its place.
    private const double ProbeSlack = 0.03, ProbeSlackShare = 0.03;

    // The doubt in ln K, in the flow through a bed's middle, and in each power of the rate law.
    private const double RealGas = 0.02, Channelling = 0.06, OrderSlack = 0.5;

    /// <param name="charges">Of each bed.</param>
    /// <param name="frontSpeeds">Each bed's, from an earlier fit; null for a survey, which looks for the changes of catalyst.</param>
    public CampaignModel(PeriodModel model, IReadOnlyList<SteadyPeriod> periods, IReadOnlyList<Charge>[] charges, double[]? frontSpeeds)
    {
        IsSurvey = frontSpeeds is null;
        double years = periods[^1].Wear.OnStream;
        var logEquilibrium = Priors.Near(0, RealGas);
        Beds =
        [
            .. model.Train.Beds.Select((bed, i) => new BedAgeing(
                Priors,
                periods,
                charges[i],
                new(IsSurvey, frontSpeeds?[i] ?? 0, HasProbes(i), model.ShowsPressureDrop(bed), logEquilibrium))),
        ];

        var inputErrors = model.Inputs.Select(input => Drifting(input.Errors, Tails.Normal)).ToList();

        // Where a bed is packed unevenly, a thermocouple in it may be several kelvin from the mean at its depth.
        var witnessErrors = model.Witnesses
            .Select(witness => Drifting(witness.Errors, witness.Probe is null ? Tails.Normal : Tails.Heavy))
            .ToList();

        // Gas that prefers the wall leaves less for the middle, where the thermocouples are. They then all seem to sit deeper.
        var stretches = Beds.Select(_ => Priors.Near(0, Channelling)).ToList();
        var depths = model.Witnesses
            .Select(witness => witness.Probe is var (bed, depth)
                ? Priors.Near(depth * stretches[bed], Math.Min(ProbeSlack, ProbeSlackShare * model.Train.Beds[bed].Spec.Length))
                : 0)
            .ToList();
        var lawErrors = Beds.Select(_ => LawError(model)).ToList();
        Coordinates =
        [
            .. periods.Select((period, i) => (Term[])
            [
                .. inputErrors.Select(error => error(period.Wear.OnStream)),
                .. Beds.SelectMany((bed, b) => (Term[])[bed.Traits[i][0] + lawErrors[b](period), .. bed.Traits[i][1..]]),
                .. witnessErrors.Zip(depths, (error, depth) => new[] { error(period.Wear.OnStream), depth }).SelectMany(pair => pair),
            ]),
        ];

        bool HasProbes(int bed) =>
            model.Witnesses.Any(witness => witness.Probe?.Bed == bed
                && periods.Any(period => double.IsFinite(period.Readings[witness.Meter])));

        Func<double, Term> Drifting(Errors errors, Tails lasting) =>
            Priors.Wander(Priors.Near(0, errors.Lasting, lasting), years, errors.Drift, Tails.Heavy);
    }

    public bool IsSurvey { get; }

    public Priors Priors { get; } = new();

    public IReadOnlyList<BedAgeing> Beds { get; }

    /// <summary>Of each period.</summary>
    public IReadOnlyList<Term[]> Coordinates { get; }

    // The true rate may go with other powers of flow, steam and pressure than the model's. At the plant file's feed this adds nothing.
    private Func<SteadyPeriod, Term> LawError(PeriodModel model)
    {
        var powers = model.Inputs
            .Where(input => model.Train.Variables[input.Variable].Name is "Feed.Flow" or "Feed.SteamFlow" or "Feed.Pressure")
            .Where(input => model.Stated(input, []) > 0)
            .Select(input => (Input: input, Power: Priors.Near(0, OrderSlack)))
            .ToList();
        return period => Term.Sum(
            powers.Select(law => Math.Log(model.Stated(law.Input, period.Readings) / model.Stated(law.Input, [])) * law.Power));
    }
}
