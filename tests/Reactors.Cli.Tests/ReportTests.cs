using System.Xml.Linq;

namespace Reactors.Cli.Tests;

/// <summary>The pages of --report, and the scores of a closed-loop run.</summary>
public sealed class ReportTests : IDisposable
{
    private static readonly string Controlled = Repository.PathOf("config", "controlled-train.json");
    private static readonly string Upset = Repository.PathOf("config", "scenarios", "feed-upset.json");
    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    private readonly ScratchFolder scratch = new();

    private string Page => scratch.PathOf("page.html");

    private string Results => scratch.PathOf("results.csv");

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task The_steady_page_has_each_beds_profiles_and_keeps_a_name_as_text()
    {
        const string Name = "<script>alert(1)</script> & co";

        (await CommandLine.Run("steady", Controlled, "--set", $"name={Name}", "--report", Page)).Succeeded();

        var page = ReadPage();
        Assert.Equal($"{Name}: steady state", page.Descendants("h1").Single().Value);
        Assert.Equal(["HTS", "LTS", "Figures"], page.Descendants("h2").Select(heading => heading.Value));
        Assert.Equal(8, page.Descendants(Svg + "svg").Count());
    }

    [Fact]
    public async Task In_the_worked_example_the_controllers_keep_limits_that_the_open_loop_breaks()
    {
        var outcome = await CommandLine.Run(
            "simulate", Controlled, "--scenario", Upset, "--until", "90 min", "--interval", "1 min",
            "--compare-open-loop", "--out", Results, "--report", Page);

        string scores = outcome.Succeeded();
        Assert.Empty(outcome.Error);
        Assert.Matches(@"InletTC +auto +[\d.]+ K min +0\.\d+ K", scores);
        Assert.Matches(@"InletTC +open loop +[\d.]+ K min +3\.\d+ K .* 0 % +0 s", scores);
        Assert.Matches(@"LTS.Hotspot +up to 240 °C +23\d[.\d]* °C +0 s", scores);
        Assert.Matches(@"LTS.Hotspot, open loop +up to 240 °C +24\d[.\d]* °C +[\d.]+ min", scores);
        Assert.Matches(@"LTS.Outlet.Dry.CO +up to 0.45 % +0\.3\d* % +0 s", scores);
        Assert.Matches(@"LTS.Outlet.Dry.CO, open loop +up to 0.45 % +0\.5\d* % +[\d.]+ min", scores);
        Assert.Contains("Cooler.Outlet.Temperature, open loop", Plot("InletTC").Value, StringComparison.Ordinal);
        Assert.InRange(new FileInfo(Page).Length, 0, 500_000);
    }

    [Fact]
    public async Task The_page_sees_what_happens_between_two_rows_and_changes_no_result()
    {
        string inputs = scratch.Write("inputs.csv", "time [s],Feed.Temperature [degC]\n0,350\n10,355\n1200,355\n");
        string[] run = ["simulate", Repository.Case("live.json"), "--inputs", inputs, "--out", Results];
        (await CommandLine.Run(run)).Succeeded();
        string without = File.ReadAllText(Results);

        (await CommandLine.Run([.. run, "--report", Page])).Succeeded();

        Assert.Equal(without, File.ReadAllText(Results));
        Assert.InRange(Plot("CO conversion").Descendants(Svg + "path").Max(path => path.Attribute("d")!.Value.Count('L')), 200, 802);
        Assert.Single(ReadPage().Descendants(Svg + "title"), title => title.Value.StartsWith("Feed.", StringComparison.Ordinal));
    }

    [Fact]
    public async Task The_replay_page_has_the_verdicts_and_each_instrument_beside_its_estimate()
    {
        string history = scratch.Write("history.csv", string.Join('\n', File.ReadLines(Repository.Case("aged-history.csv")).Take(60)));

        string summary =
            (await CommandLine.Run("replay", Repository.Case("aged.json"), history, "--out", Results, "--report", Page)).Succeeded();

        Assert.Equal(summary.ReplaceLineEndings("\n"), ReadPage().Descendants("pre").Single().Value);
        Assert.Equal(["TI103", "Estimate"], Plot("HTS.T3").Elements(Svg + "text").TakeLast(2).Select(legend => legend.Value));
        Assert.Equal(2, Plot("HTS.T3").Elements(Svg + "path").Count(path => path.Attribute("d")!.Value.Count('L') > 50));
    }

    [Fact]
    public async Task A_page_replaces_no_other_file_of_its_job()
    {
        (await CommandLine.Run("simulate", Controlled, "--until", "1 s", "--out", Results, "--report", Results)).Refused("name another");

        Assert.Empty(Directory.GetFiles(scratch.Root));
    }

    [Fact]
    public async Task Without_controllers_there_is_no_open_loop_to_compare() =>
        (await CommandLine.Run("simulate", Repository.Case("live.json"), "--until", "1 s", "--out", Results, "--compare-open-loop"))
            .Refused("has no \"controllers\"");

    // Parsing proves the markup sound. Nothing in it may fetch or run anything.
    private XElement ReadPage()
    {
        var page = XElement.Parse(File.ReadAllText(Page)["<!doctype html>".Length..]);
        Assert.DoesNotContain(page.Descendants(), element => element.Name.LocalName is "script" or "link" or "img");
        return page;
    }

    private XElement Plot(string title) => ReadPage().Descendants(Svg + "svg").First(plot => plot.Element(Svg + "title")!.Value == title);
}
