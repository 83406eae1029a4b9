using System.Globalization;
using Reactors.Cli.Frame;

namespace Reactors.Cli.Tests;

/// <summary>Runs <c>reactors</c> in the test's own process. For signals and kills there is <see cref="ReactorsProcess"/>.</summary>
internal static class CommandLine
{
    public static Task<Outcome> Run(params string[] arguments) => Run(new Dictionary<string, string>(), arguments);

    public static async Task<Outcome> Run(IReadOnlyDictionary<string, string> environment, params string[] arguments)
    {
        using var output = new StringWriter(CultureInfo.CurrentCulture);
        using var error = new StringWriter(CultureInfo.CurrentCulture);
        var terminal = new Terminal(TextWriter.Synchronized(output), TextWriter.Synchronized(error)) { Environment = environment };
        int code = await Application.RunAsync(arguments, terminal, TestContext.Current.CancellationToken);
        return new(code, output.ToString(), error.ToString());
    }
}

internal sealed record Outcome(int ExitCode, string Out, string Error)
{
    /// <summary>Asserts exit code 0, and returns standard output.</summary>
    public string Succeeded()
    {
        Assert.True(ExitCode == 0, $"Exit code {ExitCode}: {Error}");
        return Out;
    }

    /// <summary>Asserts exit code 2, no result, and a message that has all the fragments.</summary>
    public void Refused(params string[] fragments)
    {
        Assert.True(ExitCode == 2, $"Exit code {ExitCode}: {Error}");
        Assert.Empty(Out);
        Assert.All(fragments, fragment => Assert.True(Error.Contains(fragment, StringComparison.Ordinal), $"No '{fragment}' in: {Error}"));
    }
}
