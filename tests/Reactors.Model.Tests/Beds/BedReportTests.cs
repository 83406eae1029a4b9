using Reactors.Thermo;
using static Reactors.Thermo.Species;

namespace Reactors.Model.Tests.Beds;

public class BedReportTests
{
    [Fact]
    public void A_bed_within_its_range_shows_its_ratios_and_margins_without_a_warning()
    {
        var train = Cases.Hts.Settled();
        Assert.Empty(train.Warnings());
        Assert.Equal(0.2927 / 0.1156, train["HTS.SteamToCO"], 1e-9);
        Assert.Equal(0.2927 / 0.7073, train["HTS.SteamToDryGas"], 1e-9);
        Assert.Equal((0.1156 + 0.5171) / (0.0492 + 0.2927), train["HTS.ReductionFactor"], 1e-9);
        Assert.Equal(4.5, train["HTS.HotspotPosition"], 1e-9);
        Assert.InRange(train["HTS.CatalystHotspot"] - train["HTS.Hotspot"], -0.05, 1);

        // Steam at 8.196 bar condenses at 171.4 °C.
        Assert.Equal(350 - 171.4, train["HTS.DewPointMargin"], 0.1);
    }

    [Fact]
    public void The_approach_leads_to_the_temperature_at_which_the_outlet_is_in_equilibrium()
    {
        var train = (Cases.Hts with { Activity = 0.15 }).Settled();
        var gas = train.Streams[1].Composition;
        double approach = train["HTS.ApproachToEquilibrium"];
        Assert.InRange(approach, 20, 400);
        Assert.Equal(
            gas[CO2] * gas[H2] / (gas[CO] * gas[H2O]), ShiftReaction.EquilibriumConstant(train["HTS.Outlet.Temperature"] + approach), 1e-5);
    }

    [Theory]
    [InlineData("Feed.Temperature", 550, "below 300 °C")]
    [InlineData("Feed.Temperature", 760, "above 510 °C")]
    [InlineData("Feed.Temperature", 420, "dew point")]
    [InlineData("Feed.Pressure", 90e5, "above 80 bar")]
    [InlineData("Feed.H2O", 0.25, "reduction factor")]
    [InlineData("Feed.Flow", 0, "no gas flows")]
    public void Outside_its_range_a_bed_says_why(string input, double value, string reason)
    {
        var train = Cases.Hts.Settled();
        train[input] = value;
        train.Settle();
        Assert.Contains(train.Warnings(), warning => warning.Contains(reason, StringComparison.Ordinal));
    }
}
