namespace Reactors.Offline.Exports.Samples;

/// <summary>A place between two samples of a series.</summary>
internal sealed class SampleCursor
{
    private readonly IEnumerator<Sample> samples;

    public SampleCursor(IEnumerable<Sample> inOrder)
    {
        samples = inOrder.GetEnumerator();
        Next = samples.MoveNext() ? samples.Current : null;
    }

    /// <summary>Null before the first.</summary>
    public Sample? Latest { get; private set; }

    /// <summary>Null after the last.</summary>
    public Sample? Next { get; private set; }

    /// <summary>Whether the last move passed a sample.</summary>
    public bool IsFresh { get; private set; }

    /// <summary>Passes the samples of a time, as far as a line.</summary>
    public void MoveTo(long ticks, int line = int.MaxValue)
    {
        IsFresh = false;
        while (Next is { } next && next.Ticks == ticks && next.Line <= line)
        {
            Latest = next;
            IsFresh = true;
            Next = samples.MoveNext() ? samples.Current : null;
        }
    }

    /// <summary>The value on the line from the latest sample to the next. Before a bad one, or after the last, the latest holds.</summary>
    public double Between(long ticks) => (Latest, Next) switch
    {
        ({ } from, { } to) when to.Ticks > from.Ticks && !double.IsNaN(to.Value) =>
            from.Value + (to.Value - from.Value) * (ticks - from.Ticks) / (to.Ticks - from.Ticks),
        _ => Latest?.Value ?? double.NaN,
    };
}
