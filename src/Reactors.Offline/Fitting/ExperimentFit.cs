using MathNet.Numerics.Statistics;
using Reactors.Estimation.Fitting;
using Reactors.Model;
using Reactors.Plant;
using Reactors.Plant.Measures;
using static System.FormattableString;

namespace Reactors.Offline.Fitting;

/// <summary>Fits a plant to operating points or to a history, and tabulates what is left over.</summary>
internal static class ExperimentFit
{
    // More samples than this are only summed up.
    private const int MaxListed = 60;

    // An rms error of this many times the noise is no longer noise.
    private const double PoorFit = 5;

    public static FitReport Run(AdjustablePlant plant, Experiment experiment)
    {
        double[] before = experiment.Errors(plant.AtStart);
        var result = experiment.Fit(plant.Unknowns, plant.At);
        double[] after = experiment.Errors(plant.At(result.Values));

        var variables = new Train(plant.AtStart).Variables;
        var misses = experiment.Samples.Select(
            (sample, i) => new Miss(sample, variables[variables.IndexOf(sample.Gauge.Variable)], before[i], after[i])).ToList();
        var missed = misses.GroupBy(miss => miss.Sample.Gauge, miss => miss.After)
            .Where(errors => errors.RootMeanSquare() > PoorFit * errors.Key.Noise).Select(errors => errors.Key.Name).ToList();
        if (missed.Count > 0)
        {
            result = result.Warned(
                $"The model still misses {Wording.List(missed)} by far more than the noise. The model or the instrument is wrong in a way "
                + "that these parameters cannot mend, so the intervals are too narrow.");
        }

        var points = (experiment as SteadyExperiment)?.Points;
        string source = points is null ? "of a history" : $"at {points.Count} operating points";
        var table = points is null || misses.Count > MaxListed ? ByGauge(misses) : ByPoint(points, misses);
        return new($"Fitted to {misses.Count} values {source}.", plant, result, [table]);
    }

    private static TextTable ByPoint(IReadOnlyList<OperatingPoint> points, List<Miss> misses) => new(
        ["Point", "Measurement", "Measured", "Model", "Error", "Error before", "Unit"],
        [
            .. points.SelectMany(point => point.Samples.Select(_ => point.Name)).Zip(misses, (point, miss) => new[]
            {
                point, Wording.Printable(miss.Sample.Gauge.Name), Invariant($"{miss.Unit.FromSi(miss.Sample.Value):G5}"),
                Invariant($"{miss.Unit.FromSi(miss.Sample.Value + miss.After):G5}"),
                miss.Size(miss.After), miss.Size(miss.Before), miss.Unit.Symbol,
            }),
        ]);

    private static TextTable ByGauge(List<Miss> misses) => new(
        ["Measurement", "Values", "Mean error", "Rms error", "Rms before", "Unit"],
        [
            .. misses.GroupBy(miss => miss.Sample.Gauge, (gauge, group) => group.ToList()).Select(group => new[]
            {
                Wording.Printable(group[0].Sample.Gauge.Name), $"{group.Count}", group[0].Size(group.Average(miss => miss.After)),
                group[0].Size(group.Select(miss => miss.After).RootMeanSquare()),
                group[0].Size(group.Select(miss => miss.Before).RootMeanSquare()), group[0].Unit.Symbol,
            }),
        ]);

    // Model less measurement, in SI, at the first guess and at the fitted values.
    private sealed record Miss(Sample Sample, Variable Variable, double Before, double After)
    {
        public UnitOfMeasure Unit => Sample.Gauge.ByMass ? new("kg/h", 1 / 3600.0) : Dimension.Of(Variable.Quantity).Display;

        public string Size(double error) => (error / Unit.Scale) is var size && Math.Abs(size) >= 100
            ? Invariant($"{size:F0}")
            : Invariant($"{size:G3}");
    }
}
