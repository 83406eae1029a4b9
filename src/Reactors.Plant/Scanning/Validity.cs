using Reactors.Plant.Description;

namespace Reactors.Plant.Scanning;

/// <summary>
/// One instrument's <c>validWhen</c>. A sampled analyser goes on showing the other stream's result, or the calibration gas's, after
/// its flag has turned. So a result counts only if it came with the flag or after it.
/// </summary>
internal sealed class Validity(Tag tag)
{
    // After so many valid spells in a row without a new result, the flag must be one that is raised some time after each result.
    private const int EmptySpellsOfLateFlag = 2;

    private readonly TagCondition condition = tag.ValidWhen!;

    // s. Well within the cycle of even a fast analyser.
    private readonly double skew = Math.Min(TagGate.WriteSkew, tag.Period?.TotalSeconds / 10 ?? double.MaxValue);
    private double lastScan = double.NaN;
    private double lastValue = double.NaN;
    private double changedAt = double.NaN;

    // When the result on show begins to count; NaN if it never does.
    private double countsFrom = double.NaN;
    private bool wasValid;
    private int emptySpells;

    /// <param name="now">s.</param>
    public TagReading Pass(double now, TagReading reading, TagReading flag)
    {
        if (TagGate.FaultOf(condition.Tag, flag) is { } fault)
        {
            return new(double.NaN, reading.Fault ?? fault);
        }

        bool isValid = flag.Value == condition.Value;
        if (!tag.IsSampled)
        {
            return isValid ? reading : TagReading.Idle;
        }

        Watch(now, reading, isValid);
        return isValid && (reading.Fault is not null || now >= countsFrom) ? reading : TagReading.Idle;
    }

    private void Watch(double now, TagReading reading, bool isValid)
    {
        bool isNew = reading.Fault is null && !reading.Value.Equals(lastValue);
        if (isNew)
        {
            (lastValue, changedAt) = (reading.Value, now);
        }

        bool isWaiting = countsFrom > lastScan;
        if (isValid && !wasValid)
        {
            bool cameWithFlag = now - changedAt <= skew;
            countsFrom = cameWithFlag || emptySpells >= EmptySpellsOfLateFlag ? now : double.NaN;
            emptySpells = cameWithFlag ? 0 : emptySpells + 1;
        }
        else if (isValid && isNew && !isWaiting)
        {
            // It may be the next stream's, with the flag about to follow. Slow scans seldom fall between the two, and cannot wait.
            countsFrom = now - lastScan < skew ? now + skew : now;
            emptySpells = 0;
        }

        (lastScan, wasValid) = (now, isValid);
    }
}
