using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.RootFinding;

namespace Reactors.Estimation.Life;

/// <summary>Seconds on stream until no inlet temperature keeps the limits, with its 95 % range. Infinite beyond ten years.</summary>
/// <param name="EndedBy">The limit that is then broken, or null.</param>
internal sealed record RemainingLife(double Expected, double Low, double High, Bound? EndedBy)
{
    /// <summary>s.</summary>
    public const double Horizon = 10 * Wear.Year;

    /// <summary>False where the data cannot tell yet. The range then says how little is known, and its middle means nothing.</summary>
    public bool IsKnown { get; init; }
}

/// <summary>Runs a bed's ageing on, at the plant file's feed, until its limits are lost.</summary>
/// <remarks>
/// The beds ahead of it age too. Those behind it count as they were at their best, since their wear is no reason to change this one.
/// The range is found by the first-order reliability method: all that is uncertain is moved 1.96 sigma in the one direction that
/// shortens the life most, or lengthens it, and the life is found again.
/// </remarks>
internal sealed class LifeForecast
{
    // How much the pace of ageing to come may differ from that so far: one sigma of its logarithm.
    private const double PaceDoubt = 0.15;

    // The step of a difference, in standard deviations.
    private const double Nudge = 0.25;

    // Of ln K: what the model may have wrong, in a state that the bed has not been in.
    private const double EquilibriumDoubt = 0.01;

    // The last uncertain numbers: the pace, the level's wandering, and the error in the equilibrium.
    private const int Doubts = 3;

    private const double Years = RemainingLife.Horizon / Wear.Year;

    private readonly PeriodModel model;
    private readonly IReadOnlyList<BedAgeing> beds;
    private readonly double sinceLastPeriod;
    private readonly Vector<double> means;
    private readonly Matrix<double> covariance;

    // Independent causes of doubt, each a column of one standard deviation.
    private readonly Matrix<double> modes;
    private readonly double[][] atTheirBest;

    /// <param name="sinceLastPeriod">Years on stream from the middle of the last period to the end of the history.</param>
    public LifeForecast(PeriodModel model, CampaignModel campaign, Posterior posterior, double sinceLastPeriod)
    {
        this.model = model;
        this.sinceLastPeriod = sinceLastPeriod;
        beds = campaign.Beds;
        Term[] terms = [.. beds.SelectMany(bed => bed.Traits[^1].Concat(bed.Rates))];
        means = Vector<double>.Build.Dense([.. posterior.Means(terms), .. new double[Doubts]]);
        covariance = posterior.Covariance(terms).DiagonalStack(Matrix<double>.Build.DenseIdentity(Doubts));
        modes = ModesOf(covariance);
        atTheirBest = [.. beds.Select(bed => bed.Traits.Select(posterior.Means).MaxBy(traits => new BedCondition(traits).MeanActivity)!)];
    }

    /// <summary>A bed's traits some years after the history's end.</summary>
    public BedCondition Condition(int bed, double years) => new(Traits(bed, means, years));

    /// <summary>A bed's front from the history's end until a little after the end of its life, and for one to three years.</summary>
    public List<FrontToCome> Fronts(int bed, DateTimeOffset end, RemainingLife? life)
    {
        const int Steps = 12;
        double span = Math.Clamp(1.2 * (life?.Expected ?? 0) / Wear.Year, 1, 3);
        int front = bed * NumbersOf(bed) + (int)Trait.Front, speed = bed * NumbersOf(bed) + BedCondition.Count;
        return
        [
            .. Enumerable.Range(0, Steps + 1).Select(step => step * span / Steps).Select(years =>
            {
                double share = Condition(bed, years).PoisonedShare, ofPace = PaceDoubt * years * means[speed];
                double variance = covariance[front, front] + years * (2 * covariance[front, speed] + years * covariance[speed, speed]);
                double reach = CatalystState.Deviations * Math.Sqrt(variance + ofPace * ofPace);
                return new FrontToCome(end.AddSeconds(years * Wear.Year), share, Math.Max(share - reach, 0), Math.Min(share + reach, 1));
            }),
        ];
    }

    /// <summary>Gives the train the plant file's feed and its beds as they are at the history's end.</summary>
    public void ApplyPresent()
    {
        model.SetInputs([], new double[model.Inputs.Count]);
        Apply(beds.Count, means, 0);
    }

    /// <summary>Null for a bed whose inlet nothing sets.</summary>
    public RemainingLife? Of(int bed, IReadOnlyList<Bound> limits)
    {
        ApplyPresent();
        using var handle = Handle.OfInlet(model.Steady, model.Train.Beds[bed], limits);
        if (handle is null)
        {
            return null;
        }

        double expected = Life(means);
        var endedBy = double.IsFinite(expected) ? LimitLost(expected) : null;
        var towardsFailure = CatalystState.Deviations * Steepest(Math.Min(expected, Years));
        double low = Life(means + towardsFailure), high = Life(means - towardsFailure);
        return new(expected * Wear.Year, Math.Min(low, expected) * Wear.Year, Math.Max(high, expected) * Wear.Year, endedBy);

        double Excess(Vector<double> numbers, double years)
        {
            Apply(bed, numbers, years);
            return handle.Excess(handle.Safest(handle.Limits), handle.Limits).Size;
        }

        double Life(Vector<double> numbers)
        {
            if (Excess(numbers, 0) >= 0)
            {
                return 0;
            }

            return Brent.TryFindRoot(years => Excess(numbers, years), 0, Years, 1e-3, 60, out double root) ? root : double.PositiveInfinity;
        }

        // One standard deviation in the direction in which the excess grows most.
        Vector<double> Steepest(double years)
        {
            var slopes = Vector<double>.Build.DenseOfEnumerable(
                modes.EnumerateColumns().Select(mode => Excess(means + Nudge * mode, years) - Excess(means - Nudge * mode, years)));
            return modes * slopes.Normalize(2);
        }

        // Where two limits meet, the one to name is that which ageing moves: what a spent bed breaks at the same inlet.
        Bound? LimitLost(double years)
        {
            Apply(bed, means, years);
            double safest = handle.Safest(handle.Limits);
            Apply(bed, means, years + 0.1);
            return handle.Excess(safest, handle.Limits).Limit;
        }
    }

    // The numbers differ in size by many orders, so it is their correlations that are decomposed.
    private static Matrix<double> ModesOf(Matrix<double> covariance)
    {
        var sigmas = covariance.Diagonal().PointwiseSqrt();
        var correlations = covariance.MapIndexed((i, j, value) => value == 0 ? 0 : value / (sigmas[i] * sigmas[j]));
        var eigen = correlations.Evd(Symmetricity.Symmetric);
        return eigen.EigenVectors.MapIndexed((i, mode, value) => sigmas[i] * value * Math.Sqrt(Math.Max(eigen.EigenValues[mode].Real, 0)));
    }

    private void Apply(int lastAgeing, Vector<double> numbers, double years)
    {
        for (int bed = 0; bed < beds.Count; bed++)
        {
            model.Steady.Set(bed, new BedCondition(bed <= lastAgeing ? Traits(bed, numbers, years) : atTheirBest[bed]));
        }
    }

    private int NumbersOf(int bed) => BedCondition.Count + beds[bed].Rates.Length;

    private double[] Traits(int bed, Vector<double> numbers, double years)
    {
        var own = numbers.AsArray().AsSpan(bed * NumbersOf(bed), NumbersOf(bed));
        var doubts = numbers.AsArray().AsSpan(^Doubts);
        double worn = sinceLastPeriod + years * Math.Exp(PaceDoubt * doubts[0]);
        double[] traits = beds[bed].Extrapolate(own[..BedCondition.Count], own[BedCondition.Count..], worn);
        traits[(int)Trait.Level] += BedAgeing.LevelWander * Math.Sqrt(years) * doubts[1];
        traits[(int)Trait.LogEquilibrium] += EquilibriumDoubt * doubts[2];
        return traits;
    }
}
