namespace Reactors.Cli.Tests;

public sealed class FmuCommandTests
{
    [Fact]
    public async Task A_build_without_the_library_says_how_to_get_it_and_writes_nothing()
    {
        using var scratch = new ScratchFolder();

        var outcome = await CommandLine.Run("fmu", Repository.Case("live.json"), "--out", scratch.PathOf("plant.fmu"));

        Assert.Equal(1, outcome.ExitCode);
        Assert.Contains("dotnet publish src/Reactors.Cli -c Release", outcome.Error, StringComparison.Ordinal);
        Assert.Empty(Directory.GetFiles(scratch.Root));
    }
}
