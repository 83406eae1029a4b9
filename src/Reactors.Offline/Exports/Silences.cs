using Reactors.Offline.Exports.Samples;
using Reactors.Plant;
using Reactors.Plant.Measures;
using static System.FormattableString;

namespace Reactors.Offline.Exports;

/// <summary>
/// Tells missing data from a plant that stands still. Values that were stored on change are rightly silent for any time;
/// those that were stored in a cycle are not.
/// </summary>
internal sealed class Silences
{
    // A table that had every input in each of so many rows, and then falls silent for so many times as long as between any two
    // of them, has a hole.
    private const int RegularRows = 30;
    private const int Cycles = 10;

    // A tag that is missing from so many rows, while the others go on, is blank after an hour at the latest.
    private const int MissedRows = 3;
    private static readonly TimeSpan Hour = TimeSpan.FromHours(1);
    private static readonly TimeSpan ShortestSilence = TimeSpan.FromMinutes(5);

    private readonly History history;
    private readonly Watch[] watches;
    private readonly Queue<TimeSpan> spacings = new();
    private DateTimeOffset lastRow;
    private long completeRows;

    /// <param name="tags">The plant's instruments, of which the first <paramref name="inputs"/> are its inputs.</param>
    public Silences(History history, IReadOnlyList<BoundTag> tags, int inputs)
    {
        this.history = history;
        lastRow = history.Start;
        var summaries = tags.Where(bound => !bound.Tag.IsSampled).Select(bound => bound.Series.Summary).ToList();
        var finest = history.IsElapsed ? null : summaries.Min(summary => summary.Cycle);
        bool repeatsValues = summaries.Exists(summary => summary.RepeatsValues);
        watches =
        [
            .. tags.Select((bound, i) =>
            {
                var summary = bound.Series.Summary;
                bool isColumn = bound.Series.Sources.All(source => source.IsColumn);
                bool isInEachRow = !bound.Tag.IsSampled && summary.Cycle <= 1.2 * finest && (isColumn || summary.RepeatsValues);
                return new Watch(bound, history.CursorOf(bound.Series), i < inputs, isInEachRow ? summary.Cycle : null, repeatsValues);
            }),
        ];
    }

    /// <summary>The holes that have been passed.</summary>
    public (int Count, DateTimeOffset First, TimeSpan Length) Holes { get; private set; }

    /// <summary>Of the tags that have been blank, as sentences.</summary>
    public IEnumerable<string> Notes =>
        from watch in watches
        where watch.FirstBlank is not null
        group watch.Bound.Series.Name by (watch.Cycle, watch.LongestBlank, watch.FirstBlank, watch.IsNotOnChange) into alike
        select $"{history.Place}: {(alike.Distinct().Count() > 1 ? "each of " : "")}{Wording.List(alike.Distinct())} has a value every "
            + $"{Figures.Duration(alike.Key.Cycle!.Value)}, but is blank for up to {Figures.Duration(alike.Key.LongestBlank)}, "
            + Invariant($"first after {alike.Key.FirstBlank:u}. ")
            + (alike.Key.IsNotOnChange ? "It counts as bad there." : "Its last value is held, as if it were stored on change.");

    /// <summary>Whether no tag has a value at a time after the last row.</summary>
    public bool IsHole(DateTimeOffset time) => completeRows >= RegularRows && IsUnusual(time - lastRow);

    /// <summary>Whether an instrument's last value is too old at a time after the last row.</summary>
    public bool IsBlank(int tag, DateTimeOffset time) => watches[tag].IsBlank(time) && watches[tag].IsNotOnChange;

    /// <summary>Takes the row that the history has reached.</summary>
    /// <returns>Whether an input was missing just before it.</returns>
    public bool TakeRow()
    {
        var time = history.Time;
        bool isHole = IsHole(time);
        bool wasMissing = isHole;
        bool isComplete = true;
        bool hasSignal = false;
        foreach (var watch in watches)
        {
            bool isSignal = !watch.Bound.Tag.IsSampled;
            wasMissing |= !isHole && watch.IsBlank(time) && watch is { IsInput: true, IsNotOnChange: true };
            isComplete &= watch.Cursor.IsFresh || !(watch.IsInput && isSignal);
            hasSignal |= watch.Cursor.IsFresh && isSignal;
            watch.TakeRow(time, isHole);
        }

        // A laboratory's result comes at its own time, and says nothing of the cycle.
        if (hasSignal)
        {
            Holes = isHole ? (Holes.Count + 1, Holes.Count == 0 ? lastRow : Holes.First, Holes.Length + (time - lastRow)) : Holes;
            if (!isHole && !wasMissing && !history.IsElapsed && time - lastRow > Hour && IsUnusual(time - lastRow))
            {
                history.Notes.Add(
                    history.Place,
                    Invariant($"no tag has a sample for {Figures.Duration(time - lastRow)} after {lastRow:u}, and the plant is taken to ")
                    + "have run on evenly. If data are missing there, use the times before and after apart",
                    "silence");
            }

            completeRows = isComplete ? completeRows + 1 : 0;
            spacings.Enqueue(time - lastRow);
            if (spacings.Count > RegularRows)
            {
                spacings.Dequeue();
            }

            lastRow = time;
        }

        return wasMissing;
    }

    private bool IsUnusual(TimeSpan silence) =>
        silence > ShortestSilence && spacings.Count == RegularRows && silence > Cycles * spacings.Max();

    /// <param name="Cycle">Null for a tag that is not expected in each row.</param>
    /// <param name="IsNotOnChange">Whether the history stores a value again that has not changed.</param>
    private sealed record Watch(BoundTag Bound, SampleCursor Cursor, bool IsInput, TimeSpan? Cycle, bool IsNotOnChange)
    {
        private DateTimeOffset? last;
        private long missed;

        public DateTimeOffset? FirstBlank { get; private set; }

        public TimeSpan LongestBlank { get; private set; }

        public bool IsBlank(DateTimeOffset time)
        {
            if (Cycle is not { } cycle || time - last is not { } silence || silence <= ShortestSilence)
            {
                return false;
            }

            return missed >= MissedRows
                ? silence > Cycles * cycle || (silence > MissedRows * cycle && silence > Hour)
                : silence > Cycles * cycle && Bound.Series.Summary.Count >= RegularRows;
        }

        public void TakeRow(DateTimeOffset time, bool isHole)
        {
            if (!isHole && IsBlank(time))
            {
                FirstBlank ??= last;
                LongestBlank = time - last > LongestBlank ? time - last!.Value : LongestBlank;
            }

            missed = Cursor.IsFresh ? 0 : missed + 1;
            last = Cursor.IsFresh ? time : last;
        }
    }
}
