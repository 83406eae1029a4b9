using Reactors.Model;
using Reactors.Plant.Control;
using Reactors.Plant.Description;

namespace Reactors.Plant.Simulation;

/// <summary>
/// The simulated plant that <c>twin</c> and <c>simulate</c> both run: the train with its actuators, instruments, faults, scenario
/// and controllers. At any instant results come first, then writes, the scenario's events and the controllers' scan, and then
/// the plant moves on. It does no I/O and reads no clock. Not thread-safe.
/// </summary>
internal sealed class Simulator : IProcess, IStateful
{
    public static readonly TimeSpan UsualStep = TimeSpan.FromSeconds(1);

    private const string Name = "twin";

    private readonly PlantSpec plant;
    private readonly Actuators actuators;
    private readonly Transmitter[] transmitters;
    private readonly BedFaults[] bedFaults;
    private readonly IComponent[] components;
    private readonly Signal[] signals;

    /// <param name="step">The model's longest step.</param>
    /// <exception cref="BadInputException">Two variables would have one name.</exception>
    public Simulator(PlantSpec plant, TimeSpan step)
    {
        this.plant = plant;
        Step = step;
        Train = new(plant.SimulatedTrain) { MaxStep = step.TotalSeconds };
        actuators = new(Train, plant.Twin.Actuators);
        transmitters =
            [.. plant.Inputs.Concat(plant.Measurements).DistinctBy(tag => tag.Name).Select(tag => new Transmitter(tag, plant, Train))];
        bedFaults = [.. Train.Beds.Select(bed => new BedFaults(bed))];
        components = Scorecard.WithControllers(plant);

        Signal[] process =
            [.. Train.Variables.Select(TrainSignal), .. actuators.Signals(), .. components.SelectMany(part => part.Signals())];
        signals =
        [
            .. process,
            .. transmitters.Select(transmitter => transmitter.Signal(() => Time)),
            .. actuators.FaultSignals(),
            .. bedFaults.SelectMany(bed => bed.FaultSignals()),
            .. transmitters.SelectMany(transmitter => transmitter.FaultSignals(() => Time)),
        ];
        ProcessCount = process.Length;
        Variables = signals.CountBy(signal => signal.Variable.Name).FirstOrDefault(name => name.Value > 1).Key is { } twice
            ? throw new BadInputException($"The twin would have two variables named {Wording.Quote(twice)}; rename the unit or the tag.")
            : new(signals.Select(signal => signal.Variable));
        Scenario = new(this);
        Array.ForEach(components, component => component.Connect(this));
        StateLength = StateArchive.LengthOf(this);
    }

    /// <summary>Raised with a sentence for the user, when something that was asked for has been passed over.</summary>
    public event Action<string>? Noticed;

    /// <summary>Raised at the start and after each step, for one who watches a whole run.</summary>
    public event Action? Moved;

    /// <summary>To be read. Its inputs are set through the simulator.</summary>
    public Train Train { get; }

    public Scenario Scenario { get; }

    public IReadOnlyList<Transmitter> Transmitters => transmitters;

    public IReadOnlyList<IComponent> Components => components;

    /// <summary>
    /// The train's variables at their own indices, the actuators' demands and the components' variables; then readings and
    /// faults.
    /// </summary>
    public VariableTable Variables { get; }

    /// <summary>How many variables come before the readings.</summary>
    public int ProcessCount { get; }

    /// <summary>How many numbers <see cref="Save"/> writes.</summary>
    public int StateLength { get; }

    public TimeSpan Step { get; }

    public TimeSpan Time { get; private set; }

    /// <summary>Why the feed's demanded fractions do not make a gas; or null.</summary>
    public string? FeedProblem => Feed.ProblemWithSum(actuators.FractionSum);

    /// <summary>A variable's value in SI. An input shows what the process gets; a bad instrument's reading is NaN.</summary>
    public double this[int index] => index < Train.Variables.Count ? Train[index] : signals[index].Get();

    /// <summary>What an input was last asked to be, which a slow or stuck actuator may not have reached.</summary>
    public double DemandOf(int index) => index < Train.Variables.Count ? actuators.DemandOf(index) : this[index];

    /// <summary>kg/mol of what a flow variable carries now; NaN for any other.</summary>
    public double MolarMassOf(int index) => signals[index].MolarMass?.Invoke() ?? double.NaN;

    /// <summary>Why only a component may set a variable now; or null.</summary>
    public string? HolderOf(int index)
    {
        foreach (var component in components)
        {
            if (component.Holds(index) is { } reason)
            {
                return reason;
            }
        }

        return null;
    }

    /// <summary>A user's write, of a value that the input accepts. It ends a ramp of that input.</summary>
    public void Set(int index, double value)
    {
        Scenario.Cancel(index);
        signals[index].Set!(value);
    }

    /// <summary>A write by a component or a ramp. The value is brought within the input's range.</summary>
    public void Drive(int index, double value) =>
        signals[index].Set!(Math.Clamp(value, Variables[index].Minimum, Variables[index].Maximum));

    /// <summary>Puts the plant at the steady state of its demands.</summary>
    /// <exception cref="ModelException">There is none.</exception>
    public void Start(TimeSpan time = default)
    {
        Time = time;
        actuators.Start();
        Train.Settle();
        Array.ForEach(transmitters, transmitter => transmitter.Start(time));
        Array.ForEach(components, component => component.Start());
        Moved?.Invoke();
    }

    /// <summary>Advances in equal steps between the instants at which something happens. It allocates nothing.</summary>
    /// <exception cref="ModelException">A step failed.</exception>
    public void Advance(TimeSpan span, CancellationToken cancellation = default)
    {
        for (var end = Time + span; Time < end;)
        {
            cancellation.ThrowIfCancellationRequested();
            Scenario.Play(Time);
            foreach (var component in components)
            {
                if (Grid.Contains(Time, component.Period))
                {
                    component.Scan();
                }
            }

            MoveTo(NextStop(end));
            Moved?.Invoke();
        }
    }

    /// <summary>Writes the whole state. From here this simulator and a restored one go on alike, bit for bit.</summary>
    public void Save(Span<double> state) => StateArchive.Save(this, state);

    public void Restore(ReadOnlySpan<double> state) => StateArchive.Restore(this, state);

    /// <summary>The whole state by name, for a file.</summary>
    public Dictionary<string, double[]> SaveParts()
    {
        Dictionary<string, double[]> parts = [];
        StateArchive.Save(this, Name, parts);
        return parts;
    }

    /// <summary>What the parts lack is as in a new simulator. Returns false, and changes nothing, if one has another size.</summary>
    public bool TryRestore(Dictionary<string, double[]> parts)
    {
        var restored = new Simulator(plant, Step);
        if (StateArchive.Restore(restored, Name, parts) is not null)
        {
            return false;
        }

        var state = new double[StateLength];
        restored.Save(state);
        Restore(state);
        return true;
    }

    public void Notice(string sentence) => Noticed?.Invoke(sentence);

    private Signal TrainSignal(Variable variable, int index) =>
        new(variable, () => Train[index], variable.IsInput ? value => actuators.Ask(index, value) : null, () => Train.MolarMassOf(index));

    private TimeSpan NextStop(TimeSpan end)
    {
        var stop = Grid.Earlier(end, Scenario.NextChange);
        foreach (var component in components)
        {
            stop = Grid.Earlier(stop, Grid.Next(Time, component.Period));
        }

        foreach (var transmitter in transmitters)
        {
            stop = Grid.Earlier(stop, transmitter.NextDraw(Time));
        }

        // One step at a time, so that the results are the same whether or not someone watches the steps.
        long span = (stop - Time).Ticks, steps = (span + Step.Ticks - 1) / Step.Ticks;
        return Time + new TimeSpan(span / steps);
    }

    // The train holds its inputs through a step, so it gets those of the step's middle.
    private void MoveTo(TimeSpan stop)
    {
        var span = stop - Time;
        double seconds = span.TotalSeconds;
        foreach (var transmitter in transmitters)
        {
            if (transmitter.HasLag)
            {
                transmitter.Prepare();
            }
        }

        Scenario.Move(Time + span / 2);
        MoveInputs(seconds / 2);
        Train.Advance(seconds);
        MoveInputs(seconds / 2);
        Scenario.Arrive(stop);
        Time = stop;
        foreach (var transmitter in transmitters)
        {
            transmitter.Follow(stop, seconds);
        }
    }

    private void MoveInputs(double seconds)
    {
        actuators.Move(seconds);
        foreach (var bed in bedFaults)
        {
            bed.Move(seconds);
        }
    }

    void IStateful.Persist(ref StateArchive archive)
    {
        // As its bits, since a double holds whole ticks for 28 years only.
        Time = new(BitConverter.DoubleToInt64Bits(archive.Kept("ticks", BitConverter.Int64BitsToDouble(Time.Ticks))));
        archive.Keep("train", Train);
        archive.Keep("actuators", actuators);
        archive.Keep("scenario", Scenario);
        foreach (var transmitter in transmitters)
        {
            archive.Keep(transmitter.Key, transmitter);
        }

        foreach (var bed in bedFaults)
        {
            archive.Keep(bed.Key, bed);
        }

        foreach (var component in components)
        {
            archive.Keep(component.Key, component);
        }
    }
}
