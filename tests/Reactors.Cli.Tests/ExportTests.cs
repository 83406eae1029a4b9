using System.Globalization;
using Reactors.Cli.Output;
using static Reactors.Cli.Tests.CommandLine;

namespace Reactors.Cli.Tests;

/// <summary>What the commands do with exports, and how they write their results. The reading itself is tested with Offline.</summary>
public sealed class ExportTests : IDisposable
{
    private static readonly string Plant = Repository.Case("aged.json");

    private readonly ScratchFolder folder = new();

    private string Result => folder.PathOf("out.csv");

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Inspect_gives_each_column_its_role_and_each_tag_its_figures()
    {
        string text = (await Run("inspect", Plant, Export("long-names.csv"))).Succeeded();

        Assert.Matches(@"_NUMERICID +not read\s+4 +_VALUE +value\s+5 +_TIMESTAMP +time, in UTC.*\s+6 +_QUALITY +quality", text);
        Assert.Matches(@"TI100 +Feed.Temperature +degC \(plant file's\) +6 +2026-03-17 12:59:30 .* 10 s +352.76 to 355.48 degC +1", text);
        Assert.Matches(@"Not read\s+AT1, SC1, TT7, TT8", (await Run("inspect", Plant, Export("unit-row.csv"))).Succeeded());
        (await Run("inspect", Plant, Export("clean.csv"), "--betwen", "linear")).Refused("'--betwen'");
    }

    [Fact]
    public async Task Replay_takes_a_pattern_and_writes_chosen_healths_at_an_interval()
    {
        string[] options = ["--out", Result, "--interval", "20 s", "--variables", "TI1*.Health,Feed.Temperature [degC]"];
        (await Run(["replay", Plant, Export("several-*.csv"), .. options, "--out-decimal", "comma", "--out-time-zone", "+01:00"]))
            .Succeeded();

        string[] lines = File.ReadAllLines(Result);
        Assert.Equal("time;Feed.Temperature [degC];TI100.Health;TI110.Health", lines[0]);
        Assert.Equal("2026-03-17T13:59:30+01:00;352,76;ok;ok", lines[1]);
        Assert.Equal(["13:59:30", "13:59:50", "14:00:10"], lines[1..].Select(line => line[11..19]));
    }

    [Fact]
    public async Task Simulate_follows_the_line_between_compressed_points()
    {
        await Simulate("--inputs", Export("compressed.csv"), "--between", "linear", "--interval", "20 s", "--out", Result);

        // A row shows the value of the step that ends at it.
        Assert.Equal(["0,350", "20,351.9", "40,353.9"], File.ReadLines(Result).Skip(1));
    }

    [Fact]
    public async Task One_impossible_value_does_not_stop_a_simulation_of_a_record()
    {
        string record = folder.Write("in.csv", "time [s],TI100,FI101\n0,350,30\n10,-9999,-0.02\n20,351,30\n30,351,30");

        var outcome = await Simulate("--inputs", record, "--out", Result, "--variables", "Feed.SteamFlow [t/h]");
        Assert.Equal(["0,350,30", "10,350,30", "20,350,0", "30,351,30"], File.ReadLines(Result).Skip(1));
        Assert.Contains("line 3: TI100 is -9999 degC", outcome.Error);
        Assert.Contains("line 5: FI101 is -0.02 t/h", (await Simulate("--inputs", Export("below-zero.csv"), "--out", Result)).Error);
    }

    [Fact]
    public async Task A_dated_workbook_of_results_reads_back_as_a_history()
    {
        string book = folder.PathOf("out.xlsx");
        await Simulate(
            "--inputs", Export("several-1.csv"), Export("several-2.csv"), "--dates", "--out", book, "--out-time-zone", "Asia/Tokyo");

        Assert.Equal("PK"u8, File.ReadAllBytes(book).AsSpan(0, 2));
        Assert.Matches("degC +6 +2026-03-17 12:59:30 +2026-03-17 13:00:20 .* 352.76 to 355.02", (await Run("inspect", Plant, book)).Out);
        (await Run("simulate", Plant, "--until", "1 s", "--out", folder.PathOf("out.xls"))).Refused(".csv");
        (await Run("simulate", Plant, "--until", "1 s", "--dates", "--out", Result)).Refused("--dates");
    }

    [Fact]
    public async Task A_full_sheet_goes_on_in_the_next()
    {
        using (var file = File.Create(folder.PathOf("a.xlsx")))
        {
            var book = new WorkbookWriter(file, null, rowsOfSheet: 3);
            Array.ForEach(["time [s]", "TI100", "<&>"], book.Write);
            for (int second = 0; second < 5; second++)
            {
                book.EndRow();
                book.Write(TimeSpan.FromSeconds(second));
                book.Write(350.0 + second);
            }

            book.EndRow();
            book.Flush();
        }

        Assert.Matches(
            @"(?s)and 2 tables like it.*<&>.*TI100 .* 5 .* 350 to 354", (await Run("inspect", Plant, folder.PathOf("a.xlsx"))).Out);
    }

    [Theory]
    [InlineData("hole")]
    [InlineData("stop")]
    public async Task A_fit_leaves_out_a_hole_between_files_and_the_time_without_gas(string kind)
    {
        string[] files = [Hours(0, 1, "86000,30"), Hours(7, 8, "86000,30"), .. kind == "stop" ? [Hours(1, 7, "900,0")] : (string[])[]];

        var outcome = await Run(["fit", Plant, .. files, "--set", "HTS.strips=4", "--step", "20 min", "--out", folder.PathOf("new.json")]);
        outcome.Succeeded();
        Assert.Matches(@"for 75(\.\d)? % of the time", outcome.Error);

        string Hours(int from, int to, string flows) => folder.Write($"{from}.csv", "time [min],FI100,FI101,TI110\n" + string.Concat(
            Enumerable.Range(60 * from, 60 * (to - from))
                .Select(minute => string.Create(CultureInfo.InvariantCulture, $"{minute},{flows},430\n"))));
    }

    private static string Export(string name) => Repository.Case(Path.Combine("exports", name));

    private static async Task<Outcome> Simulate(params string[] options)
    {
        var outcome = await Run(["simulate", Plant, "--set", "HTS.strips=4", "--variables", "Feed.Temperature [degC]", .. options]);
        outcome.Succeeded();
        return outcome;
    }
}
