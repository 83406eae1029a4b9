using Reactors.Model.Beds;
using Reactors.Model.Kinetics;
using Reactors.Thermo;

namespace Reactors.Model.Tests.Beds;

public class LayerTests
{
    private static readonly FeedSpec Feed = new()
    {
        Temperature = 476,
        Pressure = 27e5,
        Flow = 1450,
        Composition = new((Species.CO, 0.023), (Species.H2O, 0.29), (Species.CO2, 0.12), (Species.H2, 0.53), (Species.CH4, 0.037)),
    };

    private static readonly BedSpec Main =
        new() { Name = "Main", Diameter = 4, Length = 2.5, Catalyst = Catalyst.CuZnO, PelletRadius = 2e-3, Activity = 0.3 };

    private static readonly BedSpec Balls =
        Main with { Name = "Top", Length = 0.2, Catalyst = Catalyst.Inert, PelletRadius = 10e-3, Activity = 0 };

    private static readonly BedSpec Guard =
        Main with { Name = "Guard", Length = 0.5, PelletRadius = 1.3e-3, VoidFraction = 0.36, Activity = 0.45, Ageing = new(3000) };

    private static readonly BedSpec[] Layers = [Balls, Guard, Main, Balls with { Name = "Bottom", Length = 0.3 }];
    private static readonly BedSpec Vessel = BedSpec.Of("LTS", Layers) with { Probes = [new("T1", 0.7), new("T2", 1.2)] };

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void It_equals_its_layers_as_separate_beds_on_the_same_strips(bool isPressureDriven)
    {
        Hydraulics.ValveSpec? valve = isPressureDriven ? new() { DownstreamPressure = 24e5 } : null;
        var whole = new Train(new(Feed, [Vessel]) { Valve = valve });
        var parts = new Train(new(Feed, [.. Vessel.Places().Select(layer => layer.Spec)]) { Valve = valve });

        foreach (var train in new[] { whole, parts })
        {
            train.Settle();
            train["Feed.Temperature"] += 12;
            train["Feed.Pressure"] -= 0.5e5;
            train.Advance(120);
        }

        foreach (string outlet in new[] { "Outlet.Temperature", "Outlet.CO", "Outlet.Flow", "Outlet.Pressure" })
        {
            Assert.Equal(1, whole[$"LTS.{outlet}"] / parts[$"Bottom.{outlet}"], 1e-9);
        }

        Assert.Equal(parts["Plant.Conversion"], whole["LTS.Conversion"], 1e-9);
        Assert.Equal(parts.Beds.Max(bed => parts[$"{bed.Name}.Hotspot"]), whole["LTS.Hotspot"], 1e-6);
        Assert.Equal(parts.Beds.Sum(bed => bed.PressureDrop), whole["LTS.PressureDrop"], 1e-3);
        Assert.Equal(parts.Beds.Sum(bed => bed.Energy), whole.Beds[0].Energy, 10.0);
        Assert.Equal(parts["Guard.Outlet.Temperature"], whole["LTS.T1"], 1e-6);
        Assert.Equal(parts.Beds[2].Temperatures.At(0.5), whole["LTS.T2"], 1e-6);
        Assert.Equal((0.5 * parts["Guard.Activity"] + 2.5 * 0.3) / 3, whole["LTS.Activity"], 1e-9);
        Assert.InRange(parts["Guard.Activity"], 0.4, 0.44);
    }

    [Fact]
    public void Its_usual_strips_give_what_forty_for_each_layer_do()
    {
        var (whole, parts) = (Settled(Vessel), Settled(Layers));

        Assert.Equal(1, whole["LTS.Outlet.CO"] / parts["Bottom.Outlet.CO"], 1e-3);
        Assert.Equal(parts["Bottom.Outlet.Temperature"], whole["LTS.Outlet.Temperature"], 0.005);
        Assert.Equal(parts["Guard.Outlet.Temperature"], whole["LTS.T1"], 0.03);
    }

    [Theory]
    [InlineData(4)]
    [InlineData(12)]
    [InlineData(56)]
    [InlineData(301)]
    public void Any_number_of_strips_fills_the_vessel_from_its_top(int strips)
    {
        var spec = Vessel with { Strips = strips };
        var spans = Enumerable.Range(0, strips).Select(spec.Span).ToList();

        var points = Settled(spec).Beds[0].Profile().Points;

        Assert.Equal((0, 1), (spans[0].From, spans[^1].To));
        Assert.Equal(spans.Skip(1).Select(span => span.From), spans.SkipLast(1).Select(span => span.To));
        Assert.All(spans.Zip(points), strip => Assert.InRange(strip.Second.Depth / 3.5, strip.First.From + 1e-9, strip.First.To + 1e-9));
        Assert.All(points, point => Assert.Equal(point.Depth is < 0.2001 or > 3.2001, point.Activity == 0));
    }

    [Fact]
    public void Corrections_reach_the_strip_that_they_name_and_a_clone_goes_on_alike()
    {
        var train = Settled(Vessel);
        var bed = train.Beds[0];
        double[] before = [.. Enumerable.Range(0, Vessel.Strips).Select(bed.CatalystTemperature)];

        bed.ShiftTemperature(30, 2);

        Assert.All(before, (temperature, strip) => Assert.Equal(temperature + (strip == 30 ? 2 : 0), bed.CatalystTemperature(strip), 1e-9));
        train.Advance(10);
        var clone = train.Clone();
        train.Advance(20);
        clone.Advance(20);
        Assert.All(train.Variables, variable => Assert.Equal(train[variable.Name], clone[variable.Name]));
    }

    [Fact]
    public void Stray_heat_in_the_last_layer_warms_only_the_gas_behind_it()
    {
        var (plain, heated) = (Settled(Vessel), Settled(Vessel));

        heated.Beds[0].Corrections.StrayHeat[^2] = 1e5;
        heated.Settle();

        Assert.Equal(plain["LTS.T2"], heated["LTS.T2"], 1e-6);
        Assert.Equal(1e5, heated.Streams[1].EnthalpyFlow - plain.Streams[1].EnthalpyFlow, 100.0);
    }

    [Fact]
    public void Out_of_service_it_passes_the_gas_unchanged()
    {
        var train = Settled(Vessel with { Bypass = 1 });

        Assert.Equal(Feed.Pressure, train["LTS.Outlet.Pressure"], 1e-6);
        train.Advance(30);
        Assert.Equal(0, train["LTS.Conversion"], 1e-4);
    }

    [Fact]
    public void Each_catalyst_is_held_to_its_own_range()
    {
        var guard = Guard with { Catalyst = Catalyst.CuZnO with { Name = "guard", MaximumTemperature = 497 } };

        Assert.Empty(Settled(BedSpec.Of("LTS", [guard, Main])).Warnings());
        Assert.Contains("range of guard ends", Assert.Single(Settled(BedSpec.Of("LTS", [Main, guard])).Warnings()));
    }

    private static Train Settled(params BedSpec[] beds)
    {
        var train = new Train(new(Feed, beds));
        train.Settle();
        return train;
    }
}
