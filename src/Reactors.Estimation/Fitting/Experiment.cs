using Reactors.Model;

namespace Reactors.Estimation.Fitting;

/// <summary>What measures one variable of a train, with its standard deviation in SI.</summary>
/// <param name="ByMass">Whether it reads a flow in kg/s.</param>
internal sealed record Gauge(string Name, string Variable, double Noise, bool ByMass = false)
{
    /// <summary>For a gauge whose noise is not known: 1 % of its mean reading in SI, so that errors count as relative ones.</summary>
    public static double AssumedNoise(IEnumerable<double> readings) =>
        Math.Max(0.01 * readings.Select(Math.Abs).DefaultIfEmpty().Average(), 1e-9);

    public double Read(Train train) => train[Variable] * (ByMass ? train.MolarMassOf(train.Variables.IndexOf(Variable)) : 1);
}

/// <summary>One measured value, in SI.</summary>
internal readonly record struct Sample(Gauge Gauge, double Value);

/// <summary>What was done to a plant and what was measured on it, which a model of the plant can repeat.</summary>
internal abstract class Experiment
{
    public abstract IReadOnlyList<Sample> Samples { get; }

    /// <summary>What the model gives for each of <see cref="Samples"/>. Thread-safe.</summary>
    /// <exception cref="ModelException">The model has no answer.</exception>
    public abstract double[] Predict(TrainSpec plant);

    /// <summary>Model less measurement for each of <see cref="Samples"/>, in SI.</summary>
    public double[] Errors(TrainSpec plant) => [.. Predict(plant).Zip(Samples, (model, sample) => model - sample.Value)];

    /// <summary>Finds the parameters with which the model repeats the samples best.</summary>
    /// <param name="plant">The plant for values of the parameters. It is called from several threads.</param>
    public virtual FitResult Fit(IReadOnlyList<FitParameter> parameters, Func<double[], TrainSpec> plant) =>
        Regression(parameters, plant, gauge => gauge.Noise).Fit();

    // The step of the differences stands well above the tolerance of the bed's solver.
    protected Regression Regression(
        IReadOnlyList<FitParameter> parameters, Func<double[], TrainSpec> plant, Func<Gauge, double> deviation) =>
        new(parameters, values => [.. Errors(plant(values)).Zip(Samples, (error, sample) => error / deviation(sample.Gauge))])
        {
            Resolution = 1e-3,
            MaxIterations = 40,
        };
}
