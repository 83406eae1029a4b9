using Reactors.Plant.Files;

namespace Reactors.Plant.Json;

/// <summary>A plant file's text with its overrides: all that is needed to load it, again and again if need be.</summary>
/// <param name="Path">What messages call the file, and where its relative paths start.</param>
internal sealed record PlantSource(string Path, string Text)
{
    public const int MaxBytes = 1 << 20;

    /// <summary>The keys of a plant file's top level.</summary>
    public static readonly string[] Keys =
    [
        "$schema", "version", "name", "feed", "units", "valve",
        "scan", "hold", "lookAhead", "inputs", "measurements", "outputs", "clock", "limits", "twin", "controllers", "learnt",
        "opcUa", "server", "influx", "web", "history", "dataDirectory",
    ];

    /// <summary>Holds secrets, and overrides that start with <c>REACTORS_</c>.</summary>
    public IReadOnlyDictionary<string, string> Environment { get; init; } = new Dictionary<string, string>();

    /// <summary>They act in order, after those of the environment.</summary>
    public IReadOnlyList<Override> Overrides { get; init; } = [];

    /// <summary>Told the path of each doubtful value, and the warning, whenever the file is loaded.</summary>
    public Action<string, string>? Warn { get; init; }

    /// <exception cref="BadInputException">The file is missing, unreadable or too large.</exception>
    public static PlantSource Read(string path) => new(path, UserFile.ReadText(path, MaxBytes));

    public PlantSource With(params IEnumerable<Override> overrides) => this with { Overrides = [.. Overrides, .. overrides] };

    /// <summary>The whole document after its overrides, not yet checked.</summary>
    public Field Root() => new(this, Tree(), "");

    /// <summary>The number or text at a path as it was written, such as <c>70 W/(m2 K)</c>; null where there is none.</summary>
    public string? ValueAt(string path) => JsonPath.Find(Tree(), path) is { Text: not ("" or "null") } item ? item.Text : null;

    /// <summary>
    /// The file's text with some values changed or added, and its comments and layout kept. Overrides are not in it.
    /// </summary>
    public string Edited(params IEnumerable<Override> changes) =>
        changes.Aggregate(Text, (text, change) => JsonPath.Edit(text, Path, change));

    /// <summary>Some top-level sections alone, without comments or environment, and with those overrides that reach them.</summary>
    public PlantSource Only(params string[] keys)
    {
        var root = JsonParser.Parse(Text, Path);
        var kept = root with { Children = [.. root.Children.Where(section => keys.Any(section.HasKey))] };
        List<Override> reaching = [];
        foreach (var change in AllOverrides())
        {
            if (keys.Contains(JsonPath.Steps(root, change.Path)[0], StringComparer.OrdinalIgnoreCase))
            {
                reaching.Add(change);
            }

            root = JsonPath.Apply(root, change);
        }

        return new(Path, JsonPath.TextOf(kept)) { Overrides = reaching };
    }

    public override string ToString() => Path;

    private IEnumerable<Override> AllOverrides() => Override.FromEnvironment(Environment, Text).Concat(Overrides);

    private JsonItem Tree() => AllOverrides().Aggregate(JsonParser.Parse(Text, Path), JsonPath.Apply);
}
