using System.Collections.Concurrent;
using System.Globalization;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;
using Reactors.Plant.Description;
using Reactors.Plant.Json;
using Reactors.Plant.PlantFile;
using Reactors.Plant.Scanning;
using Reactors.Service.Hosting;
using Reactors.Service.ScanLoop;
using Reactors.Service.Sensor;
using Reactors.Service.Store;
using Reactors.Service.Tags;
using Reactors.Service.Tags.OpcUa;

namespace Reactors.Service.Tests.Sensor;

/// <summary>The soft sensor of live.json in a real host, with a test's own clock and tags, scanned by hand or started.</summary>
internal sealed class SensorRig : IAsyncDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly StringWriter log = new(CultureInfo.InvariantCulture);

    public SensorRig(Func<PlantSpec, PlantSpec>? change = null)
    {
        var plant = Load() with { Influx = null, Web = null, DataDirectory = folder.Root };
        Host = Open(change?.Invoke(plant) ?? plant);
    }

    public SteppableTime Time { get; } = new();

    public ScriptedTags Tags { get; } = new();

    public PlantHost Host { get; private set; }

    public string Log => log.ToString();

    public IEnumerable<StoredScan> Stored => Host.Get<HistoryReader>().Scans(DateTimeOffset.MinValue, DateTimeOffset.MaxValue);

    public static PlantSpec Load(int strips = 8) =>
        PlantSource.Read(Repository.Case("live.json")).With(new("HTS.strips", $"{strips}"), new("HTS.shells", "3")).Load();

    /// <summary>Makes scans a second apart, and returns the last once it is published.</summary>
    public async Task<ScanResult> ScanAsync(int count = 1)
    {
        var sensor = (SoftSensor)Host.Get<IScanSource>();
        for (int i = 0; i < count; i++)
        {
            Time.Monotonic.Advance(TimeSpan.FromSeconds(1));
            await sensor.ScanAsync(TestContext.Current.CancellationToken);
            await sensor.Published;
        }

        return Host.Get<ResultFeed>().Latest!.Value.Result;
    }

    /// <summary>As after a kill: the host was never started, so it saves nothing at its end.</summary>
    public async Task RestartAsync(Func<PlantSpec, PlantSpec>? change = null)
    {
        var plant = Host.Get<PlantSpec>();
        await Host.DisposeAsync();
        Host = Open(change?.Invoke(plant) ?? plant);
    }

    public async ValueTask DisposeAsync()
    {
        await Host.DisposeAsync();
        log.Dispose();
        folder.Dispose();
    }

    private PlantHost Open(PlantSpec plant) => new(plant, new(log, Time), services =>
    {
        SoftSensor.AddTo(services, plant);
        Tags.Plant = plant;
        services.AddSingleton<IPlantTags>(Tags);
    });
}

/// <summary>A clock whose time of day can be set, either way, while its monotonic time goes on.</summary>
internal sealed class SteppableTime : TimeProvider
{
    public FakeTimeProvider Monotonic { get; } = new(new(2026, 3, 1, 0, 0, 0, TimeSpan.Zero));

    public TimeSpan Step { get; set; }

    public override long TimestampFrequency => Monotonic.TimestampFrequency;

    public override DateTimeOffset GetUtcNow() => Monotonic.GetUtcNow() + Step;

    public override long GetTimestamp() => Monotonic.GetTimestamp();

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period) =>
        Monotonic.CreateTimer(callback, state, dueTime, period);
}

/// <summary>The inputs of live.json, as a test sets them.</summary>
internal sealed class ScriptedTags : IPlantTags
{
    public double Steam { get; set; } = 30;

    public TagReading? Clock { get; set; }

    public PlantSpec? Plant { get; set; }

    /// <summary>Writes wait for this.</summary>
    public Task WriteGate { get; set; } = Task.CompletedTask;

    public ConcurrentQueue<IReadOnlyList<OutputValue>> Writes { get; } = [];

    public LinkHealth Health { get; } = new("scripted", null);

    public Task FirstAttempt => Task.CompletedTask;

    public Task<TagReading[]> ReadAsync(CancellationToken cancellation)
    {
        TagReading[] inputs = [new(353), new(27), new(86_000), new(Steam), new(16.3)];
        return Task.FromResult(OpcUaPlantTags.WithManualTags(Plant!, Clock is { } clock ? [.. inputs, clock] : inputs));
    }

    public async Task<string?[]> WriteAsync(IReadOnlyList<OutputValue> values, CancellationToken cancellation)
    {
        await WriteGate;
        Writes.Enqueue(values);
        return new string?[values.Count];
    }

    public ValueTask DisposeAsync() => default;
}
