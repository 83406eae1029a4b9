using Reactors.Plant;

namespace Reactors.Offline.Exports;

/// <summary>Watches for times that go back, and refuses those that sorting would not mend.</summary>
/// <param name="count">How many series the file interleaves.</param>
internal sealed class TimeOrder(TableFile table, TimeColumn column, int count)
{
    private readonly long?[] last = new long?[count];
    private long stepsForward;
    private long stepsBack;
    private bool? isElapsed;
    private BadInputException? clockChange;

    /// <summary>The line in which a time first goes back, or null.</summary>
    public int? FirstStepBack { get; private set; }

    public void Add(int series, long ticks, Rows rows)
    {
        if ((isElapsed ??= column.IsElapsed) != column.IsElapsed)
        {
            throw table.Error(rows.Line, $"the time is {column.Shown(rows)}; either every time has a date, or none has");
        }

        long step = ticks - (last[series] ?? ticks);
        last[series] = ticks;
        stepsForward += step > 0 ? 1 : 0;
        if (step >= 0)
        {
            return;
        }

        if (column.IsElapsed)
        {
            throw table.Error(
                rows.Line, $"the time is {column.Shown(rows)}, which is before that of the row above; times must rise");
        }

        stepsBack++;
        FirstStepBack ??= rows.Line;
        if (column.LacksZone && -step <= TimeSpan.TicksPerHour && IsWhenClocksGoBack(DateTime.UnixEpoch.AddTicks(ticks)))
        {
            clockChange ??= table.Error(
                rows.Line,
                $"the time goes back to {column.Shown(rows)}, as when summer time ends. "
                + "Name the zone, as in --time-zone Europe/Berlin, or add --time-zone UTC");
        }
    }

    /// <summary>Refuses local times with a repeated hour, whose two passes sorting would shuffle together.</summary>
    public void CheckClockChange()
    {
        if (clockChange is not null && stepsForward > stepsBack)
        {
            throw clockChange;
        }
    }

    private static bool IsWhenClocksGoBack(DateTime local) =>
        local is { DayOfWeek: DayOfWeek.Sunday, Month: 4 or 10 or 11, Hour: >= 1 and <= 3 };
}
