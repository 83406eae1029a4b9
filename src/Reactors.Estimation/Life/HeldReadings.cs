using Reactors.Model;

namespace Reactors.Estimation.Life;

/// <summary>A time in which a measurement showed one value.</summary>
internal readonly record struct Standstill(string Tag, DateTimeOffset From, DateTimeOffset To);

/// <summary>
/// Leaves out measurements that only repeat themselves: an analyser that has stopped, or a laboratory's result that is held until the
/// next. A steady reading from an ageing bed would bend the whole fit. Inputs are left alone, since a set point does stand still.
/// </summary>
internal sealed class HeldReadings
{
    // So many repeats are no chance. Only those hours count in which most instruments moved, so data without noise are kept.
    private const int Repeats = 12;

    // Longer than a laboratory's interval.
    private static readonly TimeSpan WorthTelling = TimeSpan.FromDays(35);

    private readonly List<Standstill> standstills = [];

    public HeldReadings(Campaign campaign, VariableTable variables)
    {
        var logged = campaign.Hours;
        Hours = [.. logged.Select(hour => hour with { Readings = [.. hour.Readings] })];
        bool[] isLively = [false, .. logged.Zip(logged.Skip(1), MostMoved)];
        foreach (var (meter, instrument) in campaign.Meters.Index().Where(meter => !variables[meter.Item.Variable].IsInput))
        {
            for (int first = 0, next; first < logged.Count; first = next)
            {
                int repeats = 0;
                for (next = first + 1; next < logged.Count && logged[next].Readings[meter] == logged[first].Readings[meter]; next++)
                {
                    repeats += isLively[next] ? 1 : 0;
                    if (repeats >= Repeats)
                    {
                        Hours[next].Readings[meter] = double.NaN;
                    }
                }

                if (repeats >= Repeats && logged[next - 1].Start - logged[first].Start > WorthTelling)
                {
                    standstills.Add(new(instrument.Tag, logged[first].Start, logged[next - 1].Start));
                }
            }
        }
    }

    /// <summary>With NaN for what is left out.</summary>
    public IReadOnlyList<LoggedHour> Hours { get; }

    /// <summary>Those that are long enough to be a fault.</summary>
    public IReadOnlyList<Standstill> Standstills => standstills;

    private static bool MostMoved(LoggedHour before, LoggedHour after)
    {
        double[] changes = [.. before.Readings.Zip(after.Readings, (old, now) => now - old).Where(double.IsFinite)];
        return 2 * changes.Count(change => change != 0) > changes.Length;
    }
}
