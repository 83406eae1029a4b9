using System.Security.Cryptography;
using Reactors.Estimation.Unknowns;
using Reactors.Model.Beds;
using Reactors.Plant.Description;

namespace Reactors.Plant.Storage.Migrations;

/// <summary>
/// A checkpoint of version 1, whose keys held hashes. It did not note a tag's unit, a probe's depth or a k_ij, so
/// these are taken to be what the plant file says now. The names on the way out follow today's unknowns and <c>Persist</c>.
/// </summary>
internal sealed class Version1Checkpoint(PlantSpec plant)
{
    private const string Habit =
        "habit/last habit/lastChange habit/changes habit/usualHold habit/usualStep habit/reversals habit/noiseVariance habit/heldFor";

    private const string Drift = "drift/isLeftOut drift/isNamed drift/departure drift/leftOutFor drift/soundFor drift/agreements";
    private const string Input = $"{Habit} isFrozen isStuck isSuspected isDrifting biasBefore";
    private const string Continuous = $"{Drift} {Habit} isStuck";
    private const string Sampled = $"{Drift} last sinceResult resolution expected surprise isStuck";
    private const int SampledLength = 12, MostNodes = 13;

    private readonly Dictionary<string, double[]> parts = [];
    private readonly Dictionary<string, string> fingerprint = Fingerprints.Of(plant with { Inputs = [], Measurements = [] });
    private Dictionary<string, double[]> old = [];

    /// <summary>Null if the bytes, which are the version, the contents and a SHA-256 of both, are damaged.</summary>
    public static StoredState? Read(ReadOnlySpan<byte> bytes, PlantSpec plant)
    {
        int length = bytes.Length - SHA256.HashSizeInBytes;
        bool isSound = length > 0 && bytes[length..].SequenceEqual(SHA256.HashData(bytes[..length]));
        return isSound ? StoredState.Read(bytes[1..length], new Version1Checkpoint(plant).Migrate) : null;
    }

    private StoredState Migrate(BinaryReader reader)
    {
        parts["heartbeat"] = [reader.ReadInt64()];
        foreach (string name in StoredState.ReadList(reader, () => $"alarms of {reader.ReadString()}"))
        {
            parts[name] = [.. parts.GetValueOrDefault(name, []), reader.ReadByte(), reader.ReadDouble(), reader.ReadDouble()];
        }

        old = StoredState.ReadParts(reader);
        Train();
        foreach (var bed in plant.Train.Units.OfType<BedSpec>())
        {
            fingerprint[Owners.Bed(bed.Name)] = Fingerprints.Charge(Version1Hashes.AsKnown(bed));
            foreach (var (name, numbers) in Under($"{bed.Name} {Version1Hashes.Of(bed)} "))
            {
                parts[$"{Owners.Bed(bed.Name)}/{name}"] = numbers;
            }
        }

        // "Feed.Pressure ", with no tag behind the space.
        foreach (string key in old.Keys.Where(key => key.EndsWith(' ')))
        {
            Rename(key, $"{Owners.Input(key.TrimEnd())}/bias");
        }

        Meters();
        Measurements();
        Rename("thermowell lag", "thermowell lag");
        return new(fingerprint, parts);
    }

    private void Train()
    {
        // The first part is the train's, and is empty unless the model was running.
        if (old.Values.FirstOrDefault() is [_, ..])
        {
            parts["running"] = [];
        }

        string key = $"train {Version1Hashes.Of(plant.Train)}";
        if (old.GetValueOrDefault(key) is not [_, ..] state)
        {
            return;
        }

        var numbers = new Version1Numbers(state, parts);
        numbers.Each(Owners.Train, "warmUpLeft misfit");
        parts.Remove($"{Owners.Train}/misfit");
        numbers.Train($"{Owners.Train}/model", plant.Train, hasMatrices: false);

        // Then came a number for each variable, which was NaN for all but the inputs.
        foreach (var (input, value) in numbers.Inputs.Zip(numbers.Rest.Where(value => !double.IsNaN(value))))
        {
            parts[$"{Owners.Train}/{input}"] = [value];
        }

        foreach (var bed in plant.Train.Units.OfType<BedSpec>())
        {
            for (int node = 0, nodes = Math.Min(bed.Strips, MostNodes); node < nodes; node++)
            {
                Rename($"{key} {bed.Name} node {node}", $"{Owners.Train}/{bed.Name}/node {node} of {nodes}");
            }
        }
    }

    // "input TI100 Feed.Temperature TI100" was the watch, and "Feed.Temperature TI100" the bias.
    private void Meters()
    {
        foreach (var (rest, watch) in Under("input ").Where(part => old.Keys.Any(bias => IsWatchOf(part.Name, bias))))
        {
            string bias = old.Keys.First(bias => IsWatchOf(rest, bias));
            string tag = rest[..^(bias.Length + 1)], variable = bias[..^(tag.Length + 1)];
            string key = $"{Note(tag, variable, plant.Inputs)}/gives {variable}";
            Rename(bias, key);
            new Version1Numbers(watch, parts).Each(key, Input);
        }

        static bool IsWatchOf(string rest, string bias) => rest.EndsWith($" {bias}", StringComparison.Ordinal);
    }

    // "measurement TI101 HTS.T1" was the watch, and the same with " offset" the unknown. Names may hold spaces.
    private void Measurements()
    {
        foreach (var (rest, watch) in Under("measurement ").Where(part => old.ContainsKey($"measurement {part.Name} offset")))
        {
            string variable = plant.Measurements.Select(tag => tag.Variable)
                .Where(variable => rest.EndsWith($" {variable}", StringComparison.Ordinal))
                .MaxBy(variable => variable.Length) ?? rest[(rest.LastIndexOf(' ') + 1)..];
            string key = $"{Note(rest[..^(variable.Length + 1)], variable, plant.Measurements)}/measures {variable}";
            Rename($"measurement {rest} offset", $"{key}/offset");
            new Version1Numbers(watch, parts).Each(key, watch.Length == SampledLength ? Sampled : Continuous);
        }
    }

    // Adds one use of a tag to the fingerprint, and returns its owner.
    private string Note(string tag, string variable, IEnumerable<Tag> today)
    {
        var likest = today.Where(other => other.Variable == variable).MaxBy(other => other.Name == tag);
        string owner = Owners.Tag(tag);
        string use = likest is null ? variable : Fingerprints.Of(new(variable, likest.Name, likest.Unit, null), plant);
        fingerprint[owner] = fingerprint.GetValueOrDefault(owner) + use;
        return owner;
    }

    private IEnumerable<(string Name, double[] Numbers)> Under(string prefix) =>
        old.Where(part => part.Key.StartsWith(prefix, StringComparison.Ordinal)).Select(part => (part.Key[prefix.Length..], part.Value));

    private void Rename(string key, string name)
    {
        if (old.TryGetValue(key, out double[]? numbers))
        {
            parts[name] = numbers;
        }
    }
}
