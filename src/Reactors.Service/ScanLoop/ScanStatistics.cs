namespace Reactors.Service.ScanLoop;

/// <summary>What the scan loop has done since the process started.</summary>
/// <param name="LastScanTime">The work of the last scan, from the start of its read to its result.</param>
/// <param name="Overruns">Scans that ended after the next was due.</param>
internal sealed record ScanCounts(long Scans, long Overruns, TimeSpan LastScanTime, long SolverIterations);

/// <summary>Written by the source of results alone, and read by anyone.</summary>
internal sealed class ScanStatistics
{
    private volatile ScanCounts counts = new(0, 0, TimeSpan.Zero, 0);

    public event Action<TimeSpan>? Scanned;

    public ScanCounts Counts => counts;

    /// <param name="solverIterations">The model's total so far.</param>
    public void CountScan(TimeSpan scanTime, long solverIterations)
    {
        counts = counts with { Scans = counts.Scans + 1, LastScanTime = scanTime, SolverIterations = solverIterations };
        Scanned?.Invoke(scanTime);
    }

    public void CountOverrun() => counts = counts with { Overruns = counts.Overruns + 1 };
}
