using Reactors.Plant.Files;
using Reactors.Plant.Measures;

namespace Reactors.Offline.Exports.Headers;

/// <summary>What a column's heading says, or a tag's cell in a long table.</summary>
/// <param name="Name">Without its unit.</param>
/// <param name="Unit">What stands in brackets or in a row of units. It may be a description.</param>
internal sealed record Heading(string Text, string Name, string? Unit = null)
{
    private const int MaxLength = 300;

    public static Heading None { get; } = new("", "");

    /// <summary>The wanted name that it speaks of, or -1.</summary>
    public int Tag { get; init; } = -1;

    /// <summary>What it has beside that name, as "status" in "TI100::status".</summary>
    public string Suffix { get; init; } = "";

    /// <summary>The tag's name as the file spells it, with its prefix.</summary>
    public string Spelling { get; init; } = Name;

    /// <summary>Whether it is the heading of a wanted tag's values.</summary>
    public bool IsOfValues => Tag >= 0 && (Suffix == "" || Is(Words.Value) || Is(Words.Mean) || IsDescribed);

    /// <summary>Whether a description follows the name, as in "TI100 - Reactor inlet".</summary>
    public bool IsDescribed { get; private init; }

    /// <summary>Of a tag's columns the least is read: a plain name wins over "TI100 Value", and that over "TI100 Avg".</summary>
    public int Distance => Suffix == "" ? 0 : Array.IndexOf([Is(Words.Value), Is(Words.Mean), IsDescribed], true) + 1;

    /// <summary>The word that tells its role: without spaces, marks, capitals, or the number that keeps repeated headings apart.</summary>
    public string Word => string.Concat(Telling.Where(char.IsLetterOrDigit)).ToLowerInvariant() switch
    {
        var word when Telling is [.., '.' or '_' or ' ', >= '0' and <= '9'] => word[..^1],
        var word when Telling is [.., '.' or '_' or ' ', >= '0' and <= '9', >= '0' and <= '9'] => word[..^2],
        var word => word,
    };

    private bool HasRole => Is(Words.Quality) || Is(Words.Time) || Is(Words.Unit) || Is(Words.Value)
        || Is(Words.Mean) || Is(Words.Beside);

    // A tag named Status or T has no other role.
    private string Telling => Suffix == "" && Tag < 0 ? Name : Suffix;

    public static Heading Parse(string text, NameIndex names)
    {
        // A wanted name may itself end in brackets.
        if (names.IndexOf(text) is >= 0 and var tag)
        {
            return new(text, text) { Tag = tag };
        }

        var (name, unit) = Column.Parse(text);
        var heading = new Heading(text, name, unit);
        return text.Length > MaxLength ? heading : WithBrackets(heading, names) ?? WithSuffix(heading, names) ?? OfOtherTag(heading);
    }

    /// <summary>The first of the headings with the earliest of the words, or -1.</summary>
    public static int Find(IReadOnlyList<Heading> headings, string[] words) => FindAll(headings, words).FirstOrDefault(-1);

    public static IEnumerable<int> FindAll(IReadOnlyList<Heading> headings, string[] words) => headings
        .Select((heading, column) => (Column: column, Rank: heading.Rank(words)))
        .Where(found => found.Rank >= 0)
        .OrderBy(found => found.Rank)
        .Select(found => found.Column);

    public bool Is(string[] words) => Rank(words) >= 0;

    /// <summary>Whether the user means it by a text: all of it, its name, or its suffix.</summary>
    public bool IsCalled(string text) =>
        text != "" && new[] { Text, Name, Suffix }.Contains(text, StringComparer.OrdinalIgnoreCase);

    // As in "TI100 (Reactor inlet) [K]", "TI100 (Reactor inlet, K)" or "TI100 (Quality)".
    private static Heading? WithBrackets(Heading heading, NameIndex names)
    {
        string text = heading.Text;
        for (int open = text.Length - 1; text is [.., ')' or ']'] && open > 0; open--)
        {
            if (text[open] is '(' or '[' && text[..open].TrimEnd() is var name && names.IndexOf(name) is >= 0 and var tag)
            {
                string[] parts = text[open..].Split(['(', ')', '[', ']', ',', ';'], StringSplitOptions.TrimEntries);
                string? unit = parts.Prepend(heading.Unit).FirstOrDefault(part => Fits(part, names.All[tag].Dimension));
                var withWord = new Heading(text, name) { Tag = tag, Suffix = heading.Unit ?? "" };
                return unit is null && withWord.HasRole ? withWord : new(text, name, unit ?? heading.Unit) { Tag = tag };
            }
        }

        return null;
    }

    // As in "TI100::status", "TI100 ValueY", "TI100 degC" or "Quality TI100".
    private static Heading? WithSuffix(Heading heading, NameIndex names)
    {
        string name = heading.Name;
        for (int cut = name.Length - 1; cut > 0; cut--)
        {
            if (char.IsLetterOrDigit(name[cut]))
            {
                // Without a mark, as in TI100Quality, only a known word will do: TI100B is another instrument.
                if (char.IsDigit(name[cut - 1]) && names.IndexOf(name.AsSpan(0, cut)) is >= 0 and var owner
                    && heading with { Tag = owner, Spelling = name[..cut], Suffix = name[cut..] } is { HasRole: true } joined)
                {
                    return joined;
                }

                continue;
            }

            var (before, after) = (name[..cut], name[cut..].TrimStart([.. " _.,:;/|-\\"]));
            if (after != "" && names.IndexOf(before) is >= 0 and var tag)
            {
                string symbol = after is ['i', 'n', ' ', ..] ? after[3..] : after.Trim('{', '}');
                bool isUnit = (after.Length > 1 || name[cut] is ' ' or ',') && after != "1" && Fits(symbol, names.All[tag].Dimension);
                var split = heading with { Tag = tag, Spelling = before, Suffix = after };
                bool isSetOff = name[cut..] is [' ', '-', ' ', ..] or ['\r' or '\n', ..];
                return isUnit
                    ? split with { Suffix = Words.Value[1], Unit = symbol }
                    : split with { IsDescribed = isSetOff && after.Contains(' ') && !split.HasRole };
            }

            var reversed = heading with { Tag = names.IndexOf(after), Spelling = after, Suffix = before };
            if (reversed.Tag >= 0 && reversed.HasRole)
            {
                return reversed;
            }
        }

        return null;
    }

    // As in "XI7 Time" or "XI7::status", which go with a tag that is not wanted.
    private static Heading OfOtherTag(Heading heading)
    {
        int cut = heading.Name.AsSpan().LastIndexOfAny(" _.:");
        string tag = heading.Name[..Math.Max(cut, 0)].TrimEnd(':');
        var split = heading with { Spelling = tag, Suffix = heading.Name[(cut + 1)..] };
        return CellKinds.MayBeTag(tag) && (split.Is(Words.Time) || split.Is(Words.Quality)) ? split : heading;
    }

    private static bool Fits(string? symbol, Dimension dimension) => symbol is not (null or "") && dimension.Unit(symbol) is not null;

    // InfluxDB's _time is another name than a tag's time.
    private int Rank(string[] words) =>
        Telling is ['_', ..] && Array.IndexOf(words, Telling) is >= 0 and var literal ? literal : Array.IndexOf(words, Word);
}
