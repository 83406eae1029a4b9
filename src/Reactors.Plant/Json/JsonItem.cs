using System.Text.Json;

namespace Reactors.Plant.Json;

/// <summary>A JSON value that knows where it was written.</summary>
internal sealed record JsonItem(JsonValueKind Kind)
{
    /// <summary>Its key in the object that holds it; empty elsewhere.</summary>
    public string Key { get; init; } = "";

    /// <summary>A string's content, or a number or literal as written.</summary>
    public string Text { get; init; } = "";

    /// <summary>An object's members or an array's items.</summary>
    public IReadOnlyList<JsonItem> Children { get; init; } = [];

    public int Line { get; init; }

    /// <summary>Its place in the file's UTF-8 text, without its key.</summary>
    public Range Bytes { get; init; }

    /// <summary>The override that set it, or null for the file's own.</summary>
    public Override? Origin { get; init; }

    /// <summary>Names of environment variables lose their case, so an override's key matches in any.</summary>
    public bool HasKey(string key) =>
        Key.Equals(key, Origin is null ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase);
}
