using Reactors.Model.Beds;
using Reactors.Model.Hydraulics;
using Reactors.Model.Units;
using Reactors.Thermo;
using static System.FormattableString;

namespace Reactors.Model;

/// <summary>A feed and the units that it passes, in order.</summary>
public sealed record TrainSpec(FeedSpec Feed, IReadOnlyList<UnitSpec> Units)
{
    /// <summary>The outlet valve of a train whose flow follows from its pressures; null where the feed's flow is imposed.</summary>
    public ValveSpec? Valve { get; init; }

    /// <summary>Inputs and corrections that the train starts with, in place of the description's; or null.</summary>
    internal Calibration? Calibration { get; init; }

    /// <summary>The place of the unit that reforms ethane, propane and butane before any bed meets them; or -1 if none does.</summary>
    internal int FirstReformer =>
        Units.TakeWhile(unit => unit is not BedSpec).ToList().FindIndex(unit => unit is ReformerSpec or PartialOxidationSpec);

    /// <summary>The species that a stream may hold. Stream 0 is the feed, and stream i + 1 leaves unit i.</summary>
    internal Species[] SpeciesIn(int stream) => [.. stream <= FirstReformer ? Composition.AllSpecies : Composition.LightSpecies];
}

/// <summary>
/// A running shift train. Set its inputs, <see cref="Settle"/> it, then <see cref="Advance"/> it and read its variables.
/// Results show the state that was last reached: an input acts from the next step on. Not thread-safe.
/// </summary>
public sealed class Train : IStateful
{
    private readonly Feed feed;
    private readonly Unit[] units;
    private readonly PressureDrive? pressureDrive;
    private readonly Signal[] signals;

    // streams[i] enters unit i, and streams[i + 1] leaves it.
    private readonly GasStream[] streams;
    private readonly string[] streamNames;
    private double time;

    public Train(TrainSpec spec)
    {
        Spec = spec;
        if (spec.FirstReformer < 0 && Feed.Balanced(spec.Feed.Composition, spec.Feed.Balance).HasHeavySpecies)
        {
            throw new InvalidInputException("Ethane, propane and butane need a reformer or a partial oxidation ahead of the first bed.");
        }

        feed = new(spec.Feed, isPressureDriven: spec.Valve is not null);
        units = [.. spec.Units.Select(Build)];
        Beds = [.. units.OfType<Bed>()];
        pressureDrive = spec.Valve is null ? null : new(spec, new(spec.Valve), feed, units);
        foreach (var bed in Beds)
        {
            bed.FollowsPressure = pressureDrive is not null;
        }

        for (int i = units.Length - 2; i >= 0; i--)
        {
            (units[i] as Cooler)?.IsDrained = units[i + 1] is Separator or Cooler { IsDrained: true };
        }

        streams = new GasStream[units.Length + 1];
        signals = [.. AllSignals()];
        Variables = new(signals.Select(signal => signal.Variable));

        streamNames = [$"{Feed.Name}.Outlet", .. units.Select(unit => $"{unit.Name}.Outlet")];
        StateLength = StateArchive.LengthOf(this);
        spec.Calibration?.ApplyTo(this);
    }

    public TrainSpec Spec { get; }

    public VariableTable Variables { get; }

    /// <summary>Seconds since the train settled.</summary>
    public double Time => time;

    /// <summary>The longest step, s, that <see cref="Advance"/> takes. A bed shortens it while its gas changes quickly.</summary>
    public double MaxStep
    {
        get;
        set => field = value > 0 ? value : throw new ArgumentOutOfRangeException(nameof(value), "A step must be positive.");
    } = 10;

    /// <summary>How many of the first units stand still while it advances, for a trial that cannot affect them.</summary>
    internal int FrozenUnits { get; set; }

    internal IReadOnlyList<Unit> Units => units;

    internal IReadOnlyList<Bed> Beds { get; }

    /// <summary>The feed, and then the outlet of each unit.</summary>
    internal ReadOnlySpan<GasStream> Streams => streams;

    /// <summary>How many numbers <see cref="Save"/> writes.</summary>
    internal int StateLength { get; }

    /// <summary>Why the inputs, each within its range, cannot be used together; or null.</summary>
    internal string? InputProblem => feed.Problem;

    internal bool IsSettled => streams[0].Pressure > 0;

    /// <summary>A variable's value in SI. Only inputs can be set.</summary>
    public double this[string name]
    {
        get => this[IndexOf(name)];
        set => this[IndexOf(name)] = value;
    }

    /// <summary>The value of the variable at an index of <see cref="Variables"/>.</summary>
    public double this[int index]
    {
        get => IsSettled || signals[index].Set is not null ? signals[index].Get() : throw NotSettled();
        set
        {
            var variable = Variables[index];
            var set = signals[index].Set ?? throw new InvalidInputException($"{variable.Name} is a result, and cannot be set.");
            set(variable.Accepts(value) ? value : throw OutOfRange(variable, value));
        }
    }

    /// <summary>Puts the train at the steady state of its inputs.</summary>
    /// <exception cref="ModelException">There is none, or none was found. The train must then be settled again.</exception>
    public void Settle()
    {
        CheckFeed();
        streams[0] = default;
        if (pressureDrive is null)
        {
            SettleUnits();
        }
        else
        {
            pressureDrive.Settle(SettleUnits);
        }

        time = 0;
        Observe();
    }

    /// <summary>Advances with the inputs held, in equal steps no longer than <see cref="MaxStep"/>.</summary>
    /// <exception cref="ModelException">A step failed. Every variable stays finite, and the train can go on or be settled.</exception>
    public void Advance(double seconds)
    {
        if (!IsSettled)
        {
            throw NotSettled();
        }

        ArgumentOutOfRangeException.ThrowIfNegative(seconds);
        int steps = checked((int)Math.Ceiling(seconds / MaxStep * (1 - 1e-9)));
        CheckFeed();
        for (int i = 0; i < steps; i++)
        {
            pressureDrive?.Balance(seconds / steps);
            var stream = feed.Stream;
            for (int u = 0; u < units.Length; u++)
            {
                stream = u < FrozenUnits ? units[u].Outlet(stream) : units[u].Advance(stream, seconds / steps);
            }
        }

        time += seconds;
        if (steps > 0)
        {
            Observe();
        }
    }

    /// <summary>Copies every variable's value, in the order of <see cref="Variables"/>.</summary>
    public void Read(Span<double> values)
    {
        for (int i = 0; i < signals.Length; i++)
        {
            values[i] = this[i];
        }
    }

    /// <summary>The reasons why the present results are out of specification, as sentences.</summary>
    public IReadOnlyList<string> Warnings()
    {
        List<string> warnings = IsSettled && Spec.Feed.IsAtRest(streams[0].Flow)
            ? ["The plant is stopped or barely running: little or no gas flows, so the outlet's values describe gas at rest."]
            : [];
        foreach (var unit in units)
        {
            unit.Warn(warnings);
        }

        return warnings;
    }

    /// <summary>An independent train in the same state.</summary>
    public Train Clone()
    {
        var state = new double[StateLength];
        Save(state);
        var clone = new Train(Spec) { MaxStep = MaxStep };
        clone.Restore(state);
        return clone;
    }

    /// <summary>kg/mol of what a flow variable carries now, for a flow that is given by mass.</summary>
    internal double MolarMassOf(int index) => signals[index].MolarMass?.Invoke() ?? double.NaN;

    /// <summary>Writes the whole state with the inputs. From here this train and a restored one go on alike, bit for bit.</summary>
    internal void Save(Span<double> state) => StateArchive.Save(this, state);

    internal void Restore(ReadOnlySpan<double> state)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(state.Length, StateLength);
        StateArchive.Restore(this, state);
    }

    /// <summary>Brings the streams up to date with the units' states and the inputs. Call it after changing a unit directly.</summary>
    internal void Observe()
    {
        streams[0] = feed.Stream;
        for (int i = 0; i < units.Length; i++)
        {
            streams[i + 1] = units[i].Outlet(streams[i]);
        }
    }

    private static Unit Build(UnitSpec spec) => spec switch
    {
        BedSpec bed => new Bed(bed),
        CoolerSpec cooler => cooler.Cooling.Build(cooler),
        InjectionSpec injection => new Injection(injection),
        PartialOxidationSpec oxidation => new PartialOxidation(oxidation),
        ReformerSpec reformer => new Reformer(reformer),
        SeparatorSpec separator => new Separator(separator),
        _ => throw new ArgumentException($"{spec.Name} is no known kind of unit.", nameof(spec)),
    };

    private static InvalidOperationException NotSettled() => new("The train has no state until it has settled.");

    private static InvalidInputException OutOfRange(Variable variable, double value) =>
        new(Invariant($"{variable.Name} is {value:G6} in SI units; it must be from {variable.Minimum:G6} to {variable.Maximum:G6}."));

    private int IndexOf(string name) =>
        Variables.IndexOf(name) is >= 0 and var index ? index : throw new KeyNotFoundException($"No variable is named {name}.");

    private void CheckFeed()
    {
        if (InputProblem is { } problem)
        {
            throw new InvalidInputException(problem);
        }
    }

    private void SettleUnits()
    {
        var stream = feed.Stream;
        foreach (var unit in units)
        {
            unit.Settle(stream);
            stream = unit.Outlet(stream);
        }
    }

    void IStateful.Persist(ref StateArchive archive)
    {
        archive.Keep("time", ref time);
        archive.Keep(Feed.Name, feed);
        if (pressureDrive is not null)
        {
            archive.Keep(Valve.Name, pressureDrive);
        }

        for (int i = 0; i < streams.Length; i++)
        {
            archive.Keep(streamNames[i], ref streams[i]);
        }

        foreach (var unit in units)
        {
            archive.Keep(unit.Name, unit);
        }
    }

    private IEnumerable<Signal> AllSignals() =>
    [
        .. Under(Feed.Name, feed.Signals(Spec.SpeciesIn(0))),
        .. units.SelectMany((unit, i) => Under(unit.Name, unit.Signals().Concat(Under("Outlet", StreamSignals(i + 1))))),
        .. Under(Valve.Name, pressureDrive?.Valve.Signals() ?? []),
        new(new("Plant.Conversion", Quantity.Fraction, "CO conversion over all beds") { Minimum = 0, Maximum = 1 }, PlantConversion),
    ];

    private static IEnumerable<Signal> Under(string prefix, IEnumerable<Signal> signals) =>
        signals.Select(signal => signal with { Variable = signal.Variable with { Name = $"{prefix}.{signal.Variable.Name}" } });

    private IEnumerable<Signal> StreamSignals(int i)
    {
        yield return new(new("Temperature", Quantity.Temperature, "Outlet temperature"), () => streams[i].Temperature);
        yield return new(new("Pressure", Quantity.Pressure, "Outlet pressure"), () => streams[i].Pressure);
        yield return new(
            new("Flow", Quantity.Flow, "Outlet flow"), () => streams[i].Flow, MolarMass: () => streams[i].Composition.MolarMass());
        foreach (var species in Spec.SpeciesIn(i))
        {
            yield return new(Fraction($"{species}", $"{species} in the outlet gas"), () => streams[i].Composition[species]);
        }

        foreach (var species in Spec.SpeciesIn(i).Where(species => species != Species.H2O))
        {
            yield return new(
                Fraction($"Dry.{species}", $"{species} in the dry outlet gas"), () => streams[i].Composition.DryFraction(species));
        }

        static Variable Fraction(string name, string description) => new(name, Quantity.Fraction, description) { Minimum = 0, Maximum = 1 };
    }

    // Only beds take CO away, so what slips through the train is the product of what slips through each.
    private double PlantConversion()
    {
        double slip = 1;
        for (int i = 0; i < Beds.Count; i++)
        {
            slip *= 1 - Beds[i].Conversion;
        }

        return 1 - slip;
    }
}
