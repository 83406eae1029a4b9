namespace Reactors.Offline.Exports.Cells;

/// <summary>What a run of dates such as 02/03/26 shows of their order: a day above 12, or the number that moves on at midnight.</summary>
internal sealed class DateEvidence
{
    private static readonly TimeSpan HalfDay = TimeSpan.FromHours(12);

    private readonly List<DateOrder> possible = [DateOrder.DayFirst, DateOrder.MonthFirst, DateOrder.YearFirst];
    private DateOrder? atMidnight;
    private TimeText? before;

    /// <summary>The order that is shown, or null. The year is taken to come last unless the dates show that it does not.</summary>
    public DateOrder? Order => possible switch
    {
        [var only] => only,
        [var yearLast, DateOrder.YearFirst] => yearLast,
        _ => atMidnight,
    };

    /// <summary>Whether no later date can change it.</summary>
    public bool IsCertain => possible.Count == 1;

    public bool IsSettled => IsCertain || (Order is not null && !Allows(DateOrder.YearFirst));

    public bool Allows(DateOrder order) => possible.Contains(order);

    public void Add(TimeText time)
    {
        if (before is not { } last)
        {
            RuleOut(order => order == DateOrder.YearFirst && !time.HasShortYear);
            RuleOut(order => order == DateOrder.MonthFirst && time.Form == DateForm.Dotted);
            RuleOut(order => time.Local(order) is null);
        }
        else if ((last.Year, last.First, last.Second) != (time.Year, time.First, time.Second))
        {
            RuleOut(order => time.Local(order) is null);
            AddStep(last, time);
        }

        before = time;
    }

    private void AddStep(TimeText last, TimeText time)
    {
        var yearLast = possible.Where(order => order != DateOrder.YearFirst).ToList();
        var shortest = yearLast.Min(Step);
        if (Allows(DateOrder.YearFirst) && Step(DateOrder.YearFirst) is { } step && step != shortest)
        {
            bool isYearFirst = step < shortest;
            RuleOut(order => (order == DateOrder.YearFirst) != isYearFirst);
        }

        if (shortest < HalfDay)
        {
            atMidnight ??= yearLast.Find(order => Step(order) == shortest);
        }

        TimeSpan? Step(DateOrder order) => (time.Local(order) - last.Local(order))?.Duration();
    }

    // A date that no order can read is an error of its own.
    private void RuleOut(Predicate<DateOrder> isImpossible)
    {
        if (!possible.TrueForAll(isImpossible))
        {
            possible.RemoveAll(isImpossible);
        }
    }
}
