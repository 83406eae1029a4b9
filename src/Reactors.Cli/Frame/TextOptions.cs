using System.CommandLine;
using Reactors.Offline.Exports.Cells;
using Reactors.Plant;

namespace Reactors.Cli.Frame;

/// <summary>The kinds of option that files which are read and files which are written have in common.</summary>
internal static class TextOptions
{
    private static string ExampleZone => OperatingSystem.IsWindows() ? "\"W. Europe Standard Time\"" : "Europe/Berlin";

    public static Option<string> Text(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };

    public static BadInputException Wrong(Option option, string value, string advice) =>
        new($"{option.Name} is {Wording.Quote(value)}: {advice}.");

    public static TimeZoneInfo? Zone(ParseResult parsed, Option<string> option) => parsed.GetValue(option) is { } name
        ? Zones.Find(name) ?? throw Wrong(option, name, $"name a zone such as {ExampleZone}, or an offset such as +01:00")
        : null;

    public static char? DecimalMark(ParseResult parsed, Option<string> option) => parsed.GetValue(option) switch
    {
        null => null,
        "point" or "." => '.',
        "comma" or "," => ',',
        var other => throw Wrong(option, other, "it must be point or comma"),
    };

    public static char? Separator(ParseResult parsed, Option<string> option) => parsed.GetValue(option) switch
    {
        null => null,
        "tab" or "\\t" => '\t',
        [not ('"' or '\r' or '\n') and var character] => character,
        var other => throw Wrong(option, other, "it must be one character, or tab"),
    };
}
