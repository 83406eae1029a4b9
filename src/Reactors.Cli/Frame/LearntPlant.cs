using Reactors.Model;
using Reactors.Plant;
using Reactors.Plant.Description;
using Reactors.Plant.Json;
using Reactors.Plant.PlantFile;
using Reactors.Plant.Scanning;
using Reactors.Service.Sensor;
using Reactors.Service.Store;

namespace Reactors.Cli.Frame;

/// <summary>The work of <c>--learnt</c>: the soft sensor's last checkpoint becomes the plant file's section of that name.</summary>
internal static class LearntPlant
{
    private const int ScansSearched = 100_000;

    /// <param name="source">With the command's own overrides, which win over the sensor's last inputs.</param>
    /// <exception cref="BadInputException">There is no estimate that fits the plant file.</exception>
    public static PlantSource With(PlantSource source, TextWriter log)
    {
        var plant = source.Load();
        using var store = HistoryReader.Open(plant, warning => log.WriteLine($"warning: {warning}"));

        // The service may have run with these overrides, or without them.
        var plain = (source with { Overrides = [.. source.Overrides.Where(set => !IsOfProcess(set))] }).Load();
        var (time, train) = Saved(plain, store) ?? Saved(plant, store) ?? Restarted(plain, store) ?? throw new BadInputException(
            $"--learnt: the store in {plant.DataDirectory} has no estimate that fits the plant file. Let 'reactors run' make one.");
        log.WriteLine($"Starting from the soft sensor's estimate of {time.UtcDateTime:u}.");
        if (StatusAt(time, store) is (Status.FunctionCheck or Status.OutOfSpecification) and var status)
        {
            log.WriteLine($"warning: its status was {status.Name()}, so it may be wrong.");
        }

        var (learnt, asked, filed) = (Calibration.Of(train), Calibration.Of(new(plant.Train)), Calibration.Of(new(plain.Train)));
        var unasked = learnt.Inputs.Where(input => asked.Inputs.GetValueOrDefault(input.Key) == filed.Inputs.GetValueOrDefault(input.Key));
        return source.With(LearntSection.Of(learnt with { Inputs = unasked.ToDictionary() }, asked));
    }

    // A service that stops says Failure, which is no fault of its estimate.
    private static Status StatusAt(DateTimeOffset time, HistoryReader store) => store
        .Page(DateTimeOffset.MinValue, time.AddSeconds(1), limit: 2, backwards: true)
        .Select(scan => (Status)scan[SensorVariables.Status])
        .FirstOrDefault(status => status != Status.Failure);

    private static bool IsOfProcess(Override set) => set.Path.Split('.', '[')[0] is var first
        && (first is "feed" or "units" || !PlantSource.Keys.Contains(first, StringComparer.OrdinalIgnoreCase));

    private static (DateTimeOffset, Train)? Saved(PlantSpec plant, HistoryReader store)
    {
        var scanner = new Scanner(plant);
        return Checkpoints.Load(scanner, store.Checkpoint() ?? []) is { } time && scanner.Train is { } train ? (time, train) : null;
    }

    // The sensor had lost its inputs, or the file has changed. What still applies is started at the last inputs that were stored.
    private static (DateTimeOffset, Train)? Restarted(PlantSpec plant, HistoryReader store)
    {
        var (scanner, design) = (new Scanner(plant), new Train(plant.Train));
        var last = store.Page(DateTimeOffset.MinValue, DateTimeOffset.MaxValue, ScansSearched, backwards: true)
            .Where(scan => plant.Inputs.All(tag => double.IsFinite(scan[Layout.Reading(tag.Name)])))
            .MaxBy(scan => scan.Time);
        if (last is null || Checkpoints.Load(scanner, store.Checkpoint() ?? []) is null)
        {
            return null;
        }

        var time = Database.ToTime(last.Time);
        scanner.Scan(time, TimeSpan.Zero, [.. plant.Inputs.Select(Reading), .. plant.Measurements.Select(_ => TagReading.Idle)]);
        bool hasLearnt = scanner.Train?.Beds.Any(bed => bed.Corrections.Activity.Any(factor => factor != 1)) == true;
        return hasLearnt ? (time, scanner.Train!) : null;

        TagReading Reading(Tag tag) =>
            new(tag.Unit.FromSi(last[Layout.Reading(tag.Name)], design.MolarMassOf(design.Variables.IndexOf(tag.Variable))));
    }
}
