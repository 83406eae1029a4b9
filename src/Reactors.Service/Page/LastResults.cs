using System.Collections.Concurrent;
using Reactors.Estimation.Checks;
using Reactors.Plant.Description;
using Reactors.Plant.Laboratory;
using Reactors.Plant.Scanning;
using Reactors.Service.Store;

namespace Reactors.Service.Page;

/// <summary>A sampled result has its time and its residual only in the scan in which it is new. The page goes on showing them.</summary>
internal sealed class LastResults(PlantSpec plant, HistoryReader history, LabBook? laboratory)
{
    // The store is asked again for a new value, or after this long.
    private static readonly TimeSpan Keep = TimeSpan.FromSeconds(5);

    private readonly ConcurrentDictionary<string, Found> found = [];

    /// <summary>A tag's results at their sampling times, without those that were withdrawn.</summary>
    public IEnumerable<Sample> Samples(Tag tag, DateTimeOffset from, DateTimeOffset to)
    {
        var typed = laboratory?.Entries.Where(entry => entry.Tag == tag.Name).ToList() ?? [];
        return history.Samples(tag.Name, from, to).Where(sample =>
            typed.FindLast(entry => (entry.SampledAt - sample.Time).Duration().TotalSeconds < 1)?.WithdrawnAt is null);
    }

    public ScanResult Fill(ScanResult result) =>
        result with { Instruments = [.. result.Instruments.Zip(plant.Instruments, (report, tag) => Fill(report, tag, result))] };

    private InstrumentReport Fill(InstrumentReport report, Tag tag, ScanResult result)
    {
        if (!tag.IsSampled || report.SampledAt is not null || report.Health == Health.BadQuality.Text())
        {
            return report;
        }

        if (!found.TryGetValue(tag.Name, out var last) || !last.Reading.Equals(report.Value) || result.Time - last.At > Keep)
        {
            last = found[tag.Name] = Find(tag, report.Value, result.Time, last);
        }

        bool isUsed = report.Health == Health.Ok.Text() && result.Status != Status.Failure;
        return report with
        {
            Value = double.IsNaN(report.Value) ? last.Sample?.Value ?? double.NaN : report.Value,
            Residual = isUsed && double.IsNaN(report.Residual) ? last.Residual : report.Residual,
            SampledAt = last.Sample?.Time,
        };
    }

    private Found Find(Tag tag, double reading, DateTimeOffset now, Found? before)
    {
        var cycle = tag.HasOwnTimes ? null : tag.Period;
        var reach = 2 * cycle + tag.Delay ?? TimeSpan.FromSeconds(DatedResults.OldestSample);
        if (Samples(tag, now - reach, now).ToList() is not [.., var sample])
        {
            return new(reading, now, null, double.NaN);
        }

        if (sample == before?.Sample)
        {
            return before with { Reading = reading, At = now };
        }

        double[] residuals = history.Trend([Layout.Residual(tag.Name)], sample.Time, now).Series[0].Mean;
        return new(reading, now, sample, residuals.LastOrDefault(double.IsFinite, double.NaN));
    }

    private sealed record Found(double Reading, DateTimeOffset At, Sample? Sample, double Residual);
}
