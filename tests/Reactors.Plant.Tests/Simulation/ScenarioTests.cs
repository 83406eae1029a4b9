using Reactors.Plant.Json;
using Reactors.Plant.PlantFile;
using Reactors.Plant.Simulation;
using Reactors.Plant.SimulationFiles;

namespace Reactors.Plant.Tests.Simulation;

public sealed class ScenarioTests
{
    [Fact]
    public void Steps_act_after_their_instant_and_ramps_run_from_where_the_input_is()
    {
        var rig = new Rig().Play("""
            { "at": "3 s", "change": { "Feed.Temperature": "-36 degF" }, "ramp": "4 s" },
            { "at": "1 s", "set": { "Feed.Temperature": "640 K" } }
            """);

        Assert.Equal([626.15, 640, 640, 635, 630, 625, 620, 620], rig.Record("Feed.Temperature", 8).Select(value => Math.Round(value, 9)));
    }

    [Fact]
    public void An_event_between_two_steps_comes_at_its_own_time()
    {
        var played = new Rig().Play("""{ "at": "2.5 s", "set": { "Feed.Temperature": "640 K" } }""").Advance(10);
        var written = new Rig().Advance(2.5);

        written["Feed.Temperature"] = 640;

        Assert.Equal(written.Advance(7.5).State, played.State);
    }

    [Fact]
    public void A_write_ends_a_ramp()
    {
        var rig = new Rig().Play("""{ "at": "0 s", "set": { "Feed.Temperature": "700 K" }, "ramp": "1 min" }""").Advance(5);

        rig["Feed.Temperature"] = 630;

        Assert.Equal(630, rig.Advance(5)["Feed.Temperature"]);
    }

    [Theory]
    [InlineData("""{ "at": 5, "set": { "Feed.CO": 0.17 } }""", "events[0].at is 5: it needs its unit")]
    [InlineData("""{ "at": "-5 s", "set": { "Feed.CO": 0.17 } }""", "must be from 0 s")]
    [InlineData("""{ "at": "5 s" }""", "events[0] changes nothing")]
    [InlineData("""{ "at": "5 s", "sett": {} }""", "the nearest is \"set\"")]
    [InlineData("""{ "at": "5 s", "set": { "Feed.Temprature": "600 K" } }""", "the nearest that can be set is \"Feed.Temperature\"")]
    [InlineData("""{ "at": "5 s", "set": { "HTS.Hotspot": "600 K" } }""", "HTS.Hotspot is a result")]
    [InlineData("""{ "at": "5 s", "set": { "Feed.Temperature": "5 K" } }""", "must be from 230 K to 1800 K")]
    [InlineData("""{ "at": "5 s", "set": { "Feed.CO": "40 %" } }""", "fractions sum to 1.237")]
    [InlineData("""{ "at": "5 s", "set": { "Fault.SteamTrip": 0.5 } }""", "whole number from 0 to 1")]
    [InlineData("""{ "at": "5 s", "set": { "Fault.SteamTrip": true }, "ramp": "1 s" }""", "is a switch")]
    public void A_wrong_event_is_named_with_its_mend(string events, string message)
    {
        var error = Assert.Throws<BadInputException>(() => new Rig().Play(events));

        Assert.StartsWith("story.json, line 1: ", error.Message, StringComparison.Ordinal);
        Assert.Contains(message, error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_newer_scenario_is_refused_for_its_version()
    {
        var error = Assert.Throws<BadInputException>(
            () => ScenarioFile.Read(new("new.json", """{ "version": 2, "acts": [] }"""), new Rig().Simulator));

        Assert.Contains("reads scenarios of version 1", error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("feed-upset.json")]
    [InlineData("faults.json")]
    public void A_shipped_scenario_runs_to_its_end(string name)
    {
        var simulator = new Simulator(PlantSource.Read(Repository.PathOf("config", "shift-train.json")).Load(), TimeSpan.FromSeconds(20));
        var events = ScenarioFile.Read(PlantSource.Read(Repository.PathOf("config", "scenarios", name)), simulator);
        simulator.Scenario.Load(events, TimeSpan.Zero);

        simulator.Start();
        simulator.Advance(events[^1].At + TimeSpan.FromMinutes(10), TestContext.Current.CancellationToken);

        Assert.Equal(events[^1].Value, simulator[events[^1].Index]);
    }

    [Theory]
    [InlineData("""twin.actuators=[{ "variable": "Feed.CO" }]""", "not an input with an actuator")]
    [InlineData("""twin.actuators=[{ "variable": "Feed.Flow" }, { "variable": "Feed.Flow" }]""", "has an actuator already")]
    [InlineData("""twin.actuators=[{ "variable": "Feed.Flow", "rate": { "change": "0 t/h", "per": "1 s" } }]""", "must be above 0")]
    [InlineData("""twin.instruments=[{ "tag": "TI1001" }]""", "the nearest is \"TI10")]
    public void A_wrong_twin_section_is_named_with_its_mend(string set, string message) =>
        Assert.Contains(message, Assert.Throws<BadInputException>(() => new Rig(set)).Message, StringComparison.Ordinal);
}
