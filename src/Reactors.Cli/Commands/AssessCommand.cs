using System.Buffers;
using System.CommandLine;
using System.Text;
using System.Text.Json;
using Reactors.Cli.Frame;
using Reactors.Cli.Output;
using Reactors.Estimation.Life;
using Reactors.Model.Beds;
using Reactors.Offline.Exports;
using Reactors.Offline.Reports;
using Reactors.Plant;
using Reactors.Plant.Description;
using Reactors.Plant.Files;
using Reactors.Plant.Life;
using Reactors.Plant.PlantFile;
using Reactors.Service.Store;

namespace Reactors.Cli.Commands;

internal sealed class AssessCommand : ICommand
{
    // Four readings make an hour's mean.
    private static readonly TimeSpan Sampling = TimeSpan.FromMinutes(15);

    private readonly HistoryArgument histories =
        new("HISTORY", "A historian's exports, best of years. Default: the service's store.", isRequired: false);

    private readonly Option<bool> json = new("--json") { Description = "Prints one object keyed by variable name, in SI." };

    private readonly Option<string> output =
        new("--out") { Description = "Writes each bed's activity and front over time.", HelpName = "CSV" };

    public Command Create(Terminal terminal)
    {
        var command = new Command("assess", "Gives the catalyst's condition, its remaining life, and the best way to run it.")
        {
            histories, json, output,
        };
        var plantOptions = new PlantOptions(command, terminal);
        var tableOptions = new TableFileOptions(command);
        var reportOption = new ReportOption(command);
        command.SetAction((parsed, cancellation) =>
        {
            var source = plantOptions.Source(parsed);
            var plant = source.Load();
            if (plant.Measurements.Count == 0 || !plant.Train.Units.OfType<BedSpec>().Any())
            {
                throw new BadInputException($"{source.Path}: an assessment needs a bed, and \"measurements\" that show what it does.");
            }

            string[] paths = histories.Read(parsed);
            using var table = parsed.GetValue(output) is { } path ? OutputFile.Create(path, [source.Path, .. paths]) : null;
            using var page = reportOption.Open(parsed, [source.Path, parsed.GetValue(output), .. paths]);
            List<string> notes = [];
            var campaign = paths.Length > 0
                ? FromFiles(RecordedTags.Open(paths, plant, tableOptions.Read(parsed), cancellation), notes, cancellation)
                : FromStore(plant, notes, cancellation);
            Warn(terminal, notes);

            var assessment = Assessor.Assess(campaign, cancellation) ?? throw new BadInputException(
                $"{(paths.Length > 0 ? Wording.List(paths) : plant.DataDirectory)}: there is no hour of steady running with a measurement. "
                + "Gas and steam must flow at a quarter of the plant file's rates or more, for over 12 hours after a start.");
            var report = new CatalystReport(plant, assessment);
            table?.Commit(text => CatalystFiles.WriteCsv(new(text.BaseStream), assessment));
            page?.Commit(html => report.WriteHtml(html, notes));
            Print(terminal.Out, assessment, report, parsed.GetValue(json));
            Warn(terminal, report.Doubts);
            return Task.CompletedTask;
        });
        return command;
    }

    private static Campaign FromFiles(RecordedTags opened, List<string> notes, CancellationToken cancellation)
    {
        using var tags = opened;
        var logbook = new Logbook(tags.Plant);
        for (var time = tags.Start; time <= tags.End; time += Sampling)
        {
            cancellation.ThrowIfCancellationRequested();
            logbook.Add(time, tags.At(time));
        }

        notes.AddRange(tags.Notes);
        return PlantCampaign.Of(tags.Plant, logbook.Close());
    }

    private static Campaign FromStore(PlantSpec plant, List<string> notes, CancellationToken cancellation)
    {
        using var store = HistoryReader.Open(plant, notes.Add);
        return PlantCampaign.Of(plant, StoredHours.Read(store, plant, cancellation));
    }

    private static void Print(TextWriter writer, Assessment assessment, CatalystReport report, bool asJson)
    {
        if (asJson)
        {
            var buffer = new ArrayBufferWriter<byte>();
            using (var json = new Utf8JsonWriter(buffer, new() { Indented = true }))
            {
                CatalystFiles.WriteJson(json, assessment, report.Notes);
            }

            writer.WriteLine(Encoding.UTF8.GetString(buffer.WrittenSpan));
            return;
        }

        writer.WriteLine(report.Basis);
        foreach (var (heading, sentences) in report.Conclusions())
        {
            writer.WriteLine($"\n{heading}\n{string.Join('\n', sentences.Select(sentence => $"- {sentence}"))}".ReplaceLineEndings());
        }

        Columns.Write(writer, [report.Instruments()]);
    }

    private static void Warn(Terminal terminal, IEnumerable<string> warnings)
    {
        foreach (string warning in warnings)
        {
            terminal.Error.WriteLine($"warning: {warning}");
        }
    }
}
