using System.Globalization;
using System.IO.Compression;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;
using Reactors.Plant.Events;
using Reactors.Plant.Json;
using Reactors.Plant.PlantFile;
using Reactors.Plant.Scanning;
using Reactors.Service.Store;

namespace Reactors.Cli.Tests;

/// <summary><c>reactors history</c> beside a store that is in use, and the two ways to fill InfluxDB's past.</summary>
public sealed class HistoryCommandTests : IDisposable
{
    private static readonly DateTimeOffset Start = new(2026, 3, 1, 0, 0, 0, TimeSpan.Zero);

    private readonly ScratchFolder folder = new();
    private readonly string file;
    private readonly HistoryStore store;

    // Three hours of scans a minute apart. The hotspot is 700 K plus the minute, and the first quarter of an hour is a failure.
    public HistoryCommandTests()
    {
        file = folder.Write("plant.json", PlantSource.Read(Repository.Case("aged.json")).Edited(new Override("scan", "1 min")));
        var plant = PlantSource.Read(file).Load();
        var variables = SensorVariables.Of(plant);
        store = new(plant, new FakeTimeProvider(Start), NullLogger<HistoryStore>.Instance);
        store.Record(new(Start.AddMinutes(70), EventKind.Alarm, "Too hot."));
        store.Append(Enumerable.Range(0, 180).Select(minute => new ScanResult
        {
            Time = Start.AddMinutes(minute),
            Status = minute < 15 ? Status.Failure : Status.Normal,
            Variables = variables,
            Values = [.. variables.Select(variable => variable.Name switch
            {
                "Status" => minute < 15 ? 1 : 0,
                "HTS.Hotspot" when minute >= 15 => 700 + minute,
                _ => double.NaN,
            })],
            Instruments = [new("TI103", "HTS.T3", 650, "ok", 0)],
        }));
    }

    private string Out => folder.PathOf("out.csv");

    public void Dispose()
    {
        store.Dispose();
        folder.Dispose();
    }

    [Fact]
    public async Task Scans_are_exported_in_SI_with_the_readings()
    {
        (await CommandLine.Run(
            "history", file, "--out", Out, "--from", "2026-03-01 02:00+01:00", "--to", "2026-03-01T01:01:00Z")).Succeeded();

        string[][] rows = [.. File.ReadLines(Out).Select(line => line.Split(','))];
        Assert.Equal(["2026-03-01T01:00:00Z", "2026-03-01T01:01:00Z"], rows[1..].Select(row => row[0]));
        Assert.Equal(("761", "650"), (rows[2][rows[0].IndexOf("HTS.Hotspot [K]")], rows[2][rows[0].IndexOf("TI103.Reading [K]")]));
    }

    [Theory]
    [InlineData("1 h", "2026-03-01T00:00:00Z,737,1,0.75", "2026-03-01T01:00:00Z,789.5,0,1")]
    [InlineData("40 min", "2026-03-01T00:00:00Z,727,1,0.625", "2026-03-01T00:40:00Z,759.5,0,1", "2026-03-01T01:20:00Z,799.5,0,1")]
    public async Task Means_say_how_much_of_their_interval_was_usable(string interval, params string[] expected)
    {
        (await CommandLine.Run(
            "history", file, "--out", Out, "--interval", interval, "--to", "2026-03-01T02:00Z", "--variables", "HTS.Hotspot,Status"))
            .Succeeded();

        Assert.Equal(["time,HTS.Hotspot [K],Status [1],Status.Usable [1]", .. expected], File.ReadLines(Out));
    }

    [Fact]
    public async Task Means_are_written_as_the_users_spreadsheet_wants_them()
    {
        string[] hour = ["history", file, "--interval", "1 h", "--from", "2026-03-01T01:00Z", "--variables", "HTS.Hotspot"];

        (await CommandLine.Run([.. hour, "--out", Out, "--out-decimal", "comma", "--out-time-zone", "+01:00"])).Succeeded();
        (await CommandLine.Run([.. hour, "--out", folder.PathOf("out.xlsx")])).Succeeded();

        Assert.Equal("2026-03-01T02:00:00+01:00;789,5;1", File.ReadLines(Out).ElementAt(1));
        using var workbook = ZipFile.OpenRead(folder.PathOf("out.xlsx"));
        using var sheet = new StreamReader(workbook.Entries.Single(entry => entry.Name == "sheet1.xml").Open());
        Assert.Contains("<v>789.5</v>", sheet.ReadToEnd());
    }

    [Fact]
    public async Task Wrong_requests_are_refused_with_their_mend()
    {
        (await CommandLine.Run("history", file)).Refused("--out", "--resend");
        (await CommandLine.Run("history", file, "--out", Out, "--from", "03/04/2026")).Refused("--from", "2026-03-01");
        (await CommandLine.Run("history", file, "--out", Out, "--from", "2026-03-02", "--to", "2026-03-01")).Refused("earlier");
        (await CommandLine.Run("history", file, "--resend", "--interval", "1 h")).Refused("--interval");
        (await CommandLine.Run("history", file, "--resend")).Refused("\"influx\"");
        (await CommandLine.Run("history", file, "--out", Out, "--set", "dataDirectory=elsewhere")).Refused("no store", "dataDirectory");
        (await CommandLine.Run("history", file, "--resend", "--set", Influx(new("http://127.0.0.1:1"), "\"HTS.Hotspott\"")))
            .Refused("influx.variables", "Hotspot\"");
        Assert.Contains("from 2026-03-01 00:00", (await CommandLine.Run("history", file, "--out", Out, "--to", "2020-01-01")).Error);
        Assert.False(File.Exists(Out));
    }

    [Fact]
    public async Task A_span_is_sent_again_and_a_replay_is_archived_at_its_own_times()
    {
        using var influx = await InfluxServer.StartAsync();
        string setting = Influx(influx.Url, "\"*.Hotspot\"");
        string history = folder.Write("history.csv", string.Join('\n', File.ReadLines(Repository.Case("aged-history.csv")).Take(62)));

        string said = (await CommandLine.Run(
            "history", file, "--resend", "--from", "2026-03-01T01:00Z", "--to", "2026-03-01T01:59Z", "--set", setting)).Succeeded();
        (await CommandLine.Run("replay", file, history, "--out", Out, "--influx", "--set", setting, "--set", "name=replayed")).Succeeded();

        Assert.StartsWith("Sent 60 scans and 1 events", said);
        var resent = await influx.QueryAsync("SELECT * FROM reactor WHERE plant != 'replayed'", "reactors");
        Assert.Equal(["time", "HTS.Hotspot", "Status", "plant"], resent[0].Keys);
        Assert.Equal(Enumerable.Range(760, 60), resent.Select(row => row["HTS.Hotspot"].GetInt32()));

        var replayed = await influx.QueryAsync("SELECT Status FROM reactor WHERE plant = 'replayed'", "reactors");
        Assert.Equal(
            File.ReadLines(Out).Skip(1).Select(line => DateTimeOffset.Parse(line.Split(',')[0], CultureInfo.InvariantCulture)),
            replayed.Select(row => DateTimeOffset.FromUnixTimeMilliseconds(row["time"].GetInt64())));
        foreach (string measurement in new[] { "instrument", "profile", "event" })
        {
            Assert.NotEmpty(await influx.QueryAsync($"SELECT * FROM {measurement} WHERE plant = 'replayed'", "reactors"));
        }
    }

    private static string Influx(Uri url, string variables) =>
        $$"""influx={ "url": "{{url}}", "version": 1, "bucket": "reactors", "variables": [{{variables}}] }""";
}
