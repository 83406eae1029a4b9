using System.Globalization;
using static Reactors.Cli.Tests.CommandLine;

namespace Reactors.Cli.Tests;

/// <summary>A feed with a <c>balance</c>, whose other fractions may move freely.</summary>
public sealed class BalanceTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    [Fact]
    public async Task The_file_from_init_goes_on_predicting_when_CO_moves_by_eight_points()
    {
        (await Run("init", folder.Root)).Succeeded();
        string history = folder.Write("history.csv", "time [s],TI100,PI100,FI100,FI101,AI100\n"
            + string.Concat(Enumerable.Range(0, 41).Select(i => $"{10 * i},353,27,86000,30,{163 - 4 * Math.Min(i, 20)}e-1\n")));

        (await Run(
            "replay", folder.PathOf("plant.json"), history, "--set", "measurements=null", "--set", "scan=10 s",
            "--variables", "Status,Feed.CO,Feed.H2", "--out", folder.PathOf("out.csv"))).Succeeded();

        var (status, carbonMonoxide, hydrogen) = LastRow();
        Assert.NotEqual(1, status);
        Assert.Equal(0.083, carbonMonoxide, 1e-3);
        Assert.Equal(0.7315 + 0.08, hydrogen, 1e-3);
    }

    [Theory]
    [InlineData("N2", "{ \"Feed.CO\": 0.1 }", 0.1, 0.5592, 0.1034)]
    [InlineData("H2O", "{ \"Feed.CO\": 0.3 }", 0.3, 0.4499, 0.0127)]
    [InlineData("H2O", "{ \"Fault.SteamTrip\": true }", 0.1907 / 0.4408, 0, 0.0127 / 0.4408)]
    [InlineData("N2", "{ \"Fault.SteamTrip\": true }", 0.1907 / 0.4408, 0, 0.0127 / 0.4408)]
    public async Task A_scenario_may_move_one_fraction_or_trip_the_steam(
        string balance, string set, double co, double steam, double nitrogen)
    {
        string scenario = folder.Write("scenario.json", $$"""{ "version": 1, "events": [{ "at": "1 s", "set": {{set}} }] }""");

        (await Run(
            "simulate", Repository.PathOf("config", "lab-reactor.json"), "--set", $"feed.balance={balance}", "--scenario", scenario,
            "--until", "3 s", "--variables", "Feed.CO,Feed.H2O,Feed.N2", "--out", folder.PathOf("out.csv"))).Succeeded();

        var last = LastRow();
        Assert.Equal(co, last.First, 1e-6);
        Assert.Equal(steam, last.Second, 1e-6);
        Assert.Equal(nitrogen, last.Third, 1e-6);
    }

    [Theory]
    [InlineData("feed.balance=H2", "make it a measurement")]
    [InlineData("feed.balance=H2O", "a dry gas has no H2O")]
    [InlineData("feed.composition.C2H6=0.001", "need a reformer")]
    public async Task What_cannot_be_is_refused(string setting, string advice) =>
        (await Run("steady", Repository.PathOf("config", "shift-train.json"), "--set", setting)).Refused(advice);

    public void Dispose() => folder.Dispose();

    private (double First, double Second, double Third) LastRow()
    {
        string[] cells = File.ReadLines(folder.PathOf("out.csv")).Last().Split(',')[1..4];
        double[] values = [.. cells.Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))];
        return (values[0], values[1], values[2]);
    }
}
