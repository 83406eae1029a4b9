using System.CommandLine;
using System.Globalization;
using System.Text;
using Reactors.Offline.Exports.Cells;
using Reactors.Offline.Exports.Files;
using static Reactors.Cli.Frame.TextOptions;

namespace Reactors.Cli.Frame;

/// <summary>The options that settle how a history or another table is read, as every command that takes one has them.</summary>
internal sealed class TableFileOptions
{
    private readonly Option<string> between =
        Text("--between", "hold|linear", "What a tag does between its samples. Default: hold. For compressed points: linear.");
    private readonly Option<string> timeZone =
        Text("--time-zone", "zone", "The zone of times that name none, such as Europe/Berlin or +01:00. Default: UTC.");
    private readonly Option<string> dateOrder =
        Text("--date-order", "day-first|month-first|year-first", "How to read a date such as 02/03/26.");
    private readonly Option<string> epoch =
        Text("--epoch", "date", "The date from which times that are numbers count, such as 1904-01-01.");
    private readonly Option<string> decimalMark = Text("--decimal", "point|comma", "The decimal mark, where the file does not show it.");
    private readonly Option<string> separator =
        Text("--separator", "character|tab", "What stands between cells, if it is not , ; | or a tab.");
    private readonly Option<string> encoding = Text("--encoding", "name", "The file's encoding, if it is not Unicode or Windows-1252.");
    private readonly Option<string[]> sheets = Texts("--sheet", "name", "A workbook's sheet to read. Default: all that have the tags.");
    private readonly Option<string[]> good = Texts("--good", "codes", "The quality codes of a good value, as in 100 or \"0,133\".");
    private readonly Option<string[]> units = Texts("--unit", "tag=unit", "The unit in which the files have a tag, as in PI100=barg.");
    private readonly Option<string> tagPrefix =
        Text("--tag-prefix", "text", "What stands before each tag's name, as TrainA in TrainA\\TI100.");
    private readonly Option<string[]> conditions = Texts("--where", "column=value", "Reads only the rows with this value, as in Train=A.");
    private readonly (Role Role, Option<string[]> Option)[] columns =
    [
        (Role.Time, Texts("--time-column", "heading|number", "The column of times.")),
        (Role.Tag, Texts("--tag-column", "heading|number", "The column that names each row's tag.")),
        (Role.Value, Texts("--value-column", "heading|number", "The column of that tag's values.")),
        (Role.Quality, Texts("--quality-column", "heading|number", "A column that tells good values from bad.")),
        (Role.Unit, Texts("--unit-column", "heading|number", "A column of units.")),
        (Role.Ignore, Texts("--ignore-column", "heading|number", "A column that does not matter.")),
    ];

    public TableFileOptions(Command command)
    {
        Option[] all =
        [
            between, timeZone, dateOrder, epoch, decimalMark, separator, encoding, sheets, .. columns.Select(each => each.Option),
            good, units, tagPrefix, conditions,
        ];
        Array.ForEach(all, command.Add);
    }

    public TableOptions Read(ParseResult parsed) => new()
    {
        IsLinear = parsed.GetValue(between) switch
        {
            null => null,
            "hold" => false,
            "linear" => true,
            var other => throw Wrong(between, other, "it must be hold or linear"),
        },
        TimeZone = Zone(parsed, timeZone),
        DateOrder = parsed.GetValue(dateOrder)?.ToLowerInvariant() switch
        {
            null => null,
            "day-first" or "dmy" => DateOrder.DayFirst,
            "month-first" or "mdy" => DateOrder.MonthFirst,
            "year-first" or "ymd" => DateOrder.YearFirst,
            var other => throw Wrong(dateOrder, other, "it must be day-first, month-first or year-first"),
        },
        Epoch = parsed.GetValue(epoch) is { } date ? EpochOf(date) : null,
        DecimalMark = DecimalMark(parsed, decimalMark),
        Separator = Separator(parsed, separator),
        Encoding = parsed.GetValue(encoding) is { } name ? EncodingNamed(name) : null,
        Sheets = parsed.GetValue(sheets) ?? [],
        Columns = [.. columns.SelectMany(each => (parsed.GetValue(each.Option) ?? []).Select(column => (each.Role, column)))],
        GoodCodes = [.. (parsed.GetValue(good) ?? []).SelectMany(codes => codes.Split(',', StringSplitOptions.TrimEntries))],
        Units = Pairs(parsed, units),
        TagPrefix = parsed.GetValue(tagPrefix),
        Conditions = Pairs(parsed, conditions),
    };

    private static Option<string[]> Texts(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };

    // A tag's name may have = in it, as a node id has.
    private static (string, string)[] Pairs(ParseResult parsed, Option<string[]> option) =>
    [
        .. (parsed.GetValue(option) ?? []).Select(pair => pair.LastIndexOf('=') is > 0 and var at
            ? (pair[..at].Trim(), pair[(at + 1)..].Trim())
            : throw Wrong(option, pair, $"write it as {option.HelpName}")),
    ];

    private DateTime EpochOf(string text) =>
        DateTime.TryParseExact(
            text, ["yyyy", "yyyy-MM-dd", "yyyy-MM-dd HH:mm", "yyyy-MM-dd HH:mm:ss", "s"],
            CultureInfo.InvariantCulture, default, out var date)
            ? date
            : throw Wrong(epoch, text, "write it like 1904-01-01 or \"2026-03-17 08:00\"");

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
