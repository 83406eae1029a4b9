using Reactors.Plant;

namespace Reactors.Offline.Exports.Files;

/// <summary>How much one archive or workbook may unpack to. Histories pack to a fifth or a twentieth; a fault packs far better.</summary>
/// <param name="size">Bytes of the file as it was given.</param>
internal sealed class UnpackingLimit(string place, long size)
{
    private const long AnyFile = 64 << 20;
    private const int Ratio = 200;
    private const long Most = 16L << 30;

    private readonly long limit = Math.Min(Math.Max(AnyFile, Ratio * size), Most);
    private long taken;

    /// <exception cref="BadInputException">These bytes pass the limit.</exception>
    public void Take(long bytes)
    {
        taken += Math.Min(bytes, Most + 1);
        if (taken > limit)
        {
            throw new BadInputException(
                $"{place}: it unpacks to more than the limit of {limit >> 20} MiB ({Ratio} times its size, "
                + $"but from {AnyFile >> 20} MiB to {Most >> 30} GiB). Unpack it, or save it as CSV.");
        }
    }
}
