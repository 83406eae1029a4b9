using System.CommandLine;
using Reactors.Cli.Frame;
using Reactors.Offline.Exports;
using Reactors.Offline.Replay;
using Reactors.Offline.Reports;
using Reactors.Plant;
using Reactors.Plant.Files;
using Reactors.Plant.PlantFile;
using Reactors.Service.Influx;
using Spectre.Console;

namespace Reactors.Cli.Commands;

internal sealed class ReplayCommand : ICommand
{
    private readonly HistoryArgument history = new("HISTORY", "A historian's exports.");

    private readonly DurationOption interval = new("--interval", "The time between output rows. Default: one for each scan.");

    private readonly Option<string[]> variables = new("--variables")
    {
        Description = "The columns, as in \"HTS.Hotspot [degC],*.Dry.CO* [%],Status,TI1*.Health\". Default: every variable, in SI.",
        HelpName = "names",
    };

    private readonly Option<bool> influx = new("--influx")
    {
        Description = "Also writes the results to the plant file's InfluxDB, at their own times.",
    };

    public Command Create(Terminal terminal)
    {
        var command = new Command("replay", "Runs the soft sensor over a history, and judges each instrument.")
        {
            history, interval, variables, influx,
        };
        var resultOptions = new ResultOptions(command);
        var plantOptions = new PlantOptions(command, terminal);
        var tableOptions = new TableFileOptions(command);
        var reportOption = new ReportOption(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            var source = plantOptions.Source(parsed);
            var plant = source.Load();
            if (plant.Inputs.Count == 0)
            {
                throw new BadInputException($"{source.Path}: \"inputs\" is missing or empty; a replay needs the input tags.");
            }

            using var upload = parsed.GetValue(influx) ? new InfluxUpload(plant, terminal.Time) : null;
            string[] paths = history.Read(parsed);
            string output = resultOptions.Path(parsed);
            var format = resultOptions.Format(parsed);
            using var tags = RecordedTags.Open(paths, plant, tableOptions.Read(parsed), cancellation);
            var replayer = new Replayer(tags, parsed.GetValue(variables) ?? []) { Interval = interval.Read(parsed) };
            using var file = OutputFile.CreateTable(output, [.. paths, source.Path]);
            using var page = reportOption.Open(parsed, [.. paths, source.Path, output]);
            var report = page is null ? null : new HistoryReport(tags.Plant);
            replayer.Scanned += result => report?.Add(result);
            replayer.Scanned += result => upload?.AddAsync(result, cancellation).GetAwaiter().GetResult();
            var results = format.WriterOf(output, file.Writer.BaseStream);
            ShowProgress(terminal, replayer.Scans, progress => replayer.Run(results, progress, cancellation));
            file.Commit();
            foreach (string note in tags.Notes)
            {
                terminal.Error.WriteLine($"warning: {note}");
            }

            using var summary = new StringWriter();
            ReplayReport.Write(summary, tags, replayer);
            page?.Commit(html => report!.WriteHtml(html, tags.Notes, summary.ToString()));
            terminal.Out.Write(summary);
            if (upload is not null)
            {
                terminal.Out.WriteLine(await upload.FinishAsync(cancellation));
            }
        });
        return command;
    }

    // A bar for a person, and a line for each quarter in a log.
    private static void ShowProgress(Terminal terminal, long scans, Action<Action<long>> job)
    {
        if (!terminal.IsInteractive)
        {
            job(done =>
            {
                if (4 * done / scans > 4 * (done - 1) / scans)
                {
                    terminal.Error.WriteLine($"replay: {100 * done / scans} %");
                }
            });
            return;
        }

        AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(terminal.Error) })
            .Progress()
            .AutoClear(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn())
            .Start(context =>
            {
                var task = context.AddTask("replay", maxValue: scans);
                job(done => task.Value = done % 64 == 0 ? done : task.Value);
            });
    }
}
