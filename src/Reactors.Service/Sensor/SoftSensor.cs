using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Reactors.OpcUa.Security;
using Reactors.Plant.Description;
using Reactors.Plant.Events;
using Reactors.Plant.Laboratory;
using Reactors.Plant.Life;
using Reactors.Plant.Scanning;
using Reactors.Service.Hosting;
using Reactors.Service.ScanLoop;
using Reactors.Service.Store;
using Reactors.Service.Tags;
using Reactors.Service.Tags.OpcUa;

namespace Reactors.Service.Sensor;

/// <summary>The scan loop of <c>reactors run</c>: read the plant, scan, post the result, wait for the next slot.</summary>
internal sealed class SoftSensor(
    PlantSpec plant,
    IPlantTags tags,
    OutputWriter outputs,
    Checkpoints checkpoints,
    HistoryReader history,
    LabBook laboratory,
    LiveCatalyst catalyst,
    ResultFeed feed,
    Journal journal,
    ConsumerFaults faults,
    ScanStamps stamps,
    ScanStatistics statistics,
    TimeProvider time,
    ILogger<SoftSensor> logger) : IScanSource
{
    private readonly Scanner scanner = new(plant);
    private readonly TagGate gate = new(plant);
    private readonly PlantClock clock = new(plant, time, logger);
    private readonly EventWatch watch = new(plant);
    private bool hasResumed;

    public TimeSpan MaxSilence => 3 * plant.Scan + 2 * plant.OpcUa!.Timeout;

    /// <summary>Completes once the last scan is stored and published.</summary>
    public Task Published { get; private set; } = Task.CompletedTask;

    /// <summary>Makes a <see cref="PlantHost"/> the soft sensor of its plant.</summary>
    /// <param name="dryRun">Takes what would have been written to the plant; null to write it.</param>
    public static void AddTo(IServiceCollection services, PlantSpec plant, TextWriter? dryRun = null)
    {
        services
            .AddSingleton<IPlantTags>(provider => Connect(provider, plant, dryRun))
            .AddSingleton<OutputWriter>()
            .AddSingleton<Checkpoints>()
            .AddSingleton<LabBook>()
            .AddSingleton<LiveCatalyst>()
            .AddHostedService<CatalystRenewal>()
            .AddSingleton<IScanSource, SoftSensor>();
        if (plant.Server is { } settings)
        {
            services.AddSingleton<ResultRows>().AddSingleton<IVariableServer>(provider => Serve(provider, plant, settings));
            services.AddHostedService<ServedResults>();
        }
    }

    public async Task RunAsync(CancellationToken cancellation)
    {
        // A sound start thus shows no failure. One against a plant that is down goes on without it.
        await tags.FirstAttempt.WaitAsync(MaxSilence, time, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        var pacer = new Pacer(plant.Scan, time);
        outputs.Start();
        try
        {
            while (true)
            {
                cancellation.ThrowIfCancellationRequested();
                await ScanAsync(cancellation);
                if (!await pacer.WaitAsync(cancellation))
                {
                    statistics.CountOverrun();
                }
            }
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            journal.Record(EventWatch.Of(stamps.Next(), Status.Failure, "The service was stopped.") with { IsWarning = false });
            await checkpoints.SaveLastAsync(scanner, Published);
        }
        finally
        {
            await outputs.StopAsync();
        }
    }

    /// <summary>One scan. Its result is published a moment later, once the store has it.</summary>
    public async Task ScanAsync(CancellationToken cancellation)
    {
        long start = time.GetTimestamp();
        var (elapsed, readings) = clock.Take(await tags.ReadAsync(cancellation));
        var moment = new Moment(stamps.Next(), clock.Seconds);
        if (!hasResumed)
        {
            Resume(moment);
        }

        laboratory.HandNews(gate, moment.Time, journal.Record);
        var passed = gate.Pass(TagGate.Seconds(moment.Time), readings, moment.PlantSeconds);
        var result = catalyst.Complete(scanner, scanner.Scan(moment.Time, elapsed, passed, outputs.Refusals));

        // Before the result is posted, so that the store takes a scan and its events together.
        faults.Guard("Recording events", () => watch.Take(result).ForEach(journal.Record));
        Published = feed.Post(result, checkpoints.TakeIfDue(scanner, moment, result));
        statistics.CountScan(time.GetElapsedTime(start), scanner.SolverIterations);
    }

    private void Resume(Moment now)
    {
        hasResumed = true;
        var checkpoint = checkpoints.Resume(scanner, now);
        laboratory.Resume(gate, checkpoint);
        if (laboratory.Problem is { } problem)
        {
            journal.Record(new(now.Time, EventKind.Instrument, problem) { IsWarning = true });
        }

        foreach (var tag in plant.Measurements.Where(tag => tag.TimeTag is not null))
        {
            if (checkpoint is { } then && history.Samples(tag.Name, then.AddSeconds(-DatedResults.OldestSample), then) is [.., var last])
            {
                gate.Recall(tag.Name, TagGate.Seconds(last.Time));
            }
        }
    }

    private static IPlantTags Connect(IServiceProvider provider, PlantSpec plant, TextWriter? dryRun)
    {
        var tags = ActivatorUtilities.CreateInstance<OpcUaPlantTags>(provider);
        return dryRun is null ? tags : new DryRunTags(tags, plant.Outputs, dryRun);
    }

    private static OpcUaVariableServer Serve(IServiceProvider provider, PlantSpec plant, ServerSettings settings) => new(
        plant,
        settings,
        provider.GetRequiredService<ResultRows>().Table,
        onWrite: null,
        provider.GetRequiredService<TimeProvider>(),
        provider.GetRequiredService<ILogger<SoftSensor>>(),
        provider.GetRequiredService<LoginThrottle>());
}
