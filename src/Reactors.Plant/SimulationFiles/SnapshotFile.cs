using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;
using Reactors.Plant.Description;
using Reactors.Plant.Files;
using Reactors.Plant.Json;
using Reactors.Plant.Simulation;

namespace Reactors.Plant.SimulationFiles;

/// <summary>A simulator's whole state in a file, with a description of the plant that it belongs to.</summary>
internal sealed partial class SnapshotFile(PlantSource source, PlantSpec plant, Simulator simulator)
{
    public const int Version = 1;

    private const string Format = "Reactors snapshot";
    private const long MaxBytes = 256 << 20;

    // What gives the state's numbers their meaning. Controllers may be retuned, and connections changed, between save and restore.
    private static readonly string[] Sections = ["feed", "units", "valve", "inputs", "measurements", "twin"];

    /// <summary>The file appears whole or not at all.</summary>
    public void Save(OutputFile file)
    {
        var state = new double[simulator.StateLength];
        simulator.Save(state);
        byte[] bytes = [.. MemoryMarshal.AsBytes(state.AsSpan())];
        var content = new Content(
            Format, Version, plant.Name, simulator.Time.TotalSeconds, Description(), [.. Names()], bytes, SHA256.HashData(bytes));
        file.Writer.WriteLine(JsonSerializer.Serialize(content, Codec.Default.Content));
        file.Commit();
    }

    /// <exception cref="BadInputException">It is no sound snapshot, or one of another plant.</exception>
    public void Restore(string path)
    {
        var content = Read(path);
        if (Difference(content) is { } difference)
        {
            throw new BadInputException($"{path}: this is a snapshot of another plant than {source.Path}: {difference}.");
        }

        simulator.Restore(MemoryMarshal.Cast<byte, double>(content.State));
    }

    private static Content Read(string path)
    {
        using var file = UserFile.Open(path);
        try
        {
            using var document = file is { CanSeek: true, Length: <= MaxBytes } ? JsonDocument.Parse(file) : throw new JsonException();
            if (document.Deserialize(Codec.Default.Header) is not { Format: Format } header)
            {
                throw new JsonException();
            }

            return header.Version != Version
                ? throw new BadInputException(
                    $"{path}: the snapshot is of version {header.Version}; this release of Reactors reads version {Version}.")
                : document.Deserialize(Codec.Default.Content) is { } content
                    && SHA256.HashData(content.State).SequenceEqual(content.Sha256)
                    && content.Variables.Concat(content.Description.Values).All(text => text is not null)
                ? content
                : throw new JsonException();
        }
        catch (JsonException)
        {
            throw new BadInputException($"{path}: this is no snapshot, or a damaged one. Name a file that --snapshot wrote.");
        }
    }

    [GeneratedRegex(@"\.(node|noise|seed|range\[\d\])$", RegexOptions.IgnoreCase)]
    private static partial Regex Immaterial { get; }

    private IEnumerable<string> Names() => simulator.Variables.Select(variable => variable.Name);

    private Dictionary<string, string> Description() => new(
        source.Root().Members()
            .Where(member => Sections.Any(member.HasKey))
            .SelectMany(member => member.Leaves())
            .Where(leaf => !Immaterial.IsMatch(leaf.Key)));

    private string? Difference(Content content)
    {
        var own = Description();
        return content.Plant != plant.Name ? $"it is of {Wording.Quote(content.Plant)}, and this plant is {Wording.Quote(plant.Name)}"
            : own.Keys.Union(content.Description.Keys).FirstOrDefault(key => Shown(own, key) != Shown(content.Description, key)) is { } key
                ? $"{Wording.Printable(key)} was {Shown(content.Description, key)}, and is {Shown(own, key)}"
            : content.Variables.Except(Names()).FirstOrDefault() is { } lost
                ? $"it has the variable {Wording.Quote(lost)}, which this plant lacks"
            : Names().Except(content.Variables).FirstOrDefault() is { } added ? $"it lacks the variable {Wording.Quote(added)}"
            : !Names().SequenceEqual(content.Variables) ? "its variables are in another order"
            : content.State.Length != simulator.StateLength * sizeof(double)
                ? "its state has another size, so another release may have written it"
            : null;

        static string Shown(Dictionary<string, string> description, string key) =>
            description.TryGetValue(key, out string? text) ? Wording.Quote(text) : "not given";
    }

    [JsonSourceGenerationOptions(
        JsonSerializerDefaults.Web, WriteIndented = true, RespectNullableAnnotations = true, RespectRequiredConstructorParameters = true)]
    [JsonSerializable(typeof(Header))]
    [JsonSerializable(typeof(Content))]
    private sealed partial class Codec : JsonSerializerContext;

    private sealed record Header(string Format, int Version);

    /// <param name="Time">s, for people: the state has its own.</param>
    /// <param name="State">Little-endian doubles.</param>
    private sealed record Content(
        string Format,
        int Version,
        string Plant,
        double Time,
        Dictionary<string, string> Description,
        string[] Variables,
        byte[] State,
        byte[] Sha256);
}
