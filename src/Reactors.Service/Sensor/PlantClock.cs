using Microsoft.Extensions.Logging;
using Reactors.Plant.Description;
using Reactors.Plant.Scanning;

namespace Reactors.Service.Sensor;

/// <summary>How far the plant has moved on between scans: by the monotonic clock, or by the plant's clock tag.</summary>
internal sealed partial class PlantClock(PlantSpec plant, TimeProvider time, ILogger logger)
{
    // Any gap this long makes the model start afresh, and a wild reading must not overflow a TimeSpan.
    private const double LongestGap = 1e9;

    private long? lastScan;
    private double guessed;

    /// <summary>The clock tag's last good reading, s; NaN without one.</summary>
    public double Seconds { get; private set; } = double.NaN;

    public static TimeSpan Gap(double seconds) => TimeSpan.FromSeconds(Math.Clamp(seconds, 0, LongestGap));

    /// <param name="readings">As the plant's tags give them: the clock, if there is one, comes last.</param>
    /// <returns>The time since the scan before, and the readings for the scanner.</returns>
    public (TimeSpan Elapsed, TagReading[] Readings) Take(TagReading[] readings)
    {
        long now = time.GetTimestamp();
        var real = time.GetElapsedTime(lastScan ?? now, now);
        lastScan = now;
        if (plant.Clock is not { } tag)
        {
            return (real, readings);
        }

        var (clock, others) = (readings[^1], readings[..^1]);
        if (clock.Fault is not null || !double.IsFinite(clock.Value))
        {
            // Readings of unknown time are no use. Real time stands in, so that held inputs still run out.
            guessed += real.TotalSeconds;
            string fault = $"the clock {tag.Name} is bad: {clock.Fault ?? "not a number"}";
            return (real, [.. others.Select(reading => new TagReading(double.NaN, reading.Fault ?? fault))]);
        }

        double seconds = tag.Unit.ToSi(clock.Value);
        double passed = double.IsNaN(Seconds) ? 0 : seconds - Seconds;
        if (passed < 0)
        {
            LogSetBack(tag.Name, -passed);
        }

        var elapsed = Gap(passed - guessed);
        (Seconds, guessed) = (seconds, 0);
        return (elapsed, others);
    }

    [LoggerMessage(LogLevel.Warning, "The clock {Tag} went back by {Seconds:0.###} s. The model goes on from where it was.")]
    private partial void LogSetBack(string tag, double seconds);
}
