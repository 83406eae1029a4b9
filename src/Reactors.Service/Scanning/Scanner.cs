using System.Collections.Immutable;
using System.Runtime.InteropServices;
using Reactors.Estimation.Checks;
using Reactors.Model;
using Reactors.Service.PlantFile;

namespace Reactors.Service.Scanning;

/// <summary>
/// One scan: convert and check the readings, advance the model, correct it, and give one immutable result.
/// It does no I/O and reads no clock, so a replay gives the numbers that the service gave. Not thread-safe.
/// </summary>
internal sealed class Scanner
{
    private const int CheckpointVersion = 1;

    // Beds forget their temperatures well within this time, so after a longer gap the steady state is as good and costs less.
    private static readonly TimeSpan LongGap = TimeSpan.FromHours(2);

    private readonly Plant plant;
    private readonly Train train;
    private readonly InputGate inputs;
    private readonly Instrument[] measurements;
    private readonly Instrument[] instruments;
    private readonly AlarmEvaluator alarms;
    private readonly StatusReport report = new();
    private bool isRunning;
    private long heartbeat;

    public Scanner(Plant plant)
    {
        this.plant = plant;
        train = new(plant.Train);
        inputs = new(plant);
        measurements = [.. plant.Measurements.Select(tag => new Instrument(tag, train))];
        instruments = [.. inputs.Instruments, .. measurements];
        Variables = SensorVariables.Of(train, plant.Limits);
        alarms = new(plant.Limits, Variables);
    }

    /// <summary>The table of every result.</summary>
    public VariableTable Variables { get; }

    /// <summary>Advances with the inputs of the scan before, which held until now, and takes the new ones.</summary>
    /// <param name="time">Only stamps the result, so a step of the wall clock does not disturb the model.</param>
    /// <param name="elapsed">Plant time since the scan before.</param>
    /// <param name="readings">The plant file's inputs, then its measurements.</param>
    public ScanResult Scan(DateTimeOffset time, TimeSpan elapsed, ReadOnlySpan<TagReading> readings)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(readings.Length, instruments.Length);
        elapsed = elapsed < TimeSpan.Zero ? TimeSpan.Zero : elapsed;
        report.Clear();
        inputs.Take(readings, elapsed);
        inputs.Explain(report);
        try
        {
            Follow(elapsed);
        }
        catch (ModelException exception)
        {
            isRunning = false;
            report.Add(Status.Failure, exception.Message);
        }

        for (int i = 0; i < measurements.Length; i++)
        {
            measurements[i].Take(readings[inputs.Instruments.Length + i], train.MolarMassOf(measurements[i].Index));
        }

        heartbeat++;
        return Result(time, elapsed);
    }

    /// <summary>All that a later process needs to go on from here.</summary>
    public byte[] Checkpoint() => [CheckpointVersion, .. BitConverter.GetBytes(heartbeat)];

    /// <summary>Goes on from a checkpoint. Call it before the first scan. One that cannot be used is passed over, never thrown at.</summary>
    /// <param name="gap">Plant time from the checkpoint to the next scan, which advances by this in place of its own elapsed time.</param>
    /// <returns>Sentences for the log that say what was kept.</returns>
    public IReadOnlyList<string> Resume(ReadOnlySpan<byte> checkpoint, TimeSpan gap)
    {
        if (checkpoint is not [CheckpointVersion, .. { Length: sizeof(long) } count])
        {
            return ["The checkpoint cannot be read, so the estimate starts afresh."];
        }

        heartbeat = BitConverter.ToInt64(count);
        return [FormattableString.Invariant($"The count of scans goes on after {gap.TotalSeconds:0} s.")];
    }

    private void Follow(TimeSpan elapsed)
    {
        isRunning &= elapsed <= LongGap;
        if (isRunning)
        {
            train.Advance(elapsed.TotalSeconds);
        }

        for (int i = 0; i < inputs.Values.Length; i++)
        {
            train[inputs.Instruments[i].Index] = inputs.Values[i];
        }

        if (!isRunning && inputs.IsUsable)
        {
            train.Settle();
            isRunning = true;
        }
    }

    private ScanResult Result(DateTimeOffset time, TimeSpan elapsed)
    {
        var values = new double[Variables.Count];
        Array.Fill(values, double.NaN);
        bool predicts = report.Status != Status.Failure;
        if (predicts)
        {
            train.Read(values);
            foreach (string warning in train.Warnings())
            {
                report.Add(Status.OutOfSpecification, warning);
            }

            if (train.Streams[0].Flow <= 0.02 * (plant.Train.Feed.Flow + plant.Train.Feed.SteamFlow))
            {
                report.Add(Status.OutOfSpecification, "No gas flows, so the outlet's values describe gas at rest.");
            }
        }

        values[^2] = (int)report.Status;
        values[^1] = heartbeat;
        return new()
        {
            Time = time,
            Status = report.Status,
            Reasons = report.Reasons,
            Variables = Variables,
            Alarms = alarms.Evaluate(time, elapsed, values),
            Values = ImmutableCollectionsMarshal.AsImmutableArray(values),
            Outputs = [.. plant.Outputs.Select(tag => Output(tag, values))],
            Instruments = [.. instruments.Select(Report)],
            Profiles = predicts ? [.. train.Beds.Select(bed => bed.Profile())] : ImmutableArray<Model.Beds.BedProfile>.Empty,
        };
    }

    private static InstrumentReport Report(Instrument instrument) =>
        new(instrument.Tag.Name, instrument.Tag.Variable, instrument.Value, instrument.Health.Text(), double.NaN) { Detail = instrument.Detail };

    private double Output(Tag tag, double[] values)
    {
        int index = Variables.IndexOf(tag.Variable);
        return index < 0
            ? (int)instruments.First(instrument => instrument.Tag.Name + SensorVariables.Health == tag.Variable).Health
            : tag.Unit.FromSi(values[index], index < train.Variables.Count ? train.MolarMassOf(index) : double.NaN);
    }
}
