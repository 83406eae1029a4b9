using Reactors.Model;
using Reactors.Plant.Scanning;

namespace Reactors.Plant.Life;

/// <summary>The soft sensor's train as of its last scan, for other threads to copy. The lock is held only to copy numbers.</summary>
internal sealed class PresentEstimate(TrainSpec spec)
{
    private readonly Lock gate = new();
    private readonly double[] state = new double[new Train(spec).StateLength];
    private ScanResult? result;

    /// <summary>The last scan, or null if it had no predictions.</summary>
    public ScanResult? Result => Volatile.Read(ref result);

    /// <summary>Call it after each scan, on the scan's thread.</summary>
    public void Keep(Train? estimate, ScanResult scan)
    {
        lock (gate)
        {
            estimate?.Save(state);
            result = estimate is null || scan.Status == Status.Failure ? null : scan;
        }
    }

    /// <summary>A train of the caller's own; or null without predictions.</summary>
    public (Train Train, ScanResult Result)? Copy()
    {
        var train = new Train(spec);
        lock (gate)
        {
            if (result is null)
            {
                return null;
            }

            train.Restore(state);
            return (train, result);
        }
    }
}
