using Reactors.Plant.Description;
using Reactors.Plant.Scanning;
using Reactors.Service.ScanLoop;
using Reactors.Service.Sensor;
using Reactors.Service.Store;

namespace Reactors.Service.Tests.Sensor;

public sealed class SoftSensorTests
{
    private const string Hotspot = "HTS.Hotspot";

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(-3600)]
    [InlineData(+86_400)]
    public async Task A_step_of_the_wall_clock_disturbs_neither_the_model_nor_the_order_of_the_history(int seconds)
    {
        await using var steady = await InASteamStepAsync();
        await using var stepped = await InASteamStepAsync();

        stepped.Time.Step = TimeSpan.FromSeconds(seconds);

        Assert.Equal((await steady.ScanAsync(10))[Hotspot], (await stepped.ScanAsync(10))[Hotspot]);
        Assert.Equal(steady.Stored.Select(scan => scan["Heartbeat"]), stepped.Stored.Select(scan => scan["Heartbeat"]));
        Assert.Equal(seconds < 0, stepped.Log.Contains("The clock is 3599 s behind", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Stamps_return_to_the_wall_clock_once_it_has_caught_up()
    {
        await using var rig = new SensorRig();
        await rig.ScanAsync();
        rig.Time.Step = TimeSpan.FromSeconds(-9);

        Assert.True((await rig.ScanAsync(5)).Time > rig.Time.GetUtcNow());
        Assert.Equal((await rig.ScanAsync(6)).Time, rig.Time.GetUtcNow());
    }

    [Theory]
    [InlineData(4)]
    [InlineData(25)]
    public async Task After_a_kill_in_a_transient_the_model_and_the_heartbeat_go_on_with_no_bump(int seconds)
    {
        await using var unbroken = await InASteamStepAsync(seconds);
        await using var killed = await InASteamStepAsync(seconds);
        await using var afresh = new SensorRig();
        afresh.Tags.Steam = killed.Tags.Steam;

        await killed.RestartAsync();

        var (expected, resumed) = (await unbroken.ScanAsync(), await killed.ScanAsync());
        Assert.Equal(expected[Hotspot], resumed[Hotspot], 0.02);
        Assert.Equal(expected["HTS.Conversion"], resumed["HTS.Conversion"], 1e-3);
        Assert.Equal(expected["Heartbeat"], resumed["Heartbeat"]);
        Assert.NotEqual(expected[Hotspot], (await afresh.ScanAsync())[Hotspot], 1.0);
    }

    [Fact]
    public async Task After_a_long_gap_it_says_so_and_starts_from_the_steady_state()
    {
        await using var rig = await InASteamStepAsync();
        await using var afresh = new SensorRig();
        afresh.Tags.Steam = rig.Tags.Steam;

        await rig.RestartAsync();
        rig.Time.Monotonic.Advance(TimeSpan.FromDays(2));

        Assert.Equal((await afresh.ScanAsync())[Hotspot], (await rig.ScanAsync())[Hotspot], 1e-3);
        Assert.Contains("steady state", rig.Log);
    }

    [Fact]
    public async Task After_a_change_of_the_plant_file_it_says_so_and_predicts()
    {
        await using var rig = await InASteamStepAsync();

        await rig.RestartAsync(plant => plant with { Train = SensorRig.Load(strips: 12).Train });

        Assert.Equal(12, (await rig.ScanAsync()).Profiles[0].Points.Count);
        Assert.Contains("changed", rig.Log);
    }

    [Fact]
    public async Task With_a_clock_tag_the_model_follows_the_tag_and_not_the_machine()
    {
        await using var real = new SensorRig();
        await using var fast = new SensorRig(WithClock);
        fast.Tags.Clock = new(100);
        await Task.WhenAll(real.ScanAsync(), fast.ScanAsync());
        real.Tags.Steam = fast.Tags.Steam = 45;
        double before = (await real.ScanAsync())[Hotspot];
        Assert.Equal(before, (await fast.ScanAsync(20))[Hotspot], 1e-6);

        fast.Tags.Clock = new(102);
        real.Time.Monotonic.Advance(TimeSpan.FromSeconds(119));

        double after = (await real.ScanAsync())[Hotspot];
        Assert.NotEqual(before, after, 0.5);
        Assert.Equal(after, (await fast.ScanAsync())[Hotspot], 1e-6);
    }

    [Fact]
    public async Task A_bad_clock_tag_holds_the_inputs_and_then_stops_the_predictions()
    {
        await using var rig = new SensorRig(plant => WithClock(plant) with { Hold = TimeSpan.FromSeconds(3) });
        rig.Tags.Clock = new(100);
        await rig.ScanAsync();

        rig.Tags.Clock = new(double.NaN, "BadNoCommunication");
        var held = await rig.ScanAsync();
        Assert.Equal(Status.OutOfSpecification, held.Status);
        Assert.Contains("the clock KI1 is bad", held.Reasons[0]);
        Assert.Equal(Status.Failure, (await rig.ScanAsync(3)).Status);

        rig.Tags.Clock = new(0);
        Assert.Equal(Status.Normal, (await rig.ScanAsync()).Status);
        Assert.Contains("KI1 went back by 6000 s", rig.Log);
    }

    [Fact]
    public async Task A_plant_that_is_slow_to_take_writes_delays_no_scan_and_gets_the_newest_result()
    {
        await using var rig = new SensorRig();
        var slow = new TaskCompletionSource();
        rig.Tags.WriteGate = slow.Task;
        await rig.Host.StartAsync(Cancellation);

        await Eventually.Holds(() => Tick(rig) >= 20, "it has made 20 scans");
        slow.SetResult();

        await Eventually.Holds(
            () => rig.Tags.Writes.Any(write => write[^1].Value >= 20), "the newest heartbeat is written, and last");
        Assert.InRange(rig.Tags.Writes.Count, 1, 5);
    }

    [Fact]
    public async Task A_result_waits_for_the_store_but_not_for_a_disk_that_hangs()
    {
        await using var rig = new SensorRig();
        var (feed, sensor) = (rig.Host.Get<ResultFeed>(), (SoftSensor)rig.Host.Get<IScanSource>());
        await rig.ScanAsync();
        using var hanging = new ManualResetEventSlim();
        using var mended = new ManualResetEventSlim();
        var write = Task.Run(() => rig.Host.Get<HistoryStore>().Append(Hang()), Cancellation);
        hanging.Wait(Cancellation);

        await sensor.ScanAsync(Cancellation);
        rig.Time.Monotonic.Advance(TimeSpan.FromSeconds(4));
        await Eventually.Holds(() => feed.IsStoreHung, "the store counts as hung");
        Assert.Equal(1, feed.Latest!.Value.Result["Heartbeat"]);
        Assert.Equal(3, (await rig.ScanAsync())["Heartbeat"]);
        Assert.Contains("does not answer", rig.Host.Get<Diagnostics>().Snapshot().Problems.Single());

        mended.Set();
        await write;
        await Eventually.Holds(() => rig.Stored.Count() == 3, "the store has caught up");

        IEnumerable<ScanResult> Hang()
        {
            hanging.Set();
            mended.Wait(Cancellation);
            yield break;
        }
    }

    [Fact]
    public async Task No_result_stays_live_once_the_scans_hang()
    {
        await using var rig = new SensorRig();
        var diagnostics = rig.Host.Get<Diagnostics>();
        await rig.ScanAsync();
        Assert.NotNull(diagnostics.Live);

        rig.Time.Monotonic.Advance(TimeSpan.FromSeconds(10));

        Assert.Null(diagnostics.Live);
    }

    private static PlantSpec WithClock(PlantSpec plant) => plant with { Clock = new("Clock", "KI1", new("min", 60), null) };

    private static long Tick(SensorRig rig)
    {
        rig.Time.Monotonic.Advance(TimeSpan.FromSeconds(1));
        return rig.Host.Get<ScanStatistics>().Counts.Scans;
    }

    private static async Task<SensorRig> InASteamStepAsync(int seconds = 25)
    {
        var rig = new SensorRig();
        await rig.ScanAsync();
        rig.Tags.Steam = 45;
        await rig.ScanAsync(seconds);
        return rig;
    }
}
