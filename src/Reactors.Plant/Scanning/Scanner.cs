using System.Collections.Immutable;
using System.Runtime.InteropServices;
using Reactors.Estimation;
using Reactors.Estimation.Checks;
using Reactors.Estimation.Unknowns;
using Reactors.Model;
using Reactors.Model.Beds;
using Reactors.Plant.Description;
using Reactors.Plant.Measures;
using Reactors.Plant.Storage;
using static System.FormattableString;

namespace Reactors.Plant.Scanning;

/// <summary>
/// One scan: convert and check the readings, advance the model, correct it, and give one immutable result.
/// It does no I/O and reads no clock, so a replay gives the numbers that the service gave. Not thread-safe.
/// </summary>
internal sealed class Scanner
{
    private readonly PlantSpec plant;
    private readonly Dictionary<string, string> fingerprint;
    private readonly StateEstimator estimator;
    private readonly Train train;
    private readonly InputGate inputs;
    private readonly Instrument[] measurements;
    private readonly Instrument[] instruments;
    private readonly AlarmEvaluator alarms;
    private readonly Forecaster forecaster;
    private readonly StatusReport report = new();
    private readonly Findings findings;
    private readonly Reading[] usable;

    // For each of the train's variables, the place of its sigma in a scan's values, or -1.
    private readonly int[] sigmaPlaces;
    private TimeSpan? resumedAfter;

    public Scanner(PlantSpec plant)
    {
        this.plant = plant;
        fingerprint = Fingerprints.Of(plant);
        inputs = new(plant);
        var design = new Train(plant.Train);
        measurements = [.. plant.Measurements.Select(tag => new Instrument(tag, design))];
        instruments = [.. inputs.Instruments, .. measurements];
        usable = new Reading[instruments.Length];
        var instrumentation = new Instrumentation(
            [.. inputs.Instruments.Select(input => input.ForEstimator(design))],
            [.. measurements.Select(measurement => measurement.ForEstimator(design))],
            plant.Scan.TotalSeconds);
        estimator = new(plant.Train, instrumentation);
        train = estimator.Train;
        Variables = SensorVariables.Of(train, plant.Limits);
        sigmaPlaces = [.. train.Variables.Select(variable => Variables.IndexOf(variable.Name + SensorVariables.Sigma))];
        alarms = new(plant.Limits, Variables);
        forecaster = new(plant, train, Variables, instrumentation.AreSteadyStates);
        findings = new(plant, estimator, inputs.Instruments, measurements, report);
    }

    /// <summary>The table of every result.</summary>
    public VariableTable Variables { get; }

    /// <summary>The count of completed scans.</summary>
    public long Heartbeat { get; set; }

    /// <summary>The estimated train, to be read on the scan's thread; null while there are no predictions.</summary>
    public Train? Train => estimator.IsRunning ? train : null;

    /// <summary>The live beds' Newton iterations so far.</summary>
    public long SolverIterations => train.Beds.Sum(bed => bed.Counts.Iterations);

    /// <summary>Advances with the inputs of the scan before, which held until now, and takes the new ones.</summary>
    /// <param name="time">Only stamps the result, so a step of the wall clock does not disturb the model.</param>
    /// <param name="elapsed">Plant time since the scan before.</param>
    /// <param name="readings">The plant file's inputs, then its measurements.</param>
    /// <param name="doubts">The caller's own reasons, as sentences, why the result is out of specification.</param>
    public ScanResult Scan(DateTimeOffset time, TimeSpan elapsed, ReadOnlySpan<TagReading> readings, IEnumerable<string>? doubts = null)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(readings.Length, instruments.Length);
        (elapsed, resumedAfter) = (TimeSpan.FromTicks(Math.Max((resumedAfter ?? elapsed).Ticks, 0)), null);
        report.Clear();
        inputs.Take(readings, elapsed);
        Estimate(elapsed, readings[inputs.Instruments.Length..]);
        string? lostLink = LostLink(readings);
        Judge(lostLink);
        report.Add(Status.OutOfSpecification, doubts ?? []);
        Heartbeat++;
        return Result(time, elapsed) with { IsLinkLost = lostLink is not null };
    }

    /// <summary>A value of the last scan in another unit. A flow by mass takes the molar mass of that moment.</summary>
    public double InUnit(UnitOfMeasure unit, int variable, double si) =>
        unit.FromSi(si, unit.ByMass ? train.MolarMassOf(SensorVariables.SourceOf(Variables[variable].Name, train)) : double.NaN);

    /// <summary>All that a later process needs to go on from here.</summary>
    public byte[] Checkpoint() => new ScanCheckpoint(Heartbeat, alarms.Active, estimator.Save()).Pack(fingerprint);

    /// <summary>Goes on from a checkpoint, or passes over one that cannot be used. Call it before the first scan.</summary>
    /// <param name="gap">Plant time from the checkpoint to the next scan, which advances by this in place of its own elapsed time.</param>
    /// <returns>Sentences for the log that say what was kept.</returns>
    public IReadOnlyList<string> Resume(ReadOnlySpan<byte> checkpoint, TimeSpan gap)
    {
        if (ScanCheckpoint.Unpack(checkpoint, plant) is not { } saved)
        {
            return ["The checkpoint is damaged or of a later version, so the estimate starts afresh."];
        }

        (Heartbeat, resumedAfter) = (saved.Heartbeat, gap);
        alarms.Resume(saved.Alarms);
        if (saved.LostTags.Count > 0)
        {
            string tags = string.Join(", ", saved.LostTags);
            return [$"The estimate starts afresh, because it was learnt with tags that the plant file has lost or changed: {tags}."];
        }

        return saved.Estimate.Count == 0
            ? ["The checkpoint holds no estimate yet."]
            : [.. Describe(estimator.Restore(saved.Estimate, gap.TotalSeconds), gap)];
    }

    private static IEnumerable<string> Describe(Recovery recovery, TimeSpan gap)
    {
        const string Afresh = "the temperatures start from the steady state. What was learnt of catalyst and instruments is kept.";
        yield return recovery.Continuity switch
        {
            Continuity.Unbroken => Invariant($"The estimate resumes from its checkpoint after {Math.Max(gap.TotalSeconds, 0):0} s."),
            Continuity.LongGap => Invariant($"The checkpoint is {gap.TotalHours:0.#} h old, so {Afresh}"),
            Continuity.ChangedTrain => $"The plant file's feed or units have changed since the checkpoint, so {Afresh}",
            _ => $"The model was not running at the checkpoint, so {Afresh}",
        };
        if (recovery.Unlearnt.Count > 0)
        {
            yield return $"These are new or changed in the plant file, and are learnt afresh: {string.Join(", ", recovery.Unlearnt)}.";
        }
    }

    private void Estimate(TimeSpan elapsed, ReadOnlySpan<TagReading> readings)
    {
        for (int i = 0; i < measurements.Length; i++)
        {
            measurements[i].Take(readings[i], train.MolarMassOf(measurements[i].Index));
        }

        for (int i = 0; i < instruments.Length; i++)
        {
            // An input that is idle keeps its value.
            bool isGoodInput = i < inputs.Instruments.Length && instruments[i].Health == Health.Ok;
            usable[i] = isGoodInput ? new(inputs.Values[i]) : instruments[i].Reading;
        }

        try
        {
            estimator.Step(elapsed.TotalSeconds, usable, inputs.IsUsable);
        }
        catch (ModelException exception)
        {
            report.Add(Status.Failure, exception.Message);
        }
    }

    // The fault that every tag of the plant's server has, if they all have the same; or null.
    private string? LostLink(ReadOnlySpan<TagReading> readings)
    {
        var faults = readings.ToArray().Where((_, i) => !instruments[i].Tag.IsManual).Select(reading => reading.Fault).ToList();
        return faults.Count > 1 && faults.TrueForAll(fault => fault == faults[0]) ? faults[0] : null;
    }

    private void Judge(string? lostLink)
    {
        if (lostLink is null)
        {
            inputs.Explain(report);
            findings.AddInstruments();
        }
        else
        {
            string consequence = inputs.IsUsable ? "The last good values are held." : "There are no predictions until it is back.";
            report.Add(
                inputs.IsUsable ? Status.OutOfSpecification : Status.Failure, $"The link to the plant is lost ({lostLink}). {consequence}");
        }

        if (report.Status != Status.Failure)
        {
            findings.AddEstimate();
        }
    }

    private ScanResult Result(DateTimeOffset time, TimeSpan elapsed)
    {
        var values = new double[Variables.Count];
        Array.Fill(values, double.NaN);
        bool predicts = report.Status != Status.Failure;
        ImmutableArray<Forecast> forecasts = [];
        if (predicts)
        {
            ReadEstimate(values);
            forecasts = forecaster.Fill(time, elapsed, values);
            report.Add(Status.MaintenanceRequired, forecaster.Problem is { } problem ? [$"The look-ahead has failed. {problem}"] : []);
        }
        else
        {
            forecaster.Clear();
        }

        values[^2] = (int)report.Status;
        values[^1] = Heartbeat;
        return new()
        {
            Time = time,
            Status = report.Status,
            Reasons = report.Reasons,
            Variables = Variables,

            // A spike in an input raises no alarm.
            Alarms = alarms.Evaluate(time, elapsed, values, isOnHold: estimator.IsOnTrial),
            Values = ImmutableCollectionsMarshal.AsImmutableArray(values),
            Outputs = [.. plant.Outputs.Select(tag => Output(tag, values))],
            Instruments =
            [
                .. inputs.Instruments.Select(input => input.Report(time)),
                .. measurements.Zip(estimator.Measurements, (instrument, measurement) =>
                    predicts ? instrument.Report(time, measurement.Residual, measurement.SampleAge) : instrument.Report(time)),
            ],
            Profiles = predicts ? [.. train.Beds.Select(Profile)] : ImmutableArray<BedProfile>.Empty,
            Upsets = predicts ? [.. estimator.Upset.Present.Select(Findings.VariableOf)] : ImmutableArray<string>.Empty,
            LookAhead = forecasts,
        };
    }

    private BedProfile Profile(Bed bed, int index) => bed.Profile(estimator.Errors.LogActivitySigmas[index]);

    private void ReadEstimate(Span<double> values)
    {
        train.Read(values);
        for (int i = 0; i < sigmaPlaces.Length; i++)
        {
            if (sigmaPlaces[i] >= 0)
            {
                values[sigmaPlaces[i]] = estimator.Errors.Sigmas[i];
            }
        }
    }

    private double Output(Tag tag, double[] values) => Variables.IndexOf(tag.Variable) is >= 0 and var index
        ? InUnit(tag.Unit, index, values[index])
        : (int)instruments.First(instrument => instrument.Tag.Name + SensorVariables.Health == tag.Variable).Health;
}
