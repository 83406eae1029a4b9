using Reactors.Plant.Description;
using Reactors.Plant.PlantFile;
using Reactors.Plant.Scanning;
using Reactors.Plant.Tests.Simulation;

namespace Reactors.Plant.Tests.Scanning;

public sealed class TagGateTests
{
    private const double Hour = 3600, Noon = 1_800_000_000;
    private const string Outlet = """ "variable": "HTS.Outlet.Dry.CO", "tag": "AI", "unit": "%" """;
    private const string Flagged = $$"""{ {{Outlet}}, "period": "5 min", "validWhen": { "tag": "Cal", "equals": false } }""";
    private const string Dated = $$"""{ {{Outlet}}, "timeTag": "AI.Time" }""";

    private const string Shared = $$"""
        { {{Outlet}}, "period": "10 min", "delay": "7 min", "validWhen": { "tag": "Stream", "equals": 1 } },
        { "variable": "Feed.CO", "tag": "AI", "unit": "%", "period": "10 min", "delay": "7 min",
          "validWhen": { "tag": "Stream", "equals": 2 } }
        """;

    private static readonly TagReading Bad = new(double.NaN, "BadSensorFailure");

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    [InlineData(-3)]
    [InlineData(-120)]
    public void Each_stream_of_a_shared_analyser_gets_its_own_results_even_if_the_flag_is_written_earlier_or_later(int flagLag)
    {
        var plant = Load(Shared);
        var gate = new TagGate(plant);
        HashSet<double>[] results = [[], []];
        for (int second = 150; second < 1700; second++)
        {
            var passed = gate.Pass(second, [new(second / 300), new(second / 300), new(1 + (second - flagLag) / 300 % 2)]);
            Assert.All(passed, reading => Assert.Null(reading.Fault));
            foreach (var (stream, reading) in passed.Index().Where(each => each.Item.Kind == ReadingKind.Shown))
            {
                results[stream].Add(reading.Value);
            }
        }

        Assert.Equal(["AI@1", "AI@2"], plant.Measurements.Select(tag => tag.Name));
        Assert.Equal([0, 2, 4], results[0]);
        Assert.Equal([1, 3, 5], results[1]);
    }

    [Fact]
    public void The_calibration_gas_does_not_count_while_the_analyser_goes_on_showing_it()
    {
        var gate = new TagGate(Load(Flagged));
        (TagReading Shown, double Flag)[] minutes = [(new(3), 0), (Bad, 1), (new(9), 1), (new(9), 0), (new(9), 0), (new(3.1), 0), (Bad, 0)];

        var passed = minutes.Select((minute, i) => gate.Pass(60 * i, [minute.Shown, new(minute.Flag)])[0]).ToList();

        Assert.Equal([new(3), TagReading.Idle, TagReading.Idle, TagReading.Idle, TagReading.Idle, new(3.1), Bad], passed);
        Assert.Equal("Cal is bad: BadSensorFailure", gate.Pass(Hour, [new(3), Bad])[0].Fault);
    }

    [Fact]
    public void A_flag_that_is_always_raised_after_its_result_is_understood()
    {
        var gate = new TagGate(Load(Flagged));

        var passed = Enumerable.Range(0, 30).Select(minute => gate.Pass(60 * minute, [new(minute / 5), new(minute % 5 < 2 ? 1 : 0)])[0]);

        Assert.Equal([2, 3, 4, 5], passed.Where(reading => reading.Kind == ReadingKind.Shown).Select(reading => reading.Value).Distinct());
    }

    [Fact]
    public void A_new_time_is_a_new_result_and_a_new_value_at_the_same_time_is_a_correction()
    {
        var gate = new TagGate(Load(Dated));
        List<TagReading> news = [];
        (double Value, double SampledAt, int Seconds)[] spells =
        [
            (3, Noon - Hour, 10),

            // The value is written a moment before its time.
            (4, Noon - Hour, 2),
            (4, Noon - 600, 10),
            (4, Noon - 300, 10),
            (5, Noon - 300, 10),
        ];
        double now = Noon;
        foreach (var (value, sampledAt, seconds) in spells)
        {
            news.AddRange(Enumerable.Range(0, seconds).Select(_ => gate.Pass(now++, [new(value), new(sampledAt)])[0]));
        }

        Assert.Equal(
            [Result(3, Hour), Result(4, 612), Result(4, 327), TagReading.Withdrawal(TimeSpan.FromSeconds(337)), Result(5, 338)],
            news.Where(reading => reading != TagReading.Idle));
    }

    [Fact]
    public void A_time_that_was_never_set_is_no_fault_but_one_in_the_future_is()
    {
        var gate = new TagGate(Load(Dated));

        Assert.Equal(TagReading.Idle, gate.Pass(Noon, [new(0), new(0)])[0]);
        Assert.Equal("the sampling time is 2 h in the future", gate.Pass(Noon, [new(3), new(Noon + 2 * Hour)])[0].Fault);
        Assert.NotNull(gate.Pass(Noon + 3 * Hour, [new(3), new(Noon + 2 * Hour)])[0].Fault);
        Assert.Equal(Result(4, Hour), gate.Pass(Noon + 4 * Hour, [new(4), new(Noon + 3 * Hour)])[0]);
    }

    [Fact]
    public void An_input_has_the_result_of_its_newest_sample_that_stands()
    {
        var gate = new TagGate(Load("", inputs: """{ "variable": "Feed.CO", "tag": "Lab", "unit": "%", "source": "manual" }"""));
        var (early, late) = (new LabResult(14, Noon - 5 * Hour), new LabResult(15, Noon - Hour));

        Assert.Equal(TagReading.Idle, Pass());
        gate.Enter("Lab", late);
        Assert.Equal(Result(15, Hour), Pass());
        gate.Enter("Lab", early);
        Assert.Equal(TagReading.Idle, Pass());
        gate.Withdraw("Lab", late);
        Assert.Equal(Result(14, 5 * Hour), Pass());
        gate.Withdraw("Lab", early);
        Assert.Equal(ReadingKind.Withdrawal, Pass().Kind);

        TagReading Pass() => gate.Pass(Noon, [Bad])[0];
    }

    [Fact]
    public void The_simulated_streams_take_turns_and_each_result_is_as_old_as_its_delay()
    {
        var rig = new Rig("inputs=[]", $"measurements=[{Shared}]");
        foreach (int stream in new[] { 1, 0, 1, 0 })
        {
            rig.Simulator.Advance(TimeSpan.FromMinutes(5), TestContext.Current.CancellationToken);
            var shown = Assert.Single(rig.Simulator.Transmitters, each => each.Turn.IsOn(rig.Simulator.Time));
            Assert.Equal(rig.Plant.Measurements[stream], shown.Tag);
            Assert.Equal(TimeSpan.FromMinutes(7), rig.Simulator.Time - shown.DrawnAt(rig.Simulator.Time));
        }
    }

    [Theory]
    [InlineData(""" "source": "manual", "timeTag": "T" """, "whose results are typed in")]
    [InlineData(""" "source": "lab" """, "one of \"tag\", \"manual\"")]
    [InlineData(""" "validWhen": { "tag": "Stream" } """, "lacks \"equals\"")]
    [InlineData(""" "validWhen": { "tag": "Stream", "equals": "LTS" } """, "a whole number, true or false")]
    public void A_wrong_key_is_explained(string keys, string message) =>
        Assert.Contains(message, Assert.Throws<BadInputException>(() => Load($$"""{ {{Outlet}}, {{keys}} }""")).Message);

    [Fact]
    public void No_output_may_write_to_a_flag() => Assert.Throws<BadInputException>(
        Rig.Source("aged.json", $"measurements=[{Flagged}]", """outputs=[{ "variable": "Status", "tag": "Cal" }]""").Load);

    private static TagReading Result(double value, double age) => TagReading.NewResult(value, TimeSpan.FromSeconds(age));

    private static PlantSpec Load(string measurements, string inputs = "") =>
        Rig.Source("aged.json", $"inputs=[{inputs}]", $"measurements=[{measurements}]").Load();
}
