using Reactors.Estimation.Assumptions;
using Reactors.Estimation.Diagnosis;
using Reactors.Estimation.Filtering;
using Reactors.Estimation.Measurements;
using Reactors.Estimation.Unknowns;

namespace Reactors.Estimation;

/// <summary>How much the model knew of the plant in a cycle, which decides what the measurements may correct.</summary>
internal enum OperatingMode
{
    /// <summary>Everything is corrected, and faults are looked for.</summary>
    Normal,

    /// <summary>
    /// In an upset, and after a trip or lost inputs. The estimate follows the instruments, and nothing lasting is learnt.
    /// </summary>
    Unsettled,

    /// <summary>An input was unknown or the steam had failed, so only the temperatures follow the thermocouples.</summary>
    InputsLost,

    /// <summary>No gas flowed, so only the thermocouples within the beds say anything.</summary>
    AtRest,
}

/// <summary>The work of one cycle: predict, compare the model with the measurements, look for a fault, and correct the model.</summary>
internal sealed class Corrector
{
    private readonly CorrectedTrain model;
    private readonly Layout layout;
    private readonly ExtendedKalmanFilter filter;
    private readonly Measurement[] measurements;
    private readonly InputMonitor[] inputs;
    private readonly Steel[] steel;
    private readonly FaultIsolation isolation;
    private readonly Calibration calibration;
    private readonly double[] sensitivity;
    private readonly bool[] passingOnly, temperaturesOnly;
    private int sinceCalibration;

    public Corrector(
        CorrectedTrain model, Layout layout, ExtendedKalmanFilter filter, Measurement[] measurements, InputMonitor[] inputs, Steel[] steel)
    {
        this.model = model;
        this.layout = layout;
        this.filter = filter;
        this.measurements = measurements;
        this.inputs = inputs;
        this.steel = steel;
        Witnesses = new(model.Train, filter, measurements);
        Upset = new(model.Train, layout, filter, steel);
        isolation = new(filter, layout, inputs, Witnesses, Upset);
        calibration = new(layout, filter, measurements);
        Errors = new(model.Train, layout, filter, calibration, isolation, measurements, steel);
        sensitivity = new double[layout.Count];
        passingOnly = [.. layout.Select(unknown => unknown.Role != Role.Lasting)];
        temperaturesOnly = [.. layout.Select(unknown => unknown.Role == Role.Temperature)];
    }

    public Witnesses Witnesses { get; }

    public UpsetTracker Upset { get; }

    public ErrorBudget Errors { get; }

    /// <summary>Whether the estimate stands, with no event under inquiry and no upset.</summary>
    public bool IsQuiet => !isolation.IsInquiring && !Upset.IsActive;

    /// <summary>For a model that has just started or resumed.</summary>
    public void Begin()
    {
        isolation.Close();
        filter.Trust();
        Upset.Judge(0);
        calibration.Renew();
        Errors.Renew();
    }

    /// <param name="cycles">How many have passed. A slow scan spans several, of which only the last has observations.</param>
    public void Run(int cycles, OperatingMode mode)
    {
        double seconds = cycles * Timing.Cycle;
        Predict(cycles, mode);
        Array.ForEach(measurements, measurement => Compare(measurement, mode));
        if (mode == OperatingMode.Normal)
        {
            isolation.Decide(seconds);
            calibration.HoldOffsets();
        }

        HearWitnesses(mode);
        Array.ForEach(measurements, measurement => measurement.EndCycle(filter));
        if (--sinceCalibration <= 0)
        {
            sinceCalibration = Timing.CalibrationRenewal;
            calibration.Renew();
        }

        Errors.Renew();
        filter.Correct(isolation.Likeliest);
        if (!isolation.IsInquiring)
        {
            filter.Trust();
        }

        Judge(seconds, mode);
    }

    private void Predict(int cycles, OperatingMode mode)
    {
        double seconds = cycles * Timing.Cycle;
        filter.Wander(seconds);
        Array.ForEach(inputs, input => input.Predict(seconds));
        if (mode == OperatingMode.Normal)
        {
            filter.Events.BeginCycle(seconds);
        }
        else
        {
            isolation.Close();
        }

        bool lingers = isolation.IsAftermath && Array.Exists(steel, vessel => vessel.LargestLag > Thresholds.SettledSteel);
        if (Upset.IsActive || mode == OperatingMode.AtRest || lingers)
        {
            isolation.BeginAftermath();
        }

        if (mode >= OperatingMode.InputsLost)
        {
            Array.ForEach(measurements, measurement => measurement.DisownPast());
        }
        else if (Upset.IsActive)
        {
            Upset.Predict(seconds);
        }

        filter.Predict(cycles);
        for (int bed = 0; bed < layout.Beds.Count; bed++)
        {
            bool isIdle = model.IsOutOfService(bed) || mode == OperatingMode.AtRest;
            double stray = mode switch
            {
                OperatingMode.Normal when !isIdle => ModelError.Stray,
                OperatingMode.Normal or OperatingMode.Unsettled => ModelError.UnsettledStray,
                _ => ModelError.BlindStray,
            };
            filter.Widen(layout.Temperatures[bed], stray * Math.Sqrt(cycles));

            // A stop is when catalyst is damaged, skimmed or changed.
            filter.Widen(layout.Beds[bed], isIdle ? Math.Sqrt(seconds / ModelError.RestThatRenews) : 0);
            double reshaping = mode == OperatingMode.Normal ? ModelError.Reshaping * steel[bed].LargestLag : 0;
            foreach (int shape in layout.Beds[bed].ActivityShapes)
            {
                filter.Widen(shape, cycles * reshaping * reshaping);
            }
        }
    }

    private void Compare(Measurement measurement, OperatingMode mode)
    {
        bool isInIdleBed = measurement is { IsTemperature: true, Site.Bed: >= 0 and var bed } && model.IsOutOfService(bed);
        mode = isInIdleBed ? OperatingMode.AtRest : mode;
        bool isQuiet = mode == OperatingMode.Normal && IsQuiet && !isolation.IsAftermath;
        if (measurement is SampledMeasurement { HasResult: true, Calibrates: false })
        {
            // It may see what no other instrument has, so the filter must doubt that again.
            filter.Filter.AddCovariance(calibration.Covariance);
            sinceCalibration = 0;
        }

        Array.Clear(sensitivity);
        if (measurement.Observe(filter, sensitivity, isQuiet) is not { } observation)
        {
            return;
        }

        // Not even for one cycle may a gross error enter the filter: undoing it would leave too much of it.
        if (!measurement.Exclusion.IsLeftOut && IsGross(measurement, observation, mode))
        {
            measurement.Exclusion.Begin(observation.Residual);
        }

        switch (mode)
        {
            case OperatingMode.Normal or OperatingMode.Unsettled when measurement.Exclusion.IsLeftOut:
                Witnesses.Review(measurement, sensitivity, observation);
                break;
            case OperatingMode.Normal:
                measurement.Learn(measurement.Enter(filter, sensitivity, observation, isFree: []));
                break;
            case OperatingMode.Unsettled when Witnesses.ShowsLeakClosed(measurement, observation.Residual)
                && Upset.HasLeak(measurement.Site.Bed):
                FollowLeak(measurement.Site.Bed, 0);
                break;
            case OperatingMode.Unsettled:
                measurement.Enter(filter, sensitivity, observation, passingOnly);
                break;
            case OperatingMode.InputsLost when measurement is { IsTemperature: true, Exclusion.IsLeftOut: false }:
            case OperatingMode.AtRest when measurement is { Site.IsProbe: true, Exclusion.IsLeftOut: false }:
                filter.Filter.Update(sensitivity, observation.Residual, observation.Variance, temperaturesOnly);
                break;
        }
    }

    private bool IsGross(Measurement measurement, Observation observation, OperatingMode mode)
    {
        double kelvin = mode == OperatingMode.Normal ? Thresholds.GrossKelvin : Thresholds.BurntOut;
        double gross = measurement.IsTemperature ? kelvin : Thresholds.GrossFactor * measurement.Scale;
        bool isCompared = mode <= OperatingMode.Unsettled || measurement.Site.IsProbe;
        double doubt = Math.Sqrt(filter.Filter.VarianceOf(sensitivity) + observation.TransientVariance);
        bool isBypass = mode == OperatingMode.Normal && Witnesses.ShowsUnrefutableLeak(measurement, observation.Residual);
        return isBypass || (isCompared && Math.Abs(observation.Residual) > gross + Thresholds.Outlier * doubt);
    }

    private void HearWitnesses(OperatingMode mode)
    {
        for (int bed = 0; bed < layout.Beds.Count && mode <= OperatingMode.Unsettled; bed++)
        {
            double heat = isolation.IsInquiring ? Witnesses.PlainHeat(bed) : 0;
            if ((heat > 0 ? (FaultKind.Heat, heat) : Witnesses.Testimony(bed)) is var (kind, size))
            {
                isolation.Close();
                Witnesses.Readmit(bed, double.PositiveInfinity);
                Upset.Begin(bed, kind, kind == FaultKind.Leak ? ModelError.UpsetGrowth * size : size);
                if (kind == FaultKind.Leak)
                {
                    FollowLeak(bed, size);
                }
            }
        }
    }

    // A large leak that opens or closes is too far from linear to be found step by step, and analysers are slow.
    private void FollowLeak(int bed, double share)
    {
        Upset.SetLeak(bed, share, joinsEarly: Witnesses.HasColdOutlet(bed));
        model.Apply();
        filter.Jacobian.RenewAll();
        foreach (var analyser in measurements.OfType<SampledMeasurement>().Where(analyser => analyser.Site.Bed >= bed))
        {
            analyser.DisownPast();
        }
    }

    private void Judge(double seconds, OperatingMode mode)
    {
        bool isSettled = mode == OperatingMode.Normal && IsQuiet;
        Array.ForEach(inputs, input => input.Judge(seconds, isSettled));
        if (isSettled)
        {
            Witnesses.CheckOffsets();
        }

        if (mode == OperatingMode.AtRest && Upset.IsActive)
        {
            Upset.End();
        }

        Upset.Judge(seconds);
    }
}
