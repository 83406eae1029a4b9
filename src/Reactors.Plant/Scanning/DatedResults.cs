using Reactors.Estimation.Assumptions;
using Reactors.Plant.Description;
using Reactors.Plant.Measures;

namespace Reactors.Plant.Scanning;

/// <summary>A value in its tag's unit, and when its sample was drawn, s.</summary>
internal readonly record struct LabResult(double Value, double SampledAt);

/// <summary>The results of one tag that come with their own sampling times. Each is handed on once, and one in a scan.</summary>
internal sealed class DatedResults(Tag tag, bool isInput)
{
    /// <summary>s. Clocks differ, so a sample may seem to be drawn this far in the future.</summary>
    public const double ClockSkew = 300;

    /// <summary>s. How far back results are looked up. A typed input that is older than this has a wrong date.</summary>
    public const double OldestSample = 7 * 86_400;

    // s. An input's last analysis is the best that there is, long after. Beyond this, the time tag has never been set.
    private const double OldestInput = 366 * 86_400;

    private readonly Queue<(LabResult Result, bool IsWithdrawal, double KnownAt)> waiting = new();

    // An input's results that stand, so that it can go back to the one before.
    private readonly List<LabResult> standing = [];

    // What the tag and its time tag showed when they last agreed, and since when only one of them has changed.
    private LabResult? shown;
    private double? halfChangedAt;
    private string? timeFault;

    /// <summary>The sampling time of the last result that an earlier process used.</summary>
    public double UsedBefore { get; set; } = double.NaN;

    private LabResult? Newest => standing.Count == 0 ? null : standing.MaxBy(result => result.SampledAt);

    /// <summary>Why a sample cannot have been drawn so many seconds ago; or null.</summary>
    public static string? ProblemWith(double age, double oldest) => age switch
    {
        < -ClockSkew => $"the sampling time is {Figures.Duration(-age)} in the future",
        _ when age > oldest => $"the sample is {Figures.Duration(age)} old, and the limit is {Figures.Duration(oldest)}",
        _ => null,
    };

    public void Enter(LabResult result, double knownAt) => waiting.Enqueue((result, false, knownAt));

    public void Withdraw(LabResult result) => waiting.Enqueue((result, true, double.NegativeInfinity));

    /// <summary>The next result or withdrawal that is due.</summary>
    public TagReading Next(double now)
    {
        var before = Newest;
        while (waiting.TryPeek(out var next) && next.KnownAt <= now)
        {
            var (result, isWithdrawal, _) = waiting.Dequeue();
            if (!isInput)
            {
                return isWithdrawal ? TagReading.Withdrawal(AgeOf(result)) : TagReading.NewResult(result.Value, AgeOf(result));
            }

            standing.RemoveAll(other => other.SampledAt == result.SampledAt);
            if (!isWithdrawal)
            {
                standing.Add(result);
            }
        }

        // An input has the value of its newest sample, whatever the order in which the results came.
        return (before, Newest) switch
        {
            (_, { } newest) when newest != before => TagReading.NewResult(newest.Value, AgeOf(newest)),
            ({ } last, null) => TagReading.Withdrawal(AgeOf(last)),
            _ => TagReading.Idle,
        };

        TimeSpan AgeOf(LabResult result) => TimeSpan.FromSeconds(Math.Max(now - result.SampledAt, 0));
    }

    /// <summary>Watches a tag and its time tag. A new time is a new result; a new value at the same time corrects the last.</summary>
    public TagReading Follow(double now, TagReading reading, TagReading time)
    {
        if (reading.Kind == ReadingKind.Idle)
        {
            return Next(now);
        }

        if ((TagGate.FaultOf(tag, reading) ?? TagGate.FaultOf(tag.TimeTag!, time)) is { } fault)
        {
            return new(double.NaN, reading.Fault ?? fault);
        }

        var result = new LabResult(reading.Value, time.Value);
        bool isHalfChanged = shown is { } last && (last.Value == result.Value) != (last.SampledAt == result.SampledAt);
        halfChangedAt = isHalfChanged ? halfChangedAt ?? now : null;
        if (result != shown && !(now - halfChangedAt < TagGate.WriteSkew))
        {
            Take(now, result);
        }

        return timeFault is null ? Next(now) : new(double.NaN, timeFault);
    }

    private void Take(double now, LabResult result)
    {
        if (shown is { } last && last.SampledAt == result.SampledAt && timeFault is null)
        {
            Withdraw(last);
        }

        // At a start the tags show whatever came last, which may be long ago, or nothing.
        double age = now - result.SampledAt;
        string? problem = ProblemWith(age, isInput ? OldestInput : Timing.OldestResult);
        bool isOldNews = shown is null && ((problem is not null && age > 0) || Math.Abs(result.SampledAt - UsedBefore) < 1);
        (shown, halfChangedAt) = (result, null);
        timeFault = isOldNews ? null : problem;
        if (!isOldNews && problem is null)
        {
            Enter(result, now);
        }
    }
}
