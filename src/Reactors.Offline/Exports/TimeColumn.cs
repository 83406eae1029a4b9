using Reactors.Plant;
using Reactors.Plant.Files;
using Reactors.Plant.Measures;

namespace Reactors.Offline.Exports;

/// <summary>Reads a table's times as ticks since 1970 UTC, or since the start for a table that counts elapsed time.</summary>
internal sealed class TimeColumn
{
    private const double TicksPerDay = TimeSpan.TicksPerDay;
    private const double LargestTicks = 200 * 365.25 * TicksPerDay;

    // 1970 and 2100, as Excel days.
    private const double FirstSerial = 25_569;
    private const double LastSerial = 73_051;

    // Excel counts from here, for every date after February 1900.
    private static readonly long ExcelEpoch = (new DateTime(1899, 12, 30) - DateTime.UnixEpoch).Ticks;

    private readonly TableFile table;
    private readonly char[] joined = new char[128];
    private int clockColumn;
    private Counting? counting;
    private bool? dayFirst;

    public TimeColumn(TableFile table)
    {
        this.table = table;
        dayFirst = table.Options.DayFirst;
        Index = Find(table);
        if (Index < 0)
        {
            throw new BadInputException(
                $"{table.Path}: there is no time column among {Wording.List(table.Columns.Select(column => column.Name))}. "
                + "Name it \"time [s]\" for elapsed seconds, or \"time\" for dates.");
        }

        Locate(table.Columns);
        if (table.Columns[Index].Unit is { } symbol && Dimension.Time.Unit(symbol) is { } unit)
        {
            counting = new(unit.Scale * TimeSpan.TicksPerSecond, Epoch.Start);
        }

        // WinCC's Time_ms is the Excel day × 10⁶, which is finer than TimeString, unless Excel has saved it as 4,61E+10.
        using var rows = table.OpenRows();
        if (Headings.Find(table.Columns, "time_ms") is >= 0 and var precise && Headings.Find(table.Columns, "varname") >= 0
            && rows.Next() && table.Number(rows, precise) > 1e9 && !rows[precise].ContainsAny('E', 'e'))
        {
            (Index, counting) = (precise, new(TicksPerDay / 1e6, Epoch.Excel));
        }
    }

    private enum Epoch
    {
        Start,
        Excel,
        Unix,
    }

    public int Index { get; private set; }

    /// <summary>Whether the times that were read count from a start, and are no dates.</summary>
    public bool IsElapsed { get; private set; }

    /// <summary>Whether the last time was a local one that was taken for UTC, for want of a zone.</summary>
    public bool LacksZone { get; private set; }

    /// <summary>The column with a time's name, or else the first whose first value is a date; -1 if there is none.</summary>
    public static int Find(TableFile table)
    {
        if (Headings.Find(table.Columns, Headings.Time) is >= 0 and var named)
        {
            return named;
        }

        using var rows = table.OpenRows();
        int dated = rows.Next() ? Array.FindIndex(rows.Cells(), cell => TimeText.TryParse(cell, out _)) : -1;
        bool firstCounts = table.Columns[0] switch
        {
            { Unit: { } unit } => Dimension.Time.Unit(unit) is not null,
            var (name, _) => table.Expected.IndexOf(name) < 0 && table.Number(rows, 0) is >= FirstSerial and < LastSerial,
        };
        return dated >= 0 && dated < table.Columns.Count ? dated : firstCounts ? 0 : -1;
    }

    public bool Uses(int column) => column == Index || column == clockColumn;

    /// <summary>Follows a header, of which a long file may have several.</summary>
    public void Locate(IReadOnlyList<Column> columns)
    {
        if (counting?.Epoch != Epoch.Excel && Headings.Find(columns, Headings.Time) is >= 0 and var named)
        {
            Index = named;
        }

        int date = Headings.Find(columns, Headings.Date);
        int clock = Headings.Find(columns, Headings.Clock);
        (Index, clockColumn) = date >= 0 && clock == Index ? (date, clock) : (Index, -1);
    }

    /// <summary>The row's time, or null if it has none.</summary>
    /// <param name="series">The same tag's earlier times, which tell apart the two passes of a repeated hour.</param>
    public long? Read(Rows rows, ref Series series)
    {
        long? ticks = TimeText.TryParse(Text(rows), out var time) ? Written(time, rows, series) : Counted(rows, series);
        if (ticks is { } now)
        {
            series = new(now, series.Last is { } last && now != last ? now < last : series.IsFalling);
        }

        return ticks;
    }

    public string Shown(Rows rows) => Wording.Quote(Text(rows).ToString());

    private ReadOnlySpan<char> Text(Rows rows)
    {
        if (clockColumn < 0)
        {
            return rows[Index];
        }

        // A spreadsheet gives a date its midnight.
        var date = rows[Index];
        date = date.IndexOf(':') is > 2 and var colon ? date[..date[..colon].LastIndexOfAnyExceptInRange('0', '9')] : date;
        return joined.AsSpan().TryWrite($"{date} {rows[clockColumn]}", out int length) ? joined.AsSpan(0, length) : default;
    }

    private long? Written(in TimeText time, Rows rows, Series series)
    {
        IsElapsed = time.Order == DateOrder.NoDate;
        LacksZone = false;
        if (IsElapsed)
        {
            return time.Clock.Ticks;
        }

        bool isDayFirst = time.Order switch
        {
            DateOrder.Dotted => table.Options.DayFirst ?? true,
            DateOrder.Open when time.First != time.Second => dayFirst ??= SurveyDayFirst(rows),
            _ => false,
        };
        return time.Local(isDayFirst) is not { } local ? null
            : time.Offset is { } offset ? (local - DateTime.UnixEpoch - offset).Ticks
            : InZone(local, series);
    }

    private long? Counted(Rows rows, Series series)
    {
        double count = table.Number(rows, Index);
        if (double.IsNaN(count))
        {
            return null;
        }

        counting ??= count switch
        {
            >= FirstSerial and < LastSerial => new(TicksPerDay, Epoch.Excel),
            >= 1e8 and < 1e10 => new(1e7, Epoch.Unix),
            >= 1e11 and < 1e13 => new(1e4, Epoch.Unix),
            >= 1e14 and < 1e16 => new(10, Epoch.Unix),
            >= 1e17 and < 1e19 => new(0.01, Epoch.Unix),
            _ => new(TimeSpan.TicksPerSecond, Epoch.Start),
        };
        double ticks = (count + (clockColumn < 0 ? 0 : table.Number(rows, clockColumn))) * counting.Ticks;
        IsElapsed = counting.Epoch == Epoch.Start;
        LacksZone = false;
        return !(Math.Abs(ticks) < LargestTicks) ? null
            : counting.Epoch == Epoch.Excel
                ? InZone(DateTime.UnixEpoch.AddTicks(ExcelEpoch + Snapped(ticks, rows[Index])), series)
            : IsElapsed ? (long)Math.Round(ticks)
            : (long)Math.Round(ticks / 10) * 10;
    }

    // A day's fraction rarely hits a second. Take the whole second if its last digit allows, else the millisecond.
    private long Snapped(double ticks, ReadOnlySpan<char> text)
    {
        int decimals = text.LastIndexOfAny('.', ',') is >= 0 and var mark ? text.Length - mark - 1 : 0;
        double second = Math.Round(ticks / TimeSpan.TicksPerSecond) * TimeSpan.TicksPerSecond;
        return Math.Abs(ticks - second) <= counting!.Ticks * Math.Pow(10, -decimals)
            ? (long)Math.Round(ticks / TimeSpan.TicksPerSecond) * TimeSpan.TicksPerSecond
            : (long)Math.Round(ticks / TimeSpan.TicksPerMillisecond) * TimeSpan.TicksPerMillisecond;
    }

    private long InZone(DateTime local, Series series)
    {
        long ticks = (local - DateTime.UnixEpoch).Ticks;
        if (table.Options.TimeZone is not { } zone)
        {
            LacksZone = true;
            return ticks;
        }

        local = DateTime.SpecifyKind(local, DateTimeKind.Unspecified);
        if (!zone.IsAmbiguousTime(local))
        {
            return ticks - zone.GetUtcOffset(local).Ticks;
        }

        var offsets = zone.GetAmbiguousTimeOffsets(local);
        var (earlier, later) = (ticks - offsets.Max().Ticks, ticks - offsets.Min().Ticks);

        // Hourly samples show the same time twice.
        bool isSecondPass = local is { Minute: 0, Second: 0 } && series.Last == (series.IsFalling ? later : earlier);
        return series.IsFalling
            ? (later > series.Last || isSecondPass ? earlier : later)
            : (earlier < series.Last || isSecondPass ? later : earlier);
    }

    // A day above 12 settles it, and so does a date that moves on by one as the clock passes midnight.
    private bool SurveyDayFirst(Rows asking)
    {
        string doubtful = Shown(asking);
        bool? atMidnight = null;
        TimeText before = default;
        using var rows = table.OpenRows();
        while (rows.Next())
        {
            if (!TimeText.TryParse(Text(rows), out var time) || time.Order != DateOrder.Open)
            {
                continue;
            }

            if (time.First > 12 || time.Second > 12)
            {
                return time.First > 12;
            }

            if (before.Year > 0 && (before.Clock - time.Clock).Duration() > TimeSpan.FromHours(12))
            {
                atMidnight ??= AreClose(before, time, true) ? true : AreClose(before, time, false) ? false : null;
            }

            before = time;
        }

        return atMidnight ?? throw table.Error(
            asking.Line,
            $"the date in {doubtful} may have its day or its month first, and the file does not show which. "
            + "Add --date-order day-first or --date-order month-first");

        static bool AreClose(TimeText first, TimeText second, bool dayFirst) =>
            (second.Local(dayFirst) - first.Local(dayFirst))?.Duration() < TimeSpan.FromHours(12);
    }

    /// <summary>How times that are numbers count.</summary>
    private sealed record Counting(double Ticks, Epoch Epoch);
}

/// <summary>The last time of one tag, and the way in which its times run.</summary>
internal readonly record struct Series(long? Last, bool IsFalling);
