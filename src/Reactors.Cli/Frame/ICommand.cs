using System.CommandLine;

namespace Reactors.Cli.Frame;

/// <summary>
/// One job of <c>reactors</c>. Every implementer in this assembly is found and offered, so a command is one file in Commands/.
/// An action reports trouble by throwing (see <see cref="ExitCode"/>). An asynchronous action's token is cancelled by Ctrl+C and SIGTERM.
/// </summary>
internal interface ICommand
{
    /// <summary>Declares the arguments and the action. This runs at every start, for every command, so it does no other work.</summary>
    Command Create(Terminal terminal);
}
