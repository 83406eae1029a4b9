using MathNet.Numerics.Statistics;
using Reactors.Estimation.Checks;
using Reactors.Estimation.Fitting;
using Reactors.Model;
using Reactors.Model.Beds;
using Reactors.Offline.Exports;
using Reactors.Plant;
using Reactors.Plant.Description;
using Reactors.Plant.Scanning;
using Reactors.Thermo;
using static System.FormattableString;

namespace Reactors.Offline.Fitting;

/// <summary>
/// Condenses a history into steps that a fit can afford to run many times: the mean of each input, the median of each
/// continuous measurement, and each result of a sampled analyser once. Where the inputs are lost, a new stretch begins.
/// </summary>
internal sealed class HistoryCondenser
{
    public const int MaxSteps = 200_000;

    // Unless the user chooses a step, it gives this many, and is no longer than this in s.
    private const int UsualSteps = 1000;
    private const double LongestUsualStep = 600;

    // s. Rows that are closer than this are a history, however quick the beds are.
    private const double SparseRows = 3600;

    // Where tags follow lines, their means and medians are taken over so many points.
    private const int PointsOfStep = 10;

    private readonly Channels channels;
    private readonly FeedSpec feed;
    private readonly double step;
    private readonly List<Run> runs = [];
    private readonly ResultDetector?[] results;
    private readonly bool[] wasGood;

    // The step that is being gathered. Its inputs are integrals over time.
    private readonly List<(double Time, double Value)>[] readings;
    private double[] inputs;
    private double seconds;
    private Run? run;

    private HistoryCondenser(Channels channels, TrainSpec plant, double step)
    {
        this.channels = channels;
        this.step = step;
        feed = plant.Feed;
        inputs = new double[channels.Gate.Instruments.Length];
        readings = [.. channels.Measurements.Select(_ => new List<(double, double)>())];
        results = [.. channels.Measurements.Select(each => each.Tag.Period is { } period ? new ResultDetector(period.TotalSeconds) : null)];
        wasGood = new bool[readings.Length];
    }

    /// <param name="chosenStep">s, or null for one that suits the history's length.</param>
    /// <param name="notes">Gains what the user should know of the file.</param>
    public static HistoryExperiment Read(
        RecordedTags tags, PlantSpec plant, double? chosenStep, List<string> notes, CancellationToken cancellation)
    {
        var history = tags.History;
        string path = history.Place;
        var channels = new Channels(tags, plant);
        double span = (history.End - history.Start).TotalSeconds;
        double step = chosenStep ?? Math.Clamp(Math.Ceiling(span / UsualSteps), 1, LongestUsualStep);
        if (span / step > MaxSteps)
        {
            throw new BadInputException(Invariant(
                $"{path}: {span / 3600:0} h in steps of {step:G4} s exceed the limit of {MaxSteps} steps. Give a longer --step."));
        }

        var condenser = new HistoryCondenser(channels, plant.Train, step);
        int rows = 0;
        var before = history.Start;
        foreach (var (time, readings) in tags.Rows(TimeSpan.FromSeconds(step / PointsOfStep)))
        {
            cancellation.ThrowIfCancellationRequested();
            condenser.Take(tags, readings, time - before);
            before = time;
            rows += tags.IsRecorded ? 1 : 0;
        }

        condenser.EndStep();
        double settlingTime = SettlingTime(plant.Train);
        var experiment = new HistoryExperiment(channels.InputVariables, condenser.Stretches(settlingTime), step);

        // As a history, each row's measurements would be laid to the inputs of the row before.
        if (chosenStep is null && history.HasOnlyColumns && rows > 1 && span / (rows - 1) > Math.Max(2 * settlingTime, SparseRows))
        {
            throw new BadInputException(
                $"{path}: its rows are further apart than the beds take to settle. If each is a steady state, add --steady. "
                + "If each row's inputs held until the next row, give a --step.");
        }

        if (experiment.Samples.Count == 0)
        {
            throw new BadInputException(string.Join(Environment.NewLine, [
                $"{path}: there is no stretch of time with good inputs and a good measurement. For steady states, add --steady.",
                .. tags.Notes,
            ]));
        }

        double used = condenser.runs.Sum(run => run.Time);
        notes.AddRange([.. channels.Notes, .. tags.Notes]);
        if (used < 0.999 * span)
        {
            notes.Add(
                Invariant($"{path}: the inputs are bad or missing, or no gas flows, ")
                + Invariant($"for {100 * (1 - used / span):0.#} % of the time, which is left out."));
        }

        if (history.OtherNames.Count > 0)
        {
            notes.Add($"{path}: these are not read: {Wording.List(history.OtherNames.Keys)}.");
        }

        return experiment;
    }

    // s: twice the time in which the gas carries a change of temperature through the catalyst.
    private static double SettlingTime(TrainSpec plant)
    {
        var gas = new Feed(plant.Feed).Stream;
        double heatCapacity = plant.Units.OfType<BedSpec>().Sum(bed =>
            Math.PI / 4 * bed.Diameter * bed.Diameter * bed.Length * (1 - bed.VoidFraction)
            * bed.Catalyst.Density * bed.Catalyst.HeatCapacity);
        return 2 * heatCapacity / Math.Max(gas.Flow * gas.Composition.HeatCapacity(gas.Temperature), 1e-9);
    }

    // A row's measurements show the state that the inputs of the row before have led to.
    private void Take(RecordedTags tags, IReadOnlyList<TagReading> row, TimeSpan elapsed)
    {
        if (tags.FollowsHole)
        {
            EndStep();
            run = null;
            Array.Clear(wasGood);
        }

        if (run is not null)
        {
            run.Time += elapsed.TotalSeconds;
            seconds += elapsed.TotalSeconds;
            for (int i = 0; i < inputs.Length; i++)
            {
                inputs[i] += channels.Gate.Values[i] * elapsed.TotalSeconds;
            }
        }

        channels.Take(row, elapsed);
        for (int i = 0; i < readings.Length; i++)
        {
            Measure(i, row[inputs.Length + i], tags.IsFresh(inputs.Length + i), elapsed);
        }

        bool isRunning = channels.Gate.IsUsable && !IsAtRest();
        if (seconds >= step || !isRunning)
        {
            EndStep();
        }

        if (!isRunning)
        {
            run = null;
        }
        else if (run is null)
        {
            runs.Add(run = new());
            EndStep();
        }
    }

    // Thermocouples in gas at rest follow the wall, and analysers get no sample.
    private bool IsAtRest()
    {
        double flow = feed.TotalFlow;
        for (int i = 0; i < inputs.Length; i++)
        {
            flow += channels.Gate.Instruments[i].Tag.Variable switch
            {
                "Feed.Flow" => channels.Gate.Values[i] - feed.Flow,
                "Feed.SteamFlow" => channels.Gate.Values[i] - feed.SteamFlow,
                _ => 0,
            };
        }

        return feed.IsAtRest(flow);
    }

    private void Measure(int i, TagReading reading, bool isFresh, TimeSpan elapsed)
    {
        var instrument = channels.Measurements[i];
        bool isSilent = reading.Kind is ReadingKind.Idle or ReadingKind.Withdrawal;
        double value = instrument.Health == Health.Ok && !isSilent ? instrument.Value : double.NaN;

        // Of an analyser's first result, and its first after an outage, the age is unknown.
        bool isNewResult = results[i]?.Take(value, elapsed.TotalSeconds) == true && wasGood[i];
        wasGood[i] = isSilent || !double.IsNaN(value);
        if (run is null || double.IsNaN(value))
        {
            return;
        }

        double time = run.Time - (reading.Kind == ReadingKind.NewResult ? reading.Age : instrument.Tag.Delay).TotalSeconds;
        if (!instrument.Tag.IsSampled && isFresh)
        {
            readings[i].Add((time, value));
        }
        else if (instrument.Tag.HasOwnTimes ? reading.Kind == ReadingKind.NewResult : isNewResult)
        {
            run.Samples.Add((i, time, value));
        }
    }

    private void EndStep()
    {
        if (run is not null && seconds > 0)
        {
            run.Steps.Add((seconds, [.. inputs.Select(integral => integral / seconds)]));
            foreach (var (i, gathered) in readings.Index().Where(entry => entry.Item.Count > 0))
            {
                double time = gathered.Select(reading => reading.Time).Median();
                run.Samples.Add((i, time, gathered.Select(reading => reading.Value).Median()));
            }
        }

        (seconds, inputs) = (0, new double[channels.Gate.Instruments.Length]);
        Array.ForEach(readings, gathered => gathered.Clear());
    }

    // The plant was not at a steady state when a stretch began, so its first samples are left out, up to a quarter of them.
    private List<Stretch> Stretches(double settlingTime)
    {
        var values = runs.SelectMany(run => run.Samples).ToLookup(sample => sample.Measurement, sample => sample.Value);
        Gauge[] gauges = [.. readings.Select((_, i) => channels.GaugeOf(i, values[i]))];
        return
        [
            .. runs.Where(run => run.Steps.Count > 0).Select(run => new Stretch(run.Steps, [
                .. run.Samples.Where(sample => sample.Time >= Math.Min(settlingTime, run.Time / 4))
                    .Select(sample => (sample.Time, new Estimation.Fitting.Sample(gauges[sample.Measurement], sample.Value))),
            ])),
        ];
    }

    // A stretch as it is gathered. Times are in s from its start.
    private sealed class Run
    {
        public double Time { get; set; }

        public List<(double Seconds, double[] Inputs)> Steps { get; } = [];

        public List<(int Measurement, double Time, double Value)> Samples { get; } = [];
    }
}
