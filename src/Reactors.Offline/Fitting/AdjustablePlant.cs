using Reactors.Estimation.Fitting;
using Reactors.Model;
using Reactors.Plant;
using Reactors.Plant.Json;
using Reactors.Plant.PlantFile;

namespace Reactors.Offline.Fitting;

/// <summary>A plant file with some numbers left open. Every trial goes through the file's own reader, so any key can be fitted.</summary>
internal sealed class AdjustablePlant
{
    public const int MaxParameters = 30;

    private readonly PlantSource source;
    private readonly CancellationToken cancellation;

    /// <exception cref="BadInputException">The plant file does not accept the first guesses.</exception>
    public AdjustablePlant(PlantSource source, IReadOnlyList<PlantParameter> parameters, CancellationToken cancellation)
    {
        if (parameters.Count is 0 or > MaxParameters)
        {
            throw new BadInputException(
                $"There are {parameters.Count} parameters to fit; name from 1 to {MaxParameters} with --parameter.");
        }

        if (parameters.CountBy(parameter => parameter.Path, StringComparer.OrdinalIgnoreCase)
            .FirstOrDefault(uses => uses.Value > 1).Key is { } twice)
        {
            throw new BadInputException($"--parameter names {Wording.Quote(twice)} twice; keep one.");
        }

        (this.source, Parameters, this.cancellation) = (source, parameters, cancellation);
        AtStart = Load([.. parameters.Select(parameter => parameter.Start)]);
    }

    public IReadOnlyList<PlantParameter> Parameters { get; }

    public IReadOnlyList<FitParameter> Unknowns => [.. Parameters.Select(parameter => parameter.Unknown)];

    public TrainSpec AtStart { get; }

    /// <summary>Called before each trial, from any thread.</summary>
    public Action? OnTrial { get; init; }

    /// <exception cref="ModelException">A value is outside its key's range.</exception>
    public TrainSpec At(double[] values)
    {
        cancellation.ThrowIfCancellationRequested();
        OnTrial?.Invoke();
        try
        {
            return Load(values);
        }
        catch (BadInputException problem)
        {
            throw new ModelException(problem.Message);
        }
    }

    /// <summary>Whether each value is within its key's range.</summary>
    public bool Accepts(double[] values)
    {
        try
        {
            Load(values);
            return true;
        }
        catch (BadInputException)
        {
            return false;
        }
    }

    /// <summary>The new file. The overrides under which it was fitted are part of it, since the values hold only with them.</summary>
    public string Text(double[] values)
    {
        var fromEnvironment = Override.FromEnvironment(source.Environment, source.Text).Where(change =>
            change.Path.StartsWith("feed", StringComparison.OrdinalIgnoreCase)
                || change.Path.StartsWith("units", StringComparison.OrdinalIgnoreCase));
        var fitted = Parameters.Zip(values, (parameter, value) => parameter.At(value, "G6"));
        return source.Edited([.. fromEnvironment, .. source.Overrides, .. fitted]);
    }

    private TrainSpec Load(double[] values) =>
        source.With(Parameters.Zip(values, (parameter, value) => parameter.At(value))).Load().Train;
}
