using Reactors.Offline.Exports.Files;
using Reactors.Plant;

namespace Reactors.Offline.Exports.Tables;

/// <summary>Watches a table for times that go back, and refuses those that sorting would not mend.</summary>
internal sealed class TimeOrder(Table table)
{
    private const string Advice = "as when summer time ends. Name the zone, as in --time-zone Europe/Berlin, or add --time-zone UTC";

    private long stepsForward;
    private long stepsBack;
    private BadInputException? clockChange;

    /// <summary>The line in which a time first goes back, or null.</summary>
    public int? FirstStepBack { get; private set; }

    /// <summary>The row's time, or null if it has none.</summary>
    public long? Read(TimeColumn column, Row row, TimeTrack track)
    {
        if (column.Read(row, track) is not { } ticks)
        {
            return null;
        }

        if ((table.Intake.IsElapsed ??= column.IsElapsed) != column.IsElapsed)
        {
            throw table.Sheet.Error(row.Line, $"the time is {column.Shown(row)}; either every time has a date, or none has");
        }

        table.Intake.HasTimesWithoutZone |= column.LacksZone;
        table.Intake.HasZonedTimes |= column.IsAwayFromUtc;
        long step = ticks - (track.Last ?? ticks);
        bool mayBeClockChange = step <= 0 && column.LacksZone && IsWhenClocksGoBack(DateTime.UnixEpoch.AddTicks(ticks));
        if (mayBeClockChange && step == 0 && Math.Abs(track.Step) == TimeSpan.TicksPerHour)
        {
            throw table.Sheet.Error(row.Line, $"the time {column.Shown(row)} comes twice, {Advice}");
        }

        if (step < 0 && column.IsElapsed)
        {
            throw table.Sheet.Error(row.Line, $"the time is {column.Shown(row)}, which is before that of the row above; times must rise");
        }

        if (step < 0)
        {
            stepsBack++;
            FirstStepBack ??= row.Line;
            bool isSuspect = mayBeClockChange && -step <= TimeSpan.TicksPerHour;
            clockChange ??= isSuspect ? table.Sheet.Error(row.Line, $"the time goes back to {column.Shown(row)}, {Advice}") : null;
        }

        stepsForward += step > 0 ? 1 : 0;
        track.MoveTo(ticks);
        return ticks;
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
