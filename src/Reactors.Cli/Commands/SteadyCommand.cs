using System.CommandLine;
using Reactors.Cli.Frame;
using Reactors.Model;
using Reactors.Offline.Reports;
using Reactors.Plant;
using Reactors.Plant.PlantFile;

namespace Reactors.Cli.Commands;

internal sealed class SteadyCommand : ICommand
{
    public Command Create(Terminal terminal)
    {
        var json = new Option<bool>("--json") { Description = "Prints one object keyed by variable name, in SI." };
        var profile = new Option<bool>("--profile") { Description = "Shows every strip of each bed; in JSON, under <bed>.Profile." };
        var command = new Command("steady", "Computes the steady state, with its profile along each bed.") { json, profile };
        var plantOptions = new PlantOptions(command, terminal, mayBeLearnt: true);
        var reportOption = new ReportOption(command);
        command.SetAction(parsed =>
        {
            var source = plantOptions.Source(parsed);
            var plant = source.Load();
            using var page = reportOption.Open(parsed, source.Path);
            var train = new Train(plant.SimulatedTrain);
            try
            {
                train.Settle();
            }
            catch (InvalidInputException exception)
            {
                throw new BadInputException($"{source.Path}: {exception.Message}");
            }

            var report = new SteadyReport(train, new(plant), parsed.GetValue(profile));
            page?.Commit(html => ProfileReport.WriteHtml(html, plant, train, report.Tables()));
            terminal.Out.Write(parsed.GetValue(json) ? report.Json() : report.Tables());
            foreach (string warning in train.Warnings())
            {
                terminal.Error.WriteLine($"warning: {warning}");
            }
        });
        return command;
    }
}
