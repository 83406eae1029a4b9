namespace Reactors.Offline.Exports.Samples;

/// <summary>What the user should know of a history. What holds for many of its files is said once.</summary>
internal sealed class Notes
{
    private const int MaxNotes = 200;

    private readonly OrderedDictionary<string, (string Sentence, int Count)> notes = [];

    public IEnumerable<string> Sentences => notes.Values.Select(note => note.Count switch
    {
        1 => note.Sentence,
        2 => $"{note.Sentence} The like holds in 1 more place.",
        _ => $"{note.Sentence} The like holds in {note.Count - 1} more places.",
    });

    /// <summary>Such as "1 bad value" or "3 bad values".</summary>
    public static string Counted(long count, string noun) => FormattableString.Invariant($"{count} {noun}{(count == 1 ? "" : "s")}");

    /// <param name="kind">Equal for notes that say the same of different places; by default the text itself.</param>
    public void Add(string place, string text, string? kind = null)
    {
        kind ??= text;
        if (notes.Count >= MaxNotes && !notes.ContainsKey(kind))
        {
            (kind, text) = ("", "there is more to warn of than can be listed");
        }

        notes[kind] = notes.TryGetValue(kind, out var first) ? (first.Sentence, first.Count + 1) : ($"{place}: {text}.", 1);
    }
}
