using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Reactors.Model.Simd;

/// <summary>
/// Items made of <see cref="Lanes"/>, for the whole bed. A block is as many neighbouring strips as there are lanes, and has
/// one item, or one for each shell. Strips are padded to a multiple of eight, which suits every processor.
/// </summary>
internal sealed class StripArray<T>(int strips, int perBlock = 1)
    where T : unmanaged
{
    private readonly T[] items = new T[StripArray.Padded(strips) / Lanes.Count * perBlock];

    /// <summary>All numbers, for work that treats them alike.</summary>
    public Span<Lanes> Flat => MemoryMarshal.Cast<T, Lanes>(items.AsSpan());

    /// <summary>The first or only item of a block.</summary>
    public ref T this[int block]
    {
        [MethodImpl(Lane.Inline)]
        get => ref items[block * perBlock];
    }

    [MethodImpl(Lane.Inline)]
    public Span<T> Of(int block) => items.AsSpan(block * perBlock, perBlock);

    /// <summary>The archive gets eight strips of each number in turn, so that it reads alike on every processor.</summary>
    [MethodImpl(Lane.Kernel)]
    public void Persist(ref StateArchive archive)
    {
        var flat = Flat;
        archive.Reserve(flat.Length * Lanes.Count, out var target, out var source);
        if (target.IsEmpty && source.IsEmpty)
        {
            return;
        }

        int blockLength = perBlock * Unsafe.SizeOf<T>() / Unsafe.SizeOf<Lanes>();
        for (int block = 0; block < flat.Length / blockLength; block++)
        {
            var (group, lane) = Math.DivRem(block * Lanes.Count, StripArray.Group);
            int at = group * StripArray.Group * blockLength + lane;
            foreach (ref var number in flat.Slice(block * blockLength, blockLength))
            {
                if (source.IsEmpty)
                {
                    number.CopyTo(target[at..]);
                }
                else
                {
                    number = new(source[at..]);
                }

                at += StripArray.Group;
            }
        }
    }
}

internal static class StripArray
{
    public const int Group = 8;

    public static int Padded(int strips) => (strips + Group - 1) / Group * Group;
}
