using Reactors.Plant.Scanning;
using Reactors.Plant.Tests.Scanning.Simulated;

namespace Reactors.Plant.Tests.Scanning;

/// <summary>A simulated plant that leaves the model, and readings beyond a limit that may or may not be right.</summary>
public sealed class ProcessFaultTests
{
    private const string Slip = "LTS.Outlet.Dry.CO", Hotspot = "LTS.Hotspot", Alarm = "LTS.Hotspot.Alarm";

    [Fact]
    public void Three_thermocouples_that_climb_together_outweigh_the_model()
    {
        var day = Day.InVessels(seed: 1, hours: 3).Drifting("TI202", 2, 60).Drifting("TI203", 2, 60).Drifting("TI210", 2, 60);

        var scans = Run.Of(Plants.Works(), day);

        Assert.All(scans.During(2.25), scan => Assert.Equal(Status.OutOfSpecification, scan.Result.Status));
        Assert.All(scans.During(2.25), scan => Assert.Equal(60 * (scan.Hours - 2), scan.Error(Hotspot), 6.0));
        Assert.Equal(2, scans[^1].Result[Alarm]);
        Assert.Contains(scans[^1].Result.Reasons, reason => reason.Contains("LTS: heat that", StringComparison.Ordinal)
            && reason.Contains("from 0.4 m to 1.2 m deep", StringComparison.Ordinal));
        Assert.Empty(scans.Named());
    }

    [Fact]
    public void An_upset_that_the_analyser_never_saw_ends_when_its_heat_does()
    {
        var day = Day.InVessels(seed: 1, hours: 6.5).Shifted("TI202", 2, 50, until: 4).Shifted("TI203", 2, 50, until: 4);

        var scans = Run.Of(Plants.Works(), day);

        Assert.All(scans.During(2.2, 4), scan => Assert.Equal(2, scan.Result[Alarm]));
        Assert.All(scans.During(6), scan => Assert.Equal(Status.Normal, scan.Result.Status));
        Assert.InRange(scans.During(6).Rms(Slip), 0, 0.01e-2);
    }

    [Fact]
    public void Heat_that_only_the_outlet_thermocouple_sees_is_confirmed_by_the_analyser()
    {
        var scans = Run.Of(Plants.Works(), Day.InVessels(seed: 3, hours: 3.2).Heated(1, depth: 0.85, kelvin: 30, from: 2, until: 9));

        Assert.All(scans.During(2.6), scan => Assert.Contains("LTS.UnexplainedHeat", scan.Result.Upsets));
        Assert.InRange(scans.During(2.8).Rms(Hotspot), 0, 3);
        Assert.Empty(scans.Named());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_bed_that_is_bypassed_unannounced_is_followed_and_forgotten(bool joinsLate)
    {
        var scans = Run.Of(Plants.Works(), Day.InVessels(seed: 2, hours: 5.5).Bypassed(1, share: 1, from: 2, until: 3, joinsLate));

        Assert.All(scans.During(2.4, 3), scan =>
        {
            Assert.Equal(Status.OutOfSpecification, scan.Result.Status);
            Assert.Equal(1, scan.Result[Slip] / scan.Truth[Slip], 0.15);
            Assert.Contains("LTS.Bypass", scan.Result.Upsets);
        });
        Assert.All(scans.During(4.5), scan => Assert.Equal(Status.Normal, scan.Result.Status));
        Assert.InRange(scans.During(4.5).Rms(Slip), 0, 0.01e-2);
        Assert.Empty(scans.Named());
    }

    [Fact]
    public void A_bed_that_a_tag_takes_out_of_service_and_brings_back_blames_nobody()
    {
        var plant = Plants.Works(change: file => file.Add("inputs", """{ "variable": "LTS.Bypass", "tag": "HV200", "unit": "%" }"""));

        var scans = Run.Of(plant, Day.InVessels(seed: 3, hours: 6).Bypassed(1, share: 1, from: 2, until: 4));

        Assert.All(scans.During(2.1, 4), scan => Assert.Equal(1, scan.Result[Slip] / scan.Truth[Slip], 0.06));
        Assert.DoesNotContain(scans, scan => scan.Result.Upsets.Length > 0);
        Assert.All(scans.During(5), scan => Assert.Equal(Status.Normal, scan.Result.Status));
        Assert.InRange(scans.During(5).Rms(Slip), 0, 0.01e-2);
        Assert.Empty(scans.Named());
    }

    [Theory]
    [InlineData("TI202", 1000)]
    [InlineData("TI210", 1000)]
    [InlineData("TI202", 50)]
    public void A_thermocouple_that_its_neighbours_refute_raises_no_alarm_and_stays_in_view(string tag, double kelvin)
    {
        var scans = Run.Of(Plants.Works(), Day.InVessels(seed: 1, hours: 3).Shifted(tag, from: 2, by: kelvin));

        Assert.All(scans.During(1), scan => Assert.Equal(0, scan.Result[Alarm]));
        Assert.All(scans.During(2.5), scan => Assert.Equal(Status.MaintenanceRequired, scan.Result.Status));
        Assert.Equal([tag], new Score(Plants.Works(), scans).Named);
        Assert.InRange(scans[^1].Result.Instruments.Single(instrument => instrument.Tag == tag).Value, 470 + kelvin, 520 + kelvin);
    }

    [Theory]
    [InlineData("TI210", 40, "TI210 (LTS.Outlet.Temperature) reads 2", "beyond the limit of 248 °C, but the estimate of LTS.Hotspot is 2")]
    [InlineData(
        "AI210", 0.6, "AI210 (LTS.Outlet.Dry.CO) reads 0.", "beyond the limit of 0.7 %, but the estimate of LTS.Outlet.Dry.CO is 0.")]
    public void A_reading_beyond_a_limit_that_nothing_can_check_is_never_passed_over(string tag, double by, string reads, string estimate)
    {
        var scans = Run.Of(Plants.Works(), Day.InVessels(seed: 1, hours: 3.5).Shifted(tag, from: 2, by));

        Assert.All(scans.During(2.1), scan => Assert.Equal(Status.OutOfSpecification, scan.Result.Status));
        Assert.All(scans.During(2.1).Where(scan => scan.Result[tag[0] == 'T' ? Alarm : $"{Slip}.Alarm"] == 0), scan => Assert.Contains(
            scan.Result.Reasons, reason =>
                reason.Contains(reads, StringComparison.Ordinal) && reason.Contains(estimate, StringComparison.Ordinal)));
    }

    [Fact]
    public void After_a_trip_of_the_steam_no_impossible_conversion_is_usable()
    {
        var day = Day.InVessels(seed: 2, hours: 4) with { Steam = hour => hour is > 1.5 and < 2 ? 0 : 2 };

        var scans = Run.Of(Plants.Works(), day);

        Assert.Contains(scans, scan => scan.Result["LTS.Conversion"] < -0.02 || scan.Result["HTS.Conversion"] < -0.02);
        Assert.All(scans.Where(Score.IsUsable), scan =>
            Assert.All(["HTS.Conversion", "LTS.Conversion"], conversion => Assert.InRange(scan.Result[conversion], -0.02, 1)));
        Assert.Equal(Status.Normal, scans[^1].Result.Status);
        Assert.Empty(scans.Named());
    }

    [Theory]
    [InlineData(1.5, 1.5)]
    [InlineData(3, 1)]
    public void A_pressure_drop_is_learnt_as_resistance_and_its_rise_is_fouling(double timesErgun, double rise)
    {
        var plant = Plants.OneBed(file =>
            file.Add("measurements", """{ "variable": "HTS.PressureDrop", "tag": "PDI100", "unit": "bar", "noise": 0.001 }"""));
        var day = Day.Varied(seed: 1, hours: 5).Scaled("PDI100", -9, timesErgun).Scaled("PDI100", 3, rise);

        var scans = Run.Of(plant, day);

        var (clean, last) = (scans.During(2.9)[0].Result, scans[^1].Result);
        Assert.Equal(Status.Normal, clean.Status);
        Assert.Equal(1, clean["HTS.Resistance"] / timesErgun, 0.15);
        Assert.Equal(rise, last["HTS.Resistance"] / clean["HTS.Resistance"], 0.08);
        Assert.Equal(rise > 1, last.Reasons.Any(reason => reason.StartsWith("HTS: fouling", StringComparison.Ordinal)));
        Assert.Empty(scans.Named());
    }
}
