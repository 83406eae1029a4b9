using System.Collections.Immutable;
using System.Runtime.InteropServices;
using Reactors.Estimation.Checks;
using Reactors.Model;
using Reactors.Plant.Description;
using Reactors.Plant.Scanning;
using Reactors.Plant.Simulation;

namespace Reactors.Service.Twin;

/// <summary>What the simulated plant really does, in the form of a scan's result.</summary>
internal sealed class TruthReport
{
    private readonly PlantSpec plant;
    private readonly Simulator simulator;
    private readonly (Tag Tag, Transmitter Transmitter)[] instruments;
    private readonly int[] watched;
    private readonly double[] judged;
    private AlarmEvaluator alarms;
    private TimeSpan last;

    public TruthReport(PlantSpec plant, Simulator simulator)
    {
        (this.plant, this.simulator, last) = (plant, simulator, simulator.Time);
        var sensor = SensorVariables.Of(simulator.Train, plant.Limits);
        var limited = plant.Limits.Select(limit => limit.Variable).Distinct();
        string[] shared = [.. limited.Select(name => name + SensorVariables.Alarm), SensorVariables.Status, SensorVariables.Heartbeat];
        Variables = new(
        [
            .. simulator.Variables.Take(simulator.ProcessCount),
            SimulationVariables.Time,
            .. shared.Select(name => sensor[sensor.IndexOf(name)]),
        ]);
        alarms = new(plant.Limits, Variables);
        watched = [.. limited.Select(simulator.Train.Variables.IndexOf).Where(index => index >= 0)];
        judged = new double[Variables.Count];
        instruments =
        [
            .. plant.Inputs.Concat(plant.Measurements)
                .Select(tag => (tag, simulator.Transmitters.First(each => each.Tag.Name == tag.Name))),
        ];
    }

    /// <summary>The simulator's process variables at their own indices, then the time, the alarms, Status and Heartbeat.</summary>
    public VariableTable Variables { get; }

    /// <summary>Judges the alarms between two results. Call it after each step.</summary>
    /// <returns>Whether one came or went.</returns>
    public bool Watch(DateTimeOffset stamp)
    {
        foreach (int index in watched)
        {
            judged[index] = simulator[index];
        }

        var before = alarms.Active;
        return Judge(stamp, judged) != before;
    }

    public AlarmEvaluator CopyAlarms() => alarms.Clone();

    /// <summary>Goes on with copied alarms, once the simulator is back at their time.</summary>
    public void Resume(AlarmEvaluator copy) => (alarms, last) = (copy.Clone(), simulator.Time);

    /// <param name="failure">Why the model has stopped, or null.</param>
    public ScanResult Take(DateTimeOffset stamp, string? failure, bool withProfiles = true)
    {
        var warnings = failure is null ? simulator.Train.Warnings() : [failure];
        var status = failure is not null ? Status.Failure : warnings.Count > 0 ? Status.OutOfSpecification : Status.Normal;
        var values = new double[Variables.Count];
        for (int i = 0; i < simulator.ProcessCount; i++)
        {
            values[i] = failure is null || Variables[i].IsInput ? simulator[i] : double.NaN;
        }

        var standing = Judge(stamp, values);
        values[simulator.ProcessCount] = last.TotalSeconds;
        values[^2] = (int)status;

        // The heartbeat counts the scan periods of simulated time, so that it too is the same on every run.
        values[^1] = Grid.Slot(last, plant.Scan);
        return new()
        {
            Time = stamp,
            Status = status,
            Reasons = [.. warnings],
            Variables = Variables,
            Values = ImmutableCollectionsMarshal.AsImmutableArray(values),
            Alarms = standing,
            Instruments = [.. instruments.Select(each => Report(each.Tag, each.Transmitter, values))],
            Profiles = withProfiles && failure is null ? [.. simulator.Train.Beds.Select(bed => bed.Profile())] : [],
        };
    }

    private ImmutableArray<Alarm> Judge(DateTimeOffset stamp, double[] values)
    {
        var elapsed = simulator.Time - last;
        last = simulator.Time;
        return alarms.Evaluate(stamp, elapsed, values);
    }

    private InstrumentReport Report(Tag tag, Transmitter transmitter, double[] values)
    {
        double truth = values[transmitter.Index], reading = double.IsNaN(truth) ? double.NaN : transmitter.InSi(simulator.Time);
        return new(tag.Name, tag.Variable, reading, transmitter.Health.Text(), reading - truth);
    }
}
