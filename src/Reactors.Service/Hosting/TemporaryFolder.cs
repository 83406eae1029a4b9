namespace Reactors.Service.Hosting;

/// <summary>The data directory of a run that is to leave nothing behind.</summary>
internal sealed class TemporaryFolder : IDisposable
{
    public string Path { get; } = Directory.CreateTempSubdirectory("reactors-").FullName;

    public void Dispose()
    {
        // A cleaner of temporary files may have been there first.
        if (Directory.Exists(Path))
        {
            Directory.Delete(Path, recursive: true);
        }
    }
}
