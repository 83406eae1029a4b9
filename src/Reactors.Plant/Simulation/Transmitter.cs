using Reactors.Estimation.Checks;
using Reactors.Model;
using Reactors.Plant.Description;

namespace Reactors.Plant.Simulation;

/// <summary>The instrument behind an input or measurement tag, with its errors and its faults. It works in the tag's unit.</summary>
internal sealed class Transmitter : IStateful
{
    public const string Reading = ".Reading";

    // In SI: far beyond any instrument's span, and far short of an overflow.
    private const double LargestError = 1e9;

    // A laboratory's usual interval.
    private static readonly TimeSpan Shift = TimeSpan.FromHours(8);

    private readonly Train train;
    private readonly TransmitterSpec spec;
    private readonly SampleLine? samples;
    private readonly Noise noise;
    private readonly double sigma;
    private State state;

    public Transmitter(Tag tag, PlantSpec plant, Train train)
    {
        this.train = train;
        Tag = tag;
        Key = $"tag {tag.Name}";
        Index = train.Variables.IndexOf(tag.Variable);
        spec = plant.Twin.Instruments.FirstOrDefault(each => each.Tag == tag.Name) ?? new(tag.Name);
        Turn = StreamTurn.Of(tag, plant);
        samples = plant.Twin.Sampling && (tag.IsSampled || tag.Delay > TimeSpan.Zero)
            ? new(tag.Period ?? (tag.HasOwnTimes ? Shift : plant.Scan), tag.Delay, Turn.Phase)
            : null;
        noise = new(plant.Twin.Seed, tag.Name);
        sigma = plant.Twin.Noise ? tag.Noise ?? 0 : 0;
    }

    public Tag Tag { get; }

    /// <summary>Its name in a snapshot.</summary>
    public string Key { get; }

    /// <summary>Its variable's place in the table.</summary>
    public int Index { get; }

    public StreamTurn Turn { get; }

    /// <summary>Whether it must follow every step.</summary>
    public bool HasLag => spec.Lag > 0;

    /// <summary>The fault that is switched on.</summary>
    public Health Health =>
        state.Bad > 0 ? Health.BadQuality
        : state.Stuck > 0 ? Health.Stuck
        : state.DriftPerHour != 0 || state.Bias != 0 ? Health.Drift
        : Health.Ok;

    private double MolarMass => Tag.Unit.ByMass ? train.MolarMassOf(Index) : double.NaN;

    private double Truth => Tag.Unit.FromSi(train[Index], MolarMass);

    /// <summary>What the tag shows, in its unit; NaN while it is bad.</summary>
    public double Shown(TimeSpan time) => state.Bad > 0 ? double.NaN : state.Stuck > 0 ? state.Frozen : Sound(time);

    /// <summary>When the sample of what it shows was drawn.</summary>
    public TimeSpan DrawnAt(TimeSpan time) => samples?.DrawnAt(time) ?? time;

    public double InSi(TimeSpan time) => Tag.Unit.ToSi(Shown(time), MolarMass);

    public Signal Signal(Func<TimeSpan> now) => new(
        new(Tag.Name + Reading, train.Variables[Index].Quantity, $"What {Tag.Name} shows of {Tag.Variable}"),
        () => InSi(now()),
        MolarMass: () => train.MolarMassOf(Index));

    public IEnumerable<Signal> FaultSignals(Func<TimeSpan> now)
    {
        string name = Tag.Name;
        var difference = train.Variables[Index].Difference;
        var range = difference == Quantity.Fraction ? (-1, 1) : (-LargestError, LargestError);
        yield return Faults.Switch($"{name}.Stuck", $"{name} keeps its reading", () => state.Stuck, value =>
        {
            state.Frozen = state.Stuck > 0 || !train.IsSettled ? state.Frozen : Sound(now());
            state.Stuck = value;
        });
        yield return Faults.Switch($"{name}.Bad", $"{name} has bad quality", () => state.Bad, value => state.Bad = value);
        yield return WithMass(
            Faults.Size($"{name}.Bias", difference, $"Error of {name}", range, () => state.Bias, value => state.Bias = value));
        string drift = $"Error that {name} gains each hour; 0 mends it";
        yield return WithMass(Faults.Size($"{name}.Drift", difference, drift, range, () => state.DriftPerHour, value =>
        {
            state.DriftPerHour = value;
            state.Drifted = value == 0 ? 0 : state.Drifted;
        }));

        Signal WithMass(Signal signal) => signal with { MolarMass = () => train.MolarMassOf(Index) };
    }

    public void Start(TimeSpan time)
    {
        state.Lagged = Truth;
        samples?.Fill(Measure(time));

        // An instrument that is stuck from the start keeps its first reading.
        state.Frozen = state.Stuck > 0 ? Sound(time) : state.Frozen;
    }

    public TimeSpan NextDraw(TimeSpan time) => samples?.NextDraw(time) ?? TimeSpan.MaxValue;

    /// <summary>Notes the truth as a step begins.</summary>
    public void Prepare() => state.Before = Truth;

    /// <summary>Follows the train, which has just reached a time by a step in s.</summary>
    public void Follow(TimeSpan time, double seconds)
    {
        state.Drifted += state.DriftPerHour * seconds / 3600;
        if (HasLag)
        {
            // Exact for a truth that is linear within the step.
            double truth = Truth, trailing = (truth - state.Before) * spec.Lag / seconds;
            state.Lagged = truth - trailing + (state.Lagged - state.Before + trailing) * Math.Exp(-seconds / spec.Lag);
        }

        if (samples is not null && samples.DrawsAt(time))
        {
            samples.Draw(time, Measure(time));
        }
    }

    public void Persist(ref StateArchive archive)
    {
        archive.Keep("before", ref state.Before);
        archive.Keep("lagged", ref state.Lagged);
        archive.Keep("frozen", ref state.Frozen);
        archive.Keep("stuck", ref state.Stuck);
        archive.Keep("bad", ref state.Bad);
        archive.Keep("bias", ref state.Bias);
        archive.Keep("driftPerHour", ref state.DriftPerHour);
        archive.Keep("drifted", ref state.Drifted);
        samples?.Persist(ref archive);
    }

    private double Sound(TimeSpan time) => samples?.ShownAt(time) ?? Measure(time);

    private double Measure(TimeSpan time) =>
        spec.Gain * (HasLag ? state.Lagged : Truth) + spec.Offset
        + (Tag.Unit.FromSi(state.Bias + state.Drifted, MolarMass) - Tag.Unit.FromSi(0, MolarMass))
        + (sigma > 0 ? sigma * noise.At(time) : 0);

    // The errors are in SI, and the readings in the tag's unit.
    private struct State
    {
        public double Before, Lagged, Frozen, Stuck, Bad, Bias, DriftPerHour, Drifted;
    }
}
