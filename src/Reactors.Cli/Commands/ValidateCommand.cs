using System.CommandLine;
using Reactors.Cli.Frame;
using Reactors.Cli.Output;
using Reactors.Offline.Validation;
using Reactors.Plant.Json;
using Reactors.Plant.PlantFile;

namespace Reactors.Cli.Commands;

internal sealed class ValidateCommand : ICommand
{
    private const string LabReactor = "lab-reactor.json";
    private const int LineWidth = 100;

    public Command Create(Terminal terminal)
    {
        var output = new Option<string>("--out")
        {
            Description = "Also writes validation.md, with its plots, into this folder.",
            HelpName = "folder",
        };
        var command =
            new Command("validate", "Recomputes every published comparison, and prints each figure beside ours.") { output };
        command.SetAction(parsed =>
        {
            using var shipped = new StreamReader(typeof(ValidateCommand).Assembly.GetManifestResourceStream(LabReactor)!);
            List<Comparison> comparisons = [];
            foreach (var comparison in ValidationPage.Comparisons(new PlantSource(LabReactor, shipped.ReadToEnd()).Load().Train))
            {
                Print(comparison, terminal.Out);
                comparisons.Add(comparison);
            }

            var targets = comparisons.SelectMany(comparison => comparison.Figures)
                .Where(figure => figure.Tolerance is not null).ToList();
            terminal.Out.WriteLine(
                $"{targets.Count(figure => !figure.IsMissed)} of {targets.Count} targets are met. The other figures have none.");
            if (parsed.GetValue(output) is { } folder)
            {
                terminal.Error.WriteLine($"Wrote {ValidationPage.Write(comparisons, folder)}.");
            }

            return targets.Exists(figure => figure.IsMissed) ? ExitCode.JobFailed : ExitCode.Success;
        });
        return command;
    }

    private static void Print(Comparison comparison, TextWriter output)
    {
        var account = ValidationPage.Wrap(comparison.Account, LineWidth);
        foreach (string line in (string[])[comparison.Title, new('-', comparison.Title.Length), .. account, ""])
        {
            output.WriteLine(line);
        }

        Columns.Write(output, [.. Figure.Headings], comparison.Figures.Select(figure => figure.Cells()));
        output.WriteLine();
    }
}
