using Reactors.Model;

namespace Reactors.Estimation.Fitting;

/// <summary>A steady state: the inputs, in SI, that differ from the plant's own, and what was measured there.</summary>
/// <param name="Name">Where a reader finds it, such as "line 3".</param>
internal sealed record OperatingPoint(
    string Name, IReadOnlyList<(string Variable, double Value)> Inputs, IReadOnlyList<Sample> Samples)
{
    /// <exception cref="ModelException">The plant has no steady state here.</exception>
    public Train Settle(TrainSpec plant)
    {
        var train = new Train(plant);
        try
        {
            foreach (var (variable, value) in Inputs)
            {
                train[variable] = value;
            }

            train.Settle();
            return train;
        }
        catch (ModelException error)
        {
            string message = $"{Name}: {error.Message}";
            throw error is InvalidInputException ? new InvalidInputException(message) : new ModelException(message);
        }
    }
}

/// <summary>Measurements at several steady states.</summary>
internal sealed class SteadyExperiment(IReadOnlyList<OperatingPoint> points) : Experiment
{
    public IReadOnlyList<OperatingPoint> Points => points;

    public override IReadOnlyList<Sample> Samples { get; } = [.. points.SelectMany(point => point.Samples)];

    public override double[] Predict(TrainSpec plant) =>
    [
        .. points.SelectMany(point =>
        {
            var train = point.Settle(plant);
            return point.Samples.Select(sample => sample.Gauge.Read(train));
        }),
    ];
}
