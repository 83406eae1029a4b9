using Reactors.Estimation.Checks;
using Reactors.Estimation.Filtering;
using Reactors.Estimation.Measurements;
using Reactors.Estimation.Unknowns;
using Reactors.Model;

namespace Reactors.Estimation;

/// <summary>
/// A train that follows a plant. The model advances with every scan, and once a cycle the measurements correct its
/// temperatures, its catalyst and its inputs. With no measurements it is the plain model. See docs/estimator.md.
/// </summary>
internal sealed partial class StateEstimator
{
    /// <summary>s between corrections. Heat takes a quarter of an hour or more to cross a bed.</summary>
    public const double Cycle = 60;

    // Beds forget their temperatures well within this time, so after a longer gap the steady state is as good and costs less.
    private const double LongGap = 2 * 3600;

    // s of warming up after a start, and at most after a spell in which the inputs were unknown or no gas flowed.
    private const double WarmUp = 1200;

    // K: how far a running plant is from its steady state, and how far the model strays in one cycle with and without its inputs.
    private const double Unsteady = 6;
    private const double Stray = 0.05;
    private const double BlindStray = 1.5;

    // The share of the plant file's flow below which the bed is at rest, and the model no longer says much.
    private const double LeastFlow = 0.1;

    private readonly Layout layout;
    private readonly CorrectedTrain model;
    private readonly Belief belief;
    private readonly Diagnosis diagnosis;
    private readonly Instrumentation instruments;
    private readonly Measurement[] measurements;
    private readonly InputWatch[] inputs;
    private readonly double[] sensitivity;
    private readonly double[] sigmas;
    private double sinceCycle;
    private double warmUpLeft;
    private bool wasBlind;
    private bool hasStarted;

    public StateEstimator(TrainSpec spec, Instrumentation instruments)
    {
        this.instruments = instruments;
        Train = new(spec);
        layout = new(Train, instruments.Inputs);
        measurements = [.. instruments.Measurements.Select(Build)];
        model = new(Train, layout);
        belief = new(model, layout);
        diagnosis = new(belief, layout, measurements);
        inputs = [.. instruments.Inputs.Select(input => new InputWatch(input, layout.BiasOf(input.Variable), belief, instruments.Scan))];
        (sensitivity, sigmas) = (new double[layout.Count], new double[Train.Variables.Count]);
    }

    /// <summary>The corrected model, for reading.</summary>
    public Train Train { get; }

    /// <summary>Whether the train has a state: it has started, and has not failed since.</summary>
    public bool IsRunning { get; private set; }

    public bool IsWarmingUp => warmUpLeft > 0 && measurements.Length > 0;

    /// <summary>The standard deviation of each of the train's variables.</summary>
    public ReadOnlySpan<double> Sigmas => sigmas;

    public IReadOnlyList<Measurement> Measurements => measurements;

    public IReadOnlyList<InputWatch> Inputs => inputs;

    /// <summary>What is corrected by nearly as much as it may be.</summary>
    public IEnumerable<string> NearLimits => Enumerable.Range(0, layout.ModelCount)
        .Where(i => Math.Abs(belief[i]) > 0.75 * layout[i].Limit)
        .Select(i => layout[i].Label)
        .OfType<string>();

    private bool IsAtRest => Train.Streams[0].Flow < LeastFlow * (Train.Spec.Feed.Flow + Train.Spec.Feed.SteamFlow);

    /// <summary>Advances with the inputs that held until now, compares with the measurements, and takes the new inputs.</summary>
    /// <param name="readings">The inputs, then the measurements, in SI. NaN is a bad one; a bad input keeps its last value.</param>
    /// <param name="inputsAreKnown">Whether the inputs, held ones included, can be relied on.</param>
    /// <exception cref="ModelException">The model failed. It starts again at the next step, with what it has learnt.</exception>
    public void Step(double seconds, ReadOnlySpan<double> readings, bool inputsAreKnown)
    {
        bool goesOn = IsRunning && seconds <= LongGap;
        IsRunning = false;

        // A scan of a paused plant shows nothing new.
        if (goesOn && seconds > 0)
        {
            Train.Advance(seconds);
            Follow(seconds, readings, inputsAreKnown);
        }
        else if (!goesOn && hasStarted)
        {
            belief.Wander(seconds);
        }

        for (int i = 0; i < inputs.Length; i++)
        {
            model.State(instruments.Inputs[i].Variable, readings[i]);
        }

        model.Apply();
        if (!goesOn && inputsAreKnown)
        {
            Start(readings[inputs.Length..]);
            Follow(0, readings, inputsAreKnown);
        }

        IsRunning = goesOn || inputsAreKnown;
    }

    private Measurement Build(MeasurementSpec spec) => spec is { Period: null, Delay: 0 }
        ? new ContinuousMeasurement(spec, Train.Variables[spec.Variable], layout, instruments.Scan)
        : new SampledMeasurement(spec, Train.Variables[spec.Variable], layout);

    private void Start(ReadOnlySpan<double> readings)
    {
        var good = measurements.Zip(readings.ToArray()).Where(pair => !double.IsNaN(pair.Second) && pair.First.Health == Health.Ok).ToList();
        model.Settle();
        if (good.Count > 0 && !IsAtRest)
        {
            foreach (var bed in layout.Beds.Where(bed => belief[bed.First] == 0))
            {
                FirstGuess.Fit(model, layout, bed.First, good);
            }

            model.Settle();
        }

        belief.Restart();
        belief.WidenTemperatures(Unsteady * Unsteady);
        (warmUpLeft, hasStarted) = (WarmUp, true);
        Begin();
    }

    // What every start and every resumption ends with.
    private void Begin()
    {
        (sinceCycle, wasBlind) = (0, false);
        Array.ForEach(measurements, measurement => measurement.Restart(Train[measurement.Spec.Variable]));
        FindSigmas();
    }

    private void Follow(double seconds, ReadOnlySpan<double> readings, bool inputsAreKnown)
    {
        wasBlind |= !inputsAreKnown || IsAtRest || seconds > Math.Max(2 * Cycle, 3 * instruments.Scan);
        for (int i = 0; i < inputs.Length; i++)
        {
            inputs[i].Take(readings[i], seconds);
        }

        for (int i = 0; i < measurements.Length; i++)
        {
            measurements[i].Take(readings[inputs.Length + i], Train[measurements[i].Spec.Variable], seconds);
        }

        belief.Sensitivities.Advance(seconds);
        sinceCycle += seconds;
        int cycles = (int)(sinceCycle / Cycle + 1e-9);
        if (cycles > 0)
        {
            sinceCycle -= cycles * Cycle;
            EndCycles(cycles);
        }
    }

    private void EndCycles(int cycles)
    {
        for (int i = 1; i < cycles; i++)
        {
            BeginCycle();
            belief.Propagate();
        }

        BeginCycle();
        Array.ForEach(measurements, Compare);
        diagnosis.Decide();
        Array.ForEach(measurements, measurement => measurement.EndCycle(belief));
        FindSigmas();
        belief.Propagate();
        belief.Correct();
        Train.Observe();
        Array.ForEach(measurements, measurement => measurement.Corrected(Train[measurement.Spec.Variable]));
        wasBlind = false;
    }

    private void BeginCycle()
    {
        belief.WidenTemperatures(Math.Pow(wasBlind ? BlindStray : Stray, 2));
        foreach (var input in inputs)
        {
            input.EndCycle(Cycle);

            // The gas in a bed smooths out what is faster than some ten seconds.
            belief.InputNoise[input.Bias.Index] = input.NoiseVariance * instruments.Scan / (instruments.Scan + 10);
        }

        if (wasBlind)
        {
            belief.Faults.Clear();
        }
        else
        {
            belief.Faults.BeginCycle();
        }

        // A short blind spell needs no warming up, and a long one no more than a start.
        warmUpLeft = wasBlind ? Math.Min(Math.Max(warmUpLeft, -2 * Cycle) + Cycle, WarmUp) : Math.Max(warmUpLeft - Cycle, -2 * Cycle);
    }

    private void Compare(Measurement measurement)
    {
        Array.Clear(sensitivity);
        if (measurement.Observe(belief, sensitivity) is not var (residual, variance, seconds))
        {
            return;
        }

        if (wasBlind)
        {
            // Only the temperatures follow. With no flow, what is outside the beds says nothing of them.
            if (!measurement.Drift.IsLeftOut && measurement.IsTemperature && (!IsAtRest || IsInBed(measurement)))
            {
                belief.Filter.Update(sensitivity, residual, variance, layout.TemperatureCount);
            }
        }
        else if (measurement.Drift.IsLeftOut)
        {
            diagnosis.Review(measurement, sensitivity, residual, seconds);
        }
        else
        {
            diagnosis.Note(measurement, belief.Update(sensitivity, residual, variance));
        }
    }

    private bool IsInBed(Measurement measurement) =>
        Train.Beds.Any(bed => bed.Spec.Probes.Any(probe => $"{bed.Name}.{probe.Name}" == Train.Variables[measurement.Spec.Variable].Name));

    private void FindSigmas()
    {
        for (int i = 0; i < sigmas.Length; i++)
        {
            sigmas[i] = Math.Sqrt(belief.VarianceOf(belief.Sensitivities.Variables[i]) + belief.Jitter(i));
        }
    }
}
