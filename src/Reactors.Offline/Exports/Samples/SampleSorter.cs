using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Reactors.Offline.Exports.Samples;

/// <summary>Puts any number of samples in order of time in little memory: sorted runs go to a temporary file, and are merged.</summary>
/// <param name="scratch">The sorters of a history share it.</param>
internal sealed class SampleSorter(Lazy<FileStream> scratch, int runLength = 1 << 13)
{
    // Samples that are read at once from a run. Only runs that overlap in time are open together.
    private const int Window = 128;

    private readonly List<Sample> pending = [];
    private readonly List<Run> runs = [];
    private bool isInOrder = true;

    public void Add(in Sample sample)
    {
        isInOrder &= pending.Count == 0 || pending[^1].CompareTo(sample) <= 0;
        pending.Add(sample);
        if (pending.Count == runLength)
        {
            Spill();
        }
    }

    /// <summary>All that were added. It may be called again.</summary>
    public IEnumerable<Sample> Sorted()
    {
        SortPending();
        PriorityQueue<IEnumerator<Sample>, Sample> heads = new(runs.Select(run => (Read(run).GetEnumerator(), run.First)));
        if (pending.Count > 0)
        {
            heads.Enqueue(pending.Skip(1).GetEnumerator(), pending[0]);
        }

        while (heads.TryDequeue(out var run, out var sample))
        {
            yield return sample;
            bool hasRival = heads.TryPeek(out _, out var rival);
            while (run.MoveNext())
            {
                if (hasRival && run.Current.CompareTo(rival) > 0)
                {
                    heads.Enqueue(run, run.Current);
                    break;
                }

                yield return run.Current;
            }
        }
    }

    private void SortPending()
    {
        if (!isInOrder)
        {
            pending.Sort();
        }

        isInOrder = true;
    }

    private void Spill()
    {
        SortPending();
        runs.Add(new(scratch.Value.Position, pending[0]));
        scratch.Value.Write(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(pending)));
        pending.Clear();
    }

    // All of a run but its first sample.
    private IEnumerable<Sample> Read(Run run)
    {
        var samples = new Sample[Window];
        for (int done = 1; done < runLength; done += Window)
        {
            int count = Math.Min(Window, runLength - done);
            long position = run.Position + (long)done * Unsafe.SizeOf<Sample>();
            if (RandomAccess.Read(scratch.Value.SafeFileHandle, MemoryMarshal.AsBytes(samples.AsSpan(0, count)), position)
                < count * Unsafe.SizeOf<Sample>())
            {
                throw new EndOfStreamException("The temporary file of samples was cut short.");
            }

            for (int i = 0; i < count; i++)
            {
                yield return samples[i];
            }
        }
    }

    private readonly record struct Run(long Position, Sample First);
}
