namespace Reactors.Offline.Reports;

/// <summary>
/// A curve of any length in fixed memory. Time is cut into equal spans, which double as the run grows,
/// and each keeps its lowest and highest point: no peak is lost.
/// </summary>
internal sealed class Trace
{
    public const int Spans = 400;

    // s.
    private const double FirstWidth = 1e-3;

    private readonly Extremes?[] spans = new Extremes?[Spans];
    private double width = FirstWidth;
    private (double Time, double Value)? first, last;

    /// <summary>In order of time. A span with no value at all is one NaN.</summary>
    public IEnumerable<(double Time, double Value)> Points => first is null || last is null
        ? []
        : spans.OfType<Extremes>()
            .SelectMany(span => new[] { span.Low, span.High }.Order())
            .Prepend(first.Value)
            .Append(last.Value)
            .Distinct();

    /// <param name="time">s, not before the last.</param>
    /// <param name="value">NaN for none.</param>
    public void Add(double time, double value)
    {
        last = (time, value);
        first ??= last;
        double elapsed = time - first.Value.Time;
        for (; elapsed / width >= Spans; width *= 2)
        {
            for (int i = 0; i < Spans; i++)
            {
                spans[i] = 2 * i < Spans ? Join(spans[2 * i], spans[2 * i + 1]) : null;
            }
        }

        ref var span = ref spans[(int)(elapsed / width)];
        span = Join(span, new(last.Value, last.Value));
    }

    private static Extremes? Join(Extremes? earlier, Extremes? later) =>
        earlier is not { } a ? later
        : later is not { } b ? a
        : double.IsNaN(a.Low.Value) ? b
        : new(b.Low.Value < a.Low.Value ? b.Low : a.Low, b.High.Value > a.High.Value ? b.High : a.High);

    private readonly record struct Extremes((double Time, double Value) Low, (double Time, double Value) High);
}
