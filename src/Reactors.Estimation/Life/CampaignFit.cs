using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using Reactors.Model;

namespace Reactors.Estimation.Life;

/// <summary>Fits all steady periods at once, by the Gauss-Newton method with reweighting against outliers.</summary>
/// <remarks>
/// A period depends on the hundreds of parameters through a few coordinates only, and those are linear in the parameters. So the train is
/// differentiated by the coordinates alone, and again only once they have moved. A second model goes on from where the first ended.
/// </remarks>
internal sealed class CampaignFit
{
    private const int FewestIterations = 4, MostIterations = 20;

    // In strides: the move that calls for new derivatives, and that below which the fit has settled.
    private const double Stale = 0.25, Settled = 0.05;

    // At first every instrument is doubted this many times more than a good one, so that no early misfit counts as an outlier.
    private const double FirstDoubt = 10;

    // A reading that is missing from a period is this much less certain than that of an input which is never metered.
    private const double MissingDoubt = 5;

    // Neighbouring periods err alike, so each tells less than its scatter would say.
    private const double Likeness = 1.5;

    // In standard deviations: an outlier, and the median difference between two normal errors.
    private const double Outlier = 5, MedianChange = 0.954;

    private readonly PeriodModel model;
    private readonly Point[] points;
    private readonly double[] sigmas;

    public CampaignFit(PeriodModel model, IReadOnlyList<SteadyPeriod> periods)
    {
        this.model = model;
        points = [.. periods.Select(period => new Point(period.Readings, model.Witnesses.Count))];
        Scatter = [.. model.Witnesses.Select(witness => FirstDoubt * witness.Errors.Scatter)];
        sigmas = [.. Scatter];
    }

    /// <summary>Of each witness about the fit, from period to period: in K, or as a share.</summary>
    public double[] Scatter { get; }

    /// <summary>The periods at whose inputs the model has no steady state.</summary>
    public int Unsettled => points.Count(point => point.Residuals is null);

    /// <summary>The share of its periods in which a witness is so far from the fit that it hardly counts.</summary>
    public double OutlyingShare(int witness) =>
        points.Select(point => point.Misfits[witness]).Where(double.IsFinite).DefaultIfEmpty()
            .Average(misfit => Math.Abs(misfit) > Outlier * sigmas[witness] ? 1 : 0);

    /// <exception cref="ModelException">The model has no steady state in any period.</exception>
    public Posterior Fit(CampaignModel campaign, CancellationToken cancellation)
    {
        var posterior = NormalEquationsOf(campaign, null).Solve();
        double[] lastSteps = [];
        double boldness = 1;
        for (int iteration = 1; ; iteration++)
        {
            double[][] targets = [.. campaign.Coordinates.Select(posterior.Means)];
            double[] steps = [.. points.Zip(targets).SelectMany(pair => Strides(pair.First.Coordinates ?? pair.Second, pair.Second))];
            double longest = steps.Max(Math.Abs);
            if (iteration > MostIterations || (iteration > FewestIterations && longest < (campaign.IsSurvey ? Stale : Settled)))
            {
                return posterior;
            }

            // Along a curved valley, full steps swing from side to side.
            boldness = steps.Zip(lastSteps, (step, last) => step * last).Sum() < 0 ? boldness / 2 : Math.Min(1.5 * boldness, 1);
            lastSteps = steps;
            foreach (var (point, target) in points.Zip(targets))
            {
                cancellation.ThrowIfCancellationRequested();
                Move(point, target, boldness);
            }

            if (Unsettled == points.Length)
            {
                throw new ModelException($"The model has no steady state at the history's inputs. {model.Steady.Problem}");
            }

            posterior = NormalEquationsOf(campaign, posterior.Parameters).Solve();
            Reweigh(campaign, posterior);
        }
    }

    // Takes a period a share of the way to new coordinates, and by no more than a stride. It stays where it is if the train
    // would lose its steady state, since without its readings nothing would call the fit back.
    private void Move(Point point, double[] target, double share)
    {
        double[] from = point.Coordinates ?? target;
        share = Math.Min(share, 1 / Distance(from, target));
        double[] moved = [.. from.Zip(target, (start, end) => double.Lerp(start, end, share))];
        double[]? residuals = model.Residuals(point.Readings, moved);
        if (residuals is null && point.Residuals is not null)
        {
            return;
        }

        point.Coordinates = moved;
        point.Residuals = residuals;
        if (point.Residuals is not null && (point.Linearised is not var (at, _) || Distance(at, point.Coordinates) > Stale))
        {
            point.Linearised = (point.Coordinates, model.Jacobian(point.Readings, point.Coordinates, point.Residuals));
        }
    }

    private IEnumerable<double> Strides(double[] from, double[] to) => model.Strides.Select((stride, i) => (to[i] - from[i]) / stride);

    private double Distance(double[] from, double[] to) => Strides(from, to).Max(Math.Abs);

    private NormalEquations NormalEquationsOf(CampaignModel campaign, double[]? last)
    {
        var equations = new NormalEquations(campaign.Priors.Count);
        campaign.Priors.AddTo(equations, last);
        foreach (var (point, terms) in points.Zip(campaign.Coordinates))
        {
            if (Rows(point) is var (_, slopes, targets, covariance))
            {
                var whitening = covariance.Cholesky().Factor.Inverse();
                (slopes, targets) = (whitening * slopes, whitening * targets);
                for (int row = 0; row < targets.Count; row++)
                {
                    equations.Add(terms, slopes.Row(row).ToArray(), targets[row]);
                }
            }
        }

        return equations;
    }

    // A period's equations, slopes × coordinates = targets. The scatter of the inputs moves all witnesses together.
    private (int[] Seen, Matrix<double> Slopes, Vector<double> Targets, Matrix<double> Covariance)? Rows(Point point)
    {
        int[] seen = [.. Enumerable.Range(0, sigmas.Length).Where(i => double.IsFinite(point.Residuals?[i] ?? double.NaN))];
        if (seen.Length == 0 || point is not { Linearised: var (_, jacobian), Coordinates: { } coordinates, Residuals: { } residuals })
        {
            return null;
        }

        var slopes = Matrix<double>.Build.DenseOfRowVectors(seen.Select(jacobian.Row));
        var targets = slopes * Vector<double>.Build.Dense(coordinates) - Vector<double>.Build.Dense(seen.Length, i => residuals[seen[i]]);
        var effects = Matrix<double>.Build.Dense(seen.Length, model.Inputs.Count, (i, input) => slopes[i, input] * ScatterOf(input, point));
        var covariance = effects.TransposeAndMultiply(effects);
        for (int i = 0; i < seen.Length; i++)
        {
            covariance[i, i] += point.VarianceOf(seen[i], sigmas[seen[i]]);
        }

        return (seen, slopes, targets, covariance);
    }

    private double ScatterOf(int index, Point point) =>
        model.Inputs[index] is { Meter: >= 0 } input && double.IsNaN(point.Readings[input.Meter])
            ? MissingDoubt * Errors.OfUnmetered(model.Train.Variables[input.Variable]).Scatter
            : model.Inputs[index].Errors.Scatter;

    // Finds each witness's own misfits, without what the inputs' scatter explains, and from them how far to trust it.
    private void Reweigh(CampaignModel campaign, Posterior posterior)
    {
        foreach (var (point, terms) in points.Zip(campaign.Coordinates))
        {
            if (Rows(point) is var (seen, slopes, targets, covariance))
            {
                var pulls = covariance.Cholesky().Solve(slopes * Vector<double>.Build.Dense(posterior.Means(terms)) - targets);
                foreach (var (row, witness) in seen.Index())
                {
                    point.Misfits[witness] = pulls[row] * point.VarianceOf(witness, sigmas[witness]);
                }
            }
        }

        foreach (var (i, witness) in model.Witnesses.Index())
        {
            double[] misfits = [.. points.Select(point => point.Misfits[i]).Where(double.IsFinite)];

            // It falls step by step, since the misfits are those of the linearised model.
            double least = Math.Max(witness.Errors.Scatter, Scatter[i] / 2);

            // From one period to the next. A misfit that lasts is for the fit to explain, and no reason to trust the witness less.
            double change = misfits.Zip(misfits.Skip(1), (first, next) => Math.Abs(next - first)).Median();
            Scatter[i] = double.MaxNumber(change / MedianChange, least);
            sigmas[i] = Likeness * Scatter[i];
        }
    }

    /// <summary>A period, and where the model was last compared with it.</summary>
    private sealed class Point(double[] readings, int witnesses)
    {
        public double[] Readings => readings;

        public double[]? Coordinates { get; set; }

        public double[]? Residuals { get; set; }

        public (double[] At, Matrix<double> Jacobian)? Linearised { get; set; }

        public double[] Misfits { get; } = [.. Enumerable.Repeat(double.NaN, witnesses)];

        public double VarianceOf(int witness, double sigma) =>
            sigma * sigma / NormalEquations.HeavyTailWeight(double.IsNaN(Misfits[witness]) ? 0 : Misfits[witness] / sigma);
    }
}
