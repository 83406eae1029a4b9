using Reactors.Offline.Exports.Cells;
using Reactors.Offline.Exports.Files;
using Reactors.Offline.Exports.Headers;
using Reactors.Plant;
using Reactors.Plant.Measures;

namespace Reactors.Offline.Exports.Tables;

/// <summary>Reads a column's times as ticks since 1970 UTC, or since the start for a table that counts elapsed time.</summary>
internal sealed class TimeColumn
{
    private const double LargestTicks = 200 * 365.25 * TimeSpan.TicksPerDay;

    private readonly Table table;
    private readonly int clockColumn;
    private readonly Notation.TimeOfRow textOf;
    private readonly char[] joined = new char[128];
    private readonly bool hasDigitDates;
    private Counting? counting;

    /// <param name="clockColumn">The time of day, where <paramref name="index"/> has the date alone; or -1.</param>
    /// <param name="counting">How its numbers count, where that is known.</param>
    public TimeColumn(Table table, int index, int clockColumn = -1, Counting? counting = null)
    {
        this.table = table;
        this.clockColumn = clockColumn;
        this.counting = counting;
        Index = index;
        textOf = Text;
        Zone = new(table, index, clockColumn);
        hasDigitDates = StatedUnit is null && table.Intake.Options.Epoch is null && HasDigitDates(table[index]);
    }

    public int Index { get; }

    public TableZone Zone { get; }

    /// <summary>Whether the last time counts from a start, and is no date.</summary>
    public bool IsElapsed { get; private set; }

    /// <summary>Whether the last time was a local one that was taken for UTC, for want of a zone.</summary>
    public bool LacksZone { get; private set; }

    /// <summary>Whether a time has named an offset from UTC that is not zero.</summary>
    public bool IsAwayFromUtc { get; private set; }

    /// <summary>How it was read, in words.</summary>
    public string Description => string.Join(", ", new[] { "time", counting?.Name, Zone.Description }.OfType<string>());

    private UnitOfMeasure? StatedUnit => table.Headings[Index].Unit is { } symbol ? Dimension.Time.Unit(symbol) : null;

    /// <summary>Whether a column has times such as 202603171259.</summary>
    public static bool HasDigitDates(ColumnContent content) =>
        content.HasNumbers && content.Cells.All(cell => !NumberText.IsNumber(cell) || TimeText.OfDigits(cell) is not null);

    /// <summary>Whether the row has something that looks like a time here.</summary>
    public bool IsIn(Row row) => row.Stored(Index) is not null || TimeText.TryParse(Text(row), out _) || NumberText.IsNumber(row[Index]);

    /// <summary>The row's time, or null if it has none.</summary>
    /// <param name="track">The same tag's earlier times, which tell apart the two passes of a repeated hour.</param>
    public long? Read(Row row, TimeTrack track)
    {
        LacksZone = false;
        IsElapsed = false;
        if (TimeText.TryParse(Text(row), out var time))
        {
            return Written(time, row, track);
        }

        return hasDigitDates && clockColumn < 0 ? InZone(TimeText.OfDigits(row[Index]), track) : Counted(row, track);
    }

    public string Shown(Row row) => Wording.Quote(Text(row).ToString());

    private ReadOnlySpan<char> Text(Row row)
    {
        if (clockColumn < 0)
        {
            return row[Index];
        }

        // A spreadsheet gives a date its midnight, and takes the leading zeros from 003000.
        var date = row[Index];
        date = date.IndexOf(':') is > 2 and var colon ? date[..Math.Max(0, date[..colon].LastIndexOfAnyExceptInRange('0', '9'))] : date;
        var clock = row[clockColumn];
        var zeros = hasDigitDates && clock.Length is > 0 and < 6 && !clock.Contains(':') ? "00000".AsSpan(clock.Length - 1) : "";
        return joined.AsSpan().TryWrite($"{date} {zeros}{clock}", out int length) ? joined.AsSpan(0, length) : default;
    }

    private long? Written(in TimeText time, Row row, TimeTrack track)
    {
        if (time.IsMinutesOnly)
        {
            throw table.Sheet.Error(
                row.Line,
                $"the time is {Shown(row)}, which is only minutes and seconds. Excel saves times so when their format is mm:ss.0, "
                + "and the date and the hour are lost. Use the export as it came, or format the column as yyyy-mm-dd hh:mm:ss in Excel");
        }

        if (time.Form == DateForm.NoDate)
        {
            IsElapsed = true;
            return time.Clock.Ticks;
        }

        var local = time.Local(table.Notation.OrderOf(time, row, textOf));
        if (time.Offset is { } offset)
        {
            IsAwayFromUtc |= offset != TimeSpan.Zero;
            return (local - DateTime.UnixEpoch - offset)?.Ticks;
        }

        return time.ZoneName is { } name && local is { } known ? track.Resolve(known, Zone.Called(name, row.Line)) : InZone(local, track);
    }

    private long? Counted(Row row, TimeTrack track)
    {
        double count = table.Notation.Number(row, Index);
        if (double.IsNaN(count))
        {
            return null;
        }

        counting ??= CountingOf(count, row);
        IsElapsed = counting.Epoch is null;
        double ticks = (count + (clockColumn < 0 ? 0 : DayFraction(row))) * counting.Ticks;
        long origin = (counting.Epoch - DateTime.UnixEpoch)?.Ticks ?? 0;
        if (!(Math.Abs(origin + ticks) < LargestTicks))
        {
            return null;
        }

        long time = origin + Rounded(ticks, row[Index]);
        return counting.IsLocal ? InZone(DateTime.UnixEpoch.AddTicks(time), track) : time;
    }

    private double DayFraction(Row row) =>
        TimeText.TryParse(row[clockColumn], out var time) ? time.Clock.TotalDays : table.Notation.Number(row, clockColumn);

    private Counting CountingOf(double count, Row row)
    {
        if (table.Intake.Options.Epoch is { } epoch)
        {
            return Counting.From(epoch, count, StatedUnit?.Scale);
        }

        if (StatedUnit is { } unit)
        {
            return Counting.Elapsed(unit.Symbol, unit.Scale);
        }

        // Julian days and MATLAB's are of this size, and no run starts so late.
        const double LateStart = 500_000;
        var usual = Counting.BySize(count);
        double year = usual.Epoch is null ? double.NaN : Math.Floor(usual.YearOf(count));
        string advice = "If it counts from another date, name that, as in --epoch 1904-01-01";
        if (year > Counting.LastLikelyYear)
        {
            throw table.Sheet.Error(row.Line, $"the time is {Shown(row)}, which as {usual.Name} is in the year {year}. {advice}");
        }

        if (year < Counting.FirstLikelyYear || (usual.Epoch is null && count > LateStart))
        {
            string when = usual.Epoch is null ? "" : $", and so is in the year {year}";
            table.Note($"the time {Shown(row)} is read as {usual.Name}{when}. {advice}", "epoch");
        }

        return usual;
    }

    private long Rounded(double ticks, ReadOnlySpan<char> text)
    {
        if (counting?.Epoch is null)
        {
            return (long)Math.Round(ticks);
        }

        if (!counting.IsLocal && counting.Epoch == DateTime.UnixEpoch)
        {
            return RoundedTo(TimeSpan.TicksPerMicrosecond);
        }

        // A day's fraction rarely hits a second. Take the whole second if its last digit allows, else the millisecond.
        int decimals = text.LastIndexOfAny('.', ',') is >= 0 and var mark ? text.Length - mark - 1 : 0;
        long second = RoundedTo(TimeSpan.TicksPerSecond);
        return Math.Abs(ticks - second) <= counting.Ticks * Math.Pow(10, -decimals) ? second : RoundedTo(TimeSpan.TicksPerMillisecond);

        long RoundedTo(long step) => (long)Math.Round(ticks / step) * step;
    }

    private long? InZone(DateTime? local, TimeTrack track)
    {
        if (local is not { } known)
        {
            return null;
        }

        var zone = Zone.OfLocalTimes();
        LacksZone = zone is null;
        return track.Resolve(known, zone);
    }
}
