using System.CommandLine;
using System.Globalization;
using System.Text;
using Reactors.Offline.Exports;
using Reactors.Plant;

namespace Reactors.Cli.Frame;

/// <summary>The options that settle how a history or another table is read, as every command that takes one has them.</summary>
internal sealed class TableFileOptions
{
    private readonly Option<string> timeZone =
        Text("--time-zone", "zone", "The zone of times that name none, such as Europe/Berlin or +01:00. Default: UTC.");
    private readonly Option<string> dateOrder =
        Text("--date-order", "day-first|month-first", "How to read a date such as 02/03/2026.");
    private readonly Option<string> decimalMark =
        Text("--decimal", "point|comma", "The decimal mark, where the file does not show it.");
    private readonly Option<string> separator =
        Text("--separator", "character|tab", "What stands between cells, if it is not , ; | or a tab.");
    private readonly Option<string> encoding =
        Text("--encoding", "name", "The file's encoding, if it is not Unicode or Windows-1252.");
    private readonly Option<string> sheet =
        Text("--sheet", "name", "The workbook's sheet. Default: the one whose header fits best.");

    public TableFileOptions(Command command)
    {
        foreach (var option in (Option[])[timeZone, dateOrder, decimalMark, separator, encoding, sheet])
        {
            command.Add(option);
        }
    }

    private static string ExampleZone => OperatingSystem.IsWindows() ? "\"W. Europe Standard Time\"" : "Europe/Berlin";

    public TableOptions Read(ParseResult parsed) => new()
    {
        TimeZone = parsed.GetValue(timeZone) is { } zone ? Zone(zone) : null,
        DayFirst = parsed.GetValue(dateOrder)?.ToLowerInvariant() switch
        {
            null => null,
            "day-first" or "dmy" => true,
            "month-first" or "mdy" => false,
            var other => throw Wrong(dateOrder, other, "it must be day-first or month-first"),
        },
        DecimalMark = parsed.GetValue(decimalMark) switch
        {
            null => null,
            "point" or "." => '.',
            "comma" or "," => ',',
            var other => throw Wrong(decimalMark, other, "it must be point or comma"),
        },
        Separator = parsed.GetValue(separator) switch
        {
            null => null,
            "tab" or "\\t" => '\t',
            [not ('"' or '\r' or '\n') and var character] => character,
            var other => throw Wrong(separator, other, "it must be one character, or tab"),
        },
        Encoding = parsed.GetValue(encoding) is { } name ? EncodingNamed(name) : null,
        Sheet = parsed.GetValue(sheet),
    };

    private static Option<string> Text(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };

    private static BadInputException Wrong(Option option, string value, string advice) =>
        new($"{option.Name} is {Wording.Quote(value)}: {advice}.");

    private TimeZoneInfo Zone(string name) =>
        name.Replace("UTC", "") is [('+' or '-') and var sign, .. var size]
        && TimeSpan.TryParseExact(size, [@"h\:mm", "hhmm", "%h"], CultureInfo.InvariantCulture, out var offset)
        && offset.TotalHours <= 14
            ? TimeZoneInfo.CreateCustomTimeZone(name, sign == '-' ? -offset : offset, name, name)
            : TimeZoneInfo.TryFindSystemTimeZoneById(name, out var zone)
                ? zone
                : throw Wrong(timeZone, name, $"name a zone such as {ExampleZone}, or an offset such as +01:00");

    private Encoding EncodingNamed(string name)
    {
        try
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        }
        catch (Exception exception) when (exception is ArgumentException or NotSupportedException)
        {
            throw Wrong(encoding, name, "name an encoding such as windows-1251, shift_jis or gb2312");
        }
    }
}
