using Reactors.Estimation.Life;

namespace Reactors.Estimation.Tests.Life;

public sealed class AssessorTests
{
    private const double Day = 86_400;

    [Fact]
    public void Life_front_and_best_inlet_are_those_of_a_plant_that_is_unlike_the_model()
    {
        var plant = new SimulatedCampaign(seed: 51, Metering.CopperAlone, days: 800);
        var (truth, end) = (plant[550], plant[800]);

        var assessment = Assess(plant.Until(550, end.LeastCO));

        var bed = assessment.Beds.Single();
        double life = end.OnStream - truth.OnStream, advised = assessment.Advice[0].Best.Value;
        Assert.True(bed.Life!.IsKnown);
        Assert.Equal(life, bed.Life.Expected / Day, life / 4 + 45);
        Assert.InRange(life, bed.Life.Low / Day, bed.Life.High / Day);
        Assert.Equal("LTS.Outlet.Dry.CO", bed.Life.EndedBy?.Variable);
        Assert.Equal(truth.Front, bed.Present.PoisonedShare, 0.07);
        Assert.Equal(truth.LeastCO, truth.Curve.MinBy(point => Math.Abs(point.Inlet - advised)).CO, 1e-4);
        Assert.Empty(bed.Changes);
    }

    [Fact]
    public void A_new_charge_is_found_in_its_own_bed_only_and_an_unpoisoned_bed_keeps_its_shape()
    {
        var plant = new SimulatedCampaign(seed: 13, Metering.Lean, days: 700, changeDay: 600);

        var assessment = Assess(plant.Until(700, limit: 0.01));

        var (iron, copper) = (assessment.Beds[0], assessment.Beds[1]);
        Assert.Empty(iron.Changes);
        Assert.Equal(600, (Assert.Single(copper.Changes) - SimulatedCampaign.Start).TotalDays, 1.0);
        Assert.Equal(plant[700].Front, copper.Present.PoisonedShare, 0.03);
        Assert.True(iron.ShowsActivity);
        Assert.Equal(1, iron.States[^1].Activity / iron.States[0].Activity / plant[690].Activities[0], 0.15);
        Assert.InRange(assessment.Advice[^1].Best.Value, 400, 817);
    }

    [Fact]
    public void A_thermocouple_that_fails_is_named_and_does_not_pass_for_ageing()
    {
        var plant = new SimulatedCampaign(seed: 53, Metering.IronAlone, days: 400);
        var campaign = plant.Until(400, limit: 0.05);
        int broken = campaign.Meters.ToList().FindIndex(meter => meter.Tag == "HTS.T2");
        foreach (var hour in campaign.Hours.Where(hour => hour.Start > SimulatedCampaign.Start.AddDays(300)))
        {
            hour.Readings[broken] -= 8;
        }

        var assessment = Assess(campaign);

        var bed = assessment.Beds.Single();
        Assert.Equal("HTS.T2", assessment.Instruments.MaxBy(instrument => instrument.OutlyingShare + Math.Abs(instrument.Error) / 8)!.Tag);
        Assert.Equal(plant[400].Front, bed.Present.PoisonedShare, 0.03);
        Assert.Equal(1, bed.States[^1].Activity / bed.States[0].Activity / plant[390].Activities[0], 0.15);
    }

    [Fact]
    public void An_analyser_that_has_stood_still_for_months_is_named_and_does_not_change_the_life()
    {
        var plant = new SimulatedCampaign(seed: 51, Metering.CopperAlone, days: 800);
        var campaign = plant.Until(550, plant[800].LeastCO);
        var (sound, stopped) = (Assess(campaign), SimulatedCampaign.Start.AddDays(400));
        foreach (var hour in campaign.Hours.Where(hour => hour.Start > stopped))
        {
            hour.Readings[^1] = campaign.Hours.Single(last => last.Start == stopped).Readings[^1];
        }

        var assessment = Assess(campaign);

        Assert.Empty(sound.Standstills);
        Assert.Equal(new("LTS.Outlet.Dry.CO", stopped, campaign.Hours[^1].Start), Assert.Single(assessment.Standstills));
        Assert.Equal(sound.Beds[0].Life!.Expected / Day, assessment.Beds[0].Life!.Expected / Day, 45.0);
        Assert.Null(assessment.Beds[0].SuddenLoss.After);
    }

    [Fact]
    public void Readings_without_noise_do_not_count_as_standing_still()
    {
        var campaign = new SimulatedCampaign(seed: 57, Metering.IronAlone, days: 100).Until(100, limit: 0.05);
        LoggedHour[] steps = [.. campaign.Hours.Select((hour, i) => hour with { Readings = campaign.Hours[i / 200 * 200].Readings })];

        var held = new HeldReadings(campaign with { Hours = steps }, new Model.Train(campaign.Train).Variables);

        Assert.Empty(held.Standstills);
        Assert.Equal(steps.SelectMany(hour => hour.Readings), held.Hours.SelectMany(hour => hour.Readings));
    }

    [Fact]
    public void A_bed_that_is_bypassed_without_a_word_shows_a_loss_that_is_too_sudden_for_ageing()
    {
        var campaign = new SimulatedCampaign(seed: 58, Metering.CopperAlone, days: 300).Until(300, limit: 0.006);
        var bypassed = SimulatedCampaign.Start.AddDays(250);
        List<string> tags = [.. campaign.Meters.Select(meter => meter.Tag)];
        foreach (var hour in campaign.Hours.Where(hour => hour.Start > bypassed))
        {
            Array.Fill(hour.Readings, hour.Readings[tags.IndexOf("Feed.Temperature")], tags.IndexOf("LTS.T1"), count: 5);
            hour.Readings[^1] = hour.Readings[tags.IndexOf("Feed.CO")];
        }

        var (_, after) = Assess(campaign).Beds[0].SuddenLoss;

        Assert.Equal(0, (after.Time - bypassed).TotalDays, 40.0);
    }

    [Fact]
    public void A_loss_of_activity_that_slow_pores_hide_is_not_called_seen()
    {
        var plant = new SimulatedCampaign(seed: 52, Metering.Lean, days: 700, changeDay: 600);

        var iron = Assess(plant.Until(700, limit: 0.01)).Beds[0];

        var (low, high) = iron.States[^1].ActivityRange;
        Assert.InRange(plant[690].Activities[0] * iron.States[0].Activity, low, high);
        Assert.False(iron.ShowsActivity);
    }

    [Fact]
    public void A_month_cannot_tell_a_life_and_an_outlet_alone_cannot_show_a_front()
    {
        var campaign = new SimulatedCampaign(seed: 54, Metering.CopperAlone, days: 30).Until(30, limit: 0.006);
        foreach (var (i, _) in campaign.Meters.Index().Where(meter => meter.Item.Tag is ['L', 'T', 'S', '.', 'T', _]))
        {
            campaign.Hours.ToList().ForEach(hour => hour.Readings[i] = double.NaN);
        }

        var assessment = Assess(campaign);

        Assert.False(assessment.Beds[0].Life!.IsKnown);
        Assert.Equal(["LTS.RemainingLife.Low", "LTS.RemainingLife.High"], assessment.Values().Select(entry => entry.Variable));
    }

    [Fact]
    public void A_pressure_drop_that_grows_ends_the_life_at_its_limit()
    {
        var campaign = new SimulatedCampaign(seed: 55, Metering.IronAlone, days: 300).Until(300, limit: 0.2);
        var clean = new Model.Train(campaign.Train);
        clean.Settle();
        int flow = campaign.Meters.ToList().FindIndex(meter => meter.Tag == "Feed.Flow");

        // It doubles in 600 days.
        double Drop(LoggedHour hour) =>
            2e4 * Math.Pow(hour.Readings[flow] / clean["Feed.Flow"], 2)
                * Math.Pow(2, (hour.Start - SimulatedCampaign.Start).TotalDays / 600);

        var bed = Assess(campaign with
        {
            Meters = [.. campaign.Meters, new("PDI", clean.Variables.IndexOf("HTS.PressureDrop"))],
            Limits = [new("HTS.PressureDrop", 4e4, IsHigh: true)],
            Hours = [.. campaign.Hours.Select(hour => hour with { Readings = [.. hour.Readings, Drop(hour)] })],
        }).Beds.Single();

        Assert.Equal(Math.Sqrt(2), bed.States[^1].Resistance / bed.States[0].Resistance, 0.1);
        Assert.Equal("HTS.PressureDrop", bed.Life!.EndedBy?.Variable);

        // A colder inlet lowers the drop, which gains some months.
        Assert.InRange(bed.Life.Expected / Day, 300, 500);
    }

    [Fact]
    public void A_plant_that_never_ran_has_no_assessment()
    {
        var campaign = new SimulatedCampaign(seed: 56, Metering.IronAlone, days: 10).Until(10, limit: 0.05);
        campaign.Hours.ToList().ForEach(hour => hour.Readings[0] = 0);

        Assert.Null(Assessor.Assess(campaign, TestContext.Current.CancellationToken));
    }

    private static Assessment Assess(Campaign campaign) => Assessor.Assess(campaign, TestContext.Current.CancellationToken)!;
}
