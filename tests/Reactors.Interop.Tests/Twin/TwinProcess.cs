namespace Reactors.Interop.Tests.Twin;

/// <summary><c>reactors twin</c> in a process of its own, on a free port.</summary>
internal sealed class TwinProcess(ReactorsProcess process, string url) : IDisposable
{
    private const string Announcement = "OPC UA: ";

    public string Url => url;

    /// <param name="scratch">Takes its temporary files, which a kill would leave.</param>
    public static async Task<TwinProcess> StartAsync(ScratchFolder scratch, string plant, params string[] options)
    {
        var process = ReactorsProcess.Start(
            new Dictionary<string, string> { ["TMPDIR"] = scratch.Root }, ["twin", plant, "--listen", "opc.tcp://127.0.0.1:0", .. options]);
        return new(process, (await process.WaitForLine(Announcement))[Announcement.Length..]);
    }

    /// <summary>As the twin has printed it.</summary>
    public async Task<string> NamespaceIndexAsync() => (await process.WaitForLine("Namespace: ")).Split(' ')[1];

    public async Task StopAsync() => Assert.Equal(0, await process.Terminate());

    public void Dispose() => process.Dispose();
}
