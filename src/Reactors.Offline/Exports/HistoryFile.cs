using System.Globalization;
using Reactors.Plant;
using Reactors.Plant.Files;

namespace Reactors.Offline.Exports;

/// <summary>
/// A history as people have it, wide or long, read in order of time with memory that does not grow with its length.
/// Opening it checks every time in it. Each value holds until its tag's next sample.
/// </summary>
internal sealed class HistoryFile : IDisposable
{
    private readonly TableFile table;
    private readonly Layout layout;
    private readonly SampleSorter sorter = new();
    private readonly List<Sample> samples = [];
    private readonly List<string> notes = [];

    // By the first place of each name; a name that is wanted twice reads from there.
    private readonly int[] places;
    private readonly Sample[] latest;
    private readonly BadValues[] bad;

    private Rows? rowsInOrder;
    private IEnumerator<Sample>? sorted;
    private bool hasMore;
    private long ticks;
    private long first = long.MaxValue;
    private long last = long.MinValue;
    private int conflicts;

    private HistoryFile(TableFile table)
    {
        this.table = table;
        var wanted = table.Expected;
        var names = wanted.Names;
        places = [.. names.Select(name => wanted.IndexOf(name))];
        latest = [.. names.Select(_ => new Sample(long.MinValue, double.NaN, 0, 0, 0))];
        bad = new BadValues[names.Count];
        layout = Headings.AreLong(table.Columns) ? new LongLayout(table, wanted) : new WideLayout(table, wanted);
    }

    public string Path => table.Path;

    /// <summary>Whether it has a row for each sample of each tag, and not a column for each tag.</summary>
    public bool IsLong => layout is LongLayout;

    /// <summary>Whether its times count seconds from a start. They are then given as if that start were 1970-01-01.</summary>
    public bool IsElapsed => layout.Time.IsElapsed;

    public DateTimeOffset Start => DateTimeOffset.UnixEpoch.AddTicks(first);

    public DateTimeOffset End => DateTimeOffset.UnixEpoch.AddTicks(last);

    /// <summary>The file's columns or tags that were not asked for.</summary>
    public IReadOnlyCollection<string> OtherNames => layout.OtherNames;

    /// <summary>The time that <see cref="Read"/> last reached. It never goes back, but two rows may share it.</summary>
    public DateTimeOffset Time => DateTimeOffset.UnixEpoch.AddTicks(ticks);

    /// <summary>The line that <see cref="Read"/> last reached.</summary>
    public int Line { get; private set; }

    /// <param name="names">The tags or variables to read. All that follows counts them in this order.</param>
    /// <exception cref="BadInputException">The file cannot be read, or can be read in two ways.</exception>
    public static HistoryFile Open(
        string path, IReadOnlyList<string> names, TableOptions options, CancellationToken cancellation = default)
    {
        IDisposable opened = TableFile.Open(path, names, options);
        try
        {
            var history = new HistoryFile((TableFile)opened);
            opened = history;
            history.Prepare(cancellation);
            return history;
        }
        catch
        {
            opened.Dispose();
            throw;
        }
    }

    /// <summary>What the file has for a name, with its unit if it gives one; null if it lacks the name.</summary>
    public Column? Column(int name) => layout.Columns[places[name]];

    /// <summary>The latest value as the file has it; NaN if it is bad, or if there has been none yet.</summary>
    public double Value(int name) => latest[places[name]].Value;

    /// <summary>Why <see cref="Value"/> is NaN, such as "I/O Timeout"; null if it is good.</summary>
    public string? Fault(int name) => latest[places[name]] switch
    {
        { Line: 0 } => "no value yet",
        { Fault: 0 } => null,
        var sample => layout.Faults[sample.Fault],
    };

    /// <summary>Whether the tag has a sample at <see cref="Time"/>, and is not just held.</summary>
    public bool IsFresh(int name) => latest[places[name]].Ticks == ticks;

    /// <summary>How many of its values so far were bad.</summary>
    public int BadCount(int name) => bad[places[name]].Count;

    /// <summary>Moves on to the next row of a wide file, or to the next time of a long one.</summary>
    public bool Read() => rowsInOrder is not null ? ReadRow(rowsInOrder) : ReadTime(sorted!);

    /// <summary>
    /// What the user should know of the reading so far, as sentences: bad values, and rows that were moved or left out.
    /// </summary>
    public IEnumerable<string> Notes() => notes
        .Concat(Enumerable.Range(0, bad.Length).Where(name => bad[name].Count > 0).Select(name =>
            $"{layout.Columns[name]!.Name} has {Counted(bad[name].Count, "bad value")}; "
            + $"the first is {Wording.Quote(layout.Faults[bad[name].First.Fault])} in line {bad[name].First.Line}"))
        .Concat(conflicts > 0 ? [$"a tag has two values at one time in {Counted(conflicts, "place")}; the later row counts"] : [])
        .Select(note => $"{Path}: {note}.");

    public void Dispose()
    {
        rowsInOrder?.Dispose();
        sorted?.Dispose();
        sorter.Dispose();
        table.Dispose();
    }

    private static string Counted(int count, string noun) =>
        string.Create(CultureInfo.InvariantCulture, $"{count} {noun}{(count == 1 ? "" : "s")}");

    private void Prepare(CancellationToken cancellation)
    {
        var order = new TimeOrder(table, layout.Time, IsLong ? places.Length : 1);
        Pass(order, IsLong, cancellation);
        if (first > last)
        {
            throw OtherNames.Count > 0 && IsLong && layout.Footer is null
                ? new BadInputException(
                    $"{Path}: it has none of the tags that are needed. Its tags are {Wording.List(OtherNames)}.")
                : layout.Emptiness();
        }

        order.CheckClockChange();
        if (layout.Footer is { } footer)
        {
            notes.Add($"the rows from line {footer} on have no time, and are left out");
        }

        if (!IsLong && order.FirstStepBack is null)
        {
            layout.Restart();
            rowsInOrder = table.OpenRows();
            return;
        }

        if (!IsLong)
        {
            notes.Add($"the time goes back in line {order.FirstStepBack}, so the rows are read in order of time");
            Pass(null, true, cancellation);
        }

        sorted = sorter.Sorted().GetEnumerator();
        hasMore = sorted.MoveNext();
    }

    private void Pass(TimeOrder? order, bool keepSamples, CancellationToken cancellation)
    {
        layout.Restart();
        using var rows = table.OpenRows();
        while (rows.Next())
        {
            cancellation.ThrowIfCancellationRequested();
            if (layout.ReadTime(rows) is not { } time)
            {
                continue;
            }

            (first, last) = (Math.Min(first, time), Math.Max(last, time));
            if (keepSamples)
            {
                samples.Clear();
                layout.ReadSamples(rows, time, samples);
                foreach (var sample in samples)
                {
                    sorter.Add(sample);
                }
            }

            order?.Add(IsLong ? samples[0].Tag : 0, time, rows);
        }
    }

    private bool ReadRow(Rows rows)
    {
        while (rows.Next())
        {
            if (layout.ReadTime(rows) is { } time)
            {
                samples.Clear();
                layout.ReadSamples(rows, time, samples);
                (ticks, Line) = (time, rows.Line);
                foreach (var sample in samples)
                {
                    Take(sample);
                }

                return true;
            }
        }

        return false;
    }

    private bool ReadTime(IEnumerator<Sample> next)
    {
        if (!hasMore)
        {
            return false;
        }

        (ticks, Line) = (next.Current.Ticks, next.Current.Line);
        for (; hasMore && next.Current.Ticks == ticks; hasMore = next.MoveNext())
        {
            var before = latest[next.Current.Tag];
            conflicts += before.Ticks == ticks && !before.Value.Equals(next.Current.Value) ? 1 : 0;
            Take(next.Current);
        }

        return true;
    }

    private void Take(in Sample sample)
    {
        latest[sample.Tag] = sample;
        if (sample.Fault != 0)
        {
            ref var tally = ref bad[sample.Tag];
            tally = new(tally.Count + 1, tally.Count == 0 ? sample : tally.First);
        }
    }

    private readonly record struct BadValues(int Count, Sample First);
}
