namespace Reactors.Cli.Tests;

public class FrameTests
{
    [Fact]
    public async Task Without_arguments_the_help_is_printed() => Assert.Contains("Usage:", (await CommandLine.Run()).Succeeded());

    [Fact]
    public async Task An_unknown_command_is_bad_input() => (await CommandLine.Run("stedy")).Refused("stedy", "reactors --help");

    [Fact]
    public async Task The_real_process_reports_its_version()
    {
        using var process = ReactorsProcess.Start("--version");

        await process.WaitForLine(".");

        Assert.Equal(0, await process.WaitForExit());
        Assert.Matches(@"^\d+\.\d+\.\d+", process.Out);
    }
}
