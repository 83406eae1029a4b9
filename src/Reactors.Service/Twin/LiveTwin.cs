using Microsoft.Extensions.Logging;
using Reactors.Model;
using Reactors.Plant;
using Reactors.Plant.Description;
using Reactors.Plant.Scanning;
using Reactors.Plant.Simulation;
using Reactors.Service.Tags;
using Reactors.Service.Tags.OpcUa;

namespace Reactors.Service.Twin;

/// <summary>
/// A started simulator behind an OPC UA server. The clock and the writers take turns with it, and each turn ends with every
/// node shown.
/// </summary>
internal sealed partial class LiveTwin : ITwinControls, IAsyncDisposable
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(20);

    private readonly Simulator simulator;
    private readonly TimeProvider time;
    private readonly ILogger logger;
    private readonly TwinClock clock;
    private readonly TruthReport report;
    private readonly TimeControls controls;
    private readonly TwinWriter writer;
    private readonly TwinNode[] nodes;
    private readonly TwinDisplay display;
    private readonly DateTimeOffset? epoch;
    private readonly SemaphoreSlim turn = new(0);
    private volatile Shown shown;
    private string? failure, lastRefusal;
    private double? tooFast;
    private long turnStart, lastProgress;
    private TimeSpan work;
    private bool isPageBehind;
    private Task? stopping;

    /// <summary>Listens by the time it returns.</summary>
    /// <exception cref="BadInputException">The server's settings are unsafe or wrong.</exception>
    /// <exception cref="JobFailedException">The port is taken.</exception>
    public LiveTwin(PlantSpec plant, Simulator simulator, TwinOptions options, TimeProvider time, ILogger logger)
    {
        (this.simulator, this.time, this.logger) = (simulator, time, logger);
        clock = new(simulator, Grid.Earlier(simulator.Step, plant.Scan), time) { Speed = options.Speed };
        report = new(plant, simulator);
        report.Watch(time.GetUtcNow());
        controls = new(simulator, report, clock, options.SaveSnapshot);
        writer = new(simulator, controls);
        nodes = new TwinNodes(plant, simulator, report.Variables).All(controls.Signals);
        epoch = options.Epoch;

        shown = Take(simulator.Time);
        Server = new OpcUaVariableServer(plant, options.Server, [.. nodes.Select(node => node.Row)], WriteNodesAsync, time, logger);
        display = new(Server, nodes);
        display.Show(Stamp, Truth, isStep: false);

        simulator.Noticed += LogWarning;
        simulator.Moved += FollowStep;
        writer.Passed += HoldStep;
        writer.Undone += display.Discard;
        turn.Release();
    }

    public IVariableServer Server { get; }

    public TimeSpan Time => shown.Time;

    public TimeSpan Elapsed => shown.Elapsed;

    public ScanResult Truth => shown.Truth;

    public IReadOnlyList<Handle> Handles => shown.Handles;

    /// <summary>How long the work for the last result took.</summary>
    public TimeSpan LastTurn => shown.Work;

    public long SolverIterations => shown.SolverIterations;

    private DateTimeOffset Stamp => epoch + simulator.Time ?? time.GetUtcNow();

    /// <summary>Keeps the plant at its speed until it is cancelled.</summary>
    public async Task RunAsync(CancellationToken cancellation)
    {
        while (true)
        {
            bool isDue = await InTurnAsync(TakeTurn, cancellation);
            await Task.Delay(isDue ? TimeSpan.FromMilliseconds(1) : Tick, time, cancellation);
        }
    }

    public async Task<IReadOnlyList<WriteOutcome>> WriteAsync(
        IReadOnlyList<(string Variable, double Value)> writes, CancellationToken cancellation) =>
        await InTurnAsync(
            () =>
            {
                TwinWrite[] named = [.. writes.Select(write => new TwinWrite(write.Variable, write.Value))];
                var outcomes = Write(named, hasRefusal: false, cancellation);
                UpdatePage();
                return outcomes;
            },
            cancellation);

    /// <summary>Once it returns, nothing touches the simulator any more.</summary>
    public ValueTask DisposeAsync() => new(stopping ??= StopAsync());

    private async Task StopAsync()
    {
        await Server.DisposeAsync();
        await turn.WaitAsync();
        turn.Dispose();
        simulator.Noticed -= LogWarning;
        simulator.Moved -= FollowStep;
    }

    private async Task<T> InTurnAsync<T>(Func<T> work, CancellationToken cancellation)
    {
        await turn.WaitAsync(cancellation);
        try
        {
            turnStart = lastProgress = time.GetTimestamp();
            return work();
        }
        finally
        {
            turn.Release();
        }
    }

    // A client in lockstep makes many steps for each that the page could show, so the page catches up here.
    private bool TakeTurn()
    {
        bool isDue = Move();
        if (isPageBehind)
        {
            UpdatePage();
        }

        return isDue;
    }

    private bool Move()
    {
        var before = simulator.Time;
        if (failure is not null)
        {
            clock.Wait();
            return false;
        }

        try
        {
            if (!clock.CatchUp() && tooFast != clock.Speed)
            {
                tooFast = clock.Speed;
                LogWarning(FormattableString.Invariant(
                    $"This machine cannot keep a speed of {clock.Speed}, so the twin runs as fast as it can."));
            }
        }
        catch (ModelException exception)
        {
            failure = $"{exception.Message} The twin stands still until an input is written.";
            LogWarning(failure);
        }

        if (failure is not null || simulator.Time != before)
        {
            Show(isStep: false);
        }

        return clock.IsDue;
    }

    private async Task<IReadOnlyList<WriteVerdict>> WriteNodesAsync(IReadOnlyList<VariableWrite> writes, CancellationToken cancellation)
    {
        bool hasRefusal = writes.Any(write => write.IsBesideRefusal);
        var outcomes = await InTurnAsync(() => Write([.. writes.Select(ToTwinWrite)], hasRefusal, cancellation), cancellation);
        return Array.ConvertAll(outcomes, outcome => outcome.Verdict);
    }

    private TwinWrite ToTwinWrite(VariableWrite write) => new(nodes[write.Row].Handle, write.Value, nodes[write.Row]);

    private WriteOutcome[] Write(TwinWrite[] writes, bool hasRefusal, CancellationToken cancellation)
    {
        try
        {
            var outcomes = writer.Write(writes, hasRefusal, cancellation);
            if (writes.Where((write, i) => write.Variable is not null && outcomes[i].IsDone).Any())
            {
                failure = null;
            }

            // A status code has no room for the reason. The first that is refused may be only an advance that another held back.
            string reasons = string.Join(' ', outcomes.Where(outcome => !outcome.IsDone).Select(outcome => outcome.Reason).Distinct());
            if (reasons.Length > 0 && reasons != lastRefusal)
            {
                LogRefusal(lastRefusal = reasons);
            }

            return outcomes;
        }
        finally
        {
            Show(isStep: true);
        }
    }

    // An alarm that comes and goes within one turn must still reach a subscriber.
    private void FollowStep()
    {
        if (report.Watch(time.GetUtcNow()))
        {
            HoldStep();
        }

        if (controls.Remaining is { } remaining && time.GetElapsedTime(lastProgress) > Tick)
        {
            lastProgress = time.GetTimestamp();
            display.ShowProgress(remaining);
        }
    }

    private void HoldStep() => display.Hold(Stamp, report.Take(time.GetUtcNow(), failure: null, withProfiles: false));

    private void Show(bool isStep)
    {
        display.Show(Stamp, report.Take(time.GetUtcNow(), failure, withProfiles: false), isStep);
        work = time.GetElapsedTime(turnStart);
        isPageBehind = true;
    }

    private void UpdatePage()
    {
        shown = Take(simulator.Time > Time ? Elapsed + simulator.Time - Time : Elapsed);
        isPageBehind = false;
    }

    private Shown Take(TimeSpan elapsed) => new(
        simulator.Time,
        elapsed,
        report.Take(time.GetUtcNow(), failure),
        writer.Handles(),
        work,
        simulator.Train.Beds.Sum(bed => bed.Counts.Iterations));

    [LoggerMessage(LogLevel.Warning, "{Warning}")]
    private partial void LogWarning(string warning);

    [LoggerMessage(LogLevel.Warning, "A write was refused. {Reason}")]
    private partial void LogRefusal(string reason);

    private sealed record Shown(
        TimeSpan Time, TimeSpan Elapsed, ScanResult Truth, IReadOnlyList<Handle> Handles, TimeSpan Work, long SolverIterations);
}
