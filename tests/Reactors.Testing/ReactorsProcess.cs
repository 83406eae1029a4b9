using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.InteropServices;
using Xunit;

namespace Reactors.Testing;

/// <summary><c>reactors</c> as a real child process. The test project must reference Reactors.Cli.</summary>
public sealed class ReactorsProcess : IDisposable
{
    private const int Sigterm = 15;

    private readonly Process process;
    private readonly ConcurrentQueue<string> output = [];
    private readonly ConcurrentQueue<string> error = [];

    private ReactorsProcess(ProcessStartInfo start)
    {
        process = new() { StartInfo = start };
        process.OutputDataReceived += (_, line) => Keep(output, line.Data);
        process.ErrorDataReceived += (_, line) => Keep(error, line.Data);
        process.Start();
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public int Id => process.Id;

    public bool HasExited => process.HasExited;

    /// <summary>Standard output so far.</summary>
    public string Out => string.Join('\n', output);

    /// <summary>Standard error so far.</summary>
    public string Error => string.Join('\n', error);

    public static ReactorsProcess Start(params string[] arguments) => Start(new Dictionary<string, string>(), arguments);

    /// <param name="environment">Variables to add to the test's own.</param>
    public static ReactorsProcess Start(IReadOnlyDictionary<string, string> environment, params string[] arguments)
    {
        var dotnet = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        var start = new ProcessStartInfo(dotnet, [Path.Combine(AppContext.BaseDirectory, "reactors.dll"), .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in environment)
        {
            start.Environment[name] = value;
        }

        return new(start);
    }

    /// <summary>The first line, of standard output or else of standard error, that holds a text.</summary>
    public async Task<string> WaitForLine(string text)
    {
        string? Find() => output.Concat(error).FirstOrDefault(line => line.Contains(text, StringComparison.Ordinal));

        await Eventually.Holds(() => Find() is not null || process.HasExited, $"reactors prints '{text}'");
        if (Find() is null)
        {
            await process.WaitForExitAsync();
        }

        var found = Find();
        Assert.True(found is not null, $"reactors ended without printing '{text}':\n{Out}\n{Error}");
        return found;
    }

    /// <summary>The exit code, once the process has ended and all its output has been read.</summary>
    public async Task<int> WaitForExit()
    {
        await Eventually.Holds(() => process.HasExited, "reactors ends");
        await process.WaitForExitAsync();
        return process.ExitCode;
    }

    /// <summary>Sends SIGTERM, as a service manager does, and returns the exit code.</summary>
    public Task<int> Terminate()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no SIGTERM.");
        Assert.True(!process.HasExited && SendSignal(process.Id, Sigterm) == 0, $"reactors had ended already:\n{Error}");
        return WaitForExit();
    }

    /// <summary>Ends it with no chance to clean up.</summary>
    public void Kill()
    {
        process.Kill();
        process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        process.Dispose();
    }

    private static void Keep(ConcurrentQueue<string> lines, string? line)
    {
        if (line is not null)
        {
            lines.Enqueue(line);
        }
    }

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int SendSignal(int processId, int signal);
}
