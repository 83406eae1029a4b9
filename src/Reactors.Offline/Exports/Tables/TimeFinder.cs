using Reactors.Offline.Exports.Cells;
using Reactors.Offline.Exports.Files;
using Reactors.Offline.Exports.Headers;
using Reactors.Plant.Measures;

namespace Reactors.Offline.Exports.Tables;

/// <summary>Finds a table's time columns: by the user's choice, by name, or by content.</summary>
internal static class TimeFinder
{
    /// <summary>The table's time, or null if it has none. Its columns are then no longer free.</summary>
    public static TimeColumn? Main(Table table)
    {
        var chosen = table.Chosen(Role.Time);
        if (chosen.Count == 0 && WinCcTime(table) is { } precise)
        {
            return precise;
        }

        var free = table.Free.Where(column => !table.Headings[column].IsOfValues).ToList();
        int main = chosen
            .Concat(table.Named(Words.Time).OrderBy(column => table.Headings[column].Suffix != ""))
            .Concat(free.Where(column => table[column].HasDates).OrderBy(column => !IsOfSampling(table, column)))
            .Concat(free.Where(column => table[column].HasClocks))
            .Concat(free.Where(column => HasCountedTimes(table, column)))
            .FirstOrDefault(-1);
        foreach (int other in free.Where(column => chosen.Count == 0 && IsOfSampling(table, column) && !IsOfSampling(table, main)))
        {
            table.Note($"the times are those of {table.Shown(main)}, not of {table.Shown(other)}. --time-column chooses");
        }

        return main < 0 ? null : At(table, main, free);
    }

    /// <summary>Whether a column says when a laboratory's sample was drawn, and not when it was logged or reported.</summary>
    public static bool IsOfSampling(Table table, int column) =>
        table[column].HasDates && Words.Sampling.Any(table.Headings[column].Word.Contains);

    /// <summary>The further time columns of a wide table, in which tags have times of their own.</summary>
    public static List<TimeColumn> Others(Table table, TimeColumn main)
    {
        // Each takes its time of day out of the free columns, before the search reaches that.
        var columns = table.Free.Where(column => table.IsChosen(Role.Time, column) || IsLike(table, column, main.Index));
        return [.. columns.Select(column => At(table, column, [.. table.Free.Where(next => next == column + 1)]))];
    }

    // Headed as the main one, as in Timestamp, Timestamp.1, or "TI100 Time", "PI100 Time"; or not headed at all.
    private static bool IsLike(Table table, int column, int main)
    {
        var heading = table.Headings[column];
        var content = table[column];
        bool hasTimes = content.HasDates || content.HasClocks || AreAlike(content, table[main]);
        bool isHeadedAlike = Stem(heading) == Stem(table.Headings[main]);
        bool isOfTag = heading.Suffix != "" && heading.Is(Words.Time);
        return !heading.IsOfValues && (hasTimes ? isHeadedAlike || isOfTag || heading.Text == "" : isHeadedAlike && heading.Is(Words.Time));

        static string Stem(Heading heading) => heading.Word.TrimEnd([.. "0123456789"]);
    }

    // A date and a time of day may stand in two columns, in either order.
    private static TimeColumn At(Table table, int column, List<int> others)
    {
        var near = others.Where(other => other != column && !table.Headings[other].IsOfValues)
            .OrderBy(other => (Math.Abs(other - column), other < column)).ToList();
        var pairs = near.Select(other => (Date: other, Clock: column)).Concat(near.Select(other => (Date: column, Clock: other)));
        var (date, clock) = pairs.FirstOrDefault(pair => AreDateAndClock(table, pair.Date, pair.Clock), (Date: column, Clock: -1));
        table.Assign(date, "time");
        if (clock >= 0)
        {
            table.Assign(clock, "time of day");
        }

        return new(table, date, clock);
    }

    private static bool AreDateAndClock(Table table, int date, int clock)
    {
        bool hasDigitDates = TimeColumn.HasDigitDates(table[date]);
        bool isDate = table.Headings[date].Is(Words.Date)
            || (table[date].HasDaysOnly && (table[date].HasDates || hasDigitDates || table.Headings[date].Is(Words.Time)));

        // As a number it is the fraction of a day, or 125930 beside 20260317.
        bool isNamedClock = table.Headings[clock].Is(Words.Clock) || table.IsChosen(Role.Time, clock);
        bool isCounted = isNamedClock && table[clock].HasNumbers
            && (hasDigitDates ? table[clock].HasIntegers : table[clock].Numbers.All(part => part is >= 0 and < 1));
        bool isDotted = isNamedClock && table[clock].HasText && CellKinds.IsTime($"2000-01-01 {table[clock].Cells[0]}");
        return isDate && (table[clock].HasClocks || isCounted || isDotted);
    }

    // Unix time may stand anywhere. Smaller numbers could be a flow's, so they count only in the first column.
    private static bool HasCountedTimes(Table table, int column)
    {
        var numbers = table[column].Numbers.ToList();
        if (table.Headings[column].Unit is { } unit && !Zones.MentionsIn(unit).Any())
        {
            return column == 0 && Dimension.Time.Unit(unit) is not null;
        }

        return numbers.Count > 0 && (TimeColumn.HasDigitDates(table[column])
            || numbers.TrueForAll(count => count > 1e9 && Counting.BySize(count).Epoch is not null)
            || (Counting.IsExcelDay(numbers[0]) && (column == 0 || numbers.Max() - numbers.Min() is > 0 and < 1)));
    }

    // Tags of one export begin at about one time.
    private static bool AreAlike(ColumnContent one, ColumnContent other) =>
        Math.Abs(one.Numbers.FirstOrDefault(double.NaN) / other.Numbers.FirstOrDefault(double.NaN) - 1) < 0.01;

    // WinCC's Time_ms is the Excel day × 10⁶, which is finer than TimeString, unless Excel has saved it as 4,61E+10.
    private static TimeColumn? WinCcTime(Table table)
    {
        if (table.Named(["timems"]).FirstOrDefault(-1) is not (>= 0 and var column) || !table.Named(["varname"]).Any()
            || table[column].Numbers.FirstOrDefault() < 1e9 || table[column].Cells[0].AsSpan().ContainsAny('E', 'e'))
        {
            return null;
        }

        table.Assign(column, "time");
        return new(table, column, counting: Counting.Excel with { Ticks = TimeSpan.TicksPerDay / 1e6 });
    }
}
