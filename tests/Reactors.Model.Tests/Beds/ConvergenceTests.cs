using Reactors.Model.Beds;

namespace Reactors.Model.Tests.Beds;

public class ConvergenceTests
{
    // The default scheme's faces are third order, but a strip's rate is taken at its mean, which is second order.
    [Theory]
    [InlineData(AxialScheme.Upwind, 1)]
    [InlineData(AxialScheme.Muscl, 2)]
    public void Strips_converge_at_the_order_of_their_scheme(AxialScheme scheme, int order)
    {
        var bed = Cases.Hts with { Scheme = scheme, Activity = 0.15, Transport = Cases.ConstantTransport };
        Assert.Equal(order, Cases.Order(n => (bed with { Strips = 160 * n }).Settled()["HTS.Conversion"]), 0.2);
    }

    [Fact]
    public void Time_steps_converge_at_second_order()
    {
        // A trace of CO follows a linear problem, which Newton's method solves exactly; the step is too small to be halved.
        var feed = Cases.Syngas with { Composition = new((Thermo.Species.CO, 1e-3), (Thermo.Species.N2, 0.999)) };
        double order = Cases.Order(n =>
        {
            var train = (Cases.Hts with { Scheme = AxialScheme.Upwind, Strips = 8, Activity = 0 }).Settled(feed, step: 1.0 / n);
            train["Feed.CO"] = 2e-3;
            train["Feed.N2"] = 0.998;
            train.Advance(10);
            return train["HTS.Outlet.CO"];
        });
        Assert.Equal(2, order, 0.2);
    }

    [Fact]
    public void Six_Gaussian_shells_suffice_for_a_fast_catalyst()
    {
        var bed = Cases.Hts with { Activity = 8, Length = 0.3, Probes = [] };
        Assert.Equal((bed with { Shells = 40 }).Settled()["HTS.Conversion"], bed.Settled()["HTS.Conversion"], 1e-4);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_default_scheme_holds_a_front_that_upwind_strips_smear(bool cooled)
    {
        var bed = Cases.Hts with { Transport = Cases.ConstantTransport, Wall = cooled ? new(400, 620) : null };
        var converged = Front(bed with { Strips = 320 });
        double Error(BedSpec coarse) => Math.Sqrt(Front(coarse).Zip(converged, (a, b) => (a - b) * (a - b)).Average());

        double error = Error(bed);
        Assert.InRange(error, 0, 1);
        Assert.InRange(Error(bed with { Scheme = AxialScheme.Upwind }) / error, 5, double.MaxValue);
    }

    [Fact]
    public void A_front_does_not_overshoot()
    {
        var train = (Cases.Hts with { Activity = 0, Transport = Cases.ConstantTransport }).Settled(step: 5);
        train["Feed.Temperature"] += 100;
        train["Feed.CO"] += 0.1;
        train["Feed.H2"] -= 0.1;
        for (int i = 0; i < 400; i++)
        {
            train.Advance(i < 60 ? 0.5 : 5);
            Assert.InRange(train["HTS.Hotspot"], 623, 723.16);
            Assert.InRange(train.Beds[0].Temperatures.Coldest, 623.14, 724);
            Assert.InRange(train["HTS.Outlet.CO"], 0.1156 - 1e-4, 0.2156 + 1e-4);
        }

        Assert.Equal(723.15, train["HTS.Outlet.Temperature"], 0.1);
    }

    [Fact]
    public void The_hotspot_lies_between_strips()
    {
        var cooled = Cases.Hts with { Activity = 1, Wall = new(600, 620) };
        var (coarse, fine) = (cooled.Settled(), (cooled with { Strips = 640 }).Settled());
        Assert.InRange(fine["HTS.HotspotPosition"], 0.5, 4);
        Assert.Equal(fine["HTS.HotspotPosition"], coarse["HTS.HotspotPosition"], 0.2 * 4.5 / 40);
        Assert.Equal(fine["HTS.Hotspot"], coarse["HTS.Hotspot"], 0.1);
    }

    private static List<double> Front(BedSpec bed)
    {
        var train = bed.Settled(step: 10);
        train["Feed.Temperature"] -= 20;
        string[] names = ["HTS.T20", "HTS.T50", "HTS.T80", "HTS.Outlet.Temperature", "HTS.Hotspot"];
        List<double> temperatures = [];
        for (int i = 0; i < 30; i++)
        {
            train.Advance(60);
            temperatures.AddRange(names.Select(name => train[name]));
        }

        return temperatures;
    }
}
