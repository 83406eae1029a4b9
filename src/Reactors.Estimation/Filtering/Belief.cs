using Reactors.Estimation.Unknowns;

namespace Reactors.Estimation.Filtering;

/// <summary>
/// The estimate of every unknown and how sure it is: an extended Kalman filter around a running model, with the evidence for
/// events that the filter does not expect.
/// </summary>
internal sealed class Belief
{
    // The share of a correction that is taken to be wrong, because the model is not linear, at a whole stride.
    private const double Nonlinearity = 0.4;

    // s for which an unknown that has just changed is expected to go on changing.
    private const double Unsettled = 2 * 3600;

    private const int SettlingCycles = 45;

    private readonly Layout layout;
    private readonly CorrectedTrain model;
    private readonly Transition transition;
    private readonly double[] step;
    private readonly double[] temperatures;
    private readonly double[] inputNoise;

    // Variance a second that each unknown gains beyond its usual wander.
    private readonly double[] unrest;

    public Belief(CorrectedTrain model, Layout layout)
    {
        this.layout = layout;
        this.model = model;
        Filter = new(layout.Count);
        Faults = new(layout);
        Sensitivities = new(model, layout);
        transition = new(Sensitivities.Temperatures, [.. layout.Select(unknown => unknown.Fading(Layout.Cycle))]);
        temperatures = new double[layout.TemperatureCount];
        (step, unrest, inputNoise) = (new double[layout.Count], new double[layout.Count], new double[layout.ModelCount]);
        Forget();
    }

    public KalmanFilter Filter { get; }

    public FaultFinder Faults { get; }

    public Sensitivities Sensitivities { get; }

    /// <summary>The variance of the noise on each input, by the place of its bias.</summary>
    public Span<double> InputNoise => inputNoise;

    /// <summary>s since the plant last did something that the filter did not expect.</summary>
    public double SinceUpset { get; private set; } = double.PositiveInfinity;

    public double this[int unknown] => model.Estimate[unknown];

    public double Deviation(int unknown) => Math.Sqrt(Math.Max(Filter[unknown, unknown], 0));

    public double VarianceOf(ReadOnlySpan<double> sensitivity) => Filter.VarianceOf(sensitivity);

    /// <summary>The variance that the inputs' noise passes to a variable from scan to scan.</summary>
    public double Jitter(int variable)
    {
        double variance = 0;
        foreach (var input in layout.Inputs)
        {
            variance += Math.Pow(Sensitivities.Variables[variable][input.Index], 2) * inputNoise[input.Index];
        }

        return variance;
    }

    public void Forget()
    {
        for (int i = 0; i < layout.Count; i++)
        {
            Reset(i, 0);
        }
    }

    /// <summary>Forgets what was learnt of an unknown, and starts again from a value.</summary>
    public void Reset(int unknown, double value)
    {
        Filter.Isolate(unknown, Math.Pow(layout[unknown].Prior, 2));
        (model.Estimate[unknown], Filter.Correction[unknown], unrest[unknown]) = (value, 0, 0);
    }

    /// <summary>For a model whose state has just been set.</summary>
    public void Linearise()
    {
        Sensitivities.RenewAll();
        model.ReadTemperatures(temperatures);
    }

    /// <summary>For a model that has just settled: its temperatures are wrong by what its other unknowns make of them.</summary>
    public void Restart()
    {
        Faults.Clear();
        Filter.Correction.Clear();
        Linearise();
        for (int i = 0; i < layout.TemperatureCount; i++)
        {
            Reset(i, 0);
        }

        var settling = new Transition(Sensitivities.Temperatures, [.. layout.Select(_ => 1.0)]);
        for (int i = 0; i < SettlingCycles; i++)
        {
            Filter.Propagate(settling);
        }
    }

    public void Widen(int unknown, double variance) => Filter[unknown, unknown] += variance;

    /// <summary>Doubts the temperature all along each bed.</summary>
    public void WidenTemperatures(double variance)
    {
        foreach (var basis in layout.Temperatures)
        {
            for (int i = 0; i < basis.Nodes; i++)
            {
                for (int j = 0; j <= i; j++)
                {
                    Filter[basis.First + i, basis.First + j] += variance * basis.Correlation(i, j);
                }
            }
        }
    }

    /// <summary>Doubts each temperature by a share of how far it has moved since the last call.</summary>
    public void WidenByMovement(double share)
    {
        model.ReadTemperatures(step);
        for (int i = 0; i < layout.TemperatureCount; i++)
        {
            Widen(i, Math.Pow(share * (step[i] - temperatures[i]), 2));
        }
    }

    /// <summary>Makes an unknown the sum of the corrections to a variable's present value, those still to come included.</summary>
    public void Remember(int unknown, int variable, double correctionsSoFar)
    {
        Filter.Remember(unknown, Sensitivities.Variables[variable]);
        Faults.Remember(unknown, Sensitivities.Variables[variable]);
        model.Estimate[unknown] = correctionsSoFar;
    }

    /// <summary>Takes in an observation, and with it the evidence for each event.</summary>
    /// <returns>The square of the innovation over its expected value.</returns>
    public double Update(ReadOnlySpan<double> sensitivity, double residual, double noiseVariance)
    {
        var (innovation, variance) = Filter.Update(sensitivity, residual, noiseVariance, layout.Count);
        Faults.Update(sensitivity, Filter.Gain, innovation, variance);
        return innovation * innovation / variance;
    }

    /// <summary>Corrects the estimate as if the filter had known of the event all along.</summary>
    public void Accept(Hypothesis fault)
    {
        Vectors.AddScaled(Filter.Correction, fault.Size, fault.Error);
        Filter.AddVariance(fault.Error, fault.Variance);
        Faults.Clear();
    }

    /// <summary>Expects an unknown to go on changing by about as much as it just has.</summary>
    public void Unsettle(int unknown, double change) =>
        (unrest[unknown], SinceUpset) = (Math.Max(unrest[unknown], change * change / Unsettled), 0);

    /// <summary>Moves the belief on by one cycle.</summary>
    public void Propagate()
    {
        Filter.Propagate(transition);
        Faults.Propagate(transition);
        Age(Layout.Cycle);
    }

    /// <summary>Lets the unknowns wander for a time.</summary>
    public void Wander(double seconds)
    {
        for (int i = layout.TemperatureCount; i < layout.Count; i++)
        {
            Filter.Scale(i, layout[i].Fading(seconds));
        }

        Age(seconds);
    }

    /// <summary>Moves the filter's correction into the model, or as much of it as the model takes at once.</summary>
    public void Correct()
    {
        var correction = Filter.Correction;
        for (int i = layout.TemperatureCount; i < step.Length; i++)
        {
            // Where one unknown meets its limit, the others must explain what it cannot.
            double excess = this[i] + correction[i] - layout[i].Clamp(this[i] + correction[i]);
            if (excess != 0 && Filter[i, i] > 0)
            {
                Vectors.AddScaled(correction, -excess / Filter[i, i], Filter.Row(i));
            }
        }

        double strides = 1;
        for (int i = 0; i < step.Length; i++)
        {
            strides = Math.Max(strides, Math.Abs(correction[i]) / layout[i].Stride);
        }

        for (int i = 0; i < step.Length; i++)
        {
            step[i] = correction[i] / strides;
            correction[i] -= step[i];
            Widen(i, Math.Pow(Nonlinearity * step[i] * step[i] / layout[i].Stride, 2));
        }

        model.Correct(step);
        model.ReadTemperatures(temperatures);
    }

    private void Age(double seconds)
    {
        SinceUpset += seconds;
        for (int i = layout.TemperatureCount; i < layout.Count; i++)
        {
            double calmed = unrest[i] * (1 - Math.Exp(-seconds / Unsettled));
            Widen(i, layout[i].Wander(seconds) + calmed * Unsettled);
            unrest[i] -= calmed;
            model.Estimate[i] *= layout[i].Fading(seconds);
        }
    }
}
