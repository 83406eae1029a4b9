using MathNet.Numerics.LinearAlgebra;
using Reactors.Model;

namespace Reactors.Estimation.Linear;

/// <summary>A variable with its steady value, in SI.</summary>
internal sealed record OperatingValue(Variable Variable, double Value)
{
    public string Name => Variable.Name;
}

/// <summary>All that is known of the way from one input to one output.</summary>
/// <param name="Step">The size of the input's test step.</param>
/// <param name="Reduced">The state-space model's step response.</param>
/// <param name="Error">Its largest distance from the full model's, as a share of that response's size.</param>
internal sealed record Channel(
    Variable Input, Variable Output, double Step, StepResponse Full, double[] Reduced, double Error, FirstOrderFit? FirstOrder);

/// <summary>A train's behaviour near its steady state, in deviations from that state and in SI.</summary>
/// <param name="Resolution">s after a step from which the system follows the train.</param>
/// <param name="Times">s, of the step responses.</param>
/// <param name="Channels">By output, then input.</param>
/// <param name="RelativeGains">Bristol's array; null where the gains lack full rank.</param>
internal sealed record Linearisation(
    IReadOnlyList<OperatingValue> Inputs,
    IReadOnlyList<OperatingValue> Outputs,
    StateSpace System,
    double Resolution,
    double[] Times,
    Channel[][] Channels,
    Matrix<double>? RelativeGains)
{
    /// <summary>The error that the order is chosen for, as a share of each response's size.</summary>
    public const double Tolerance = 0.01;

    // The gains are good to about this share, so a smaller singular value may as well be zero.
    private const double RankTolerance = 1e-4;

    public IEnumerable<Channel> AllChannels => Channels.SelectMany(row => row);

    public double Error => AllChannels.Max(channel => channel.Error);

    /// <param name="train">At its steady state, which it keeps.</param>
    /// <param name="order">Null for a low one that meets the <see cref="Tolerance"/>.</param>
    /// <param name="resolution">s. What is faster becomes feedthrough, and errors count from then on.</param>
    /// <exception cref="ModelException">A step failed, or a response does not come to rest.</exception>
    public static Linearisation Of(
        Train train, IReadOnlyList<Variable> inputs, IReadOnlyList<Variable> outputs, int? order, double resolution)
    {
        var tests = StepTests.Run(train, inputs, outputs);
        var realisation = new Realisation(tests.Coarsened(resolution));
        var model = order is { } chosen ? realisation.OfOrder(chosen) : realisation.Within(Tolerance);
        return new(
            [.. inputs.Select(input => new OperatingValue(input, train[input.Name]))],
            [.. outputs.Select(output => new OperatingValue(output, train[output.Name]))],
            model.System,
            resolution,
            tests.Times,
            [.. tests.Responses.Select((row, i) => row.Select((response, j) => Channel(response, i, j)).ToArray())],
            RelativeGainArray(ScaledGains(tests)));

        Channel Channel(StepResponse response, int i, int j) => new(
            inputs[j], outputs[i], tests.Steps[j], response, model.Responses[i][j], model.Errors[i][j], Fit(response));

        FirstOrderFit? Fit(StepResponse response) => FirstOrderFit.Of(tests.Times, response);
    }

    /// <summary>K ∘ (K⁺)ᵀ, or null. Only that of a square matrix is free of the scaling.</summary>
    public static Matrix<double>? RelativeGainArray(Matrix<double> gains) =>
        gains.Svd(computeVectors: false).S is var singular && singular.Minimum() > RankTolerance * singular.Maximum()
            ? gains.PointwiseMultiply(gains.PseudoInverse().Transpose())
            : null;

    // Each input in its test steps, and each output in its largest response to one.
    private static Matrix<double> ScaledGains(StepTests tests) => Matrix<double>.Build.DenseOfRows(tests.Responses.Select(row =>
    {
        double largest = row.Zip(tests.Steps, (response, step) => response.Size * step).Max();
        return row.Zip(tests.Steps, (response, step) => response.Gain * step / largest);
    }));
}
