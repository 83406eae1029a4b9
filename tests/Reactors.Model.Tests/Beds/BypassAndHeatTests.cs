using Reactors.Model.Beds;
using Reactors.Thermo;

namespace Reactors.Model.Tests.Beds;

public sealed class BypassAndHeatTests
{
    private const string CO = "HTS.Outlet.CO";

    [Theory]
    [InlineData(0.3)]
    [InlineData(0.95)]
    public void A_bypassed_bed_gives_a_smaller_flow_s_outlet_mixed_with_its_feed(double share)
    {
        var (bypassed, smaller) = (Settled(), Settled());
        bypassed["HTS.Bypass"] = share;
        smaller["Feed.Flow"] *= 1 - share;
        smaller["Feed.SteamFlow"] *= 1 - share;
        bypassed.Settle();
        smaller.Settle();

        Assert.Equal(double.Lerp(smaller[CO], smaller.Streams[0].Composition[Species.CO], share), bypassed[CO], 1e-9);
        Assert.Equal(smaller["HTS.Hotspot"], bypassed["HTS.Hotspot"], 1e-6);
        Assert.Equal(1, bypassed.Streams[1].EnthalpyFlow / bypassed.Streams[0].EnthalpyFlow, 1e-6);
    }

    [Fact]
    public void A_bed_out_of_service_passes_the_feed_keeps_its_heat_and_comes_back()
    {
        var train = Settled();
        var (hotspot, slip) = (train["HTS.Hotspot"], train[CO]);
        train["HTS.Bypass"] = 1;
        train.Advance(600);

        Assert.Equal(0, train["HTS.Conversion"], 1e-3);
        Assert.Equal(hotspot, train["HTS.Hotspot"], 3.0);

        train["HTS.Bypass"] = 0;
        train.Advance(7200);
        Assert.Equal(slip, train[CO], 1e-5);
    }

    [Fact]
    public void Stray_heat_leaves_with_the_gas()
    {
        var train = Settled();
        double watts = 20 * train.Streams[0].Flow * 33;
        train.Beds[0].Corrections.StrayHeat[train.Beds[0].Spec.Strips / 2] = watts;
        train.Settle();

        Assert.Equal(watts, train["HTS.UnexplainedHeat"]);
        Assert.Equal(1, (train.Streams[1].EnthalpyFlow - train.Streams[0].EnthalpyFlow) / watts, 1e-3);
    }

    [Fact]
    public void A_support_trails_a_ramp_by_its_turnover_time_at_any_step()
    {
        var support = new Support(new(strips: 1) { SupportMoles = 300 }) { Temperature = 600 };
        double time = 0;
        foreach (double step in (double[])[10, 60, 1, 500, 3000])
        {
            support.Advance(new(600 + 0.01 * (time + step / 2), 1e5, 2, Composition.Pure(Species.N2)), 600 + 0.01 * (time + step), step);
            time += step;
            Assert.Equal(600 + 0.01 * (time - 150 * (1 - Math.Exp(-time / 150))), support.Temperature, 1e-9);
        }
    }

    private static Train Settled() => (Cases.Hts with { Strips = 20, Shells = 3 }).Settled(step: 10);
}
