using System.Globalization;

namespace Reactors.Cli.Tests;

public sealed class ReplayTests : IDisposable
{
    private const string CO = "HTS.Outlet.Dry.CO [1]";
    private const string Hotspot = "HTS.Hotspot [K]";

    private static readonly string Plant = Repository.Case("aged.json");
    private static readonly string[] History = File.ReadAllLines(Repository.Case("aged-history.csv"));
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task The_aged_plant_is_followed_and_its_failed_thermocouples_are_named()
    {
        var (outcome, rows) = await Replay(History);

        var truth = Read(Repository.Case("aged-truth.csv"));
        var pairs = rows.Join(truth.Skip(120), row => row["time"], row => row["time"], (row, right) => (Row: row, Right: right)).ToList();
        double[] Errors(string name) => [.. pairs.Select(pair => Number(pair.Row[name]) - Number(pair.Right[name]))];
        Assert.Equal((History.Length - 1, truth.Count - 120), (rows.Count, pairs.Count));
        Assert.InRange(Math.Sqrt(Errors(CO).Average(error => error * error)), 0, 0.06e-2);
        Assert.InRange(Math.Sqrt(Errors(Hotspot).Average(error => error * error)), 0, 0.8);

        // This analyser has no error of calibration or sampling, so the 1 % and 0.5 % that sigma allows for them are taken out.
        var variances = pairs.Select(pair =>
            Math.Pow(Number(pair.Row["HTS.Outlet.Dry.CO.Sigma [1]"]), 2) - Math.Pow(double.Hypot(0.01, 0.005) * Number(pair.Right[CO]), 2));
        var covered = Errors(CO).Zip(variances, (error, variance) => error * error <= 4 * variance);
        Assert.InRange(covered.Average(within => within ? 1 : 0), 0.85, 0.995);

        string[] Verdicts(string tag, Range hours) =>
            [.. rows[(hours.Start.Value * 360)..(hours.End.Value * 360)].Select(row => row[$"{tag}.Health"]).Except(["bad quality"])];
        Assert.Equal(["ok", "drift"], [.. Verdicts("TI103", 0..9), .. Verdicts("TI103", 11..24)]);
        Assert.Equal(["ok", "stuck"], [.. Verdicts("TI102", 0..17), .. Verdicts("TI102", 18..24)]);
        Assert.All(["TI100", "TI101", "TI104", "TI105", "FI100", "FI101", "AI100", "AI110"],
            tag => Assert.Equal(["ok"], Verdicts(tag, 0..24)));
        Assert.Equal(["ok", "spike"], Verdicts("TI110", 0..24));
        Assert.Matches(@"TI103 .* drift +drift for", outcome.Out);
        Assert.Matches(@"TI110 .* ok .*spike for 40 s in 4 spells", outcome.Out);
    }

    [Fact]
    public async Task No_row_depends_on_the_future()
    {
        var (_, longer) = await Replay(History[..400]);
        var (_, shorter) = await Replay(History[..200]);

        Assert.Equal(shorter, longer[..199]);
    }

    [Fact]
    public async Task A_long_export_sorted_by_tag_and_stored_on_change_gives_the_same_rows()
    {
        string[][] cells = [.. History[..120].Select(line => line.Split(','))];
        var samples = Enumerable.Range(1, cells[0].Length - 1).SelectMany(tag => Enumerable.Range(1, cells.Length - 1)
            .Where(row => cells[row][tag] != cells[row - 1][tag])
            .Select(row => $"{cells[row][0]},{cells[0][tag]},{cells[row][tag]},192"));

        Assert.Equal((await Replay(History[..120])).Rows, (await Replay(["DateTime,TagName,Value,OPCQuality", .. samples])).Rows);
    }

    [Fact]
    public async Task A_hole_in_a_regular_history_is_a_failure_and_no_steady_plant()
    {
        var (outcome, rows) = await Replay([.. History[..100], .. History[300..320]]);

        Assert.Equal(["2", "1", "2"], new[] { rows[98], rows[200], rows[^1] }.Select(row => row["Status [1]"]));
        Assert.Equal("", rows[200][CO]);
        Assert.Contains("the history has a hole", outcome.Out, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_header_may_name_another_unit_and_a_missing_tag_is_reported()
    {
        var (outcome, rows) =
            await Replay(["time,TI100 [K],TI-101", "2026-03-02T00:00:00Z,630,360"], "--variables", "Feed.Temperature [degC],Status");

        Assert.Equal(("356.85", "0"), (rows[0]["Feed.Temperature [degC]"], rows[0]["Status [1]"]));
        Assert.Contains("it has no FI100, so Feed.Flow keeps the plant file's value", outcome.Error, StringComparison.Ordinal);
        Assert.Contains("which is left out. The nearest of its other names is \"TI-101\"", outcome.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("time,X1\n2026-03-02T00:00:00Z,1", "none of the plant's input tags")]
    [InlineData("time,TI100\n1990-03-02T00:00:00Z,350\n2026-03-02T00:00:00Z,350", "Check its dates")]
    public async Task A_history_that_does_not_fit_is_refused(string text, string message)
    {
        (await CommandLine.Run("replay", Plant, folder.Write("history.csv", text), "--out", folder.PathOf("out.csv"))).Refused(message);

        Assert.False(File.Exists(folder.PathOf("out.csv")));
    }

    private static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    private static List<Dictionary<string, string>> Read(string path)
    {
        string[] header = File.ReadLines(path).First().Split(',');
        return [.. File.ReadLines(path).Skip(1).Select(line => header.Zip(line.Split(',')).ToDictionary())];
    }

    private async Task<(Outcome Outcome, List<Dictionary<string, string>> Rows)> Replay(string[] lines, params string[] options)
    {
        string history = folder.Write("history.csv", string.Join('\n', lines));
        var outcome = await CommandLine.Run(["replay", Plant, history, "--out", folder.PathOf("out.csv"), .. options]);
        outcome.Succeeded();
        return (outcome, Read(folder.PathOf("out.csv")));
    }
}
