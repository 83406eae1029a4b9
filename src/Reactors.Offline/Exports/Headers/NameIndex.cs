using Reactors.Plant;
using Reactors.Plant.Measures;

namespace Reactors.Offline.Exports.Headers;

/// <summary>A tag or a variable that a job looks for.</summary>
/// <param name="Unit">The plant file's, which holds where the history names none. Null if the history must name it.</param>
internal sealed record Wanted(string Name, Dimension Dimension, UnitOfMeasure? Unit = null)
{
    public WantedAs Kind { get; init; }

    /// <summary>kg/mol, for files of which some give a flow by mass and some by amount.</summary>
    public double MolarMass { get; init; } = double.NaN;
}

internal enum WantedAs
{
    Number,

    /// <summary>A number, or a word for true or false.</summary>
    Flag,

    /// <summary>A date, which is carried as Unix seconds.</summary>
    Time,

    /// <summary>The plant has it, but this job does not need it.</summary>
    Nothing,
}

/// <summary>Finds a file's name among the wanted ones: as it is, then in any letter case, then without its prefix.</summary>
internal sealed class NameIndex
{
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> exact;
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> anyCase;
    private readonly string? prefix;

    /// <param name="prefix">The one prefix that names may have; null for any that ends in a backslash, as an archive's does.</param>
    public NameIndex(IReadOnlyList<Wanted> wanted, string? prefix)
    {
        All = wanted;
        this.prefix = prefix;
        exact = new Dictionary<string, int>(StringComparer.Ordinal).GetAlternateLookup<ReadOnlySpan<char>>();
        anyCase = new Dictionary<string, int>(StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();
        for (int i = 0; i < wanted.Count; i++)
        {
            exact.Dictionary.TryAdd(wanted[i].Name, i);
            anyCase.Dictionary.TryAdd(wanted[i].Name, i);
        }
    }

    public IReadOnlyList<Wanted> All { get; }

    /// <summary>Its first place among <see cref="All"/>, or -1.</summary>
    public int IndexOf(ReadOnlySpan<char> name) =>
        exact.TryGetValue(name, out int index) || anyCase.TryGetValue(name, out index) || anyCase.TryGetValue(Bare(name), out index)
            ? index
            : -1;

    /// <summary>The one wanted name that stands as a word in a title or a file's name; or -1.</summary>
    public int MentionedIn(string text)
    {
        int[] found = [.. anyCase.Dictionary.Where(name => HasWord(text, name.Key)).Select(name => name.Value)];
        return found is [var only] ? only : -1;
    }

    /// <summary>A sentence, after a space, if one of a file's other names ends in a wanted one; else empty.</summary>
    public string PrefixAdvice(IEnumerable<string> others) => others
        .SelectMany(other => All.Where(wanted => other.Length > wanted.Name.Length && other.EndsWith(wanted.Name, StringComparison.Ordinal))
            .Select(wanted => $" If {Wording.Quote(other)} is one, add --tag-prefix {Wording.Quote(other[..^wanted.Name.Length])}."))
        .FirstOrDefault("");

    private static bool HasWord(string text, string word) =>
        text.IndexOf(word, StringComparison.OrdinalIgnoreCase) is >= 0 and var at
        && (at == 0 || !char.IsLetterOrDigit(text[at - 1]))
        && (at + word.Length == text.Length || !char.IsLetterOrDigit(text[at + word.Length]));

    private ReadOnlySpan<char> Bare(ReadOnlySpan<char> name)
    {
        if (prefix is null)
        {
            return name[(name.LastIndexOf('\\') + 1)..];
        }

        return name.StartsWith(prefix, StringComparison.OrdinalIgnoreCase) ? name[prefix.Length..].TrimStart(@"\./:") : name;
    }
}
