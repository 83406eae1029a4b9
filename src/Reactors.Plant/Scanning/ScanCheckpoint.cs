using Reactors.Estimation.Unknowns;
using Reactors.Plant.Description;
using Reactors.Plant.Storage;
using Reactors.Plant.Storage.Migrations;

namespace Reactors.Plant.Scanning;

/// <summary>What a scanner hands to its successor.</summary>
/// <param name="Estimate">The estimator's parts.</param>
internal sealed record ScanCheckpoint(long Heartbeat, IReadOnlyList<Alarm> Alarms, Dictionary<string, double[]> Estimate)
{
    private const string Count = "heartbeat", AlarmsOf = "alarms of ";

    /// <summary>
    /// The tags that the plant file has since lost, or now reads differently. Every unknown was learnt with their readings, and what
    /// each of them taught cannot be taken out again, so with any of these there is no estimate.
    /// </summary>
    public IReadOnlyList<string> LostTags { get; private init; } = [];

    /// <summary>What still applies to a plant. Null if the bytes are damaged or of a later version.</summary>
    public static ScanCheckpoint? Unpack(ReadOnlySpan<byte> bytes, PlantSpec plant)
    {
        var stored = bytes is [1, ..] ? Version1Checkpoint.Read(bytes, plant) : StoredState.Unpack(bytes);
        if (stored is not var (then, parts) || !parts.Remove(Count, out double[]? heartbeat))
        {
            return null;
        }

        List<Alarm> alarms = [];
        foreach (var (name, numbers) in parts.Where(part => part.Key.StartsWith(AlarmsOf, StringComparison.Ordinal)).ToList())
        {
            parts.Remove(name);
            alarms.AddRange(numbers.Chunk(3).Select(alarm => new Alarm(
                name[AlarmsOf.Length..], alarm[0] != 0, alarm[1], new(BitConverter.DoubleToInt64Bits(alarm[2]), TimeSpan.Zero))));
        }

        var now = Fingerprints.Of(plant);
        string[] changed = [.. then.Keys.Union(now.Keys).Where(owner => then.GetValueOrDefault(owner) != now.GetValueOrDefault(owner))];
        string[] lost = [.. changed.Where(IsLostTag).Select(owner => owner[Owners.Tag("").Length..])];
        var kept = parts.Where(part => !changed.Any(owner => part.Key.StartsWith($"{owner}/", StringComparison.Ordinal)));
        return new((long)heartbeat[0], alarms, lost.Length > 0 ? [] : kept.ToDictionary()) { LostTags = lost };

        bool IsLostTag(string owner) =>
            owner.StartsWith(Owners.Tag(""), StringComparison.Ordinal) && then.ContainsKey(owner) && !IsRenamed(owner);

        bool IsRenamed(string owner) =>
            !now.ContainsKey(owner) && now.Any(other => !then.ContainsKey(other.Key) && other.Value == then[owner]);
    }

    /// <param name="fingerprint">That of the plant, from <see cref="Fingerprints"/>.</param>
    public byte[] Pack(Dictionary<string, string> fingerprint)
    {
        // An alarm's time goes as its bits, since a double does not hold so many ticks.
        double[] Numbers(Alarm alarm) => [alarm.IsHigh ? 1 : 0, alarm.Limit, BitConverter.Int64BitsToDouble(alarm.Since.UtcTicks)];

        Dictionary<string, double[]> parts = new(Estimate) { [Count] = [Heartbeat] };
        foreach (var alarms in Alarms.GroupBy(alarm => alarm.Variable))
        {
            parts[AlarmsOf + alarms.Key] = [.. alarms.SelectMany(Numbers)];
        }

        return new StoredState(fingerprint, parts).Pack();
    }
}
