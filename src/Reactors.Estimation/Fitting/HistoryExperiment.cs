using MathNet.Numerics.Statistics;
using Reactors.Model;

namespace Reactors.Estimation.Fitting;

/// <summary>A stretch of history in which the inputs are known throughout.</summary>
/// <param name="Steps">Each step's length in s, with the mean of each input over it, in SI.</param>
/// <param name="Samples">Each with the time of the gas that it describes, in s from the stretch's start and within it.</param>
internal sealed record Stretch(
    IReadOnlyList<(double Seconds, double[] Inputs)> Steps, IReadOnlyList<(double Time, Sample Sample)> Samples);

/// <summary>Measurements over time. The model runs through each stretch from the steady state of its first step.</summary>
internal sealed class HistoryExperiment : Experiment
{
    // The standard deviation of normal errors over their median size.
    private const double DeviationPerMedian = 1.4826;

    private readonly IReadOnlyList<string> inputs;
    private readonly IReadOnlyList<Stretch> stretches;
    private readonly double maxStep;
    private readonly Gauge[] gauges;

    // One gauge after another and each by time, so that neighbours here are neighbours in time.
    private readonly (int Stretch, double Time, int Gauge)[] places;

    /// <param name="inputs">The variables that each step gives.</param>
    /// <param name="maxStep">s. The model divides a longer step.</param>
    public HistoryExperiment(IReadOnlyList<string> inputs, IReadOnlyList<Stretch> stretches, double maxStep)
    {
        (this.inputs, this.stretches, this.maxStep) = (inputs, stretches, maxStep);
        var byGauge = stretches
            .SelectMany((stretch, i) =>
                stretch.Samples.OrderBy(entry => entry.Time).Select(entry => (Stretch: i, entry.Time, entry.Sample)))
            .GroupBy(entry => entry.Sample.Gauge).ToList();
        gauges = [.. byGauge.Select(group => group.Key)];
        places = [.. byGauge.SelectMany((group, gauge) => group.Select(entry => (entry.Stretch, entry.Time, gauge)))];
        Samples = [.. byGauge.SelectMany(group => group.Select(entry => entry.Sample))];
    }

    public override IReadOnlyList<Sample> Samples { get; }

    public override double[] Predict(TrainSpec plant)
    {
        var runs = stretches.Select(stretch => Run(plant, stretch)).ToList();
        return [.. places.Select(place => runs[place.Stretch].At(place.Time, place.Gauge))];
    }

    /// <summary>
    /// A history holds spikes and failing instruments, and the model misses by more than the noise. So a first fit only finds how
    /// far each gauge is from the model. A second fit weighs each gauge by that, and is nearly blind to what lies far beyond it.
    /// </summary>
    public override FitResult Fit(IReadOnlyList<FitParameter> parameters, Func<double[], TrainSpec> plant)
    {
        var byNoise = Regression(parameters, plant, gauge => gauge.Noise);
        var rough = (byNoise with { Loss = Loss.Absolute, Resolution = 1e-2, MaxIterations = 12 }).Fit();
        var deviations = Samples.Zip(rough.Residuals).GroupBy(pair => pair.First.Gauge, pair => Math.Abs(pair.Second))
            .ToDictionary(sizes => sizes.Key, sizes => sizes.Key.Noise * Math.Max(1, DeviationPerMedian * sizes.Median()));
        var byDeviation = Regression(parameters, plant, gauge => deviations[gauge]).From(rough);
        return (byDeviation with { Loss = Loss.Cauchy(1), IsTimeSeries = true }).Fit();
    }

    private Trace Run(TrainSpec plant, Stretch stretch)
    {
        var train = new Train(plant) { MaxStep = maxStep };
        var trace = new Trace();
        foreach (var (seconds, values) in stretch.Steps)
        {
            foreach (var (variable, value) in inputs.Zip(values))
            {
                // The mean of values at an input's limit may pass it by a rounding error.
                int index = train.Variables.IndexOf(variable);
                train[index] = Math.Clamp(value, train.Variables[index].Minimum, train.Variables[index].Maximum);
            }

            if (trace.IsEmpty)
            {
                train.Settle();
                trace.Add(train, gauges);
            }

            train.Advance(seconds);
            trace.Add(train, gauges);
        }

        return trace;
    }

    // What the gauges read at the ends of the steps, and linear between them.
    private sealed class Trace
    {
        private readonly List<double> times = [];
        private readonly List<double[]> readings = [];

        public bool IsEmpty => times.Count == 0;

        public void Add(Train train, Gauge[] gauges)
        {
            times.Add(train.Time);
            readings.Add([.. gauges.Select(gauge => gauge.Read(train))]);
        }

        public double At(double time, int gauge)
        {
            int found = times.BinarySearch(time);
            int next = Math.Clamp(found < 0 ? ~found : found, 1, times.Count - 1);
            return double.Lerp(
                readings[next - 1][gauge], readings[next][gauge], (time - times[next - 1]) / (times[next] - times[next - 1]));
        }
    }
}
