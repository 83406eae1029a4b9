using static Reactors.Cli.Tests.CommandLine;

namespace Reactors.Cli.Tests;

public sealed class SnapshotTests : IDisposable
{
    private const string Realism = """
        twin={ "noise": true, "actuators": [{ "variable": "Feed.SteamFlow", "lag": "40 s" }],
            "instruments": [{ "tag": "TI101", "lag": "20 s" }] }
        """;

    // At 100 s a ramp, a drift and a poison are under way, a sample is on its way, and an event is due.
    private const string Scenario = """
        { "version": 1, "events": [
          { "at": "20 s", "set": { "Fault.TI102.Drift": "30 K", "Fault.TI103.Stuck": true, "Fault.LTS.Poisoning": "50 %" } },
          { "at": "50 s", "change": { "Feed.SteamFlow": "8 t/h" }, "ramp": "90 s" },
          { "at": "100 s", "change": { "Cooler.Temperature": "5 K" } } ] }
        """;

    private static readonly string Plant = Repository.PathOf("config", "shift-train.json");

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_restored_run_goes_on_bit_for_bit_in_a_new_process()
    {
        string[] common =
        [
            "simulate", Plant, "--set", Realism, "--set", "measurements[6].period=30 s", "--set", "measurements[6].delay=45 s",
            "--scenario", folder.Write("story.json", Scenario), "--interval", "10 s", "--variables", "*,*.Reading",
            "--inputs", folder.Write("in.csv", "time [s],Feed.Temperature [degC]\n0,350\n70,356\n100,352\n150,349\n200,349"),
        ];
        (await Run([.. common, "--out", folder.PathOf("whole.csv"), "--snapshot", folder.PathOf("whole.snapshot")])).Succeeded();
        (await Run([.. common, "--out", folder.PathOf("first.csv"), "--snapshot", folder.PathOf("s"), "--until", "100 s"])).Succeeded();

        using var second = ReactorsProcess.Start(
            [.. common, "--out", folder.PathOf("second.csv"), "--restore", folder.PathOf("s"), "--snapshot", folder.PathOf("s")]);

        Assert.True(await second.WaitForExit() == 0, second.Error);
        Assert.Equal(Lines("whole.snapshot"), Lines("s"));
        Assert.Equal(Lines("whole.csv")[..12], Lines("first.csv"));
        Assert.Equal(Lines("whole.csv")[11..], Lines("second.csv")[1..]);
    }

    [Theory]
    [InlineData("name=other", "it is of \"shift-train\", and this plant is \"other\"")]
    [InlineData("HTS.length=4 m", "units[0].length was \"3.5 m\", and is \"4 m\"")]
    [InlineData("LTS.strips=12", "units[2].strips was not given, and is \"12\"")]
    [InlineData("measurements[0].unit=K", "measurements[0].unit was \"degC\"")]
    public async Task A_snapshot_of_another_plant_is_refused_with_the_reason(string change, string reason)
    {
        string snapshot = await Save();

        (await Simulate("--restore", snapshot, "--set", change)).Refused(snapshot, "a snapshot of another plant", reason);
        (await Run("twin", Plant, "--restore", snapshot, "--set", change)).Refused(reason);
    }

    [Fact]
    public async Task Connections_and_limits_may_change_between_save_and_restore()
    {
        (await Simulate("--restore", await Save(), "--set", "opcUa.namespace=urn:other", "--set", "limits=null")).Succeeded();

        Assert.StartsWith("2,", Lines("out.csv")[1], StringComparison.Ordinal);
    }

    [Fact]
    public async Task What_is_no_sound_snapshot_is_refused()
    {
        string text = File.ReadAllText(await Save());
        int state = text.IndexOf("\"state\"", StringComparison.Ordinal) + 200;
        string flipped = text[..state] + (text[state] == 'A' ? 'B' : 'A') + text[(state + 1)..];

        foreach (string damaged in new[] { "", "null", "[]", text[..^40], flipped, File.ReadAllText(Plant) })
        {
            (await Simulate("--restore", folder.Write("bad", damaged))).Refused("no snapshot, or a damaged one");
        }

        (await Simulate("--restore", folder.Write("new", text.Replace("\"version\": 2", "\"version\": 3", StringComparison.Ordinal))))
            .Refused("version 3");
    }

    [Fact]
    public async Task Files_that_do_not_go_together_are_refused_before_the_run()
    {
        string scenario = folder.Write("story.json", Scenario), inputs = folder.Write("in.csv", "time [s],FI101\n0,38\n1,38");

        (await Simulate("--scenario", scenario, "--snapshot", scenario)).Refused("this job reads that file");
        (await Simulate("--snapshot", folder.PathOf("out.csv"))).Refused("out.csv");
        (await Simulate("--scenario", scenario, "--inputs", inputs)).Refused("Feed.SteamFlow has a column, and the scenario sets it too");
        (await Run("simulate", Plant, "--out", folder.PathOf("out.csv"))).Refused("--inputs", "--until");
        (await Run("simulate", Plant, "--out", folder.PathOf("out.csv"), "--inputs", inputs, "--restore", await Save()))
            .Refused("begins at 2 s");
        Assert.Equal(Scenario, File.ReadAllText(scenario));
    }

    private string[] Lines(string name) => File.ReadAllLines(folder.PathOf(name));

    private Task<Outcome> Simulate(params string[] options) =>
        Run(["simulate", Plant, "--until", "2 s", "--out", folder.PathOf("out.csv"), .. options]);

    private async Task<string> Save()
    {
        (await Simulate("--snapshot", folder.PathOf("saved"))).Succeeded();
        return folder.PathOf("saved");
    }
}
