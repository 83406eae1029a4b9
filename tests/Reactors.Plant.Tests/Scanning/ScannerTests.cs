using System.Text.Json.Nodes;
using Reactors.Model;
using Reactors.Plant.Description;
using Reactors.Plant.Scanning;
using Reactors.Plant.Tests.Scanning.Simulated;

namespace Reactors.Plant.Tests.Scanning;

/// <summary>The scan without measurements: inputs, status, outputs, alarms and the look-ahead.</summary>
public sealed class ScannerTests
{
    private const int Temperature = 0;
    private const int Flow = 2;
    private const int FeedCO = 4;

    private readonly TagReading[] readings = [new(353), new(27), new(86_000), new(30), new(16.3), new(6.96), new(73.15)];
    private PlantSpec plant = null!;
    private Scanner scanner = null!;
    private DateTimeOffset now = Run.Midnight;

    [Fact]
    public void With_no_measurements_it_is_the_plain_model_and_normal_at_once()
    {
        Load();
        var train = new Train(plant.Train);
        foreach (var snapshot in SimulatedPlant.Play(plant, new(Seed: 1, Hours: 0.5)))
        {
            var result = scanner.Scan(now, plant.Scan, snapshot.Readings);
            if (snapshot.Hours > 0)
            {
                train.Advance(plant.Scan.TotalSeconds);
            }

            foreach (var (tag, reading) in plant.Inputs.Zip(snapshot.Readings))
            {
                train[tag.Variable] = tag.Unit.ToSi(reading.Value, train.MolarMassOf(train.Variables.IndexOf(tag.Variable)));
            }

            if (snapshot.Hours == 0)
            {
                train.Settle();
            }

            Assert.NotEqual(Status.FunctionCheck, result.Status);
            Assert.Equal(train[Run.Hotspot], result[Run.Hotspot], 1e-4);
            Assert.Equal(train[Run.CO], result[Run.CO], 1e-7);
        }
    }

    [Fact]
    public void Every_variable_has_a_value_and_an_unchecked_model_owns_up_to_its_doubt()
    {
        Load();
        var result = Scan();

        Assert.Equal(Status.Normal, result.Status);

        // Life and advice are not the scan's work.
        Assert.Equal(
            [
                "HTS.PoisonedShare", "HTS.BestInletTemperature", "HTS.RemainingLife", "HTS.RemainingLife.Low", "HTS.RemainingLife.High",
                "Feed.LeastSteamFlow",
            ],
            result.Variables.Select(variable => variable.Name).Where(name => !double.IsFinite(result[name])));
        Assert.InRange(result[$"{Run.Hotspot}.Sigma"], 1, 30);
        Assert.Equal(1, result["Heartbeat"]);
    }

    [Fact]
    public void A_bad_input_is_held_with_status_3_then_fails_and_recovers()
    {
        Load(file => file.Add("outputs", """{ "variable": "HTS.Hotspot", "tag": "TY", "unit": "degC" }"""));
        double hotspot = Scan()[Run.Hotspot];
        readings[Flow] = new(0, "I/O Timeout");

        var held = Scan(times: 6);
        var failed = Scan();
        readings[Flow] = new(86_000);
        var recovered = Scan();

        Assert.Equal(Status.OutOfSpecification, held.Status);
        Assert.Equal(hotspot - 273.15, held.Outputs[0], 1e-3);
        Assert.Contains("FI100 (Feed.Flow): bad quality (I/O Timeout)", held.Reasons[0], StringComparison.Ordinal);
        Assert.Equal(Status.Failure, failed.Status);
        Assert.All([failed[Run.Hotspot], failed[$"{Run.Hotspot}.Forecast"], failed.Outputs[0]], value => Assert.True(double.IsNaN(value)));
        Assert.Equal(Status.Normal, recovered.Status);
        Assert.Equal(hotspot, recovered[$"{Run.Hotspot}.Forecast"], 1e-2);
    }

    [Theory]
    [InlineData(Temperature, -9999, "out of range")]
    [InlineData(Temperature, double.PositiveInfinity, "bad quality")]
    [InlineData(Flow, -20_000, "out of range")]
    [InlineData(FeedCO, 40, "inconsistent")]
    public void It_starts_only_from_inputs_that_can_be_right(int input, double value, string health)
    {
        Load();
        (var good, readings[input]) = (readings[input], new(value));
        var waiting = Scan();
        readings[input] = good;

        Assert.Equal((Status.Failure, health), (waiting.Status, waiting.Instruments[input].Health));
        Assert.Equal(Status.Normal, Scan().Status);
    }

    [Fact]
    public void A_stopped_flow_and_the_callers_doubts_are_out_of_specification()
    {
        Load();
        Scan();
        var doubted = scanner.Scan(now, plant.Scan, readings, ["TY refuses its writes."]);
        (readings[Flow], readings[Flow + 1]) = (new(-50), new(0));
        var stopped = Scan(times: 2);

        Assert.Equal(Status.OutOfSpecification, doubted.Status);
        Assert.Equal<string>(["TY refuses its writes."], doubted.Reasons);
        Assert.Equal((Status.OutOfSpecification, "ok"), (stopped.Status, stopped.Instruments[Flow].Health));
    }

    [Fact]
    public void The_look_ahead_tells_when_a_limit_will_be_crossed_and_the_alarm_follows_after_its_delay()
    {
        Load();
        double limit = Math.Round(Scan()[Run.Hotspot] + 5);
        Load(file => file.Add("limits", $$"""{ "variable": "HTS.Hotspot", "high": "{{limit}} K", "deadband": "2 K", "delay": "30 s" }"""));
        Assert.Equal(1800, Scan()[$"{Run.Hotspot}.TimeToLimit"]);

        readings[Temperature] = new(368);
        var warned = Scan(times: 10);
        List<ScanResult> later = [.. Enumerable.Range(0, 180).Select(_ => Scan())];
        int crossed = later.FindIndex(result => result[Run.Hotspot] > limit);

        Assert.InRange(crossed, 10, 170);
        Assert.Equal(10 * (crossed + 1), warned[$"{Run.Hotspot}.TimeToLimit"], 40.0);
        Assert.Equal(later.Max(result => result[Run.Hotspot]), warned[$"{Run.Hotspot}.ForecastPeak"], 0.7);
        Assert.Equal(later[^1][Run.CO], warned[$"{Run.CO}.Forecast"], 1e-4);
        Assert.Equal(0, later[crossed][$"{Run.Hotspot}.TimeToLimit"]);
        Assert.Equal(crossed + 3, later.FindIndex(result => result[$"{Run.Hotspot}.Alarm"] == 2));
    }

    [Fact]
    public void The_look_ahead_is_renewed_in_the_scan_in_which_an_input_jumps()
    {
        Load();
        double before = Scan(times: 2)[$"{Run.Hotspot}.Forecast"];
        readings[Temperature] = new(359);

        double atOnce = Scan()[$"{Run.Hotspot}.Forecast"];

        Assert.InRange(atOnce - before, 4, 15);
        Assert.Equal(Scan(times: 180)[Run.Hotspot], atOnce, 0.1);
    }

    [Fact]
    public void A_lost_link_is_one_reason_and_no_list_of_instruments()
    {
        Load();
        Scan();
        Array.Fill(readings, new(double.NaN, "no connection"));

        var (held, failed) = (Scan(), Scan(times: 10));

        Assert.Equal((Status.OutOfSpecification, Status.Failure), (held.Status, failed.Status));
        Assert.All([held, failed], result =>
            Assert.StartsWith("The link to the plant is lost (no connection).", Assert.Single(result.Reasons), StringComparison.Ordinal));
    }

    [Fact]
    public void An_alarm_outlasts_a_failure_and_a_restart_and_clears_beyond_its_deadband()
    {
        Load(file => file.Add("limits", """{ "variable": "Feed.Temperature", "low": "350 degC", "deadband": "2 K" }"""));
        readings[Temperature] = new(349);
        var alarm = Assert.Single(Scan().Alarms);
        readings[Temperature] = new(0, "Bad");
        Assert.Equal(1, Scan(times: 10)["Feed.Temperature.Alarm"]);

        byte[] checkpoint = scanner.Checkpoint();
        scanner = new(plant);
        scanner.Resume(checkpoint, plant.Scan);
        readings[Temperature] = new(351);
        Assert.Equal(alarm, Assert.Single(Scan().Alarms));

        readings[Temperature] = new(352.5);
        Assert.Empty(Scan().Alarms);
    }

    private void Load(Action<JsonNode>? change = null)
    {
        plant = Plants.OneBed(file =>
        {
            file.AsObject().Remove("measurements");
            change?.Invoke(file);
        });
        scanner = new(plant);
    }

    private ScanResult Scan(int times = 1) =>
        Enumerable.Range(0, times).Select(_ => scanner.Scan(now += plant.Scan, plant.Scan, readings)).ToList()[^1];
}
