using Reactors.Estimation.Checks;
using Reactors.Plant.Description;
using Reactors.Plant.Scanning;

namespace Reactors.Offline.Replay;

/// <summary>A kind of fault that an instrument had.</summary>
/// <param name="Spells">How many times it began.</param>
internal sealed record FaultRecord(string Health, DateTimeOffset First, int Spells, TimeSpan Duration);

/// <summary>How one instrument did over a replay.</summary>
internal sealed class InstrumentRecord(Tag tag)
{
    private readonly OrderedDictionary<string, FaultRecord> faults = [];
    private double sum;
    private double sumOfSquares;

    public Tag Tag => tag;

    /// <summary>Its health at the last scan.</summary>
    public string Verdict { get; private set; } = Health.Ok.Text();

    public IEnumerable<FaultRecord> Faults => faults.Values;

    /// <summary>How many residuals were taken: those of a sound instrument, once the estimate had warmed up.</summary>
    public long Count { get; private set; }

    /// <summary>Of reading less estimate, in SI.</summary>
    public double Mean => sum / Count;

    public double Rms => Math.Sqrt(sumOfSquares / Count);

    public void Add(ScanResult result, InstrumentReport report, TimeSpan scan)
    {
        if (report.Health != Health.Ok.Text())
        {
            var fault = faults.GetValueOrDefault(report.Health) ?? new(report.Health, result.Time, 0, TimeSpan.Zero);
            int spells = fault.Spells + (report.Health == Verdict ? 0 : 1);
            faults[report.Health] = fault with { Spells = spells, Duration = fault.Duration + scan };
        }
        else if (double.IsFinite(report.Residual) && result.Status != Status.FunctionCheck)
        {
            Count++;
            sum += report.Residual;
            sumOfSquares += report.Residual * report.Residual;
        }

        Verdict = report.Health;
    }
}
