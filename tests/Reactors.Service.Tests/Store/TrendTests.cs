using static Reactors.Service.Tests.Store.StoreRig;

namespace Reactors.Service.Tests.Store;

public class TrendTests
{
    [Theory]
    [InlineData(120, 600)]
    [InlineData(3000, 100)]
    [InlineData(20_000, 600)]
    [InlineData(20_000, 100)]
    [InlineData(20_000, 10)]
    public void Every_point_is_the_minimum_mean_and_maximum_of_its_scans(int seconds, int points)
    {
        using var rig = new StoreRig();
        rig.Store.Append(Scans(0, seconds / 2 + 7));
        rig.Restart();
        rig.Store.Append(Scans(seconds / 2 + 7, seconds / 2 - 7));

        var trend = rig.Store.Reader.Trend(["HTS.Hotspot"], At(0), At(seconds), points);

        var expected = Enumerable.Range(0, seconds).GroupBy(n => trend.Times.Last(time => time <= At(n)), Hotspot).ToList();
        Assert.InRange(trend.Times.Count, Math.Min(seconds, points) / 2, points + 1);
        Assert.Equal(expected.Select(group => group.Key), trend.Times);
        var series = trend.Series[0];
        Assert.All(expected, (group, i) =>
        {
            Assert.Equal(group.Min(), series.Min[i], 1e-4);
            Assert.Equal(group.Average(), series.Mean[i], 1e-4);
            Assert.Equal(group.Max(), series.Max[i], 1e-4);
        });
    }

    [Fact]
    public void An_outage_a_failure_and_an_unknown_column_are_gaps()
    {
        using var rig = new StoreRig();
        rig.Store.Append([Scan(0), Scan(1) with { Values = [double.NaN, 1] }, Scan(2), Scan(3), Scan(100)]);

        var trend = rig.Store.Reader.Trend(["HTS.Hotspot", "Gone"], At(0), At(100));

        Assert.Equal([Hotspot(0), double.NaN, Hotspot(2), Hotspot(3), double.NaN, Hotspot(100)], trend.Series[0].Mean);
        Assert.All(trend.Series[1].Mean, value => Assert.Equal(double.NaN, value));
    }

    [Fact]
    public void An_empty_store_has_an_empty_trend()
    {
        using var rig = new StoreRig();

        Assert.Null(rig.Store.Reader.Extent());
        Assert.Empty(rig.Store.Reader.Trend(["HTS.Hotspot"], DateTimeOffset.MinValue, DateTimeOffset.MaxValue).Times);
    }
}
