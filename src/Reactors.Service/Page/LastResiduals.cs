using System.Collections.Concurrent;
using Reactors.Service.Hosting;
using Reactors.Service.Scanning;

namespace Reactors.Service.Page;

/// <summary>An analyser has a residual only in the scan in which its result is new. The page shows it while the result holds.</summary>
internal sealed class LastResiduals
{
    private readonly ConcurrentDictionary<string, InstrumentReport> samples = [];

    public LastResiduals(ResultFeed feed) => feed.Published += result =>
    {
        foreach (var report in result.Instruments.Where(report => report.SampledAt is not null))
        {
            samples[report.Tag] = report;
        }
    };

    public ScanResult Fill(ScanResult result) => result with { Instruments = [.. result.Instruments.Select(Fill)] };

    private InstrumentReport Fill(InstrumentReport report) =>
        samples.TryGetValue(report.Tag, out var sample) && sample.Value == report.Value
            ? report with { Residual = sample.Residual }
            : report;
}
