namespace Reactors.Interop.Tests.Installation;

/// <summary>The tool, packed and installed in a folder of its own. Packing compiles the FMU's library, so tests share it.</summary>
public sealed class InstalledTool : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly Lazy<Task<string>> program;

    public InstalledTool() => program = new(InstallAsync);

    /// <summary>Runs <c>reactors</c> to its end in a folder, and returns what it printed.</summary>
    public async Task<string> RunAsync(string where, params string[] arguments) =>
        await Tool.RunAsync(where, await program.Value, arguments);

    public void Dispose() => folder.Dispose();

    private async Task<string> InstallAsync()
    {
        string project = Repository.PathOf("src", "Reactors.Cli");
        await Tool.RunAsync(folder.Root, "dotnet", "pack", project, "--no-build", "-m:1", "-c", Tool.Configuration, "--output", "packages");
        await Tool.RunAsync(folder.Root, "dotnet", "tool", "install", "Reactors.Cli", "--source", "packages", "--tool-path", "tool");
        return folder.PathOf(Path.Combine("tool", "reactors"));
    }
}

[CollectionDefinition]
public sealed class WithInstalledTool : ICollectionFixture<InstalledTool>;
