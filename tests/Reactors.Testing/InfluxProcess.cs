using System.Diagnostics;
using Xunit;

namespace Reactors.Testing;

/// <summary>Starts and stops a time-series server.</summary>
internal static class InfluxProcess
{
    /// <summary>Returns once the server answers at an address.</summary>
    public static async Task<Process> StartAsync(string program, string[] arguments, Uri probe)
    {
        var process =
            Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
        using var http = new HttpClient();
        await Eventually.Holds(Answers, $"{program} answers");
        return process;

        async Task<bool> Answers()
        {
            Assert.False(process.HasExited, $"{program} did not start.");
            try
            {
                using var response = await http.GetAsync(probe);
                return response.IsSuccessStatusCode;
            }
            catch (HttpRequestException)
            {
                return false;
            }
        }
    }

    public static void Stop(Process? process)
    {
        process?.Kill();
        process?.WaitForExit();
        process?.Dispose();
    }
}
