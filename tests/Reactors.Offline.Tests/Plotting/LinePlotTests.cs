using System.Xml.Linq;
using Reactors.Offline.Plotting;

namespace Reactors.Offline.Tests.Plotting;

public class LinePlotTests
{
    [Theory]
    [InlineData(0, 0.63, false, "0 0.1 0.2 0.3 0.4 0.5 0.6 0.7")]
    [InlineData(-12, 31, false, "-20 -10 0 10 20 30 40")]
    [InlineData(5, 5, false, "4.94 4.96 4.98 5.00 5.02 5.04 5.06")]
    [InlineData(0.017, 1.2, true, "0.01 0.1 1 10")]
    public void Ticks_are_round_and_span_the_data(double low, double high, bool logarithmic, string labels)
    {
        var scale = new Axis("") { IsLogarithmic = logarithmic }.Span([low, high]);

        Assert.Equal(labels, string.Join(' ', scale.Ticks.Select(tick => tick.Label)));
    }

    [Fact]
    public void Text_stays_text()
    {
        const string Hostile = "</text><script>&";

        var svg = XElement.Parse(new LinePlot(Hostile + "\u0001", new(Hostile), new(Hostile), [new(Hostile, [(0, 0), (1, 1)])]).ToSvg());

        Assert.Equal(5, svg.Elements().Count(element => element.Value == Hostile));
    }

    [Fact]
    public void A_missing_value_leaves_a_gap()
    {
        var plot = new LinePlot("", new(""), new(""), [new("", [(0, 0), (1, 1), (2, double.NaN), (3, 1), (4, 0)])]);

        Assert.Contains("d=\"M72 310L218 40M510 40L656 310\"", plot.ToSvg());
    }

    [Fact]
    public void A_plot_without_data_is_still_drawn() => Assert.DoesNotContain("NaN", new LinePlot("", new(""), new(""), []).ToSvg());
}
