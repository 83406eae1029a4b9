using System.Text.Json.Nodes;
using Reactors.Plant.Scanning;
using Reactors.Plant.Tests.Scanning.Simulated;

namespace Reactors.Plant.Tests.Scanning;

/// <summary>The estimate against a simulated plant that differs from the model, while every instrument is sound.</summary>
public sealed class EstimateTests
{
    [Fact]
    public void Both_beds_of_a_train_are_followed()
    {
        var scans = Run.Of(Plants.TwoBeds(), Day.Varied(seed: 2, hours: 6, beds: 2));

        var settled = scans.During(2);
        Assert.Equal(Status.FunctionCheck, scans[0].Result.Status);
        Assert.DoesNotContain(scans.During(0.5), scan => scan.Result.Status == Status.FunctionCheck);
        Assert.InRange(settled.Rms(Run.CO), 0, 0.06e-2);
        Assert.InRange(settled.Rms("LTS.Outlet.Dry.CO"), 0, 0.015e-2);
        Assert.All([Run.Hotspot, "LTS.Hotspot"], hotspot => Assert.InRange(settled.Rms(hotspot), 0, 0.8));
        Assert.Empty(scans.Named());
    }

    [Fact]
    public void A_trip_and_a_restart_are_flagged_and_blame_no_instrument()
    {
        var day = Day.Varied(seed: 1, hours: 7) with { Load = hour => hour < 2 ? 1 : hour < 4 ? 0 : Math.Min(1, 0.3 + 1.4 * (hour - 4)) };

        var scans = Run.Of(Plants.OneBed(), day);

        Assert.All(scans.During(2.01, 4), scan => Assert.True(scan.Result.Status is Status.FunctionCheck or Status.OutOfSpecification));
        Assert.InRange(scans.During(2.2, 4).Rms(Run.Hotspot), 0, 2);
        Assert.Equal(Status.FunctionCheck, scans.During(4.1)[0].Result.Status);
        Assert.InRange(scans.During(5.5).Rms(Run.CO), 0, 0.06e-2);

        // The analyser has no gas to draw during the trip.
        Assert.Equal(["AI110 bad quality"], scans.Named());
    }

    // Pellets whose pores limit the rate must lose up to the square of what the bed is seen to lose.
    [Theory]
    [InlineData(0.4, 10, 0.36, 0.6)]
    [InlineData(0.9, 0.25, 0.5, 0.9)]
    public void Sudden_poisoning_is_put_down_to_the_catalyst(double loss, double reach, double least, double most)
    {
        var day = Day.Varied(seed: 3, hours: 6);
        var bed = day.Beds[0];
        double Left(double hour, double depth) => 1 - loss * Math.Clamp(6 * (hour - 3), 0, 1) * Math.Exp(-Math.Pow(depth / reach, 2));

        var scans = Run.Of(Plants.OneBed(), day with { Beds = [bed with { Activity = (h, z) => bed.Activity(h, z) * Left(h, z) }] });

        Assert.InRange(scans[^1].Result["HTS.Activity"] / scans.During(2.9)[0].Result["HTS.Activity"], least, most);
        Assert.InRange(scans.During(4).Rms(Run.CO), 0, 0.08e-2);
        Assert.Empty(scans.Named());
    }

    [Fact]
    public void Large_steps_in_load_and_temperature_are_not_taken_for_faults()
    {
        var day = Day.Varied(seed: 1, hours: 6) with
        {
            Load = hour => hour is > 2 and < 3 ? 0.6 : 1,
            Heating = hour => hour is > 4 and < 5 ? 25 : 0,
        };

        Assert.Empty(Run.Of(Plants.OneBed(), day).Named());
    }

    [Fact]
    public void A_laboratory_result_counts_once_against_the_gas_of_its_time()
    {
        var plant = Plants.OneBed(file => (file["measurements"]![6]!["period"], file["measurements"]![6]!["delay"]) = ("2 h", "90 min"));

        // The gas at the time of each report is far from the gas that was drawn.
        var scans = Run.Of(plant, Day.Varied(seed: 1, hours: 8.5) with { Load = hour => hour % 2 is > 0.2 and < 1.2 ? 1.15 : 0.85 });

        var results = scans.During(1).Where(scan => scan.Result.Instruments[^1].SampledAt is not null).ToList();
        Assert.Equal([0.5, 2.5, 4.5, 6.5], results.Select(scan => scan.Result.Instruments[^1].SampledAt!.Value.TimeOfDay.TotalHours));
        Assert.All(results, scan => Assert.True(Math.Abs(scan.Result.Instruments[^1].Value - scan.Truth[Run.CO]) > 0.3e-2));
        Assert.InRange(scans.During(4.1).Rms(Run.CO), 0, 0.1e-2);
        Assert.Empty(scans.Named());
    }

    [Fact]
    public void An_analyser_that_a_historian_has_interpolated_counts_once_in_a_period()
    {
        var plant = Plants.OneBed();
        var snapshots = SimulatedPlant.Play(plant, Day.Varied(seed: 1, hours: 1));
        foreach (var (scan, snapshot) in snapshots.Index())
        {
            snapshot.Readings[^1] = new(5 + scan / 3 * 0.001);
        }

        var scans = new Scanner(plant).Follow(plant, snapshots);

        Assert.Equal(7, scans.Count(scan => scan.Result.Instruments[^1].SampledAt is not null));
    }

    [Fact]
    public void A_day_with_every_input_bad_predicts_nothing_and_the_next_day_is_right()
    {
        var plant = Plants.OneBed(file => file["scan"] = "30 s");
        var day = plant.Inputs.Aggregate(Day.Varied(seed: 2, hours: 28), (story, input) => story.Bad(input.Name, 2, 26));

        var scans = Run.Of(plant, day);

        Assert.All(scans.During(2.1, 26), scan => Assert.True(scan.Result.Status == Status.Failure && double.IsNaN(scan.Result[Run.CO])));
        Assert.Equal(Status.FunctionCheck, scans.During(26)[0].Result.Status);
        Assert.InRange(scans.During(26.5).Rms(Run.CO), 0, 0.1e-2);
        Assert.Empty(scans.During(26).Named());
    }

    [Fact]
    public void Measurements_that_come_late_get_their_own_warming_up()
    {
        var plant = Plants.OneBed();

        var scans = Run.Of(plant, plant.Measurements.Aggregate(Day.Varied(seed: 2, hours: 5), (story, tag) => story.Bad(tag.Name, -9, 1)));

        Assert.Equal(Status.FunctionCheck, scans.During(1.1)[0].Result.Status);
        Assert.InRange(scans.During(3).Rms(Run.CO), 0, 0.06e-2);
        Assert.Empty(scans.During(1).Named());
    }

    [Fact]
    public void A_change_of_catalyst_is_learnt_within_three_hours_and_blames_nobody()
    {
        var day = Day.Varied(seed: 2, hours: 8);
        var bed = day.Beds[0] with { Activity = (hour, depth) => hour < 3 ? 0.7 * (1 - 0.9 * Math.Exp(-20 * depth * depth)) : 1.3 };

        var scans = Run.Of(Plants.OneBed(), day with { Beds = [bed] });

        Assert.InRange(scans.During(6).Rms(Run.CO), 0, 0.06e-2);
        Assert.Empty(scans.Named());
    }

    [Fact]
    public void A_bed_that_is_half_spent_when_the_sensor_starts_blames_nobody()
    {
        var day =
            Day.InVessels(seed: 1, hours: 5).WithBed(1, bed => bed with { Activity = (_, depth) => 1 / (1 + Math.Exp(9 - 20 * depth)) });

        var scans = Run.Of(Plants.Works(), day);

        Assert.Empty(scans.Named());
        Assert.InRange(scans.During(2).Rms("LTS.Outlet.Dry.CO"), 0, 0.015e-2);
    }

    [Fact]
    public void With_hourly_scans_a_charge_that_is_changed_in_a_stop_is_learnt_and_a_cold_outlet_blames_nobody()
    {
        var plant = Plants.Works(change: file => file["scan"] = "1 h");
        var day = (Day.InVessels(seed: 2, hours: 40) with { Liveliness = 0, Load = hour => hour is > 11.5 and < 19.5 ? 0 : 1 })
            .WithBed(1, bed => bed with { Activity = (hour, depth) => hour > 15 ? 1.5 : 0.6 / (1 + Math.Exp(8 - 20 * depth)) })
            .With("TI110", (hour, reading) => hour > 11.5 ? reading - 150 * Math.Exp(-Math.Max(hour - 19, 0) / 2) : reading);

        var scans = Run.Of(plant, day).During(21);

        Assert.Empty(scans.Named());
        Assert.All(scans.During(30), scan => Assert.Equal(Status.Normal, scan.Result.Status));
        Assert.InRange(scans.During(30).Rms("LTS.Outlet.Dry.CO"), 0, 0.01e-2);
    }

    [Theory]
    [InlineData("FI101", 0.1)]
    [InlineData("FI100", 1.6)]
    [InlineData("TI100", 1.2)]
    public void A_spike_in_an_input_leaves_no_trace_in_a_usable_result(string tag, double factor)
    {
        var day = Day.Varied(seed: 1, hours: 1.5);

        var (sound, scans) = (Run.Of(Plants.OneBed(), day), Run.Of(Plants.OneBed(), day.Scaled(tag, 1, factor, until: 1.002)));

        Assert.InRange(scans.During(1).Count(scan => !Score.IsUsable(scan)), 1, 2);
        Assert.Equal([$"{tag} spike"], scans.Named());
        Assert.All(scans.Zip(sound).Where(pair => Score.IsUsable(pair.First)), pair =>
        {
            Assert.Equal(pair.Second.Result[Run.Hotspot], pair.First.Result[Run.Hotspot], 0.3);
            Assert.Equal(pair.Second.Result[Run.CO], pair.First.Result[Run.CO], 0.05e-2);
        });
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.04)]
    public void A_plant_that_is_stopped_or_barely_runs_says_so_and_is_not_warming_up(double load)
    {
        var scans = Run.Of(Plants.OneBed(), Day.Varied(seed: 1, hours: 2) with { Load = hour => hour < 1 ? 1 : load });

        Assert.All(scans.During(1.05), scan => Assert.Equal(Status.OutOfSpecification, scan.Result.Status));
        Assert.Contains(scans[^1].Result.Reasons, reason => reason.Contains("stopped", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(6, 1.4)]
    [InlineData(6, 0.9)]
    [InlineData(0.35, 1.4)]
    [InlineData(0.15, 0.7)]
    public void Lone_results_draw_the_estimate_towards_them_and_not_beyond_and_sigma_covers_the_rest(double activity, double factor)
    {
        var plant = Plants.OneBed(file =>
        {
            file["units"]![0]!["catalyst"]!["activity"] = activity;
            file["measurements"] = new JsonArray();
            file.Add("measurements", """{ "variable": "HTS.Outlet.Dry.CO", "tag": "LAB", "unit": "%", "source": "manual" }""");
        });
        var scanner = new Scanner(plant);
        TagReading[] inputs = [new(353), new(27), new(86_000), new(30), new(16.3), new(6.96), new(73.15)];
        ScanResult ThreeHoursAfter(TagReading lab) => Enumerable.Range(0, 3 * 360)
            .Select(scan => scanner.Scan(Run.Midnight, plant.Scan, [.. inputs, scan == 0 ? lab : TagReading.Idle])).ToList()[^1];
        double before = ThreeHoursAfter(TagReading.Idle)[Run.CO], truth = factor * before;
        var result = TagReading.NewResult(100 * truth, TimeSpan.FromHours(1));

        var (first, second) = (ThreeHoursAfter(result), ThreeHoursAfter(result));

        Assert.InRange((first[Run.CO] - before) / (truth - before), -1e-6, 1.1);
        Assert.InRange((second[Run.CO] - before) / (truth - before), 0.2, 1.1);
        Assert.All([first, second], scan => Assert.Equal(truth, scan[Run.CO], 2.1 * scan[$"{Run.CO}.Sigma"]));
    }

    [Fact]
    public void A_correction_near_its_limit_calls_for_maintenance()
    {
        var plant = Plants.OneBed(file => file["units"]![0]!["catalyst"]!["activity"] = 20);

        var last = Run.Of(plant, Day.Varied(seed: 1, hours: 1))[^1].Result;

        Assert.Contains("The correction to the activity of HTS is near its limit.", last.Reasons);
        Assert.NotEqual(Status.Normal, last.Status);
    }

    [Fact]
    public void Scans_of_a_paused_plant_are_no_evidence()
    {
        var plant = Plants.OneBed();
        var snapshots = SimulatedPlant.Play(plant, Day.Varied(seed: 1, hours: 0.5));
        var scanner = new Scanner(plant);
        var before = scanner.Follow(plant, snapshots)[^1].Result;

        var after = Enumerable.Range(0, 500).Select(_ => scanner.Scan(before.Time, TimeSpan.Zero, snapshots[^1].Readings)).ToList()[^1];

        Assert.Equal((before[Run.CO], before[$"{Run.CO}.Sigma"], before.Status), (after[Run.CO], after[$"{Run.CO}.Sigma"], after.Status));
    }
}
