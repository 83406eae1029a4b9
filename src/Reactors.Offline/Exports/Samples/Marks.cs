using Reactors.Plant;

namespace Reactors.Offline.Exports.Samples;

/// <summary>
/// Why samples are bad. A sample carries only a mark, so that what a quality code means can wait until all codes have been seen.
/// </summary>
internal sealed class Marks
{
    public const ushort Good = 0;

    private const ushort AnyText = 1;
    private const int MaxTexts = 100;

    private readonly List<string?> faults = [null, "not a number"];
    private readonly Dictionary<string, ushort>.AlternateLookup<ReadOnlySpan<char>> texts =
        new Dictionary<string, ushort>().GetAlternateLookup<ReadOnlySpan<char>>();

    /// <summary>Such as "I/O Timeout"; null if the mark stands for a good value.</summary>
    public string? this[ushort mark]
    {
        get => faults[mark];
        set => faults[mark] = value;
    }

    /// <summary>The mark of a value that is bad for this reason.</summary>
    public ushort Of(ReadOnlySpan<char> fault)
    {
        if (texts.TryGetValue(fault, out ushort mark))
        {
            return mark;
        }

        return texts.Dictionary.Count < MaxTexts ? texts[fault] = New(Wording.Printable(fault.ToString())) : AnyText;
    }

    /// <summary>A mark of its own, which may still turn out to be good.</summary>
    public ushort New(string fault)
    {
        if (faults.Count > ushort.MaxValue)
        {
            throw new BadInputException($"The history has more quality codes than the limit of {ushort.MaxValue}.");
        }

        faults.Add(fault);
        return (ushort)(faults.Count - 1);
    }
}
