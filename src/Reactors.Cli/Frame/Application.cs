using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace Reactors.Cli.Frame;

/// <summary>Arguments in, an exit code out.</summary>
internal static class Application
{
    private const string Description = "A real-time simulator, digital twin and soft sensor for water-gas-shift reactors.";

    public static async Task<int> RunAsync(IReadOnlyList<string> arguments, Terminal terminal, CancellationToken cancellation)
    {
        try
        {
            // Without response files, a path or a value may start with @.
            var parsed = Root(terminal).Parse(arguments.Count == 0 ? ["--help"] : arguments, new() { ResponseFileTokenReplacer = null });
            if (parsed.Action is ParseErrorAction)
            {
                return ReportUsage(parsed, terminal.Error);
            }

            var configuration = new InvocationConfiguration
            {
                Output = terminal.Out,
                Error = terminal.Error,
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = null,
            };
            using var signals = parsed.Action is AsynchronousCommandLineAction ? new StopSignals(cancellation) : null;
            return await parsed.InvokeAsync(configuration, signals?.Token ?? cancellation);
        }
        catch (Exception exception)
        {
            var (code, message) = ExitCode.Of(exception);
            terminal.Error.WriteLine($"error: {message}");
            return code;
        }
    }

    // Not a RootCommand, which would take its name from whatever process hosts it.
    private static Command Root(Terminal terminal)
    {
        var root = new Command("reactors", Description) { new HelpOption(), new VersionOption() };
        var commands = typeof(ICommand).Assembly.GetTypes()
            .Where(type => !type.IsAbstract && type.IsAssignableTo(typeof(ICommand)))
            .Select(type => ((ICommand)Activator.CreateInstance(type)!).Create(terminal));
        foreach (var command in commands.OrderBy(command => command.Name, StringComparer.Ordinal))
        {
            root.Add(command);
        }

        return root;
    }

    private static int ReportUsage(ParseResult parsed, TextWriter error)
    {
        foreach (var problem in parsed.Errors)
        {
            error.WriteLine($"error: {problem.Message}");
        }

        var command = parsed.CommandResult.Command;
        if (command.Subcommands.Count > 0)
        {
            error.WriteLine($"The commands are {string.Join(", ", command.Subcommands.Select(known => known.Name))}.");
        }

        error.WriteLine($"See 'reactors {(parsed.CommandResult.Parent is null ? "" : command.Name + " ")}--help'.");
        return ExitCode.BadInput;
    }
}
