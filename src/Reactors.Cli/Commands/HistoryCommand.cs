using System.CommandLine;
using System.Globalization;
using Reactors.Cli.Frame;
using Reactors.Plant;
using Reactors.Plant.Description;
using Reactors.Plant.Files;
using Reactors.Plant.PlantFile;
using Reactors.Service.Influx;
using Reactors.Service.Store;
using static System.FormattableString;

namespace Reactors.Cli.Commands;

internal sealed class HistoryCommand : ICommand
{
    // Excel's and LibreOffice's, less the heading.
    private const int SpreadsheetRows = (1 << 20) - 1;

    private static readonly string[] TimeForms =
    [
        "yyyy-MM-ddK",
        .. from separator in new[] { "T", " " }
           from clock in new[] { "HH:mm", "HH:mm:ss.FFFFFFF" }
           select $"yyyy-MM-dd{separator}{clock}K",
    ];

    private readonly Option<bool> resend = new("--resend") { Description = "Sends the stored scans and events to InfluxDB again." };

    private readonly Option<string> from = new("--from")
    {
        Description = "The start, as in 2026-03-01T06:00:00Z. UTC unless it has an offset. Default: the oldest.",
        HelpName = "time",
    };

    private readonly Option<string> to = new("--to") { Description = "The end. Default: the newest.", HelpName = "time" };
    private readonly DurationOption interval = new("--interval", "Writes means over this time, as in \"1 h\", and not every scan.");

    private readonly Option<string[]> variables = new("--variables")
    {
        Description = "The columns, as in \"HTS.Hotspot [degC],*.Reading,Status\". Default: every variable and reading, in SI.",
        HelpName = "names",
    };

    public Command Create(Terminal terminal)
    {
        var command = new Command("history", "Exports the local store, or sends it to InfluxDB again. The service may be running.")
        {
            resend, from, to, interval, variables,
        };
        var results = new ResultOptions(command, isRequired: false);
        var plantOptions = new PlantOptions(command, terminal);
        command.SetAction(async (parsed, cancellation) =>
        {
            var source = plantOptions.Source(parsed);
            var plant = source.Load();
            var span = SpanOf(parsed);
            CheckJob(parsed, results.HasPath(parsed));
            using var history = HistoryReader.Open(plant, warning => terminal.Error.WriteLine($"warning: {warning}"));
            if (parsed.GetValue(resend))
            {
                using var upload = new InfluxUpload(plant, terminal.Time);
                await upload.ResendAsync(history, span.From, span.To, cancellation);
                if (upload.IsEmpty)
                {
                    throw NothingStored(history);
                }

                terminal.Out.WriteLine(await upload.FinishAsync(cancellation));
                return;
            }

            string path = results.Path(parsed);
            var format = results.Format(parsed);
            var table = new HistoryTable(plant, parsed.GetValue(variables) ?? []);
            using var file = OutputFile.CreateTable(path, source.Path, StorePath(plant));
            var writer = format.WriterOf(path, file.Writer.BaseStream);
            long rows = interval.Read(parsed) is { } length
                ? table.WriteMeans(writer, history.Summaries(span.From, span.To.AddMilliseconds(-1), length), cancellation)
                : table.WriteScans(writer, history.Scans(span.From, span.To), cancellation);
            if (rows == 0)
            {
                throw NothingStored(history);
            }

            file.Commit();
            terminal.Out.WriteLine(Invariant($"Wrote {rows} rows to {path}."));
            if (rows > SpreadsheetRows && !OutputFile.IsWorkbook(path))
            {
                terminal.Error.WriteLine(
                    Invariant($"warning: a spreadsheet takes only {SpreadsheetRows} rows. For means, add --interval \"1 min\" or longer."));
            }
        });
        return command;
    }

    private static string StorePath(PlantSpec plant) => Path.Combine(plant.DataDirectory, HistoryStore.FileName);

    private static JobFailedException NothingStored(HistoryReader history) => new(history.Extent() is var (oldest, newest)
        ? Invariant($"The store has nothing of that kind for that time. It reaches from {oldest:u} to {newest:u}; ") +
            "beyond history.retention it has only means of whole hours."
        : "The store has no scans yet.");

    private static DateTimeOffset? TimeOf(ParseResult parsed, Option<string> option)
    {
        if (parsed.GetValue(option) is not { } text)
        {
            return null;
        }

        const DateTimeStyles Styles = DateTimeStyles.AssumeUniversal | DateTimeStyles.AllowWhiteSpaces;
        return DateTimeOffset.TryParseExact(text, TimeForms, CultureInfo.InvariantCulture, Styles, out var time)
            ? time
            : throw new BadInputException(
                $"{option.Name} is {Wording.Quote(text)}: " +
                "write a time like 2026-03-01, 2026-03-01T06:00:00Z or \"2026-03-01 07:00+01:00\".");
    }

    private (DateTimeOffset From, DateTimeOffset To) SpanOf(ParseResult parsed)
    {
        var start = TimeOf(parsed, from) ?? DateTimeOffset.MinValue;
        var end = TimeOf(parsed, to) ?? DateTimeOffset.MaxValue;
        return start < end ? (start, end) : throw new BadInputException("--from must be earlier than --to.");
    }

    private void CheckJob(ParseResult parsed, bool hasOutput)
    {
        if (parsed.GetValue(resend) == hasOutput)
        {
            throw new BadInputException("Give either --out with a file, or --resend.");
        }

        if (parsed.GetValue(resend) && (parsed.GetResult(interval) ?? parsed.GetResult(variables)) is { } extra)
        {
            throw new BadInputException($"{extra.Option.Name} is for --out. --resend sends every scan, with influx.variables.");
        }
    }
}
