namespace Reactors.Offline.Exports;

/// <summary>
/// Tells the points that a historian's compression has kept, between which a tag follows a line, from values that were stored on
/// change, which hold. Both come irregularly; but a value that is stored on change moves by about its least step each time.
/// </summary>
internal static class Compression
{
    private const int EnoughChanges = 10;
    private const double LeastSteps = 2.5;

    /// <param name="signals">The tags that are no sampled analysers.</param>
    /// <param name="scan">Gaps of up to two scans cost little.</param>
    public static bool IsLikely(History history, IEnumerable<BoundTag> signals, TimeSpan scan)
    {
        var all = signals.Select(bound => bound.Series.Summary).ToList();

        // A full table was resampled, or typed.
        if (history.IsElapsed || (history.IsOneTable && all.TrueForAll(summary => summary.Count == all[0].Count)))
        {
            return false;
        }

        bool repeatsValues = all.Exists(summary => summary.RepeatsValues);
        var moving = all.FindAll(summary => summary.Changes > 0);
        int compressed = moving.Count(summary => summary.Cycle is null && summary.MeanGap > 2 * scan
            && (summary.Changes < EnoughChanges ? repeatsValues : summary.MeanChange > LeastSteps * summary.LeastChange));
        return compressed > 0 && 3 * compressed >= moving.Count;
    }
}
