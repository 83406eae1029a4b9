using System.CommandLine;
using Reactors.Cli.Frame;
using Reactors.Cli.Output;
using Reactors.Offline.Exports;
using Reactors.Offline.Exports.Files;
using Reactors.Offline.Fitting;

namespace Reactors.Cli.Commands;

internal sealed class InspectCommand : ICommand
{
    private readonly HistoryArgument history = new("HISTORY", "A historian's exports.");

    public Command Create(Terminal terminal)
    {
        var command = new Command("inspect", "Shows how a history will be read: each column, each tag, and all that is left out.")
        {
            history,
        };
        var plantOptions = new PlantOptions(command, terminal);
        var tableOptions = new TableFileOptions(command);
        command.SetAction((parsed, cancellation) =>
        {
            var plant = plantOptions.Load(parsed);
            using var files = ExportFiles.Open(history.Read(parsed), tableOptions.Read(parsed), cancellation);

            // A plant file without tags can only be simulated or fitted, by columns that are named as its variables.
            using var tags = RecordedTags.Read(files, plant, plant.Inputs.Count > 0 ? new() : Channels.RequestFor(plant), cancellation);
            var (summary, tables) = Inspection.Of(tags, cancellation);
            terminal.Out.WriteLine(summary);
            Columns.Write(terminal.Out, tables);
            foreach (string note in tags.Notes)
            {
                terminal.Error.WriteLine($"warning: {note}");
            }

            return Task.CompletedTask;
        });
        return command;
    }
}
