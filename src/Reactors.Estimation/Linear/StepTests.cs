using Reactors.Model;

namespace Reactors.Estimation.Linear;

/// <summary>How one output answers a step of one input, per unit of that input.</summary>
/// <param name="Values">At the times of the tests; the first is the instant after the step.</param>
/// <param name="Gain">Where it comes to rest.</param>
/// <param name="Size">Its largest change, against which errors are measured; more, if the output hardly answers this input.</param>
/// <param name="Asymmetry">The largest difference between a step up and a step down, as a share of the size.</param>
internal sealed record StepResponse(double[] Values, double Gain, double Size, double Asymmetry)
{
    /// <summary>False where the input does not reach the output at all.</summary>
    public bool Moves => Array.Exists(Values, value => value != 0);
}

/// <summary>The step responses of a train about its steady state, by central differences.</summary>
/// <param name="Times">s, until every response is at rest.</param>
/// <param name="Steps">The size of each input's step, in SI.</param>
/// <param name="Responses">By output, then input.</param>
internal sealed record StepTests(double[] Times, double[] Steps, StepResponse[][] Responses)
{
    // s. The intervals grow with time, so ten days cost little more than an hour.
    private const double Longest = 10 * 86_400, Shortest = 10;

    // Of a response's size: what is left of it at rest.
    private const double AtRest = 1e-3;

    // Of an output's largest response: the least size of a faint one, and the size of one that does not move at all.
    private const double Faint = 0.02, Unreached = 0.1;

    // The asymmetry from which a smaller step is tried.
    private const double Curved = 0.1;

    // Of an output's value. Less than this is the solver's rounding.
    private const double Rounding = 1e-9;

    /// <param name="train">At its steady state, which it keeps.</param>
    /// <exception cref="ModelException">A step failed, or a response does not come to rest.</exception>
    public static StepTests Run(Train train, IReadOnlyList<Variable> inputs, IReadOnlyList<Variable> outputs)
    {
        double[] times = GradedTimes.Until(Longest);
        double[] steps = [.. inputs.Select(input => StepSize(input, train))];
        var runs = inputs.Select((_, j) => BothWays(j)).ToArray();
        var responses = Responses();
        for (int j = 0; j < inputs.Count; j++)
        {
            // A smaller step lessens curvature, but not a kink or the solver's noise.
            if (Asymmetry(j) is > Curved and var asymmetry)
            {
                var first = (steps[j], runs[j], responses);
                steps[j] /= 5;
                runs[j] = BothWays(j);
                responses = Responses();
                (steps[j], runs[j], responses) = Asymmetry(j) < asymmetry / 2 ? (steps[j], runs[j], responses) : first;
            }
        }

        double horizon = Shortest;
        foreach (var (output, row) in outputs.Zip(responses))
        {
            foreach (var (input, response) in inputs.Zip(row))
            {
                int moving = Array.FindLastIndex(response.Values, value => Math.Abs(value - response.Gain) > AtRest * response.Size);
                horizon = times[moving + 1] < Longest / 2
                    ? Math.Max(horizon, 1.5 * times[moving + 1])
                    : throw new ModelException($"{output.Name} does not come to rest within five days of a small step in {input.Name}.");
            }
        }

        times = GradedTimes.Until(horizon);
        return new(times, steps, Changed(responses, values => values[..times.Length]));

        StepResponse[][] Responses() =>
            [.. outputs.Select((_, i) => Differences([.. runs.Select(run => (run.Up?[i], run.Down?[i]))], steps))];

        double Asymmetry(int j) => responses.Max(row => row[j].Asymmetry);

        (double[][]? Up, double[][]? Down) BothWays(int j) => (Follow(inputs[j], steps[j]), Follow(inputs[j], -steps[j]));

        // An input at the end of its range is stepped one way only.
        double[][]? Follow(Variable input, double step) =>
            input.Accepts(train[input.Name] + step) ? Response(train, input, step, outputs, times) : null;
    }

    /// <summary>The responses with their first seconds taken as instantaneous: each begins on its tangent of that time.</summary>
    public StepTests Coarsened(double seconds)
    {
        int k = Array.FindLastIndex(Times[..^1], time => time <= seconds);
        return this with { Responses = Changed(Responses, values => [.. Times.Select((_, i) => i < k ? Tangent(values, i) : values[i])]) };

        double Tangent(double[] values, int i) => double.Lerp(values[k], values[k + 1], (Times[i] - Times[k]) / (Times[k + 1] - Times[k]));
    }

    private static StepResponse[][] Changed(StepResponse[][] responses, Func<double[], double[]> change) =>
        Array.ConvertAll(responses, row => Array.ConvertAll(row, response => response with { Values = change(response.Values) }));

    // Far above the solver's tolerances of 0.01 K and 1e-5, and small beside the curvature of the rate laws.
    private static double StepSize(Variable input, Train train)
    {
        double value = train[input.Name];
        return input.Quantity switch
        {
            Quantity.Temperature => 0.5,
            Quantity.Fraction => Math.Clamp(0.01 * value, 5e-4, 2e-3),
            Quantity.Flow => Math.Max(0.01 * value, Math.Max(1e-3 * train.Streams[0].Flow, 1e-9)),
            _ => value > 0 ? 0.01 * value : 0.01,
        };
    }

    private static double[][] Response(Train steady, Variable input, double step, IReadOnlyList<Variable> outputs, double[] times)
    {
        var train = steady.Clone();
        train.MaxStep = Longest;
        train[input.Name] += step;
        train.Observe();
        double[][] values = [.. outputs.Select(_ => new double[times.Length])];
        for (int k = 0; k < times.Length; k++)
        {
            train.Advance(k > 0 ? times[k] - times[k - 1] : 0);
            foreach (var (i, output) in outputs.Index())
            {
                double change = train[output.Name] - steady[output.Name];
                values[i][k] = Math.Abs(change) > Rounding * Math.Abs(steady[output.Name]) ? change / step : 0;
            }
        }

        return values;
    }

    private static StepResponse[] Differences((double[]? Up, double[]? Down)[] runs, double[] steps)
    {
        var sides = runs.Select(run => (run.Up ?? run.Down!).Zip(run.Down ?? run.Up!).ToArray()).ToArray();
        double[][] means = [.. sides.Select(side => side.Select(pair => (pair.First + pair.Second) / 2).ToArray())];
        double largest = means.Select((mean, j) => mean.Max(Math.Abs) * steps[j]).Max();
        return [.. means.Select((mean, j) =>
        {
            double peak = mean.Max(Math.Abs);
            double size = largest > 0 ? Math.Max(peak, (peak > 0 ? Faint : Unreached) * largest / steps[j]) : 1 / steps[j];
            double gain = Math.Abs(mean[^1]) > AtRest * AtRest * size ? mean[^1] : 0;
            return new StepResponse(mean, gain, size, sides[j].Max(pair => Math.Abs(pair.First - pair.Second)) / size);
        })];
    }
}
