using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;
using Reactors.Plant.Scanning;
using Reactors.Plant.Tests.Simulation;
using Reactors.Service.Hosting;
using Reactors.Service.Tags;
using Reactors.Service.Twin;

namespace Reactors.Service.Tests.Twin;

public sealed class LiveTwinTests
{
    private readonly Rig rig = new();

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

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
    [InlineData("Simulation.Snapshot", 1)]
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
    public async Task Fractions_are_judged_together_and_a_refusal_spares_the_other_writes()
    {
        await using var twin = Serve();

        var swapped = await twin.WriteAsync([("Feed.CO", 0.363), ("Feed.H2", 0.5315)], Cancellation);
        var mixed = await twin.WriteAsync(
            [("Feed.Temperature", 630), ("Feed.CO", 0.1), ("Feed.Flow", 9e5), ("Simulation.Advance", 2)], Cancellation);

        Assert.All(swapped, outcome => Assert.True(outcome.IsDone));
        Assert.Equal([true, false, false, true], mixed.Select(outcome => outcome.IsDone));
        Assert.Equal((630, 0.363, 2), (twin.Truth["Feed.Temperature"], twin.Truth["Feed.CO"], twin.Truth["Simulation.Time"]));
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

    private LiveTwin Serve(double speed = 0) => new(
        rig.Plant,
        rig.Simulator,
        new(TwinHost.ServerAt(new(TwinHost.Loopback, 0, ""), rig.Plant), "") { Speed = speed },
        TimeProvider.System,
        NullLogger.Instance);
}
