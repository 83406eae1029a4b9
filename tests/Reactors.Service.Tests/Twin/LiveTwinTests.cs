using Microsoft.Extensions.Time.Testing;
using Reactors.OpcUa.Security;
using Reactors.OpcUa.Tags;
using Reactors.OpcUa.Types;
using Reactors.Plant.Control;
using Reactors.Plant.Json;
using Reactors.Plant.Scanning;
using Reactors.Plant.Tests.Simulation;
using Reactors.Service.Hosting;
using Reactors.Service.Tags;
using Reactors.Service.Twin;

namespace Reactors.Service.Tests.Twin;

public sealed class LiveTwinTests : IDisposable
{
    private readonly StringWriter log = new();
    private Rig rig = new();

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public void Dispose() => log.Dispose();

    [Theory]
    [InlineData("Feed.Temperature", 229)]
    [InlineData("Feed.Temperature", double.NaN)]
    [InlineData("Feed.Flow", double.PositiveInfinity)]
    [InlineData("Feed.Flow", 9e5)]
    [InlineData("Feed.CO", 0.3)]
    [InlineData("Feed.O2", 0.01)]
    [InlineData("Fault.SteamTrip", 0.5)]
    [InlineData("HTS.Hotspot", 700)]
    [InlineData("Simulation.Time", 5)]
    [InlineData("Simulation.Speed", -1)]
    [InlineData("Simulation.Advance", -1)]
    [InlineData("Simulation.Advance", 1e-9)]
    [InlineData("Simulation.Advance", 1e12)]
    [InlineData("Simulation.Restore", 1)]
    [InlineData("Simulation.Reset", 0.5)]
    public async Task A_refused_write_has_a_reason_and_changes_nothing(string variable, double value)
    {
        await using var twin = Serve();
        var (state, handles) = (rig.State, twin.Handles);

        var outcome = Assert.Single(await twin.WriteAsync([(variable, value)], Cancellation));

        Assert.False(outcome.IsDone);
        Assert.NotEmpty(outcome.Reason!);
        Assert.Equal(state, rig.State);
        Assert.Equal(handles, twin.Handles);
    }

    [Fact]
    public async Task Fractions_are_judged_together_and_a_refusal_spares_the_other_inputs()
    {
        await using var twin = Serve();

        var swapped = await twin.WriteAsync([("Feed.CO", 0.363), ("Feed.H2", 0.5315)], Cancellation);
        var mixed = await twin.WriteAsync(
            [("Feed.Temperature", 630), ("Feed.CO", 0.1), ("Feed.Flow", 9e5), ("Simulation.Advance", 2)], Cancellation);

        Assert.All(swapped, outcome => Assert.True(outcome.IsDone));
        Assert.Equal([true, false, false, false], mixed.Select(outcome => outcome.IsDone));
        Assert.Equal((630, 0.363, 0), (twin.Truth["Feed.Temperature"], twin.Truth["Feed.CO"], twin.Truth["Simulation.Time"]));
    }

    [Theory]
    [InlineData("Feed.Temperature", 5, 0)]
    [InlineData("Feed.Temperature", 5, 2)]
    [InlineData("Feed.O2", 0.01, 0)]
    [InlineData("Feed.O2", 0.01, 1)]
    [InlineData("Feed.O2", 0.01, 2)]
    [InlineData("Feed.CO", 0.9, 0)]
    [InlineData("Simulation.Advance", -1, 2)]
    public async Task A_request_with_a_refused_write_does_not_advance(string variable, double value, int place)
    {
        await using var twin = Serve();
        List<(string, double)> writes = [("Simulation.Advance", 3), ("Simulation.Advance", 4)];
        writes.Insert(place, (variable, value));
        double[] state = rig.State;

        var outcomes = await twin.WriteAsync(writes, Cancellation);

        Assert.Equal(
            writes.Select((_, i) => i == place ? WriteVerdict.OutOfRange : WriteVerdict.InvalidState),
            outcomes.Select(outcome => outcome.Verdict));
        Assert.Equal(state, rig.State);
        Assert.Contains(outcomes[place].Reason!, log.ToString());
    }

    [Fact]
    public async Task Reset_and_restore_repeat_a_run_with_its_scenario_alarms_and_scores()
    {
        rig = new(PlantSource.Read(Repository.PathOf("config", "controlled-train.json")).With(
            new Override("limits", """[{ "variable": "Feed.Temperature", "high": "355 degC", "delay": "20 s" }]""")));
        rig.Play("""{ "at": "5 s", "set": { "Feed.Temperature": "360 degC" } }""");
        await using var twin = Serve();
        var start = Seen();

        await WriteAsync(("Simulation.Advance", 15), ("Simulation.Snapshot", 1), ("Simulation.Advance", 11));
        var first = Seen();
        await WriteAsync(("Feed.Temperature", 600), ("Simulation.Advance", 30), ("Simulation.Restore", 1), ("Simulation.Advance", 11));
        var restored = Seen();
        await WriteAsync(("Simulation.Reset", 1));
        var reset = Seen();
        await WriteAsync(("Simulation.Advance", 26));

        Assert.Equal((0, 2), (start[^3], first[^3]));
        Assert.Equal(first, restored);
        Assert.Equal(start, reset);
        Assert.Equal(first, Seen());
        Assert.Equal(52, twin.Elapsed.TotalSeconds);

        double[] Seen()
        {
            var scores = rig.Simulator.Components.OfType<Scorecard>().Single();
            return [.. rig.State, twin.Truth["Feed.Temperature.Alarm"], scores.Duration.Ticks, scores.Loops[1].Score.IntegratedError];
        }

        async Task WriteAsync(params (string, double)[] writes) =>
            Assert.All(await twin.WriteAsync(writes, Cancellation), outcome => Assert.True(outcome.IsDone, outcome.Reason));
    }

    [Theory]
    [InlineData("""{ "at": "10 s", "set": { "Feed.Temperature": "645 K" } }""", 2)]
    [InlineData("""{ "at": "90 s", "set": { "Feed.Temperature": "645 K" } }""", 0)]
    [InlineData(
        """{ "at": "10 s", "set": { "Feed.Temperature": "645 K" } }, { "at": "50 s", "set": { "Feed.Temperature": "638 K" } }""", 2)]
    [InlineData(
        """
        { "at": "0 s", "set": { "Feed.Temperature": "645 K" } }, { "at": "20 s", "set": { "Feed.Temperature": "620 K" } },
        { "at": "80 s", "set": { "Feed.Temperature": "645 K" } }
        """, 0)]
    public async Task An_alarm_s_delay_and_deadband_are_judged_through_an_advance(string events, int alarm)
    {
        rig = new("""limits=[{ "variable": "Feed.Temperature", "high": "640 K", "deadband": "5 K", "delay": "30 s" }]""");
        rig.Play(events);
        await using var twin = Serve();

        await twin.WriteAsync([("Simulation.Advance", 1), ("Simulation.Advance", 99)], Cancellation);

        Assert.Equal(alarm, twin.Truth["Feed.Temperature.Alarm"]);
    }

    [Theory]
    [InlineData(1e-7)]
    [InlineData(0.1)]
    [InlineData(3600.5)]
    public async Task An_advance_of_any_length_is_exact(double seconds)
    {
        await using var twin = Serve();

        var outcomes = await twin.WriteAsync([("Feed.SteamFlow", 500), ("Simulation.Advance", seconds)], Cancellation);

        Assert.All(outcomes, outcome => Assert.True(outcome.IsDone, outcome.Reason));
        Assert.Equal(seconds, twin.Truth["Simulation.Time"]);
    }

    [Fact]
    public async Task An_advance_that_fails_is_undone()
    {
        rig.Play("""{ "at": "5 s", "set": { "Feed.O2": "1 %" } }""");
        await using var twin = Serve();
        double[] state = rig.State;

        var outcome = Assert.Single(await twin.WriteAsync([("Simulation.Advance", 10)], Cancellation));

        Assert.Equal(WriteVerdict.InvalidState, outcome.Verdict);
        Assert.Contains("stopped at 5 s", outcome.Reason, StringComparison.Ordinal);
        Assert.Equal(state, rig.State);
    }

    [Fact]
    public async Task An_advance_shows_its_progress_and_is_undone_before_its_request_times_out()
    {
        const int Advance = 0, Time = 1;
        var (time, timeout) = (new FakeTimeProvider(), TimeSpan.FromSeconds(12));
        await using var twin = Serve(time: time);
        var (uri, index) = twin.Server.Namespace;
        await using var client = new TagClient(
            new(twin.Server.Url) { Policy = SecurityPolicy.None, Timeout = timeout },
            [TagAddress.Parse($"ns={index};s=Simulation.Advance"), TagAddress.Parse($"nsu={uri};s=Simulation.Time")],
            TimeProvider.System);
        await client.FirstAttempt;
        double[] state = rig.State;

        var write = client.WriteAsync([new(Advance, 30 * 86_400)], Cancellation);
        await Eventually.Holds(
            async () =>
            {
                time.Advance(TimeSpan.FromMilliseconds(25));
                return await ReadAsync(Advance) > 0;
            },
            "the advance shows what is left of it");
        Assert.Equal(0, await ReadAsync(Time));
        time.Advance(0.9 * timeout);

        Assert.Equal([StatusCode.BadTimeout], await write);
        Assert.Equal((0, 0, true), (await ReadAsync(Advance), await ReadAsync(Time), client.Status.Problem is null));
        Assert.Equal(state, rig.State);

        async Task<double> ReadAsync(int tag) => (await client.ReadAsync([tag], Cancellation))[0].Value;
    }

    [Fact]
    public async Task A_running_twin_that_fails_shows_no_number_until_a_write_mends_it()
    {
        rig.Play("""{ "at": "5 s", "set": { "Feed.O2": "1 %" } }""");
        await using var twin = Serve(speed: 100);
        using var stop = new CancellationTokenSource();
        var running = twin.RunAsync(stop.Token);

        await Eventually.Holds(() => twin.Truth.Status == Status.Failure, "the twin fails");
        Assert.Equal((5, double.NaN), (twin.Time.TotalSeconds, twin.Truth["HTS.Hotspot"]));
        Assert.False((await twin.WriteAsync([("Feed.CO", 0.9)], Cancellation))[0].IsDone);
        await twin.WriteAsync([("Feed.O2", 0)], Cancellation);
        await Eventually.Holds(() => twin.Time.TotalSeconds > 10, "the twin goes on");

        Assert.NotEqual(Status.Failure, twin.Truth.Status);
        await stop.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => running);
    }

    [Fact]
    public void The_clock_keeps_its_speed_through_uneven_turns_and_gives_the_states_of_lockstep()
    {
        var time = new FakeTimeProvider();
        var clock = new TwinClock(rig.Simulator, rig.Simulator.Step, time) { Speed = 60 };
        var lockstep = new Rig();
        rig["Feed.Temperature"] = lockstep["Feed.Temperature"] = 640;

        Pass(7, 130, 20, 900, 1);
        clock.Speed = 0;
        Pass(5000);
        clock.Speed = 0.5;
        Pass(4100);

        // 1.058 s at 60, and 4.1 s at a half.
        Assert.Equal(lockstep.Advance(63 + 2).State, rig.State);

        void Pass(params int[] milliseconds)
        {
            foreach (int turn in milliseconds)
            {
                time.Advance(TimeSpan.FromMilliseconds(turn));
                Assert.True(clock.CatchUp());
            }
        }
    }

    private LiveTwin Serve(double speed = 0, TimeProvider? time = null) => new(
        rig.Plant,
        rig.Simulator,
        new(TwinHost.ServerAt(new(TwinHost.Loopback, 0, ""), rig.Plant), "") { Speed = speed },
        time ?? TimeProvider.System,
        new TextLog(log, TimeProvider.System));
}
