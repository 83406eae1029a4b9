namespace Reactors.Estimation.Life;

/// <summary>A bed's mean activity and poisoned share in each period of a fit, with their doubts by the delta method.</summary>
internal sealed class BedHistory
{
    private readonly BedAgeing bed;
    private readonly Posterior posterior;
    private readonly Term[] logActivities;

    public BedHistory(BedAgeing bed, Posterior posterior)
    {
        this.bed = bed;
        this.posterior = posterior;
        logActivities = [.. bed.Traits.Select(traits => Linearised(traits, condition => Math.Log(condition.MeanActivity)))];
    }

    /// <summary>In ln of the activity, from one period to another.</summary>
    public (double Rise, double Sigma) Change(int from, int to)
    {
        var change = logActivities[to] - logActivities[from];
        double rise = change.At(posterior.Parameters);
        return (rise, rise > 0 ? posterior.Sigma(change) : 0);
    }

    /// <param name="described">The activity that the plant file gives the bed.</param>
    public List<CatalystState> States(IReadOnlyList<SteadyPeriod> periods, IReadOnlyList<Charge> charges, double described, bool showsPressureDrop) =>
    [
        .. periods.Select((period, i) =>
        {
            var condition = new BedCondition(posterior.Means(bed.Traits[i]));
            double activity = described * condition.MeanActivity;
            return new CatalystState(
                period.Middle,
                charges.Count(charge => charge.FirstPeriod <= i) - 1,
                activity,
                posterior.Sigma(logActivities[i] - logActivities[0]),
                condition.PoisonedShare,
                posterior.Sigma(bed.Traits[i][(int)Trait.Front]),
                showsPressureDrop ? Math.Exp(condition[Trait.LogResistance]) : double.NaN);
        }),
    ];

    private Term Linearised(Term[] traits, Func<BedCondition, double> function)
    {
        const double Step = 1e-4;
        double[] means = posterior.Means(traits);
        double value = function(new(means));
        return value + Term.Sum(traits.Select((trait, i) =>
        {
            double[] moved = [.. means];
            moved[i] += Step;
            return (function(new(moved)) - value) / Step * (trait - means[i]);
        }));
    }
}
