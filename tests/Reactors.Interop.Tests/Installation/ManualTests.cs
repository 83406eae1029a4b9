using System.Text.RegularExpressions;

namespace Reactors.Interop.Tests.Installation;

/// <summary>The manual's commands and links. Commands that need a plant, never end or install something stand in text blocks.</summary>
public partial class ManualTests
{
    private static readonly string[] Pages =
        ["README.md", .. Directory.GetFiles(Repository.PathOf("docs"), "*.md").Select(path => $"docs/{Path.GetFileName(path)}")];

    public static TheoryData<string> PagesWithCommands => [.. Pages.Where(page => ShellBlock().IsMatch(Read(page)))];

    [Theory]
    [MemberData(nameof(PagesWithCommands))]
    public async Task The_commands_run_as_written_in_an_empty_folder(string page)
    {
        string bash = Prerequisite.Program("bash");
        using var folder = new ScratchFolder();
        string commands = string.Concat(ShellBlock().Matches(Read(page)).Select(block => block.Groups[1].Value));
        string program = Path.Combine(AppContext.BaseDirectory, "reactors.dll");
        await Tool.RunAsync(folder.Root, bash, "-euo", "pipefail", "-c", $"reactors() {{ dotnet \"$0\" \"$@\"; }}\n{commands}", program);
    }

    [Fact]
    public void Every_link_leads_to_a_file() => Assert.All(Pages, page => Assert.All(
        Link().Matches(Read(page)),
        link => Assert.True(Path.Exists(Repository.PathOf(Path.GetDirectoryName(page)!, link.Groups[1].Value)), $"{page}: {link}")));

    private static string Read(string page) => File.ReadAllText(Repository.PathOf(page));

    [GeneratedRegex("^```sh\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex ShellBlock();

    [GeneratedRegex(@"\]\((?!https?:|#)([^)#]+)")]
    private static partial Regex Link();
}
