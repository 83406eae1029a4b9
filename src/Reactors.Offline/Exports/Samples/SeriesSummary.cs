namespace Reactors.Offline.Exports.Samples;

/// <summary>A series in figures: its span, its spacing, its bad values, and how its value moves.</summary>
internal sealed class SeriesSummary
{
    // Gaps are counted in classes, each a tenth wider than the one before. Three neighbours allow for jitter.
    private const double ClassRatio = 1.1;
    private const double RegularShare = 0.75;

    private readonly Dictionary<int, (long Count, long Ticks)> gaps = [];
    private double sumOfChanges;

    /// <summary>Its times. Samples that share one count once.</summary>
    public long Count { get; private set; }

    public Sample First { get; private set; }

    public Sample Last { get; private set; }

    public double Least { get; private set; } = double.NaN;

    public double Most { get; private set; } = double.NaN;

    public long BadCount { get; private set; }

    public Sample FirstBad { get; private set; }

    /// <summary>Samples at the time of the one before.</summary>
    public long Repeated { get; private set; }

    /// <summary>Those of <see cref="Repeated"/> that have another value.</summary>
    public long Conflicts { get; private set; }

    public Sample FirstConflict { get; private set; }

    /// <summary>Whether a sample has the value of the one before, which a record on change never has.</summary>
    public bool RepeatsValues { get; private set; }

    public long Changes { get; private set; }

    public double MeanChange => sumOfChanges / Changes;

    public double LeastChange { get; private set; } = double.PositiveInfinity;

    public TimeSpan LongestGap { get; private set; }

    public TimeSpan MeanGap => new((Last.Ticks - First.Ticks) / Math.Max(Count - 1, 1));

    /// <summary>The gap between most of its samples; null if they come irregularly, or are too few to tell.</summary>
    public TimeSpan? Cycle
    {
        get
        {
            var (count, ticks) = gaps.Keys.Select(Around).DefaultIfEmpty().Max();
            return count >= Math.Max(2, RegularShare * (Count - 1)) ? new TimeSpan(ticks / count) : null;
        }
    }

    /// <param name="sample">No earlier than the last.</param>
    public void Add(in Sample sample)
    {
        if (double.IsNaN(sample.Value) && BadCount++ == 0)
        {
            FirstBad = sample;
        }

        Least = double.MinNumber(Least, sample.Value);
        Most = double.MaxNumber(Most, sample.Value);
        if (Count == 0)
        {
            First = sample;
            Count++;
        }
        else if (sample.Ticks > Last.Ticks)
        {
            AddStep(sample.Ticks - Last.Ticks, Math.Abs(sample.Value - Last.Value));
        }
        else
        {
            Repeated++;
            if (!sample.Value.Equals(Last.Value) && Conflicts++ == 0)
            {
                FirstConflict = sample;
            }
        }

        Last = sample;
    }

    private void AddStep(long gap, double change)
    {
        Count++;
        LongestGap = new(Math.Max(LongestGap.Ticks, gap));
        int kind = (int)Math.Log(gap, ClassRatio);
        var (count, ticks) = gaps.GetValueOrDefault(kind);
        gaps[kind] = (count + 1, ticks + gap);
        RepeatsValues |= change == 0;
        if (change > 0)
        {
            Changes++;
            sumOfChanges += change;
            LeastChange = Math.Min(LeastChange, change);
        }
    }

    private (long Count, long Ticks) Around(int kind)
    {
        var near = gaps.Where(other => Math.Abs(other.Key - kind) <= 1).ToList();
        return (near.Sum(other => other.Value.Count), near.Sum(other => other.Value.Ticks));
    }
}
