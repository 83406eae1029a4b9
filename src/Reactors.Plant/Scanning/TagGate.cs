using Reactors.Plant.Description;

namespace Reactors.Plant.Scanning;

/// <summary>
/// Decides, scan by scan, what each instrument has to say: it applies <c>validWhen</c> and <c>timeTag</c>, and hands on the results
/// that were typed in. It stands before the <see cref="Scanner"/> in <c>run</c>, <c>replay</c> and <c>check</c>. Not thread-safe.
/// </summary>
internal sealed class TagGate
{
    /// <summary>s. An analyser writes its result, its flag and its time one after another, and a scan may fall between them.</summary>
    public const double WriteSkew = 5;

    private readonly Channel[] channels;

    public TagGate(PlantSpec plant)
    {
        int count = plant.Instruments.Count();
        List<Tag> companions = [.. plant.Companions];
        channels =
        [
            .. plant.Instruments.Select((tag, i) => new Channel(
                tag,
                PlaceOf(tag.ValidWhen?.Tag),
                PlaceOf(tag.TimeTag),
                tag.ValidWhen is null ? null : new(tag),
                tag.HasOwnTimes ? new(tag, isInput: i < plant.Inputs.Count) : null)),
        ];

        int PlaceOf(Tag? companion) => companion is null ? -1 : count + companions.IndexOf(companion);
    }

    /// <param name="now">The scan's time in Unix seconds. It may not go back.</param>
    /// <param name="read">The plant's instruments, then its companions. The place of a manual tag is passed over.</param>
    /// <param name="clock">The plant's clock tag, s, if it has one. Time tags then count by that clock.</param>
    /// <returns>The readings for the scanner.</returns>
    public TagReading[] Pass(double now, ReadOnlySpan<TagReading> read, double clock = double.NaN)
    {
        double plantTime = double.IsNaN(clock) ? now : clock;
        var passed = read[..channels.Length].ToArray();
        for (int i = 0; i < channels.Length; i++)
        {
            var (tag, flag, time, validity, results) = channels[i];
            if (validity is not null)
            {
                passed[i] = validity.Pass(plantTime, passed[i], read[flag]);
            }

            if (results is not null)
            {
                passed[i] = tag.IsManual ? results.Next(now) : results.Follow(plantTime, passed[i], read[time]);
            }
        }

        return passed;
    }

    /// <summary>Takes a result of a manual tag.</summary>
    /// <param name="knownAt">Unix seconds before which it is held back, as a history must; by default it is known at once.</param>
    public void Enter(string tag, LabResult result, double knownAt = double.NegativeInfinity) =>
        ForEach(tag, results => results.Enter(result, knownAt));

    /// <summary>Takes back the last result that was entered for a manual tag.</summary>
    public void Withdraw(string tag, LabResult result) => ForEach(tag, results => results.Withdraw(result));

    /// <summary>Notes a sample, in Unix seconds, that an earlier process has used, so that a restart does not count it twice.</summary>
    public void Recall(string tag, double sampledAt) => ForEach(tag, results => results.UsedBefore = sampledAt);

    /// <summary>A time as the gate takes it.</summary>
    public static double Seconds(DateTimeOffset time) => time.ToUnixTimeMilliseconds() / 1000.0;

    /// <summary>Why a flag or a time tag cannot be used, as the fault of the instrument that needs it; or null.</summary>
    public static string? FaultOf(Tag companion, TagReading reading) =>
        reading.Fault is null && double.IsFinite(reading.Value) ? null : $"{companion.Name} is bad: {reading.Fault ?? "not a number"}";

    private void ForEach(string tag, Action<DatedResults> act)
    {
        foreach (var channel in channels.Where(channel => channel.Tag.Name == tag && channel.Results is not null))
        {
            act(channel.Results!);
        }
    }

    /// <param name="Flag">The place of its flag among the readings, or -1; so is <paramref name="Time"/>.</param>
    private sealed record Channel(Tag Tag, int Flag, int Time, Validity? Validity, DatedResults? Results);
}
