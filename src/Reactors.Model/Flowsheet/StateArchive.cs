using System.Runtime.InteropServices;

namespace Reactors.Model;

/// <summary>Counts, saves or restores a state as a flat list of numbers, so that each owner lists its state only once.</summary>
internal ref struct StateArchive
{
    private readonly Span<double> target;
    private readonly ReadOnlySpan<double> source;

    private StateArchive(Span<double> target, ReadOnlySpan<double> source)
    {
        this.target = target;
        this.source = source;
    }

    /// <summary>How many numbers have passed.</summary>
    public int Length { get; private set; }

    /// <summary>Whether it leaves out what can be computed again, which changes only the last digits of later steps.</summary>
    public bool IsLean { get; init; }

    public readonly bool IsRestoring => !source.IsEmpty;

    public static StateArchive Counting() => default;

    public static StateArchive Saving(Span<double> target) => new(target, []);

    public static StateArchive Restoring(ReadOnlySpan<double> source) => new([], source);

    public void Keep(scoped ref double value) => Keep(new Span<double>(ref value));

    /// <summary>Keeps a structure that is made of doubles only.</summary>
    public void Keep<T>(scoped ref T doubles)
        where T : struct => Keep(MemoryMarshal.Cast<T, double>(new Span<T>(ref doubles)));

    public void Keep(scoped Span<double> values)
    {
        Reserve(values.Length, out var to, out var from);
        from.CopyTo(values);
        values[..to.Length].CopyTo(to);
    }

    /// <summary>
    /// The place of the next numbers, for an owner that reorders them. What is not being saved to or restored from is empty.
    /// </summary>
    public void Reserve(int count, out Span<double> to, out ReadOnlySpan<double> from)
    {
        to = target.IsEmpty ? [] : target.Slice(Length, count);
        from = source.IsEmpty ? [] : source.Slice(Length, count);
        Length += count;
    }
}
