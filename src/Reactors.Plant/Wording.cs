namespace Reactors.Plant;

/// <summary>Parts of messages about a user's input.</summary>
internal static class Wording
{
    private const int MaxQuoted = 80;
    private const int MaxListed = 30;

    /// <summary>A user's text in quotes, cut short and safe for a terminal.</summary>
    public static string Quote(string text) => $"\"{Printable(text)}\"";

    public static string Printable(string text) => text.Length > MaxQuoted
        ? Printable(text[..MaxQuoted]) + "..."
        : string.Concat(text.Select(letter => char.IsControl(letter) ? '?' : letter));

    /// <summary>The names with commas between them, and no more than a person would read.</summary>
    public static string List(IEnumerable<string> names)
    {
        var first = names.Take(MaxListed + 1).Select(Printable).ToList();
        return string.Join(", ", first.Take(MaxListed)) + (first.Count > MaxListed ? ", ..." : "");
    }

    /// <summary>The known name that takes the fewest keystrokes to reach, or null if none is known.</summary>
    public static string? Nearest(string typed, IEnumerable<string> known)
    {
        typed = Printable(typed);
        return known.MinBy(
            name => Distance(typed, name) - (Overlap(typed, name) ? 0.75 * Math.Abs(typed.Length - name.Length) : 0));
    }

    /// <summary>Keystrokes from one name to the other, whatever their case. Two swapped letters count as one.</summary>
    public static int Distance(string first, string second)
    {
        (first, second) = (first.ToUpperInvariant(), second.ToUpperInvariant());
        var cost = new int[first.Length + 1, second.Length + 1];
        for (int i = 0; i <= first.Length; i++)
        {
            for (int j = 0; j <= second.Length; j++)
            {
                cost[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1,
                        cost[i - 1, j - 1] + (first[i - 1] == second[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && first[i - 1] == second[j - 2] && first[i - 2] == second[j - 1])
                {
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
                }
            }
        }

        return cost[first.Length, second.Length];
    }

    // An abbreviation, or a name with a word added, is nearer than its keystrokes say.
    private static bool Overlap(string first, string second) => Math.Min(first.Length, second.Length) >= 3
        && (first.Contains(second, StringComparison.OrdinalIgnoreCase)
            || second.Contains(first, StringComparison.OrdinalIgnoreCase));
}
