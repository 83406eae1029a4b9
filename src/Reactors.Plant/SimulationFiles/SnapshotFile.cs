using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;
using Reactors.Plant.Description;
using Reactors.Plant.Files;
using Reactors.Plant.Json;
using Reactors.Plant.Simulation;
using Reactors.Plant.Storage;
using Reactors.Plant.Storage.Migrations;

namespace Reactors.Plant.SimulationFiles;

/// <summary>A simulator's whole state in a file. Its fingerprint is the text of the plant file, as far as that matters.</summary>
internal sealed partial class SnapshotFile(PlantSource source, PlantSpec plant, Simulator simulator)
{
    private const string Format = "Reactors snapshot";
    private const string Controller = "the controller ";
    private const long MaxBytes = 256 << 20;

    // What gives the state's numbers their meaning. Controllers may be retuned, and connections changed, between save and restore.
    private static readonly string[] Sections = ["feed", "units", "valve", "inputs", "measurements", "twin"];

    // Keys within those sections that the simulated plant's state does not depend on.
    [GeneratedRegex(
        @"^(inputs|measurements)\[\d+\]\.(node|noise|range|index|description|accuracy|validWhen|timeTag)\b|^twin\.(noise|seed)$"
            + @"|\.catalyst\.(minimum|maximum)\w+$|^units\[\d+\]\.loaded$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Immaterial { get; }

    /// <summary>The file appears whole or not at all.</summary>
    public void Save(OutputFile file)
    {
        byte[] state = new StoredState(Fingerprint(), simulator.SaveParts()).Pack();
        var content = new Content(Format, StoredState.Version, plant.Name, simulator.Time.TotalSeconds, state);
        file.Writer.WriteLine(JsonSerializer.Serialize(content, Codec.Default.Content));
        file.Commit();
    }

    /// <exception cref="BadInputException">It is no sound snapshot, or one of another plant. The simulator is then as it was.</exception>
    public void Restore(string path)
    {
        using var file = UserFile.Open(path);
        try
        {
            using var document = file is { CanSeek: true, Length: <= MaxBytes } ? JsonDocument.Parse(file) : throw new JsonException();
            var parts = document.Deserialize(Codec.Default.Header) switch
            {
                not { Format: Format } => throw new JsonException(),
                { Version: 1 } => Parts(path, document.Deserialize(Codec.Default.Version1Content)!),
                { Version: StoredState.Version } => Parts(path, document.Deserialize(Codec.Default.Content)!),
                { Version: var version } => throw new BadInputException(
                    $"{path}: the snapshot is of version {version}; this release of Reactors reads versions 1 to {StoredState.Version}."),
            };
            if (parts is null || !simulator.TryRestore(parts))
            {
                throw OfAnotherPlant(path, "its state has another size");
            }
        }
        catch (JsonException)
        {
            throw new BadInputException($"{path}: this is no snapshot, or a damaged one. Name a file that --snapshot wrote.");
        }
    }

    private static string Kind(ControllerSpec? controller) => controller is PidSpec ? "pid" : "ratio";

    private Dictionary<string, double[]> Parts(string path, Content content)
    {
        var stored = StoredState.Unpack(content.State) ?? throw new JsonException();
        Compare(path, content.Plant, stored.Fingerprint);
        return stored.Parts;
    }

    private Dictionary<string, double[]>? Parts(string path, Version1Content content)
    {
        var (name, description, variables, state, checksum) = content;
        if (!SHA256.HashData(state).SequenceEqual(checksum) || variables.Concat(description.Values).Any(text => text is null))
        {
            throw new JsonException();
        }

        foreach (string controller in Version1Snapshot.Controllers(variables))
        {
            description[Controller + controller] = Kind(plant.Controllers.FirstOrDefault(spec => spec.Name == controller));
        }

        Compare(path, name, description);
        return Version1Snapshot.Parts([.. MemoryMarshal.Cast<byte, double>(state)], variables, plant, simulator.Variables);
    }

    private Dictionary<string, string> Fingerprint() => new(
        source.Root().Members()
            .Where(member => Sections.Any(member.HasKey))
            .SelectMany(member => member.Leaves())
            .Where(leaf => !Immaterial.IsMatch(leaf.Key))
            .Concat(plant.Controllers.Select(controller => KeyValuePair.Create(Controller + controller.Name, Kind(controller)))));

    private void Compare(string path, string name, Dictionary<string, string> then)
    {
        if (name != plant.Name)
        {
            throw OfAnotherPlant(path, $"it is of {Wording.Quote(name)}, and this plant is {Wording.Quote(plant.Name)}");
        }

        var now = Fingerprint();
        var keys = now.Keys.Union(then.Keys).Where(key => !Immaterial.IsMatch(key));
        if (keys.FirstOrDefault(key => then.GetValueOrDefault(key) != now.GetValueOrDefault(key)) is { } changed)
        {
            throw OfAnotherPlant(path, $"{Wording.Printable(changed)} was {Shown(then)}, and is {Shown(now)}");
        }

        string Shown(Dictionary<string, string> fingerprint) =>
            fingerprint.TryGetValue(changed, out string? text) ? Wording.Quote(text) : "not given";
    }

    private BadInputException OfAnotherPlant(string path, string difference) =>
        new($"{path}: this is a snapshot of another plant than {source.Path}: {difference}.");

    [JsonSourceGenerationOptions(
        JsonSerializerDefaults.Web, WriteIndented = true, RespectNullableAnnotations = true, RespectRequiredConstructorParameters = true)]
    [JsonSerializable(typeof(Header))]
    [JsonSerializable(typeof(Content))]
    [JsonSerializable(typeof(Version1Content))]
    private sealed partial class Codec : JsonSerializerContext;

    private sealed record Header(string Format, int Version);

    /// <param name="Time">s, for people: the state has its own.</param>
    /// <param name="State">A packed <see cref="StoredState"/>.</param>
    private sealed record Content(string Format, int Version, string Plant, double Time, byte[] State);

    /// <param name="State">Little-endian doubles.</param>
    private sealed record Version1Content(
        string Plant, Dictionary<string, string> Description, string[] Variables, byte[] State, byte[] Sha256);
}
