using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Reactors.Offline.Exports;

/// <summary>
/// Puts any number of samples in order of time in a few megabytes: sorted runs go to a temporary file, and are merged.
/// </summary>
internal sealed class SampleSorter(int runLength = 1 << 18) : IDisposable
{
    private readonly List<Sample> pending = [];
    private FileStream? file;
    private long spilled;

    public void Add(in Sample sample)
    {
        pending.Add(sample);
        if (pending.Count == runLength)
        {
            Spill();
        }
    }

    public IEnumerable<Sample> Sorted()
    {
        if (file is null)
        {
            pending.Sort();
            return pending;
        }

        Spill();
        pending.TrimExcess();
        return Merge();
    }

    public void Dispose() => file?.Dispose();

    private void Spill()
    {
        pending.Sort();
        (file ??= TableSource.Scratch()).Write(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(pending)));
        spilled += pending.Count;
        pending.Clear();
    }

    private IEnumerable<Sample> Merge()
    {
        // The runs share the memory that one of them had.
        int window = (int)Math.Max(16, runLength / (spilled / runLength + 1));
        PriorityQueue<IEnumerator<Sample>, Sample> heads = new();
        for (long start = 0; start < spilled; start += runLength)
        {
            Offer(Run(start, Math.Min(start + runLength, spilled), window).GetEnumerator());
        }

        while (heads.TryDequeue(out var run, out var sample))
        {
            yield return sample;
            Offer(run);
        }

        void Offer(IEnumerator<Sample> run)
        {
            if (run.MoveNext())
            {
                heads.Enqueue(run, run.Current);
            }
        }
    }

    private IEnumerable<Sample> Run(long start, long end, int window)
    {
        var samples = new Sample[window];
        for (; start < end; start += window)
        {
            int count = (int)Math.Min(window, end - start);
            file!.Position = start * Unsafe.SizeOf<Sample>();
            file.ReadExactly(MemoryMarshal.AsBytes(samples.AsSpan(0, count)));
            for (int i = 0; i < count; i++)
            {
                yield return samples[i];
            }
        }
    }
}
