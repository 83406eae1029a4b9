using System.Globalization;
using System.Text;

namespace Reactors.Offline.Exports.Cells;

/// <summary>A time as it was written, before its zone and the order of its day and month are settled.</summary>
/// <param name="First">The month, unless <paramref name="Form"/> says otherwise.</param>
/// <param name="Clock">The time of day; for a time without a date, the whole of it.</param>
internal readonly record struct TimeText(int Year, int First, int Second, DateForm Form, TimeSpan Clock, TimeSpan? Offset)
{
    private const string Months = "jan feb mar apr may jun jul aug sep oct nov dec";
    private const string GermanMonths = "jan feb mär apr mai jun jul aug sep okt nov dez";
    private const string Weekdays = "mon tue wed thu fri sat sun";
    private const int FirstYear = 1900;
    private const int LastYear = 2200;

    /// <summary>Whether the date is three numbers of two digits, of which the first may be the year.</summary>
    public bool HasShortYear { get; private init; }

    /// <summary>The zone that follows the time, where it is given by a name such as CET.</summary>
    public string? ZoneName { get; private init; }

    /// <summary>Whether it is written as Excel's mm:ss.0, which has lost its date and hour.</summary>
    public bool IsMinutesOnly { get; private init; }

    /// <summary>Reads a date with or without a time of day, or a time such as 1:30:00 alone.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out TimeText time)
    {
        time = default;
        text = Ascii.IsValid(text) ? text : AsianTime.InAscii(text);
        var rest = text;
        if (Digits(ref rest, out _) > 0 && rest is [':', ..])
        {
            time = time with { Form = DateForm.NoDate, IsMinutesOnly = rest is [':', _, _, '.' or ',', _] };
            if (time.IsMinutesOnly)
            {
                return true;
            }
        }
        else
        {
            rest = text;
            if (!TakeDate(ref rest, out time))
            {
                return false;
            }

            text = rest.TrimStart(" ,Tt_:-\u00A0").TrimStart('.').TrimStart();
        }

        return text.IsEmpty || (TakeClock(ref text, ref time) && TakeZone(text, ref time));
    }

    /// <summary>Reads a time that is all digits, from 20260317 to 20260317125930250; or gives null.</summary>
    public static DateTime? OfDigits(ReadOnlySpan<char> text) =>
        text.Length is 8 or 10 or 12 or 14 or 17
        && DateTime.TryParseExact(text, "yyyyMMddHHmmssfff".AsSpan(0, text.Length), CultureInfo.InvariantCulture, default, out var time)
        && time.Year is >= 1990 and < 2100
            ? time
            : null;

    /// <summary>The time on the writer's clock, or null if the calendar has no such day.</summary>
    public DateTime? Local(DateOrder order)
    {
        var (year, month, day) = order switch
        {
            _ when Form == DateForm.Known => (Year, First, Second),
            DateOrder.YearFirst when HasShortYear => (FullYear(First), Second, Year % 100),
            DateOrder.MonthFirst => (Year, First, Second),
            _ => (Year, Second, First),
        };
        return month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateTime(year, month, day) + Clock
            : null;
    }

    private static int FullYear(int year) => year is >= 0 and < 100 ? year + (year < 70 ? 2000 : 1900) : year;

    private static bool TakeDate(ref ReadOnlySpan<char> rest, out TimeText time)
    {
        time = default;
        var start = rest;
        if (IndexIn(Weekdays, Letters(ref rest)) < 0)
        {
            rest = start;
        }

        bool isDotted = false;
        Span<int> values = stackalloc int[3];
        Span<int> lengths = stackalloc int[3];
        for (int i = 0; i < 3; i++)
        {
            isDotted |= i == 1 && rest is ['.', ..];
            rest = i > 0 || rest.Length < start.Length ? rest.TrimStart(" -/.,") : rest;
            lengths[i] = Digits(ref rest, out values[i]);
            if (i == 0 && lengths[0] == 8 && rest is ['T' or ' ' or '_' or '-', ..])
            {
                time = new(values[0] / 10_000, values[0] / 100 % 100, values[0] % 100, DateForm.Known, default, null);
                return time.Year is >= FirstYear and <= LastYear;
            }

            if (lengths[i] == 0 && (values[i] = Month(Letters(ref rest))) == 0)
            {
                return false;
            }
        }

        // A length of 0 stands for a month's name.
        (int year, int first, int second, var form) = lengths switch
        {
            [4, <= 2, 1 or 2] => (values[0], values[1], values[2], DateForm.Known),
            [1 or 2, 0, 2 or 4] => (values[2], values[1], values[0], DateForm.Known),
            [0, 1 or 2, 2 or 4] => (values[2], values[0], values[1], DateForm.Known),
            [1 or 2, 1 or 2, 2 or 4] => (values[2], values[0], values[1], isDotted ? DateForm.Dotted : DateForm.Open),
            _ => (-1, 0, 0, DateForm.Known),
        };
        time = new(FullYear(year), first, second, form, default, null) { HasShortYear = lengths is [2, > 0, 2] };
        return time.Year is >= FirstYear and <= LastYear;
    }

    private static bool TakeClock(ref ReadOnlySpan<char> rest, ref TimeText time)
    {
        int length = Digits(ref rest, out int hour);
        int minute = 0;
        int second = 0;
        if (length == 6 && time.Form != DateForm.NoDate)
        {
            (hour, minute, second) = (hour / 10_000, hour / 100 % 100, hour % 100);
        }
        else if (length is 0 or > 6 || !TakePart(ref rest, out minute)
            || (rest is [':' or '.', ..] && !TakePart(ref rest, out second)))
        {
            return false;
        }

        long fraction = 0;
        if (rest is ['.' or ',' or ':', >= '0' and <= '9', ..])
        {
            rest = rest[1..];
            for (long worth = TimeSpan.TicksPerSecond / 10; rest is [>= '0' and <= '9', ..]; worth /= 10, rest = rest[1..])
            {
                fraction += worth * (rest[0] - '0');
            }
        }

        rest = rest.TrimStart();
        if (rest is ['a' or 'A' or 'p' or 'P', .. var mark] && mark.TrimStart(". \u00A0") is ['m' or 'M', .. var after] && hour <= 12)
        {
            hour = hour % 12 + (rest[0] is 'p' or 'P' ? 12 : 0);
            rest = after.TrimStart('.').TrimStart();
        }

        time = time with { Clock = new TimeSpan(hour, minute, second) + TimeSpan.FromTicks(fraction) };
        return minute < 60 && second <= 60 && (time.Form == DateForm.NoDate || time.Clock <= TimeSpan.FromDays(1));
    }

    private static bool TakeZone(ReadOnlySpan<char> rest, ref TimeText time)
    {
        if (rest.IsEmpty)
        {
            return true;
        }

        var whole = rest;
        if (Letters(ref rest) is not ("" or "Z" or "z" or "UTC" or "utc" or "GMT" or "gmt"))
        {
            time = time with { ZoneName = Zones.LooksLikeName(whole) ? whole.ToString() : null };
            return time.ZoneName is not null;
        }

        int minutes = 0;
        if (rest.TrimStart() is [('+' or '-') and var sign, .. var offset])
        {
            int length = Digits(ref offset, out int hours);
            if (length == 4)
            {
                (hours, minutes) = Math.DivRem(hours, 100);
            }
            else if (length is not (1 or 2) || (offset is [':', ..] && !TakePart(ref offset, out minutes)))
            {
                return false;
            }

            // Go, Java and JavaScript name the zone after its offset.
            rest = offset.TrimStart() is ['[' or '(', .., ']' or ')'] ? "" : offset.TrimStart();
            Letters(ref rest);
            minutes = (sign == '-' ? -1 : 1) * (60 * hours + minutes);
        }

        time = time with { Offset = TimeSpan.FromMinutes(minutes) };
        return rest.IsEmpty && Math.Abs(minutes) <= 14 * 60;
    }

    private static bool TakePart(ref ReadOnlySpan<char> rest, out int value)
    {
        value = 0;
        if (rest is not [':' or '.', ..])
        {
            return false;
        }

        rest = rest[1..];
        return Digits(ref rest, out value) is 1 or 2;
    }

    private static int Digits(ref ReadOnlySpan<char> rest, out int value)
    {
        int length = value = 0;
        while (length < Math.Min(rest.Length, 9) && char.IsAsciiDigit(rest[length]))
        {
            value = 10 * value + (rest[length++] - '0');
        }

        rest = rest[length..];
        return length;
    }

    private static ReadOnlySpan<char> Letters(ref ReadOnlySpan<char> rest)
    {
        int length = 0;
        while (length < rest.Length && char.IsLetter(rest[length]))
        {
            length++;
        }

        var word = rest[..length];
        rest = rest[length..];
        return word;
    }

    private static int Month(ReadOnlySpan<char> word) => 1 + Math.Max(IndexIn(Months, word), IndexIn(GermanMonths, word));

    private static int IndexIn(string names, ReadOnlySpan<char> word) =>
        word.Length >= 3 && names.AsSpan().IndexOf(word[..3], StringComparison.OrdinalIgnoreCase) is >= 0 and var at
            ? at / 4
            : -1;
}

/// <summary>How to read a date such as 02/03/26.</summary>
internal enum DateOrder
{
    DayFirst,
    MonthFirst,
    YearFirst,
}

internal enum DateForm
{
    /// <summary>The year comes first, or the month has a name.</summary>
    Known,

    /// <summary>02.03.2026, which is day-first unless the user says otherwise.</summary>
    Dotted,

    /// <summary>02/03/2026, which the rest of the file or the user must settle.</summary>
    Open,

    NoDate,
}
