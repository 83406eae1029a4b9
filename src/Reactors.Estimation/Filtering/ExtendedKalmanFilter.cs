using Reactors.Estimation.Assumptions;
using Reactors.Estimation.Unknowns;

namespace Reactors.Estimation.Filtering;

/// <summary>
/// The estimate of every unknown and how sure it is: a Kalman filter on the errors of a running model, with the likelihood ratios
/// of events that the filter does not expect. A cycle is <see cref="Predict"/>, any number of updates, and <see cref="Correct"/>.
/// </summary>
internal sealed class ExtendedKalmanFilter
{
    private readonly Layout layout;
    private readonly CorrectedTrain model;
    private readonly double[] step;

    // The model's temperatures when it was last corrected.
    private readonly double[] temperatures;

    // Variance a second that each unknown gains beyond its usual wander.
    private readonly double[] unrest;

    // The estimate when nothing was last amiss.
    private readonly double[] trusted;

    public ExtendedKalmanFilter(CorrectedTrain model, Layout layout, Instrumentation instruments)
    {
        this.layout = layout;
        this.model = model;
        Filter = new(layout.Count);
        Events = new(layout);
        Jacobian = new(model, layout, instruments);
        temperatures = new double[layout.TemperatureCount];
        step = new double[layout.Count];
        unrest = new double[layout.Count];
        trusted = new double[layout.Count];
        InputNoise = new double[layout.ModelCount];
        Forget();
    }

    public KalmanFilter Filter { get; }

    public LikelihoodRatioTest Events { get; }

    public Jacobian Jacobian { get; }

    /// <summary>The variance of the noise on each input, by the place of its bias.</summary>
    public double[] InputNoise { get; }

    /// <summary>The value of an unknown with which the model runs.</summary>
    public double this[int unknown] => model.Estimate[unknown];

    public double Deviation(int unknown) => Math.Sqrt(Math.Max(Filter[unknown, unknown], 0));

    /// <summary>The variance that the inputs' noise passes to a variable from scan to scan.</summary>
    public double Jitter(int variable)
    {
        double variance = 0;
        foreach (var input in layout.Inputs)
        {
            variance += Math.Pow(Jacobian.Variables[variable][input.Index], 2) * InputNoise[input.Index];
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
        Filter.Correction[unknown] = 0;
        model.Estimate[unknown] = value;
        unrest[unknown] = 0;
    }

    /// <summary>For a model whose state has just been set.</summary>
    public void Linearise()
    {
        Jacobian.RenewAll();
        model.ReadTemperatures(temperatures);
    }

    /// <summary>For a model that has just settled: its temperatures are wrong by what its other unknowns make of them.</summary>
    public void Restart()
    {
        Events.Clear();
        Filter.Correction.Clear();
        Linearise();
        for (int i = 0; i < layout.TemperatureCount; i++)
        {
            Reset(i, 0);
        }

        Filter.Propagate(Jacobian.Transition.Power(Timing.SettlingCycles));
    }

    /// <summary>Changes an unknown by a known amount.</summary>
    public void Shift(int unknown, double change) => model.Estimate[unknown] += change;

    /// <summary>Multiplies an unknown, and so its error, by a factor.</summary>
    public void Fade(int unknown, double factor)
    {
        model.Estimate[unknown] *= factor;
        Filter.Scale(unknown, factor);
    }

    /// <summary>Marks the estimate as one to come back to.</summary>
    public void Trust() => model.Estimate.CopyTo(trusted);

    /// <summary>Takes back all that lasts and was learnt since then. A large event is too far from linear to be undone otherwise.</summary>
    public void Unlearn()
    {
        for (int i = 0; i < layout.Count; i++)
        {
            if (layout[i].Role == Role.Lasting)
            {
                model.Estimate[i] = trusted[i];
                Filter.Correction[i] = 0;
            }
        }
    }

    public void Widen(int unknown, double variance) => Filter[unknown, unknown] += variance;

    /// <summary>Doubts the temperature all along a bed, by a standard deviation in K.</summary>
    public void Widen(TemperatureBasis bed, double kelvin)
    {
        for (int i = bed.First; i <= bed.Support; i++)
        {
            for (int j = bed.First; j <= i; j++)
            {
                Filter[i, j] += kelvin * kelvin * bed.Correlation(i, j);
            }
        }
    }

    /// <summary>Doubts the activity all along a bed, by a share of how little was known of it at the start.</summary>
    public void Widen(BedUnknowns bed, double share)
    {
        foreach (int shape in bed.ActivityShapes)
        {
            Widen(shape, Math.Pow(Math.Min(share, 1) * layout[shape].Prior, 2));
        }
    }

    /// <summary>Expects an unknown to go on changing by about as much as it just has.</summary>
    public void Unsettle(int unknown, double change) => unrest[unknown] = Math.Max(unrest[unknown], change * change / Timing.Unsettled);

    /// <summary>Makes an unknown the sum of the corrections to a variable's present value, those still to come included.</summary>
    public void Remember(int unknown, int variable, double correctionsSoFar)
    {
        Filter.Remember(unknown, Jacobian.Variables[variable]);
        Events.Remember(unknown, Jacobian.Variables[variable]);
        model.Estimate[unknown] = correctionsSoFar;
    }

    /// <summary>Lets the unknowns wander for a time: x = a x and P = a² P + Q, with each unknown's own fading a.</summary>
    public void Wander(double seconds)
    {
        for (int i = layout.TemperatureCount; i < layout.Count; i++)
        {
            double fading = layout[i].Fading(seconds);
            Fade(i, fading);
            if (layout[i].Role == Role.Passing && fading < 1)
            {
                Events.Scale(i, fading);
            }

            double calmed = unrest[i] * (1 - Math.Exp(-seconds / Timing.Unsettled));
            Widen(i, layout[i].Wander(seconds) + calmed * Timing.Unsettled);
            unrest[i] -= calmed;
        }
    }

    /// <summary>Takes the errors to the start of the last of the cycles that have passed, which is the one with observations.</summary>
    public void Predict(int cycles)
    {
        if (cycles > 1)
        {
            Propagate(Jacobian.Transition.Power(cycles - 1));
        }

        model.ReadTemperatures(step);
        for (int i = 0; i < layout.TemperatureCount; i++)
        {
            Widen(i, Math.Pow(ModelError.Movement / 2 * (step[i] - temperatures[i]), 2));
        }
    }

    /// <summary>Takes in an observation, and with it the evidence for each event.</summary>
    public Innovation Update(ReadOnlySpan<double> sensitivity, double residual, double noiseVariance, ReadOnlySpan<bool> isFree)
    {
        var innovation = Filter.Update(sensitivity, residual, noiseVariance, isFree);
        Events.Update(sensitivity, Filter.Gain, innovation);
        return innovation;
    }

    /// <summary>
    /// Shortens a long correction until it moves a variable's steady state by no more than was meant, as an iterated filter would.
    /// Near equilibrium a bed answers little to the first loss of activity, and much to the next.
    /// </summary>
    /// <returns>The share of the correction that is left.</returns>
    public double Shorten(int variable, double meant)
    {
        if (StridesOf(Filter.Correction) <= 1)
        {
            return 1;
        }

        double[] state = new double[model.StateLength];
        model.Save(state);
        double steady = SteadyValue(0), share = 1;
        for (double change = 0.5; change > 0.02; change /= 2)
        {
            share = Math.Abs(SteadyValue(share) - steady) > Math.Abs(meant) ? share - change : Math.Min(share + change, 1);
        }

        for (int i = 0; i < layout.Count; i++)
        {
            Filter.Correction[i] *= share;
        }

        return share;

        double SteadyValue(double part)
        {
            model.Correct([.. Filter.Correction[..layout.ModelCount].ToArray().Select(change => part * change)]);
            model.Settle();
            double value = model.Train[variable];
            model.Restore(state);
            model.Apply();
            return value;
        }
    }

    /// <summary>Takes in an assumption as if it were an observation. It is evidence for no event.</summary>
    public void Assume(ReadOnlySpan<double> sensitivity, double residual, double variance)
    {
        Filter.Update(sensitivity, residual, variance);
        Events.Assume(sensitivity, Filter.Gain);
    }

    /// <summary>Corrects the estimate as if the filter had known of an event all along: x += ν e, and P += var(ν) e eᵀ.</summary>
    public void Accept(Hypothesis fault)
    {
        Vectors.AddScaled(Filter.Correction, fault.Size, fault.Error);
        Filter.AddVariance(fault.Error, fault.Variance);
        Events.Clear();
    }

    /// <summary>Takes the errors to the cycle's end, and moves as much of the correction into the model as it takes at once.</summary>
    /// <param name="likeliest">
    /// An event that is believed but not yet accepted. The model runs as if it were, and the filter keeps the way back.
    /// </param>
    public void Correct(Hypothesis? likeliest)
    {
        Propagate(Jacobian.Transition);
        Filter.Correction.CopyTo(step);
        if (likeliest is not null)
        {
            Vectors.AddScaled(step, likeliest.Size, likeliest.Error);
        }

        KeepWithinLimits();
        for (int i = 0; i < step.Length; i++)
        {
            step[i] = layout[i].Clamp(this[i] + step[i]) - this[i];
        }

        double strides = StridesOf(step);
        for (int i = 0; i < step.Length; i++)
        {
            step[i] /= strides;
            Filter.Correction[i] -= step[i];
            double curvature = ModelError.Nonlinearity * step[i] * step[i] / layout[i].Stride;
            Widen(i, likeliest is null && Filter[i, i] > 0 ? curvature * curvature : 0);
        }

        model.Correct(step);
        model.ReadTemperatures(temperatures);
    }

    private double StridesOf(ReadOnlySpan<double> correction)
    {
        double strides = 1;
        for (int i = 0; i < correction.Length; i++)
        {
            strides = Math.Max(strides, Math.Abs(correction[i]) / layout[i].Stride);
        }

        return strides;
    }

    private void Propagate(Transition transition)
    {
        Filter.Propagate(transition);
        Events.Propagate(transition);
    }

    // Where one unknown meets its limit, the others must explain what it cannot.
    private void KeepWithinLimits()
    {
        for (int i = layout.TemperatureCount; i < step.Length; i++)
        {
            double excess = this[i] + step[i] - layout[i].Clamp(this[i] + step[i]);
            if (excess == 0 || Filter[i, i] <= 0)
            {
                continue;
            }

            for (int j = 0; j < step.Length; j++)
            {
                // An upset teaches nothing that lasts.
                bool follows = layout[i].Role != Role.Upset || layout[j].Role != Role.Lasting;
                double shift = follows ? excess * Filter[i, j] / Filter[i, i] : 0;
                step[j] -= shift;
                Filter.Correction[j] -= shift;
            }
        }
    }
}
