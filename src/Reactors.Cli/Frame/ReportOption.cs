using System.CommandLine;
using Reactors.Plant.Files;

namespace Reactors.Cli.Frame;

/// <summary>The option --report, as every command that draws its results has it.</summary>
internal sealed class ReportOption
{
    private readonly Option<string> path = new("--report") { Description = "Writes one self-contained page of plots.", HelpName = "HTML" };

    public ReportOption(Command command) => command.Add(path);

    /// <summary>The file, or null if none is asked for. Open it before the job, so that a wrong path costs no run.</summary>
    /// <param name="others">The job's other files, which it must not replace.</param>
    public OutputFile? Open(ParseResult parsed, params IEnumerable<string?> others) =>
        parsed.GetValue(path) is { } file ? OutputFile.Create(file, [.. others.OfType<string>()]) : null;
}
