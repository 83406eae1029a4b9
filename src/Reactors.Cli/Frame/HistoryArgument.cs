using System.CommandLine;

namespace Reactors.Cli.Frame;

/// <summary>The files of one history.</summary>
internal sealed class HistoryArgument : Argument<string[]>
{
    public HistoryArgument(string name, string description, bool isRequired = true)
        : base(name)
    {
        Description = $"{description} CSV, TSV, xlsx, zip or gzip; - for standard input.";
        Arity = isRequired ? ArgumentArity.OneOrMore : ArgumentArity.ZeroOrMore;

        // Whatever is no option lands here, a misspelt option too.
        Validators.Add(result =>
        {
            foreach (var token in result.Tokens.Where(token => token.Value is ['-', '-', ..] && !File.Exists(token.Value)))
            {
                result.AddError($"Unrecognized command or argument '{token.Value}'.");
            }
        });
    }

    /// <summary>Puts the files in place of each * and ?, which the shells of Windows leave to the program.</summary>
    public static string[] Expanded(IEnumerable<string> paths) => [.. paths.SelectMany(path =>
    {
        string folder = Path.GetDirectoryName(path) is { Length: > 0 } named ? named : ".";
        bool isPattern = Path.GetFileName(path.AsSpan()).ContainsAny('*', '?') && !File.Exists(path) && Directory.Exists(folder);
        return isPattern ? Directory.GetFiles(folder, Path.GetFileName(path)).Order(StringComparer.Ordinal).DefaultIfEmpty(path) : [path];
    })];

    public string[] Read(ParseResult parsed) => Expanded(parsed.GetValue(this) ?? []);
}
