using Reactors.Estimation;
using Reactors.Estimation.Checks;
using Reactors.Estimation.Diagnosis;
using Reactors.Estimation.Measurements;
using Reactors.Model;
using Reactors.Plant.Description;
using static System.FormattableString;

namespace Reactors.Plant.Scanning;

/// <summary>Puts what the estimator has found into a status and sentences. docs/troubleshooting.md explains each of them.</summary>
internal sealed class Findings(
    PlantSpec plant, StateEstimator estimator, Instrument[] inputs, Instrument[] measurements, StatusReport report)
{
    // The share of its range by which a result may be beyond it: a conversion dips below zero when the feed's CO falls.
    private const double RangeSlack = 0.01;

    private readonly Train train = estimator.Train;
    private readonly DisplayUnits units = new(plant);

    // The limits that each measurement's reading bears on. Any temperature of a bed is a least value for its hotspot.
    private readonly Limit[][] limits = [.. estimator.Measurements.Select(measurement => LimitsOn(measurement, plant, estimator.Train))];

    private readonly int[] bounded = [.. Enumerable.Range(0, estimator.Train.Variables.Count)
        .Where(i => estimator.Train.Variables[i] is { IsInput: false, Quantity: Quantity.Fraction })];

    /// <summary>The variable that shows a process fault.</summary>
    public static string VariableOf(Upset upset) => $"{upset.Bed}.{(upset.Zone is null ? "Bypass" : "UnexplainedHeat")}";

    /// <summary>Adds the estimator's verdicts to those of the checks that need no model.</summary>
    public void AddInstruments()
    {
        foreach (var (input, monitor) in inputs.Zip(estimator.Inputs).Where(pair => pair.First.Health == Health.Ok))
        {
            input.Doubt(monitor.Health);
            string remedy = measurements.Length > 0 ? "The measurements correct it." : "Its value is used as it is.";
            if (monitor.Health != Health.Ok)
            {
                report.Add(
                    monitor.Health == Health.Stuck ? Status.OutOfSpecification : Status.MaintenanceRequired,
                    $"{input.Description}. {(monitor.Health == Health.Spike ? "The spike is passed over." : remedy)}");
            }

            if (monitor.Leap.IsUnconfirmed)
            {
                report.Add(Status.OutOfSpecification, $"{input.Name} has leapt. It is not yet known whether that is real or a spike.");
            }
        }

        foreach (var (instrument, measurement) in measurements.Zip(estimator.Measurements))
        {
            instrument.Doubt(measurement.Health);
            if (instrument.Health != Health.Ok)
            {
                report.Add(Status.MaintenanceRequired, $"{instrument.Description}. It is left out of the estimate.");
            }
            else if (measurement is SampledMeasurement { AwaitsConfirmation: true })
            {
                report.Add(
                    Status.MaintenanceRequired,
                    $"{instrument.Name} is far from the estimate. It is used once its next result confirms it.");
            }
        }
    }

    /// <summary>Adds what is amiss with the estimate and with the process.</summary>
    public void AddEstimate()
    {
        if (estimator.IsWarmingUp)
        {
            report.Add(Status.FunctionCheck, "The estimate is warming up.");
        }

        report.Add(
            Status.OutOfSpecification, estimator.LacksSteam ? ["The steam has failed, and the model does not hold without it."] : []);
        report.Add(Status.OutOfSpecification, estimator.Upset.Present.Select(Describe));
        if (estimator.Upset is { IsActive: true, Present.Count: 0 })
        {
            report.Add(Status.OutOfSpecification, "The plant is settling after an upset. The estimate follows the instruments.");
        }

        report.Add(Status.OutOfSpecification, Enumerable.Range(0, measurements.Length).SelectMany(UnrefutedReadings));

        // At rest the meters show their noise, and what the model makes of that would only come and go.
        report.Add(Status.OutOfSpecification, estimator.IsAtRest ? train.Warnings().Take(1) : train.Warnings());
        report.Add(Status.OutOfSpecification, bounded.Where(IsImpossible).Select(i =>
            $"{train.Variables[i].Name} is {Shown(i, train[i])}, which cannot last. The feed has changed, or the shift runs backwards."));
        report.Add(Status.MaintenanceRequired, estimator.NearLimits.Select(what => $"The correction to {what} is near its limit."));
        report.Add(Status.MaintenanceRequired, estimator.Fouling.Where(bed => bed.IsFouled).Select(bed =>
            Invariant($"{bed.Bed}: fouling. Its resistance to flow has risen by {100 * bed.Rise:0} %.")));
        if (estimator.JacobianProblem is { } problem)
        {
            report.Add(Status.MaintenanceRequired, $"The estimator works with old sensitivities, because a trial run failed. {problem}");
        }
    }

    private static Limit[] LimitsOn(Measurement measurement, PlantSpec plant, Train train)
    {
        var own = plant.Limits.Where(limit => limit.Variable == measurement.Site.Variable.Name);
        return measurement is { Site: { Bed: >= 0, Variable.Quantity: Quantity.Temperature } site }
            ? [.. own, .. SensorVariables.LimitsAhead(train, plant.Limits, $"{site.Unit}.Hotspot")
                .Select(limit => limit with { Low = null })]
            : [.. own];
    }

    private bool IsImpossible(int fraction) => !estimator.IsAtRest && train[fraction] is < -RangeSlack or > 1 + RangeSlack;

    private string Describe(Upset upset)
    {
        string name = VariableOf(upset);
        string size = units[name].Text(Math.Abs(train[name]), digits: 2);
        if (upset.Zone is not { } zone)
        {
            return $"{upset.Bed}: about {size} of the gas goes round the catalyst. Look for a leaking bypass, or channelling.";
        }

        var length = units.Of(Quantity.Length);
        string where = $"mostly from {length.Text(zone.From, digits: 3)} to {length.Text(zone.To, digits: 3)} deep";
        return upset.Cools
            ? $"{upset.Bed}: {size} of heat is missing, {where}. Look for water in the feed."
            : $"{upset.Bed}: heat that the shift does not explain, {size} in all, {where}. Look for air in the feed, or methanation.";
    }

    // A reading beyond a limit is never dismissed on the model's word alone.
    private IEnumerable<string> UnrefutedReadings(int i)
    {
        var (instrument, measurement) = (measurements[i], estimator.Measurements[i]);
        double reading = instrument.LastValue;
        double residual = instrument.Health == Health.OutOfRange ? reading - train[instrument.Index] : measurement.StandingResidual;
        if (!(Math.Abs(residual) > measurement.Tolerance))
        {
            yield break;
        }

        foreach (var limit in limits[i])
        {
            int limited = train.Variables.IndexOf(limit.Variable);
            bool isAbove = residual > 0 && reading > limit.High && train[limited] <= limit.High;
            bool isBelow = residual < 0 && reading < limit.Low && train[limited] >= limit.Low;
            if ((isAbove || isBelow) && !estimator.Witnesses.AreAgainst(measurement, residual))
            {
                yield return $"{instrument.Name} reads {Shown(limited, reading)}, beyond the limit of "
                    + $"{Shown(limited, (isAbove ? limit.High : limit.Low)!.Value)}, but the estimate of {limit.Variable} is "
                    + $"{Shown(limited, train[limited])}. No other instrument confirms or refutes it.";
            }
        }
    }

    private string Shown(int variable, double value) => units.Of(train.Variables[variable]).Text(value);
}
