using System.Text.Json;

namespace Reactors.Interop.Tests.Installation;

[Collection<WithInstalledTool>]
public class PackageTests(InstalledTool tool)
{
    [Fact]
    public async Task The_packed_tool_installs_elsewhere_and_predicts()
    {
        using var folder = new ScratchFolder();
        await tool.RunAsync(folder.Root, "init", "plant.json");
        var steady = JsonElement.Parse(await tool.RunAsync(folder.Root, "steady", "plant.json", "--json"));
        Assert.InRange(steady.GetProperty("Plant.Conversion").GetDouble(), 0.5, 1);

        string demo = await tool.RunAsync(folder.Root, "demo", "--duration", "3 s", "--port", "0");
        Assert.Contains("http://127.0.0.1:", demo, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_library_example_runs()
    {
        string program = Repository.PathOf("examples", "Library", "bin", Tool.Configuration, "net10.0", "Library.dll");
        Assert.Matches(@"Steady: [67]\d\.\d % of the CO[^$]+30 min: 70\d\.\d K", await Tool.RunAsync(Repository.Root, "dotnet", program));
    }

    [Fact]
    public async Task The_systemd_unit_verifies()
    {
        string analyse = Prerequisite.Program("systemd-analyze");
        using var folder = new ScratchFolder();

        // It wants the executable to be there.
        string unit = File.ReadAllText(Repository.PathOf("deploy", "reactors.service"))
            .Replace("/opt/reactors", AppContext.BaseDirectory.TrimEnd('/'), StringComparison.Ordinal);
        Assert.DoesNotContain(
            "reactors.service", await Tool.RunAsync(folder.Root, analyse, "verify", folder.Write("reactors.service", unit)));
    }
}
