using System.CommandLine;
using Reactors.Cli.Output;
using static Reactors.Cli.Frame.TextOptions;

namespace Reactors.Cli.Frame;

/// <summary>The file for a table of results, and how it is written.</summary>
internal sealed class ResultOptions
{
    private readonly Option<string> output = new("--out") { Description = "The file for the results: CSV, or xlsx.", HelpName = "CSV" };
    private readonly Option<string> zone = Text("--out-time-zone", "zone", "The zone of the results' times. Default: UTC.");
    private readonly Option<string> decimalMark = Text("--out-decimal", "point|comma", "The results' decimal mark. Default: point.");
    private readonly Option<string> separator =
        Text("--out-separator", ",|;|tab", "Between the results' cells. Default: a comma, or ; beside a decimal comma.");

    public ResultOptions(Command command, bool isRequired = true)
    {
        output.Required = isRequired;
        foreach (var option in (Option[])[output, zone, separator, decimalMark])
        {
            command.Add(option);
        }
    }

    public bool HasPath(ParseResult parsed) => parsed.GetValue(output) is not null;

    public string Path(ParseResult parsed) => parsed.GetRequiredValue(output);

    public ResultFormat Format(ParseResult parsed)
    {
        char mark = DecimalMark(parsed, decimalMark) ?? '.';
        char between = Separator(parsed, separator) ?? (mark == ',' ? ';' : ',');
        return between is ',' or ';' or '\t' or '|' && between != mark
            ? new(between, mark, Zone(parsed, zone))
            : throw Wrong(separator, between.ToString(), "it must be a comma, a semicolon, | or tab, and not the decimal mark");
    }
}
