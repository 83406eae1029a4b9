using Reactors.Fmu.Packing;
using Reactors.Model;
using Reactors.Plant;
using Reactors.Plant.Scanning;
using Reactors.Plant.Simulation;
using static System.FormattableString;

namespace Reactors.Fmu.Running;

/// <summary>
/// One simulated plant in an importer's process, with FMI's rules and none of its pointers. Whatever it refuses, it throws, and it can
/// go on afterwards. Instances share nothing. Not thread-safe.
/// </summary>
internal sealed class Instance
{
    // s. Dates as seconds since 1970 fit, and so do their ticks.
    private const double LatestTime = 1e11;

    // Importers add up their steps in floating point, and the simulator counts ticks of 1e-7 s.
    private const double TimeSlack = 1e-6, RelativeTimeSlack = 1e-14;

    private readonly Resources resources;
    private readonly Action<string> warn;
    private readonly double[] starts;
    private Simulator simulator;
    private Experiment experiment;

    // False once an input or the start time has changed during initialisation, until the steady state is found again.
    private bool isCurrent = true;
    private bool hasWarned;

    /// <param name="guid">That of the description which the importer has read.</param>
    /// <param name="warn">Gets sentences for the user.</param>
    public Instance(Resources resources, string guid, Action<string> warn)
    {
        (this.resources, this.warn) = (resources, warn);
        simulator = NewSimulator(0);
        Ports = new(simulator);
        string own = resources.GuidWith(Ports);
        if (!own.AsSpan().Trim("{}").Equals(guid.AsSpan().Trim("{} "), StringComparison.OrdinalIgnoreCase))
        {
            throw new BadInputException(
                $"The GUID {Wording.Quote(guid)} is not this FMU's. Its description, resources and library must come from one run of "
                + "reactors fmu, unchanged.");
        }

        simulator.Start();
        starts = Ports.StartValues(simulator);
        experiment = new(new(Ports, starts));
        Serialiser = new(own, () => resources.NewSimulator(TimeSpan.Zero));
    }

    public PortTable Ports { get; }

    public StateSerialiser Serialiser { get; }

    /// <summary>s: as far as the model has come.</summary>
    public double Time => experiment.Phase == Phase.Initialising ? experiment.StartTime : simulator.Time.TotalSeconds;

    /// <param name="stop">Infinite for none.</param>
    public void SetUp(double start, double stop)
    {
        DemandInitialising();
        if (!(Math.Abs(start) <= LatestTime && stop >= start))
        {
            throw new BadInputException(Invariant(
                $"An experiment cannot run from {start} s to {stop} s. It must start within ±{LatestTime:0e0} s, and not after its end."));
        }

        isCurrent &= start == experiment.StartTime;
        (experiment.StartTime, experiment.StopTime) = (start, stop);
    }

    public void DemandInitialising()
    {
        if (experiment.Phase != Phase.Initialising)
        {
            throw new BadInputException("The instance has been initialised already. Reset it first.");
        }
    }

    public void EndInitialisation()
    {
        DemandInitialising();
        Settle();
        experiment.Inputs.Accept();
        experiment.Phase = Phase.Stepping;
    }

    public void Set(ReadOnlySpan<uint> references, ReadOnlySpan<double> values)
    {
        experiment.Inputs.Set(references, values);
        isCurrent &= experiment.Phase != Phase.Initialising;
    }

    public void Get(ReadOnlySpan<uint> references, Span<double> values)
    {
        for (int i = 0; i < references.Length; i++)
        {
            var (variable, index) = Ports[references[i]];
            if (variable.IsInput)
            {
                values[i] = experiment.Inputs.Get(index, simulator);
                continue;
            }

            Settle();
            values[i] = index == PortTable.StatusIndex ? (int)Judge() : simulator[index];
        }
    }

    /// <summary>Writes the inputs and advances, both times in s. It allocates nothing.</summary>
    public void Step(double from, double size)
    {
        CheckStep(from, size);
        experiment.Inputs.Write(simulator);
        if (simulator.FeedProblem is { } problem)
        {
            throw new BadInputException(problem);
        }

        try
        {
            simulator.Advance(Grid.FromSeconds(from + size) - simulator.Time);
            experiment.Phase = Phase.Stepping;
        }
        catch (ModelException exception)
        {
            experiment.Phase = Phase.Failed;
            throw new JobFailedException(Invariant($"The model stopped at {Time} s. {exception.Message}"), exception);
        }
    }

    public void Terminate()
    {
        if (experiment.Phase == Phase.Stepping)
        {
            Judge();
        }

        experiment.Phase = Phase.Terminated;
    }

    public void Reset()
    {
        simulator = NewSimulator(0);
        simulator.Start();
        experiment = new(new(Ports, starts));
        isCurrent = true;
        hasWarned = false;
    }

    /// <param name="state">One to write over, or null.</param>
    public InstanceState Save(InstanceState? state = null)
    {
        state ??= new(Serialiser.Guid, new double[simulator.StateLength], []);
        state.Demand(Serialiser.Guid);
        simulator.Save(state.Simulator);
        state.Experiment.Clear();
        StateArchive.Save(experiment, InstanceState.ExperimentName, state.Experiment);
        return state;
    }

    public void Restore(InstanceState state)
    {
        state.Demand(Serialiser.Guid);
        var restored = new Experiment(new(Ports, starts));
        if (StateArchive.Restore(restored, InstanceState.ExperimentName, state.Experiment) is { } misfit)
        {
            throw new BadInputException($"The state's part {misfit} does not fit this FMU.");
        }

        // The start time decides when the scenario's earliest events come.
        simulator = restored.StartTime == experiment.StartTime && isCurrent ? simulator : NewSimulator(restored.StartTime);
        simulator.Restore(state.Simulator);
        experiment = restored;
        isCurrent = restored.Phase != Phase.Initialising;
    }

    private static bool IsNear(double time, double other) => Math.Abs(time - other) <= TimeSlack + RelativeTimeSlack * Math.Abs(other);

    private void CheckStep(double from, double size)
    {
        double end = from + size;
        string? problem = experiment.Phase switch
        {
            Phase.Initialising => "The instance is not initialised yet.",
            Phase.Terminated => "The instance has been terminated. Reset it first.",
            _ when !IsNear(from, Time) => Invariant($"The step begins at {from} s, but the model is at {Time} s. To go back, set a state."),
            _ when !(size >= 0 && end <= LatestTime) => Invariant($"A step cannot be {size} s long."),
            _ when end > experiment.StopTime && !IsNear(end, experiment.StopTime) =>
                Invariant($"The step ends at {end} s, after the experiment's stop time of {experiment.StopTime} s."),
            _ => null,
        };
        if (problem is not null)
        {
            throw new BadInputException(problem);
        }
    }

    // Always from a new simulator, so that the steady state does not depend on which others were asked for before it.
    private void Settle()
    {
        if (isCurrent)
        {
            return;
        }

        var fresh = NewSimulator(experiment.StartTime);
        experiment.Inputs.WriteBeforeStart(fresh);
        fresh.Start(Grid.FromSeconds(experiment.StartTime));
        (simulator, isCurrent) = (fresh, true);
    }

    private Simulator NewSimulator(double start)
    {
        var fresh = resources.NewSimulator(Grid.FromSeconds(start));
        fresh.Noticed += warn;
        return fresh;
    }

    // The reasons are logged when the model leaves its range, and not again until it has been back.
    private Status Judge()
    {
        if (experiment.Phase == Phase.Failed)
        {
            return Status.Failure;
        }

        var warnings = simulator.Train.Warnings();
        if (warnings.Count > 0 && !hasWarned)
        {
            warn(Invariant($"At {Time} s: {string.Join(' ', warnings)}"));
        }

        hasWarned = warnings.Count > 0;
        return hasWarned ? Status.OutOfSpecification : Status.Normal;
    }
}
