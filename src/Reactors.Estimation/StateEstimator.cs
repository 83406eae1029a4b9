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
    // Beds forget their temperatures well within this time, so after a longer gap the steady state is as good and costs less.
    private const double LongGap = 2 * 3600;

    // s of warming up after a start, and at most after a spell in which the inputs were unknown or no gas flowed.
    private const double WarmUp = 1200;

    // K by which a running plant is away from its steady state.
    private const double Unsteady = 6;

    // The share of the plant file's flow below which the bed is at rest, and the model no longer says much.
    private const double LeastFlow = 0.1;

    private readonly Layout layout;
    private readonly CorrectedTrain model;
    private readonly Belief belief;
    private readonly Corrector corrector;
    private readonly Instrumentation instruments;
    private readonly Measurement[] measurements;
    private readonly InputWatch[] inputs;
    private double sinceCycle;
    private double warmUpLeft;
    private Sight sight;
    private bool hasStarted;
    private bool hasMeasured;

    public StateEstimator(TrainSpec spec, Instrumentation instruments)
    {
        this.instruments = instruments;
        Train = new(spec);
        layout = new(Train, instruments.Inputs);
        measurements = [.. instruments.Measurements.Select(Build)];
        model = new(Train, layout);
        belief = new(model, layout);
        inputs = [.. instruments.Inputs.Select(input => new InputWatch(layout.BiasOf(input.Variable), belief, instruments.Scan))];
        corrector = new(Train, layout, belief, measurements, inputs);
    }

    /// <summary>The corrected model, for reading.</summary>
    public Train Train { get; }

    /// <summary>Whether the train has a state: it has started, and has not failed since.</summary>
    public bool IsRunning { get; private set; }

    public bool IsWarmingUp => warmUpLeft > 0 && measurements.Length > 0;

    /// <summary>The standard deviation of each of the train's variables.</summary>
    public ReadOnlySpan<double> Sigmas => corrector.Sigmas;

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

        // Measurements that come later than the inputs still get their first guess.
        if (inputsAreKnown && (corrector.Diagnosis.BlamesTooMany || (goesOn && !hasMeasured && HasNumber(readings[inputs.Length..]))))
        {
            Relearn();
            goesOn = false;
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

    private static bool HasNumber(ReadOnlySpan<double> readings) => readings.ContainsAnyExcept(double.NaN);

    private Measurement Build(MeasurementSpec spec) => spec is { Period: null, Delay: 0 }
        ? new ContinuousMeasurement(spec, Train.Variables[spec.Variable], layout, instruments.Scan)
        : new SampledMeasurement(spec, Train.Variables[spec.Variable], layout);

    private void Start(ReadOnlySpan<double> readings)
    {
        var good = measurements.Zip(readings.ToArray())
            .Where(pair => !double.IsNaN(pair.Second) && pair.First.Health == Health.Ok)
            .ToList();
        model.Settle();
        if (good.Count > 0 && !IsAtRest)
        {
            foreach (var bed in layout.Beds.Where(bed => belief[bed.Activity] == 0))
            {
                FirstGuess.Fit(model, layout, bed.Activity, good);
            }

            model.Settle();
        }

        belief.Restart();
        belief.WidenTemperatures(Unsteady * Unsteady);
        (warmUpLeft, hasStarted, hasMeasured) = (WarmUp, true, hasMeasured || HasNumber(readings));
        Begin();
    }

    // What every start and every resumption ends with.
    private void Begin()
    {
        (sinceCycle, sight) = (0, Sight.Clear);
        Array.ForEach(measurements, measurement => measurement.Restart(Train[measurement.Spec.Variable]));
        corrector.FindSigmas();
    }

    private void Follow(double seconds, ReadOnlySpan<double> readings, bool inputsAreKnown)
    {
        bool isBlind = !inputsAreKnown || seconds > Math.Max(2 * Layout.Cycle, 3 * instruments.Scan);
        sight = IsAtRest ? Sight.AtRest : isBlind ? Sight.Blind : sight;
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
        int cycles = (int)(sinceCycle / Layout.Cycle + 1e-9);
        if (cycles > 0)
        {
            sinceCycle -= cycles * Layout.Cycle;
            EndCycles(cycles);
        }
    }

    private void EndCycles(int cycles)
    {
        corrector.Run(cycles, sight);

        // A short blind spell needs no warming up, and a long one no more than a start.
        warmUpLeft = Math.Clamp(warmUpLeft + (sight == Sight.Clear ? -cycles : cycles) * Layout.Cycle, -2 * Layout.Cycle, WarmUp);
        sight = Sight.Clear;
    }

    // As after a change of catalyst, or an upset that the model could not follow.
    private void Relearn()
    {
        belief.Forget();
        Array.ForEach(inputs, input => input.Acquit());
        Array.ForEach(measurements, measurement => measurement.Drift.Forget());
    }
}
