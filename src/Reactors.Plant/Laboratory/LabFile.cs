using System.Collections.Immutable;
using System.Text.Json;
using System.Text.Json.Serialization;
using Reactors.Plant.Files;

namespace Reactors.Plant.Laboratory;

/// <summary>A result as it was typed, in its tag's unit.</summary>
internal sealed record LabEntry(
    string Tag, double Value, string Unit, DateTimeOffset SampledAt, DateTimeOffset EnteredAt, DateTimeOffset? WithdrawnAt = null);

/// <summary>The file of typed results. It stands beside the store, whose oldest rows are deleted and which may be set aside.</summary>
internal sealed partial class LabFile(string directory)
{
    public const string Name = "laboratory.json";

    private const int Version = 1;

    private readonly string path = Path.Combine(directory, Name);

    /// <summary>Why it was set aside; or null.</summary>
    public string? Problem { get; private set; }

    /// <exception cref="JobFailedException">It cannot be opened, or is of a later release.</exception>
    public ImmutableList<LabEntry> Read() => Guarded("read", () =>
    {
        try
        {
            return File.Exists(path) ? Parse(File.ReadAllText(path)) : [];
        }
        catch (JsonException)
        {
            string aside = $"{path}.damaged-{File.GetLastWriteTimeUtc(path).Ticks}";
            File.Move(path, aside, overwrite: true);
            Problem = $"The typed results were damaged, and are kept as {aside}. Type the last result of each feed tag again.";
            return [];
        }
    });

    /// <exception cref="JobFailedException">It cannot be written, and is as it was.</exception>
    public void Write(ImmutableList<LabEntry> entries) => Guarded("written", () =>
    {
        using var file = OutputFile.Create(path);
        JsonSerializer.Serialize(file.Writer.BaseStream, new Content(Version, entries), Format.Default.Content);
        ((FileStream)file.Writer.BaseStream).Flush(flushToDisk: true);
        file.Commit();
        return entries;
    });

    private ImmutableList<LabEntry> Parse(string text)
    {
        if (JsonSerializer.Deserialize(text, Format.Default.Header) is { Version: > Version and var later })
        {
            throw new JobFailedException($"{path} has version {later}, and this release of Reactors reads version {Version}.");
        }

        var entries = JsonSerializer.Deserialize(text, Format.Default.Content)?.Entries;
        return entries is null || entries.Contains(null!) ? throw new JsonException() : entries;
    }

    private static T Guarded<T>(string verb, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or BadInputException)
        {
            throw new JobFailedException($"{Name} cannot be {verb}. {exception.Message}");
        }
    }

    private sealed record Header(int Version);

    private sealed record Content(int Version, ImmutableList<LabEntry> Entries);

    [JsonSourceGenerationOptions(
        JsonSerializerDefaults.Web, WriteIndented = true, RespectNullableAnnotations = true, RespectRequiredConstructorParameters = true)]
    [JsonSerializable(typeof(Header))]
    [JsonSerializable(typeof(Content))]
    private sealed partial class Format : JsonSerializerContext;
}
