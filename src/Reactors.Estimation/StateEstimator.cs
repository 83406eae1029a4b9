using Reactors.Estimation.Assumptions;
using Reactors.Estimation.Checks;
using Reactors.Estimation.Diagnosis;
using Reactors.Estimation.Filtering;
using Reactors.Estimation.Measurements;
using Reactors.Estimation.Unknowns;
using Reactors.Model;
using Reactors.Thermo;

namespace Reactors.Estimation;

/// <summary>
/// A train that follows a plant. The model advances with every scan, and once a cycle the measurements correct its
/// temperatures, its catalyst and its inputs. With no measurements it is the plain model. See docs/estimator.md.
/// </summary>
internal sealed partial class StateEstimator
{
    private readonly Layout layout;
    private readonly CorrectedTrain model;
    private readonly ExtendedKalmanFilter filter;
    private readonly Corrector corrector;
    private readonly Instrumentation instruments;
    private readonly Measurement[] measurements;
    private readonly InputMonitor[] inputs;
    private readonly Steel[] steel;
    private readonly SpikeGuard spikeGuard;
    private readonly double longestGap;
    private OperatingMode worstInCycle;
    private double sinceCycle;
    private double warmUpLeft;
    private int bedsInService;

    // Whether the warming up follows a trip or lost inputs, and not a start.
    private bool isRecovering;
    private bool hasStarted;
    private bool hasMeasured;

    public StateEstimator(TrainSpec spec, Instrumentation instruments)
    {
        this.instruments = instruments;
        longestGap = Math.Max(Timing.LongGap, Timing.MissedScans * instruments.Scan);
        Train = new(spec);
        Train.MaxStep = Math.Max(Train.MaxStep, instruments.Scan / 6);
        layout = new(Train, instruments);
        steel = [.. Train.Beds.Select(bed => new Steel(bed))];
        measurements = [.. instruments.Measurements.Zip(Site.Of(Train, instruments.Measurements), Build)];
        model = new(Train, layout);
        filter = new(model, layout, instruments);
        inputs = [.. instruments.Inputs.Select(input => new InputMonitor(input, layout.BiasOf(input.Variable), filter, instruments.Scan))];
        spikeGuard = new(model, inputs);
        corrector = new(model, layout, filter, measurements, inputs, steel);
        Fouling = [.. layout.Beds.Where(bed => bed.Resistance >= 0).Select(bed => new FoulingMonitor(bed.Name, bed.Resistance, filter))];
        foreach (var bed in Train.Beds)
        {
            bed.SettlesNearby = instruments.AreSteadyStates;
        }
    }

    /// <summary>The corrected model, for reading.</summary>
    public Train Train { get; }

    /// <summary>Whether the train has a state: it has started, and has not failed since.</summary>
    public bool IsRunning { get; private set; }

    public bool IsAtRest => Train.Spec.Feed.IsAtRest(Train.Streams[0].Flow);

    /// <summary>Whether so little steam enters the beds that no rate law holds.</summary>
    public bool LacksSteam =>
        !IsAtRest && model.Inlet.Composition[Species.H2O] < Thresholds.LeastSteam * layout.DesignInlet.Composition[Species.H2O];

    public bool IsWarmingUp => warmUpLeft > 0 && measurements.Length > 0 && !IsAtRest && !LacksSteam;

    /// <summary>Whether the results rest on a leap of an input that may yet turn out to be a spike.</summary>
    public bool IsOnTrial => spikeGuard.IsOnTrial;

    public ErrorBudget Errors => corrector.Errors;

    public IReadOnlyList<Measurement> Measurements => measurements;

    public IReadOnlyList<InputMonitor> Inputs => inputs;

    public Witnesses Witnesses => corrector.Witnesses;

    public UpsetTracker Upset => corrector.Upset;

    /// <summary>One for each bed, where a pressure is measured.</summary>
    public IReadOnlyList<FoulingMonitor> Fouling { get; }

    /// <summary>Why the Jacobian could not be renewed; or null.</summary>
    public string? JacobianProblem => filter.Jacobian.Problem;

    /// <summary>What is corrected by nearly as much as it may be.</summary>
    public IEnumerable<string> NearLimits => Enumerable.Range(0, layout.ModelCount)
        .Where(i => Math.Abs(filter[i]) > Thresholds.NearLimit * layout[i].Limit)
        .Select(i => layout[i].Label)
        .OfType<string>();

    // So many instruments disagree with the model that it is likelier to be the one that is wrong.
    private bool BlamesTooMany =>
        Witnesses.LeftOut + inputs.Count(input => input.Health == Health.Drift) > Math.Max(2, measurements.Length / 2);

    /// <summary>Advances with the inputs that held until now, compares with the measurements, and takes the new inputs.</summary>
    /// <param name="readings">The inputs, then the measurements. A bad input keeps its last value.</param>
    /// <param name="inputsAreKnown">Whether the inputs, held ones included, can be relied on.</param>
    /// <exception cref="ModelException">The model failed. It starts again at the next step, with what it has learnt.</exception>
    public void Step(double seconds, ReadOnlySpan<Reading> readings, bool inputsAreKnown)
    {
        bool goesOn = IsRunning && seconds <= longestGap;
        bool wasRecovering = isRecovering;
        var measured = readings[inputs.Length..];
        IsRunning = false;

        // A scan of a paused plant shows nothing new, though a laboratory's result may come in it.
        if (goesOn)
        {
            Advance(seconds, readings);
            Follow(seconds, measured, inputsAreKnown);
        }
        else if (hasStarted)
        {
            filter.Wander(seconds);
        }

        // Measurements that come later than the inputs still get their first guess.
        bool hasFirstMeasurements = goesOn && !hasMeasured && HasNumber(measured);
        if (inputsAreKnown && (BlamesTooMany || HasOtherCatalyst(wasRecovering) || hasFirstMeasurements))
        {
            Relearn();
            goesOn = false;
        }
        else if (Upset.IsOver)
        {
            Upset.End();
        }

        State(readings);
        if (!goesOn && inputsAreKnown)
        {
            Start(readings);
        }

        IsRunning = goesOn || inputsAreKnown;
    }

    // A fresh charge makes its heat nearer the inlet than the old one did, which shows as an upset, or at once after a stop.
    private bool HasOtherCatalyst(bool wasRecovering) => Upset.IsActive
        ? Upset is { IsOver: true, ShowsOtherCatalyst: true }
        : wasRecovering && !isRecovering && measurements
            .Where(probe => probe is { Site.IsProbe: true, Health: Health.Ok, Residual: > Thresholds.Witness })
            .CountBy(probe => probe.Site.Bed)
            .Any(bed => bed.Value > 1);

    // A laboratory's first result is of some earlier gas, and no reason to start again.
    private bool HasNumber(ReadOnlySpan<Reading> measured) =>
        measurements.Zip(measured.ToArray()).Any(pair => !pair.First.Spec.HasOwnTimes && !double.IsNaN(pair.Second.Value));

    private Measurement Build(InstrumentSpec spec, Site site) => spec.IsSampled
        ? new SampledMeasurement(spec, site, layout, instruments.Scan)
        : new ContinuousMeasurement(spec, site, layout, instruments.Scan, site.IsBedOutlet ? steel[site.Bed] : null);

    private void State(ReadOnlySpan<Reading> readings)
    {
        for (int i = 0; i < inputs.Length; i++)
        {
            model.State(inputs[i].Spec.Variable, readings[i].Value);
        }

        model.Apply();
    }

    private void Advance(double seconds, ReadOnlySpan<Reading> readings)
    {
        if (seconds == 0)
        {
            return;
        }

        if (instruments.AreSteadyStates)
        {
            State(readings);
            Train.Observe();
        }

        if (instruments.AreSteadyStates && !IsAtRest)
        {
            spikeGuard.Take(readings, seconds);
            Train.Settle();
        }
        else
        {
            spikeGuard.Advance(readings, seconds);
        }
    }

    private void Follow(double seconds, ReadOnlySpan<Reading> measured, bool inputsAreKnown)
    {
        // While the model may be running on a spike, it is compared with nothing.
        for (int i = 0; i < measurements.Length; i++)
        {
            if (measurements[i].Spec.HasOwnTimes || seconds > 0)
            {
                bool isHeard = measurements[i].Spec.HasOwnTimes || !spikeGuard.IsOnTrial;
                measurements[i].Take(isHeard ? measured[i] : new(double.NaN), Train[measurements[i].Spec.Variable], seconds);
            }
        }

        // A bed that is switched in or out upsets the train as a trip does.
        if (CountBedsInService() is var count && count != bedsInService)
        {
            bedsInService = count;
            warmUpLeft = Timing.WarmUp;
            isRecovering = true;
        }

        Witnesses.CompareSpikes(Upset.IsActive || isRecovering);
        worstInCycle = (OperatingMode)Math.Max((int)worstInCycle, (int)ModeOf(seconds, inputsAreKnown));
        sinceCycle += seconds;
        if (seconds == 0 || spikeGuard.IsOnTrial)
        {
            return;
        }

        filter.Jacobian.Advance(seconds, IsAtRest);
        if ((int)(sinceCycle / Timing.Cycle + 1e-9) is > 0 and var cycles)
        {
            sinceCycle -= cycles * Timing.Cycle;
            EndCycles(cycles);
        }
    }

    private OperatingMode ModeOf(double seconds, bool inputsAreKnown)
    {
        if (IsAtRest)
        {
            return OperatingMode.AtRest;
        }

        bool isGap = seconds > Math.Max(Timing.GraceCycles * Timing.Cycle, Timing.MissedScans * instruments.Scan);
        return isGap || !inputsAreKnown || LacksSteam ? OperatingMode.InputsLost : OperatingMode.Normal;
    }

    private void EndCycles(int cycles)
    {
        Array.ForEach(steel, vessel => vessel.Follow(cycles * Timing.Cycle));
        bool isBlind = worstInCycle != OperatingMode.Normal;
        bool isUnsettled = isRecovering || Upset.IsActive || Array.Exists(inputs, input => input.HasShownLateJump);
        corrector.Run(cycles, isUnsettled && !isBlind ? OperatingMode.Unsettled : worstInCycle);
        ShowCorrection();
        WarmUp(Timing.Progress(cycles * Timing.Cycle), isBlind);
        worstInCycle = OperatingMode.Normal;
        if (warmUpLeft <= 0 && corrector.IsQuiet)
        {
            Fouling.ToList().ForEach(bed => bed.Follow(cycles * Timing.Cycle));
        }
    }

    // A short blind spell needs no warming up. A long one needs as much gas as a start, and a vessel that is no longer cold.
    private void WarmUp(double seconds, bool isBlind)
    {
        double load = Train.Streams[0].Flow / Train.Spec.Feed.TotalFlow;
        double pace = isRecovering ? Math.Clamp(load, Timing.SlowestWarmUp, 1) : 1;
        bool isCold = isRecovering && Array.Exists(steel, vessel => vessel.LargestLag > Thresholds.ColdSteel);
        double least = isCold ? Timing.Cycle : -Timing.GraceCycles * Timing.Cycle;
        warmUpLeft = Math.Clamp(warmUpLeft + (isBlind ? seconds : -pace * seconds), least, Timing.WarmUp);
        isRecovering = warmUpLeft > 0 && (isRecovering || isBlind);
    }

    // Brings the results up to date with a correction.
    private void ShowCorrection()
    {
        if (instruments.AreSteadyStates && !IsAtRest)
        {
            Train.Settle();
        }

        Train.Observe();
        foreach (var (index, bed) in Train.Beds.Index())
        {
            // Of the thermocouples at one depth, the hottest counts.
            double hottest = measurements
                .Where(probe => probe.Site.Bed == index)
                .Where(probe => probe is { Site.SharesDepth: true, Exclusion.IsLeftOut: false, Calibrates: true })
                .Select(probe => Train[probe.Spec.Variable] + filter[probe.Offset] + filter.Filter.Correction[probe.Offset])
                .DefaultIfEmpty()
                .Max();
            bed.Corrections.RadialExcess = Math.Max(hottest - bed.Temperatures.Hotspot.Temperature, 0);
        }

        Array.ForEach(measurements, measurement => measurement.Corrected(Train[measurement.Spec.Variable]));
    }

    private int CountBedsInService() => Enumerable.Range(0, Train.Beds.Count).Count(bed => !model.IsOutOfService(bed));

    private void Start(ReadOnlySpan<Reading> readings)
    {
        var measured = readings[inputs.Length..];
        var good = measurements.Zip(measured.ToArray(), (measurement, reading) => (Measurement: measurement, Reading: reading.Value))
            .Where(pair => !double.IsNaN(pair.Reading) && pair.Measurement.Health == Health.Ok && !pair.Measurement.Spec.HasOwnTimes)
            .ToList();
        if (Upset.IsActive)
        {
            Upset.End();
        }

        model.Settle();
        if (good.Count > 0 && !IsAtRest)
        {
            new FirstGuess(model, layout, filter, good).Fit();
        }

        Array.ForEach(steel, vessel => vessel.Follow(double.PositiveInfinity));
        filter.Restart();
        layout.Temperatures.ForEach(bed => filter.Widen(bed, ModelError.AtStart));
        warmUpLeft = Timing.WarmUp;
        isRecovering = false;
        hasStarted = true;
        hasMeasured |= HasNumber(measured);
        Begin();
        spikeGuard.Take(readings, 0);
        for (int i = 0; i < measurements.Length; i++)
        {
            measurements[i].Take(measured[i], Train[measurements[i].Spec.Variable], 0);
        }
    }

    // What every start and every resumption ends with.
    private void Begin()
    {
        sinceCycle = 0;
        worstInCycle = OperatingMode.Normal;
        bedsInService = CountBedsInService();
        Array.ForEach(steel, vessel => vessel.Follow(0));
        Array.ForEach(inputs, input => input.Leap.Forget());
        Array.ForEach(measurements, measurement => measurement.Restart(Train[measurement.Spec.Variable]));
        corrector.Begin();
    }

    // As after a change of catalyst that the model could not follow.
    private void Relearn()
    {
        filter.Forget();
        Array.ForEach(inputs, input => input.Forget());
        Array.ForEach(measurements, measurement => measurement.Exclusion.Forget());
    }
}
