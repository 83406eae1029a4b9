using Reactors.Offline.Reports;

namespace Reactors.Offline.Tests.Reports;

public sealed class TraceTests
{
    [Fact]
    public void A_short_run_keeps_every_point()
    {
        (double, double)[] points = [(-5, 1), (0, 3), (0.5, 2), (60, 2)];
        var trace = new Trace();

        Array.ForEach(points, point => trace.Add(point.Item1, point.Item2));

        Assert.Equal(points, trace.Points);
    }

    [Fact]
    public void A_long_run_keeps_its_ends_its_spikes_and_its_gaps_in_fixed_memory()
    {
        var trace = new Trace();

        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int time = 0; time <= 500_000; time++)
        {
            trace.Add(time, time switch { 123_457 => 9, 123_458 => -9, > 300_000 and < 310_000 => double.NaN, _ => Math.Sin(time) });
        }

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        var points = trace.Points.ToList();
        Assert.InRange(points.Count, Trace.Spans, 2 * Trace.Spans + 2);
        Assert.Equal(points.OrderBy(point => point.Time), points);
        Assert.Equal((0, 500_000), (points[0].Time, points[^1].Time));
        Assert.Equal([(123_457, 9), (123_458, -9)], points.Where(point => Math.Abs(point.Value) > 1));
        Assert.InRange(points.First(point => double.IsNaN(point.Value)).Time, 300_000, 310_000);
    }
}
