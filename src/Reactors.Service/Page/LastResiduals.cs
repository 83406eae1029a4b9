using System.Collections.Concurrent;
using Reactors.Estimation.Checks;
using Reactors.Plant.Description;
using Reactors.Plant.Scanning;
using Reactors.Service.Store;

namespace Reactors.Service.Page;

/// <summary>An analyser has a residual only in the scan in which its result is new. The page shows it while the result holds.</summary>
internal sealed class LastResiduals(PlantSpec plant, HistoryReader history)
{
    // The store is asked again for a new result, or after this long.
    private static readonly TimeSpan Keep = TimeSpan.FromMinutes(1);

    private readonly ConcurrentDictionary<string, (double Reading, DateTimeOffset At, double Residual)> found = [];

    public ScanResult Fill(ScanResult result) => result.Status == Status.Failure
        ? result
        : result with { Instruments = [.. result.Instruments.Select(report => Fill(report, result.Time))] };

    private InstrumentReport Fill(InstrumentReport report, DateTimeOffset now)
    {
        if (double.IsFinite(report.Residual)
            || report.Health != Health.Ok.Text()
            || plant.Measurements.FirstOrDefault(tag => tag.Name == report.Tag)?.Period is not { } period)
        {
            return report;
        }

        if (!found.TryGetValue(report.Tag, out var last) || last.Reading != report.Value || now - last.At > Keep)
        {
            double[] residuals = history.Trend([Layout.Residual(report.Tag)], now - 2 * period, now).Series[0].Mean;
            last = found[report.Tag] = (report.Value, now, residuals.LastOrDefault(double.IsFinite, double.NaN));
        }

        return report with { Residual = last.Residual };
    }
}
