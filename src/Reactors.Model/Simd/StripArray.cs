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
    private readonly int start, blocks, perBlock;

    public StripArray(int strips, int perBlock = 1)
    {
        // A vector that straddles two cache lines costs two loads, so the items start on one and stay there.
        this.perBlock = perBlock;
        blocks = StripArray.Padded(strips) / Lanes.Count;
        memory = GC.AllocateArray<byte>(blocks * BlockSize + CacheLine, pinned: true);
        start = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(memory, 0) & (CacheLine - 1));
    }

    /// <summary>All numbers, for work that treats them alike.</summary>
    public Span<Lanes> Flat => MemoryMarshal.Cast<byte, Lanes>(memory.AsSpan(start, memory.Length - CacheLine));

    private int BlockSize => perBlock * Unsafe.SizeOf<T>();

    /// <summary>The first or only item of a block.</summary>
    public ref T this[int block]
    {
        [MethodImpl(Lane.Inline)]
        get
        {
            Lane.CheckIndex(block, blocks);
            return ref Unsafe.As<byte, T>(ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(memory), start + block * BlockSize));
        }
    }

    [MethodImpl(Lane.Inline)]
    public Span<T> Of(int block) => MemoryMarshal.CreateSpan(ref this[block], perBlock);

    /// <summary>A file gets eight strips of each number in turn, so that it reads alike on every processor.</summary>
    public void Persist(ref StateArchive archive, string name)
    {
        var numbers = MemoryMarshal.Cast<Lanes, double>(Flat);
        if (!archive.IsNamed)
        {
            archive.Keep(name, numbers);
            return;
        }

        var grouped = new double[numbers.Length];
        for (int i = 0; i < Flat.Length; i++)
        {
            Flat[i].CopyTo(grouped, PlaceInFile(i));
        }

        archive.Keep(name, grouped);
        for (int i = 0; archive.IsRestoring && i < Flat.Length; i++)
        {
            Flat[i] = new(grouped, PlaceInFile(i));
        }
    }

    private int PlaceInFile(int flat)
    {
        int blockLength = BlockSize / Unsafe.SizeOf<Lanes>();
        var (block, number) = Math.DivRem(flat, blockLength);
        var (group, lane) = Math.DivRem(block * Lanes.Count, StripArray.Group);
        return (group * blockLength + number) * StripArray.Group + lane;
    }
}

internal static class StripArray
{
    public const int Group = 8;

    public static int Padded(int strips) => (strips + Group - 1) / Group * Group;
}
