using Reactors.Plant.Files;

namespace Reactors.Offline.Exports;

/// <summary>
/// Finds a file's name among the wanted ones: as it is, then in any letter case, then without an archive's prefix.
/// </summary>
internal sealed class NameIndex
{
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> exact;
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> anyCase;

    public NameIndex(IReadOnlyList<string> names)
    {
        Names = names;
        exact = new Dictionary<string, int>(StringComparer.Ordinal).GetAlternateLookup<ReadOnlySpan<char>>();
        anyCase = new Dictionary<string, int>(StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();
        for (int i = 0; i < names.Count; i++)
        {
            exact.Dictionary.TryAdd(names[i], i);
            anyCase.Dictionary.TryAdd(names[i], i);
        }
    }

    public IReadOnlyList<string> Names { get; }

    /// <summary>Its first place among <see cref="Names"/>, or -1.</summary>
    public int IndexOf(ReadOnlySpan<char> name) =>
        exact.TryGetValue(name, out int index) || anyCase.TryGetValue(name, out index)
        || (name.LastIndexOf('\\') is >= 0 and var slash && anyCase.TryGetValue(name[(slash + 1)..], out index))
            ? index
            : -1;

    /// <summary>A heading's name and unit. A wanted name may itself end in brackets.</summary>
    public Column ColumnOf(string heading) => IndexOf(heading) >= 0 ? new(heading) : Column.Parse(heading);
}
