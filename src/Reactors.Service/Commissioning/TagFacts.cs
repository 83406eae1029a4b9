using System.Globalization;
using Reactors.OpcUa.Tags;
using Reactors.OpcUa.Types;

namespace Reactors.Service.Commissioning;

/// <summary>What a server says of a tag, as text that is safe to print.</summary>
internal sealed record TagFacts(string Value, string Type, string Quality, string Access)
{
    private const int MaxValueLength = 40;

    public static TagFacts Of(TagDescription tag) => tag.Exists
        ? new(ValueOf(tag), $"{tag.Type}{(tag.IsArray ? "[]" : "")}", tag.IsArray ? "" : tag.Value.Status.Name, AccessOf(tag))
        : new("", "", tag.Value.Status.Name, "");

    private static string ValueOf(TagDescription tag) => tag.Value.Value.Value switch
    {
        _ when tag.IsArray || tag.Value.Status.IsBad => "",
        double number => number.ToString("G7", CultureInfo.InvariantCulture),
        ExtensionObject => "structure",
        _ => string.Concat(OpcUaException.Quote(tag.Value.Value.ToString()).Take(MaxValueLength)),
    };

    private static string AccessOf(TagDescription tag) => (tag.CanRead, tag.CanWrite) switch
    {
        (true, true) => "read/write",
        (true, false) => "read",
        (false, true) => "write",
        _ => "none",
    };
}
