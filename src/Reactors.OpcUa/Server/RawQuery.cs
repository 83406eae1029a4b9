using Reactors.OpcUa.Messages;
using Reactors.OpcUa.Server.Nodes;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Server;

/// <summary>
/// A read of raw values, and how far it has come (OPC 10000-11, "Bounding Values and time domain"). The start belongs to it
/// and the end does not, so that adjoining reads give each value once.
/// </summary>
/// <param name="End">Null if it goes on until it has its number of values.</param>
internal sealed record RawQuery(DateTimeOffset Start, DateTimeOffset? End, bool IsForward, bool HasBounds)
{
    /// <summary>With an end, the most values in one response; without, all that are still wanted.</summary>
    private long Wanted { get; init; }

    /// <summary>The time of the last value that was given; null before the first response.</summary>
    private DateTimeOffset? Reached { get; init; }

    private DateTimeOffset Ahead => IsForward ? DateTimeOffset.MaxValue : DateTimeOffset.MinValue;

    private DateTimeOffset Behind => IsForward ? DateTimeOffset.MinValue : DateTimeOffset.MaxValue;

    /// <summary>Null unless two of start, end and number are given.</summary>
    public static RawQuery? Of(ReadRawModifiedDetails details)
    {
        var (_, start, end, number, bounds) = details;
        return (start != default, end != default, number > 0) switch
        {
            (true, true, _) => new(start, end, end >= start, bounds) { Wanted = number > 0 ? number : uint.MaxValue },
            (true, false, true) => new(start, null, IsForward: true, bounds) { Wanted = number },
            (false, true, true) => new(end, null, IsForward: false, bounds) { Wanted = number },
            _ => null,
        };
    }

    /// <returns>The next values, and what is left to read after them, if anything is.</returns>
    public (DataValue[] Values, RawQuery? Remainder) Read(HistorySource source, int limit)
    {
        var size = (int)Math.Min(Wanted, limit);
        DataValue[] found = [.. Values(source, size + 1).Take(size + 1)];
        var wanted = End is null ? Wanted - size : Wanted;
        var isDone = found.Length <= size || wanted == 0;
        return ([.. found.Take(size)], isDone ? null : this with { Wanted = wanted, Reached = found[size - 1].SourceTimestamp });
    }

    private static DataValue NoBound(DateTimeOffset time) => new(default, StatusCode.BadBoundNotFound, time);

    private IEnumerable<DataValue> Values(HistorySource source, int count)
    {
        var from = Reached is { } reached && !IsBefore(reached, Start) ? Beyond(reached, 1) : Start;
        var isPastEnd = End is { } end && IsBefore(end, from);
        var stored = isPastEnd ? [] : source(from, End ?? Ahead, count);

        // A read from a moment to the same moment is for the value at it.
        List<DataValue> values = [.. stored.Where(value => value.SourceTimestamp != End || End == Start)];
        if (HasBounds && Reached is null && values.FirstOrDefault()?.SourceTimestamp != Start)
        {
            values.Insert(0, source(Start, Behind, 1) is [var before] ? before : NoBound(Start));
        }

        foreach (var value in values)
        {
            yield return value;
        }

        if (HasBounds)
        {
            yield return EndBound(source, values.LastOrDefault()?.SourceTimestamp ?? Reached ?? Start);
        }
    }

    private DataValue EndBound(HistorySource source, DateTimeOffset last) => End switch
    {
        null => NoBound(Beyond(last, TimeSpan.TicksPerSecond)),
        { } end => source(end == Start ? Beyond(end, 1) : end, Ahead, 1) is [var after] ? after : NoBound(end),
    };

    private bool IsBefore(DateTimeOffset one, DateTimeOffset other) => IsForward ? one < other : one > other;

    private DateTimeOffset Beyond(DateTimeOffset time, long ticks) =>
        new(Math.Clamp(time.UtcTicks + (IsForward ? ticks : -ticks), 0, DateTimeOffset.MaxValue.UtcTicks), TimeSpan.Zero);
}
