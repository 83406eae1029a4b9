using Reactors.Model;

namespace Reactors.Estimation.Life;

/// <summary>From a campaign to its assessment: steady periods, a survey for changes of catalyst, the fit, life and advice.</summary>
internal sealed class Assessor
{
    // Years on stream. Before this, ageing cannot be told from the plant's ups and downs.
    private const double ShortestRecord = 60 / 365.25;

    private readonly Campaign campaign;
    private readonly HeldReadings held;
    private readonly SteadyPeriods running;
    private readonly IReadOnlyList<SteadyPeriod> periods;
    private readonly PeriodModel model;

    private Assessor(Campaign campaign)
    {
        this.campaign = campaign;
        var design = new Train(campaign.Train);
        held = new(campaign, design.Variables);
        running = new(campaign with { Hours = held.Hours }, design);
        periods = running.Periods;
        model = new(campaign, periods);
    }

    private bool HasEvidence =>
        model.Train.Beds.Count > 0
            && periods.Any(period => model.Witnesses.Any(witness => double.IsFinite(period.Readings[witness.Meter])));

    /// <summary>Null if the history has no steady running with a measurement.</summary>
    /// <exception cref="ModelException">The model has no steady state at the history's inputs.</exception>
    public static Assessment? Assess(Campaign campaign, CancellationToken cancellation) =>
        new Assessor(campaign) is { HasEvidence: true } assessor ? assessor.Assess(cancellation) : null;

    private Assessment Assess(CancellationToken cancellation)
    {
        var fit = new CampaignFit(model, periods);
        var survey = new CampaignModel(model, periods, [.. model.Train.Beds.Select(_ => new Charge[] { new(0, null) })], frontSpeeds: null);
        var surveyed = fit.Fit(survey, cancellation);
        IReadOnlyList<Charge>[] charges = [.. survey.Beds.Select((bed, i) => ChargesOf(model.Train.Beds[i].Name, new(bed, surveyed)))];

        var whole = new CampaignModel(
            model, periods, charges, [.. survey.Beds.Select(bed => Math.Max(bed.FrontSpeed.At(surveyed.Parameters), 0))]);
        var posterior = fit.Fit(whole, cancellation);
        var forecast = new LifeForecast(model, whole, posterior, running.Wear.OnStream - periods[^1].Wear.OnStream);
        double[][] coordinates = [.. whole.Coordinates.Select(posterior.Means)];
        var end = campaign.Hours[^1].Start.AddHours(1);
        var beds = model.Train.Beds.Select((bed, i) =>
        {
            cancellation.ThrowIfCancellationRequested();
            var history = new BedHistory(whole.Beds[i], posterior);
            var life = Judged(forecast.Of(i, campaign.Limits));
            return new BedAssessment(
                bed.Name,
                [.. charges[i].Skip(1).Select(charge => periods[charge.FirstPeriod].Start)],
                history.States(periods, charges[i], bed.Spec.Activity, model.ShowsPressureDrop(bed)),
                forecast.Condition(i, 0),
                life)
            {
                FrontSpeed = Math.Max(whole.Beds[i].FrontSpeed.At(posterior.Parameters), 0),
                Outlook = forecast.Fronts(i, end, life),
                Profiles = Profiles(i, charges[i][^1], coordinates),
            };
        }).ToList();

        var advisor = new Advisor(model.Steady, campaign.Limits);
        forecast.ApplyPresent();
        var advice = advisor.Advise();
        model.SetInputs(periods[^1].Readings, coordinates[^1]);
        return new()
        {
            Start = campaign.Hours[0].Start,
            End = end,
            OnStream = running.Wear.OnStream * Wear.Year,
            Periods = periods,
            Unsettled = fit.Unsettled,
            Standstills = held.Standstills,
            Beds = beds,
            Instruments = Instruments(fit, whole.Coordinates[^1], posterior),
            Advice = advice,
            LatestAdvice = advisor.Advise(),
        };
    }

    // The date in the plant file, and each leap in activity that lasts.
    private List<Charge> ChargesOf(string bed, BedHistory survey)
    {
        DateTimeOffset? loaded = campaign.Loaded.TryGetValue(bed, out var date) ? date : null;
        double age = (periods[0].Middle - loaded)?.TotalSeconds / Wear.Year ?? double.NaN;
        List<Charge> charges = [new(0, age >= 0 ? new Wear(periods[0].Wear.OnStream - age, periods[0].Wear.Throughput - age) : null)];
        for (int i = 1; i < periods.Count; i++)
        {
            if (survey.IsRenewed(i - 1, i)
                && survey.IsRenewed(Math.Max(i - 2, charges[^1].FirstPeriod), Math.Min(i + 1, periods.Count - 1)))
            {
                charges.Add(From(i));
            }
        }

        // A stated date that is a little off the leap means the same change.
        int stated = periods.Count(period => period.Middle < loaded);
        if (stated > 0 && stated < periods.Count && charges.Skip(1).All(charge => Math.Abs(charge.FirstPeriod - stated) > 1))
        {
            charges.Add(From(stated));
        }

        return [.. charges.OrderBy(charge => charge.FirstPeriod)];

        Charge From(int period) => new(period, periods[period].Restart ?? periods[period - 1].Wear);
    }

    // A life is known once its range is narrow enough to plan by: the high end is within two years of four times the low end.
    private RemainingLife? Judged(RemainingLife? life) => life is null ? null : life with
    {
        IsKnown = life.High == 0
            || (running.Wear.OnStream >= ShortestRecord && Math.Min(life.High, RemainingLife.Horizon) <= 4 * life.Low + 2 * Wear.Year),
    };

    private List<RiseProfile> Profiles(int index, Charge charge, double[][] coordinates)
    {
        const int Dates = 5, Depths = 40;
        const double LeastRise = 1;
        var bed = model.Train.Beds[index];
        List<RiseProfile> profiles = [];
        var evenly = Enumerable.Range(0, Dates)
            .Select(i => charge.FirstPeriod + i * (periods.Count - 1 - charge.FirstPeriod) / (Dates - 1));
        foreach (int i in evenly.Distinct())
        {
            if (model.Residuals(periods[i].Readings, coordinates[i]) is not { } residuals
                || bed.Temperatures.Hotspot.Temperature - bed.Inflow.Temperature is not (> LeastRise and var rise))
            {
                continue;
            }

            var probes =
                from witness in model.Witnesses.Index()
                where witness.Item.Probe?.Bed == index && double.IsFinite(residuals[witness.Index])
                let depth = witness.Item.Probe!.Value.Depth + coordinates[i][model.ErrorOf(witness.Index) + 1]
                select At(depth, residuals[witness.Index]);
            profiles.Add(new(
                periods[i].Middle, [.. Enumerable.Range(0, Depths + 1).Select(step => At(step * bed.Spec.Length / Depths))], [.. probes]));

            RisePoint At(double depth, double residual = 0) =>
                new(depth, (bed.Temperatures.At(depth) - residual - bed.Inflow.Temperature) / rise);
        }

        return profiles;
    }

    // An input's coordinate takes its reading to the truth, and a witness's takes the truth to its reading.
    private List<InstrumentFit> Instruments(CampaignFit fit, Term[] last, Posterior posterior)
    {
        return
        [
            .. model.Inputs.Select((input, i) => Fitted(input.Meter, input.Variable, input.Errors, -1 * last[i])),
            .. model.Witnesses.Select((witness, i) => Fitted(witness.Meter, witness.Variable, witness.Errors, last[model.ErrorOf(i)]) with
            {
                Scatter = fit.Scatter[i],
                OutlyingShare = fit.OutlyingShare(i),
            }),
        ];

        InstrumentFit Fitted(int meter, int variable, Errors errors, Term error) => new(
            campaign.Meters.ElementAtOrDefault(meter)?.Tag,
            model.Train.Variables[variable].Name,
            errors.IsOffset,
            error.At(posterior.Parameters),
            posterior.Sigma(error),
            double.NaN,
            0)
        {
            UsualError = errors.Lasting,
        };
    }
}
