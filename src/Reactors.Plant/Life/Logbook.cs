using Reactors.Estimation.Checks;
using Reactors.Estimation.Life;
using Reactors.Plant.Description;
using Reactors.Plant.Scanning;

namespace Reactors.Plant.Life;

/// <summary>Turns readings into hourly means in SI, without those of bad quality or out of range.</summary>
internal sealed class Logbook
{
    private readonly Instrument[] instruments;
    private readonly double[] molarMasses, sums;
    private readonly int[] counts;
    private readonly bool[] isInput;
    private readonly List<LoggedHour> hours = [];
    private DateTimeOffset? open;

    public Logbook(PlantSpec plant)
    {
        var design = new SteadyTrain(new(plant.Train));
        design.Settle();
        var train = design.Train;
        instruments = [.. plant.Instruments.Select(tag => new Instrument(tag, train))];
        molarMasses = [.. instruments.Select(instrument => train.MolarMassOf(instrument.Index))];
        isInput = [.. instruments.Select(instrument => train.Variables[instrument.Index].IsInput)];
        sums = new double[instruments.Length];
        counts = new int[instruments.Length];
    }

    /// <param name="readings">The plant's inputs, then its measurements. The time may not go back.</param>
    public void Add(DateTimeOffset time, ReadOnlySpan<TagReading> readings)
    {
        var hour = new DateTimeOffset(time.UtcTicks - time.UtcTicks % TimeSpan.TicksPerHour, TimeSpan.Zero);
        if (hour != open)
        {
            Close();
            open = hour;
        }

        foreach (var (i, instrument) in instruments.Index())
        {
            // An idle input keeps its last value. An idle measurement says nothing.
            bool isIdle = readings[i].Kind is ReadingKind.Idle or ReadingKind.Withdrawal;
            if (!isIdle)
            {
                instrument.Take(readings[i], molarMasses[i]);
            }

            if (instrument.Health == Health.Ok && double.IsFinite(instrument.Value) && (!isIdle || isInput[i]))
            {
                sums[i] += instrument.Value;
                counts[i]++;
            }
        }
    }

    /// <summary>All hours so far.</summary>
    public IReadOnlyList<LoggedHour> Close()
    {
        if (open is { } start)
        {
            hours.Add(new(start, [.. sums.Zip(counts, (sum, count) => sum / count)]));
            Array.Clear(sums);
            Array.Clear(counts);
            open = null;
        }

        return hours;
    }
}
