using Reactors.Estimation.Checks;
using Reactors.Model;
using Reactors.Plant.Description;
using Reactors.Plant.Scanning;

namespace Reactors.Service.Store;

/// <summary>What is kept of one result.</summary>
/// <param name="Profiles">Empty in most scans.</param>
internal sealed record ScanRecord(StoredScan Scan, IReadOnlyList<StoredProfile> Profiles);

/// <summary>Turns results, oldest first, into what the store and InfluxDB get of them.</summary>
internal sealed class Recorder(PlantSpec plant)
{
    // A scan stands for the time since the one before, unless that is so long that the service was away.
    private readonly TimeSpan longestStep = TimeSpan.FromSeconds(Math.Max(60, 3 * plant.Scan.TotalSeconds));
    private (VariableTable Variables, Layout Layout)? shape;
    private DateTimeOffset? previous;
    private long? profiled;

    /// <param name="isEventful">Whether something happened in this scan, which makes its profiles worth keeping.</param>
    /// <param name="standsFor">The plant time for which it stands; null for the time since the result before.</param>
    public ScanRecord Take(ScanResult result, bool isEventful = false, TimeSpan? standsFor = null)
    {
        var step = standsFor ?? (result.Time - previous is { Ticks: > 0 } since && since <= longestStep ? since : plant.Scan);
        previous = result.Time;
        List<double> values = [.. result.Values];
        foreach (var report in result.Instruments)
        {
            double drawn = report.SampledAt?.ToUnixTimeMilliseconds() ?? double.NaN;
            values.AddRange(report.Value, report.Residual, (double?)HealthText.Parse(report.Health) ?? double.NaN, drawn);
        }

        values.Add(result.IsUsable ? Math.Round(step.TotalMilliseconds) : 0);
        long time = result.Time.ToUnixTimeMilliseconds();
        return new(new(time, LayoutOf(result), column => values[column]), ProfilesOf(result, time, isEventful));
    }

    private Layout LayoutOf(ScanResult result)
    {
        if (shape is not { } known || known.Variables != result.Variables || known.Layout.Tags.Count != result.Instruments.Length)
        {
            string[] variables = [.. result.Variables.Select(variable => variable.Name)];
            shape = (result.Variables, new(variables, [.. result.Instruments.Select(report => report.Tag)]));
        }

        return shape.Value.Layout;
    }

    private StoredProfile[] ProfilesOf(ScanResult result, long time, bool isEventful)
    {
        long period = Rollups.Floor(time, Math.Max(1, (long)plant.History.ProfileInterval.TotalMilliseconds));
        if ((period == profiled && !isEventful) || result.Profiles.IsEmpty)
        {
            return [];
        }

        profiled = period;
        return [.. result.Profiles.Select(profile => StoredProfile.Of(time, profile))];
    }
}
