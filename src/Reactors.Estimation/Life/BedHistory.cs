namespace Reactors.Estimation.Life;

/// <summary>A bed's mean activity and poisoned share in each period of a fit, with their doubts by the delta method.</summary>
internal sealed class BedHistory
{
    // In ln of the activity, and as a share of the bed.
    private const double ClearRise = 0.15, ClearRetreat = 0.08;

    // In standard deviations. Few are asked for, since most of the doubt is in a leap's size and not in its sign.
    private const double Significant = 2.5;

    // J/mol: about that of a shift catalyst, and as much as its laws differ by.
    private const double UsualActivationEnergy = 100e3, UsualDifference = 30e3;

    private readonly BedAgeing bed;
    private readonly Posterior posterior;
    private readonly Term[] logActivities;

    public BedHistory(BedAgeing bed, Posterior posterior)
    {
        this.bed = bed;
        this.posterior = posterior;
        logActivities = [.. bed.Traits.Select(traits => Linearised(traits, condition => Math.Log(condition.MeanActivity)))];
    }

    /// <summary>Whether, from one period to another, the activity rose or the front fell back as only new catalyst can explain.</summary>
    public bool IsRenewed(int from, int to) =>
        IsClear(logActivities[to] - logActivities[from], ClearRise)
        || IsClear(bed.Traits[from][(int)Trait.Front] - bed.Traits[to][(int)Trait.Front], ClearRetreat);

    /// <param name="described">The activity that the plant file gives the bed.</param>
    public List<CatalystState> States(
        IReadOnlyList<SteadyPeriod> periods, IReadOnlyList<Charge> charges, double described, bool showsPressureDrop) =>
    [
        .. periods.Select((period, i) =>
        {
            var condition = new BedCondition(posterior.Means(bed.Traits[i]));
            double activity = described * condition.MeanActivity;
            return new CatalystState(
                period.Middle,
                charges.Count(charge => charge.FirstPeriod <= i) - 1,
                activity,
                SigmaOf(logActivities[i] - logActivities[0], condition),
                condition.PoisonedShare,
                posterior.Sigma(bed.Traits[i][(int)Trait.Front]),
                showsPressureDrop ? Math.Exp(condition[Trait.LogResistance]) : double.NaN);
        }),
    ];

    // Slow pores hide the same share of a loss in activity as of the activation energy. So where the fit has lowered that energy by much,
    // the pores may be the cause instead, and the loss greater. The linearised doubt does not reach that far.
    private double SigmaOf(Term change, BedCondition condition)
    {
        double lowered = -condition[Trait.ActivationEnergy];
        double hiddenShare = lowered > UsualDifference ? lowered / UsualActivationEnergy : 0;
        return double.Hypot(posterior.Sigma(change), hiddenShare * change.At(posterior.Parameters));
    }

    private bool IsClear(Term change, double least) =>
        change.At(posterior.Parameters) is var size && size > least && size > Significant * posterior.Sigma(change);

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
