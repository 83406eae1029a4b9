using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Reactors.Model.Simd;

/// <summary>
/// Items made of <see cref="Lanes"/>, for the whole bed. A block is as many neighbouring strips as there are lanes, and has
/// one item, or one for each shell. Strips are padded to a multiple of eight, which suits every processor.
/// </summary>
internal sealed class StripArray<T>
    where T : unmanaged
{
    private const int CacheLine = 64;

    private readonly byte[] memory;
    private readonly int start, perBlock;

    public StripArray(int strips, int perBlock = 1)
    {
        // A vector that straddles two cache lines costs two loads, so the items start on one and stay there.
        this.perBlock = perBlock;
        memory = GC.AllocateArray<byte>(StripArray.Padded(strips) / Lanes.Count * BlockSize + CacheLine, pinned: true);
        start = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(memory, 0) & (CacheLine - 1));
    }

    /// <summary>All numbers, for work that treats them alike.</summary>
    public Span<Lanes> Flat => MemoryMarshal.Cast<byte, Lanes>(memory.AsSpan(start, memory.Length - CacheLine));

    private int BlockSize => perBlock * Unsafe.SizeOf<T>();

    /// <summary>The first or only item of a block.</summary>
    public ref T this[int block]
    {
        [MethodImpl(Lane.Inline)]
        get => ref Unsafe.As<byte, T>(ref MemoryMarshal.GetReference(memory.AsSpan(start + block * BlockSize, BlockSize)));
    }

    [MethodImpl(Lane.Inline)]
    public Span<T> Of(int block) => MemoryMarshal.CreateSpan(ref this[block], perBlock);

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

        int blockLength = BlockSize / Unsafe.SizeOf<Lanes>();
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
