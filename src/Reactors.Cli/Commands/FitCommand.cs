using System.CommandLine;
using System.Text.Json.Nodes;
using Reactors.Cli.Frame;
using Reactors.Estimation.Fitting;
using Reactors.Offline.Fitting;
using Reactors.Plant;
using Reactors.Plant.Files;
using Reactors.Plant.Measures;
using static System.FormattableString;

namespace Reactors.Cli.Commands;

internal sealed class FitCommand : ICommand
{
    private readonly HistoryArgument data = new("DATA", "Steady operating points, measured rates, or a history.");

    private readonly Option<string[]> parameters = new("--parameter")
    {
        Description = "A number to fit, as in HTS.catalyst.activity. May be repeated. "
            + "Default: each bed's activity, or for rates the rate law.",
        HelpName = "path[=first guess]",
    };

    private readonly Option<string> output = new("--out")
    {
        Description = "The new plant file. Default: NAME-fitted.json beside the old.",
        HelpName = "file",
    };

    private readonly Option<string> bed = new("--bed")
    {
        Description = "For rates: the bed whose catalyst was measured, if there are several.",
        HelpName = "name",
    };

    private readonly Option<string> step = new("--step")
    {
        Description = "For a history: the time over which rows are averaged.",
        HelpName = "time",
    };

    private readonly Option<bool> steady = new("--steady")
    {
        Description = "Takes each row as a steady state, although the file has times.",
    };

    private readonly Option<bool> ignoreUnknown = new("--ignore-unknown")
    {
        Description = "Passes over columns that the plant does not know.",
    };

    private readonly Option<bool> json = new("--json") { Description = "Prints one JSON object." };

    public Command Create(Terminal terminal)
    {
        var command = new Command("fit", "Fits numbers of a plant file to measurements, and writes a new plant file.")
        {
            data, parameters, output, bed, step, steady, ignoreUnknown, json,
        };
        var plantOptions = new PlantOptions(command, terminal);
        var tableOptions = new TableFileOptions(command);
        command.SetAction((parsed, cancellation) =>
        {
            var source = plantOptions.Source(parsed);
            var request = new FitRequest(source, data.Read(parsed), tableOptions.Read(parsed))
            {
                Parameters = parsed.GetValue(parameters) ?? [],
                Bed = parsed.GetValue(bed),
                Step = Step(parsed),
                IsSteady = parsed.GetValue(steady),
                IgnoresUnknown = parsed.GetValue(ignoreUnknown),
                OnTrial = terminal.IsInteractive ? () => terminal.Error.Write('.') : null,
            };
            var fit = request.Prepare(note => terminal.Error.WriteLine($"note: {note}"), cancellation);

            string path = parsed.GetValue(output) ?? UnusedName(source.Path);
            using var file = OutputFile.Create(path, [source.Path, .. request.Data]);
            var report = fit();
            terminal.Error.Write(terminal.IsInteractive ? Environment.NewLine : "");
            file.Writer.Write(report.Plant.Text(report.Result.Values));
            file.Commit();

            Action<FitReport, string, TextWriter> write = parsed.GetValue(json) ? WriteJson : WriteTables;
            write(report, path, terminal.Out);
            foreach (string warning in report.Result.Warnings)
            {
                terminal.Error.WriteLine($"warning: {warning}");
            }

            return Task.CompletedTask;
        });
        return command;
    }

    // An earlier result may have been edited since, so it is replaced only if --out names it.
    private static string UnusedName(string plant) => Enumerable.Range(1, int.MaxValue - 1)
        .Select(i => $"{Path.ChangeExtension(plant, null)}-fitted{(i > 1 ? $"-{i}" : "")}.json")
        .First(name => !Path.Exists(name));

    private static void WriteTables(FitReport report, string path, TextWriter writer)
    {
        writer.WriteLine(report.Summary);
        writer.WriteLine();
        var rows = report.Plant.Parameters.Zip(report.Result.Parameters, Row);
        Columns.Write(writer, ["Parameter", "Start", "Fitted", "95 % interval", "Unit"], rows);
        foreach (var table in report.Tables)
        {
            writer.WriteLine();
            Columns.Write(writer, table.Header, table.Rows);
        }

        writer.WriteLine();
        writer.WriteLine($"Wrote {path}.");

        static string[] Row(PlantParameter parameter, FittedValue fitted) =>
        [
            parameter.Path, Invariant($"{parameter.Start:G5}"), Invariant($"{fitted.Value:G5}"),
            fitted.IsDetermined ? Invariant($"{fitted.Low:G5} to {fitted.High:G5}") : "not determined", parameter.Unit,
        ];
    }

    private static void WriteJson(FitReport report, string path, TextWriter writer)
    {
        var values = new JsonObject();
        foreach (var (parameter, fitted) in report.Plant.Parameters.Zip(report.Result.Parameters))
        {
            values[parameter.Path] = new JsonObject
            {
                ["Value"] = fitted.Value,
                ["Low"] = fitted.IsDetermined ? fitted.Low : null,
                ["High"] = fitted.IsDetermined ? fitted.High : null,
                ["Unit"] = parameter.Unit,
            };
        }

        var warnings = new JsonArray([.. report.Result.Warnings.Select(warning => JsonValue.Create(warning))]);
        var result = new JsonObject { ["Parameters"] = values, ["Warnings"] = warnings, ["File"] = path };
        writer.WriteLine(result.ToJsonString(new() { WriteIndented = true }));
    }

    private double? Step(ParseResult parsed) =>
        parsed.GetValue(step) is not { } text ? null
        : Dimension.Time.Parse(text, step.Name) is >= 0.01 and <= 86_400 and var seconds ? seconds
        : throw new BadInputException($"{step.Name} is {Wording.Quote(text)}: it must be from 10 ms to 1 d.");
}
