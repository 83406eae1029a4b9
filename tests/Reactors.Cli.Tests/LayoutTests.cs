using System.Text.RegularExpressions;

namespace Reactors.Cli.Tests;

/// <summary>Holds the code to the map in docs/architecture.md: projects and folders use only those that are listed before them.</summary>
public sealed partial class LayoutTests
{
    private const int MostLines = 9000;

    private static readonly string Sources = Repository.PathOf("src");

    private static readonly (string Project, string[] Folders)[] Map =
    [
        .. Row.Matches(File.ReadAllText(Repository.PathOf("docs/architecture.md")))
            .Select(row => (row.Groups["project"].Value, row.Groups["folder"].Captures.Select(folder => folder.Value).ToArray())),
    ];

    public static TheoryData<string> Projects => [.. Directory.GetDirectories(Sources).Select(folder => Path.GetFileName(folder))];

    [GeneratedRegex(@"^\| `(?<project>Reactors\.\w+)` \|[^|]*\|(?: `(?<folder>[\w./]+)`,?)+ \|$", RegexOptions.Multiline)]
    private static partial Regex Row { get; }

    [GeneratedRegex(@"^(?:internal|public)[a-z ]* (?:class|record|struct|interface|enum|delegate \w+) (\w+)", RegexOptions.Multiline)]
    private static partial Regex Declaration { get; }

    [GeneratedRegex(@"^(?:using|namespace) (?:static |\w+ = )?([\w.]+);", RegexOptions.Multiline)]
    private static partial Regex Import { get; }

    [GeneratedRegex(@"//.*|(?<!\$)""[^""\n]*""|^(?:using|namespace) .*", RegexOptions.Multiline)]
    private static partial Regex NotCode { get; }

    // A name after a dot is a member, and one before "=>", "{ get" or "=" declares or sets one.
    [GeneratedRegex(@"(?<![.\w])[A-Z]\w+\b(?! =[> ]| \{ get)")]
    private static partial Regex TypeName { get; }

    [Theory]
    [MemberData(nameof(Projects))]
    public void A_project_refers_only_to_those_before_it(string project)
    {
        var before = Map.Select(row => row.Project).TakeWhile(name => name != project);
        var allowed = project == "Reactors.Service" ? before.Except(["Reactors.Offline"]) : before;
        string file = File.ReadAllText(Path.Combine(Sources, project, project + ".csproj"));

        Assert.Contains(project, Map.Select(row => row.Project));
        Assert.Empty(Map.Select(row => row.Project).Where(other => file.Contains($"/{other}.csproj")).Except(allowed));
    }

    [Theory]
    [MemberData(nameof(Projects))]
    public void A_folder_uses_only_those_before_it(string project)
    {
        string[] order = Map.Single(row => row.Project == project).Folders;
        var files = FilesOf(project);

        Assert.Equal(order.Order(), files.Select(file => file.Folder).Distinct().Order());
        var wrongWay =
            from user in files
            from owner in files
            where Array.IndexOf(order, owner.Folder) > Array.IndexOf(order, user.Folder) && user.Sees(owner)
            from type in owner.Types.Intersect(user.Names).Except(user.Types)
            select $"{user.Folder}/{user.Name} uses {owner.Folder}/{type}";
        Assert.Equal("", string.Join('\n', wrongWay));
    }

    [Theory]
    [MemberData(nameof(Projects))]
    public void A_project_stays_small_enough_to_read(string project) =>
        Assert.InRange(FilesOf(project).Sum(file => file.Lines), 1, MostLines);

    private static List<SourceFile> FilesOf(string project)
    {
        string root = Path.Combine(Sources, project);
        return
        [
            .. Directory.EnumerateFiles(root, "*.cs", SearchOption.AllDirectories)
                .Select(path => new SourceFile(root, path))
                .Where(file => file.Folder.Split('/')[0] is not ("bin" or "obj")),
        ];
    }

    private sealed class SourceFile
    {
        private readonly string[] imports;

        public SourceFile(string root, string path)
        {
            string text = File.ReadAllText(path);
            Name = Path.GetFileName(path);
            Folder = Path.GetRelativePath(root, Path.GetDirectoryName(path)!).Replace('\\', '/');
            Lines = text.Count('\n');
            imports = [.. Import.Matches(text).Select(match => match.Groups[1].Value)];
            Types = [.. Declaration.Matches(text).Select(match => match.Groups[1].Value)];
            Names = [.. TypeName.Matches(NotCode.Replace(text, "")).Select(match => match.Value)];
        }

        public string Name { get; }

        public string Folder { get; }

        public int Lines { get; }

        public string[] Types { get; }

        public HashSet<string> Names { get; }

        private string Namespace => imports.LastOrDefault("");

        public bool Sees(SourceFile other) =>
            imports.Contains(other.Namespace) || Namespace.StartsWith(other.Namespace + ".", StringComparison.Ordinal);
    }
}
