using System.CommandLine;
using Reactors.Cli.Frame;
using Reactors.Plant;
using Reactors.Service.Commissioning;

namespace Reactors.Cli.Commands;

internal sealed class CheckCommand : ICommand
{
    public Command Create(Terminal terminal)
    {
        var command = new Command(
            "check", "Tries a plant file against its plant and InfluxDB, and says how to mend each problem.");
        var file = new PlantOptions(command, terminal);
        command.SetAction(async (parsed, cancellation) =>
        {
            var check = await PlantCheck.RunAsync(file.Load(parsed), terminal.Time, cancellation);
            Print(check, terminal.Out);
            var problems = check.Findings.Where(finding => finding.IsProblem).ToList();
            terminal.Out.WriteLine(
                problems.Count switch { 0 => "Ready to run.", 1 => "1 problem.", var count => $"{count} problems." });
            return problems.Count == 0 ? ExitCode.Success
                : problems.Exists(problem => problem.Severity == Severity.BadInput) ? ExitCode.BadInput
                : ExitCode.JobFailed;
        });
        return command;
    }

    private static void Print(PlantCheck check, TextWriter output)
    {
        if (check.Tags.Count > 0)
        {
            Columns.Write(
                output, ["Tag", "Role", "Variable", "Value", "Unit", "Type", "Quality", "Access"], check.Tags.Select(Row));
            output.WriteLine();
        }

        foreach (var finding in check.Findings.OrderBy(finding => finding.Severity))
        {
            string label = finding.Severity switch
            {
                Severity.Fine => "ok",
                Severity.Note => "note",
                Severity.Warning => "warning",
                _ => "problem",
            };
            output.WriteLine($"{label,-7}  {finding.Text}");
        }

        output.WriteLine();
    }

    private static string[] Row(CheckedTag entry)
    {
        var (tag, facts) = (entry.Tag, TagFacts.Of(entry.Found));
        return
        [
            Wording.Printable(tag.Name), entry.IsOutput ? "out" : "in", tag.Variable,
            facts.Value, tag.Unit.Label, facts.Type, facts.Quality, facts.Access,
        ];
    }
}
