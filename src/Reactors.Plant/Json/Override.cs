namespace Reactors.Plant.Json;

/// <summary>A value that replaces the plant file's.</summary>
/// <param name="Path">Such as <c>feed.temperature</c> or <c>units.HTS.catalyst.activity</c>.</param>
/// <param name="Value">JSON, or text without its quotes. <c>null</c> takes the key away.</param>
internal sealed record Override(string Path, string Value)
{
    private const string Prefix = "REACTORS_";

    /// <summary>What messages call it. It never holds the value, which may be a secret.</summary>
    public string Source { get; init; } = Wording.Printable(Path);

    public bool IsFromEnvironment { get; private init; }

    /// <summary>Reads the argument of <c>--set</c>.</summary>
    public static Override Parse(string argument) => argument.Split('=', 2) is [{ Length: > 0 } path, var value]
        ? new(path, value) { Source = $"--set {Wording.Printable(path)}" }
        : throw new BadInputException(
            $"--set is {Wording.Quote(argument)}: write path=value, as in --set \"feed.temperature=360 degC\".");

    /// <summary>
    /// The overrides among environment variables, such as <c>REACTORS_FEED__TEMPERATURE</c>. A name without a double underscore
    /// counts only if it starts with a top-level key, and one that the file names as a secret never does.
    /// </summary>
    public static IEnumerable<Override> FromEnvironment(IReadOnlyDictionary<string, string> environment, string fileText)
    {
        var names = environment.Keys.Where(name => name.StartsWith(Prefix, StringComparison.OrdinalIgnoreCase));
        foreach (string name in names.Order(StringComparer.Ordinal))
        {
            if (!fileText.Contains($"\"env:{name}\"", StringComparison.Ordinal) && PathOf(name[Prefix.Length..]) is { } path)
            {
                yield return new(path, environment[name]) { Source = Wording.Printable(name), IsFromEnvironment = true };
            }
        }
    }

    private static string? PathOf(string name) =>
        name.Contains("__") ? name.Replace("__", ".")
        : IsKey(name.Replace("_", "")) ? name.Replace("_", "")
        : IsKey(name.Split('_', '.', ':')[0]) ? name.Replace('_', '.')
        : null;

    // A build's REACTORS_VERSION is the product's, never the file's.
    private static bool IsKey(string name) =>
        PlantSource.Keys.Any(key => key != "version" && key.Equals(name, StringComparison.OrdinalIgnoreCase));
}
