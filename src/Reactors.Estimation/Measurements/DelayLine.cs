namespace Reactors.Estimation.Measurements;

/// <summary>The recent past of one value, in a bounded number of points.</summary>
/// <param name="reach">s that it looks back.</param>
internal sealed class DelayLine(double reach)
{
    private const int MostPoints = 2000;

    private readonly Queue<(double Time, double Value)> points = new();
    private double newest = double.NegativeInfinity;

    /// <summary>The time of its oldest point.</summary>
    public double Start => points.Peek().Time;

    public void Add(double time, double value)
    {
        if (time - newest >= reach / MostPoints)
        {
            points.Enqueue((newest = time, value));
        }

        while (points.Count > 2 && points.ElementAt(1).Time < time - reach)
        {
            points.Dequeue();
        }
    }

    public void Clear()
    {
        points.Clear();
        newest = double.NegativeInfinity;
    }

    /// <summary>The mean and variance between two times, or the nearest point where none lies between them.</summary>
    public (double Mean, double Variance) Between(double from, double to)
    {
        double[] values = [.. points.Where(point => point.Time > from && point.Time <= to).Select(point => point.Value)];
        if (values.Length == 0)
        {
            return (points.MinBy(point => Math.Abs(point.Time - to)).Value, 0);
        }

        double mean = values.Average();
        return (mean, values.Average(value => Math.Pow(value - mean, 2)));
    }
}
