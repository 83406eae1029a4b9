using System.Collections;

namespace Reactors.Cli.Frame;

/// <summary>A command's surroundings, which tests replace to run it in their own process.</summary>
/// <param name="Out">For results.</param>
/// <param name="Error">For logs, progress and errors.</param>
internal sealed record Terminal(TextWriter Out, TextWriter Error)
{
    public IReadOnlyDictionary<string, string> Environment { get; init; } = new Dictionary<string, string>();

    public TimeProvider Time { get; init; } = TimeProvider.System;

    /// <summary>Whether a person watches standard error, so that progress may be redrawn in place.</summary>
    public bool IsInteractive { get; init; }

    public static Terminal OfProcess()
    {
        Dictionary<string, string> environment = new(OperatingSystem.IsWindows() ? StringComparer.OrdinalIgnoreCase : null);
        foreach (DictionaryEntry entry in System.Environment.GetEnvironmentVariables())
        {
            environment[(string)entry.Key] = (string?)entry.Value ?? "";
        }

        return new(Console.Out, Console.Error) { Environment = environment, IsInteractive = !Console.IsErrorRedirected };
    }
}
