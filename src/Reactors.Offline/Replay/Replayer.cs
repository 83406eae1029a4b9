using System.IO.Enumeration;
using Reactors.Estimation.Life;
using Reactors.Offline.Exports;
using Reactors.Offline.Transients;
using Reactors.Plant;
using Reactors.Plant.Files;
using Reactors.Plant.Scanning;
using static System.FormattableString;

namespace Reactors.Offline.Replay;

/// <summary>Runs the soft sensor's scan over a history, at the plant file's scan time, and writes a row for each scan.</summary>
internal sealed class Replayer
{
    // More than a year of scans at one a second. Beyond it, a wrong date is likelier than a wish.
    private const long MaxScans = 50_000_000;

    private readonly RecordedTags tags;
    private readonly Scanner scanner;
    private readonly OutputColumn[] columns;
    private readonly int[] healthColumns;
    private readonly SortedDictionary<Status, long> statuses = [];

    /// <param name="variables">The user's choice of columns, or none for all.</param>
    public Replayer(RecordedTags tags, IEnumerable<string> variables)
    {
        this.tags = tags;
        Scans = (tags.End - tags.Start).Ticks / tags.Plant.Scan.Ticks + 1;
        if (Scans > MaxScans)
        {
            throw new BadInputException(
                Invariant($"The history runs from {tags.Start:u} to {tags.End:u}, which is {Scans} scans; the limit is {MaxScans}. ")
                + "Check its dates, or set a longer \"scan\".");
        }

        scanner = new(tags.Plant);
        Instruments = [.. tags.Plant.Inputs.Concat(tags.Plant.Measurements).Select(tag => new InstrumentRecord(tag))];

        // Every tag's health closes the row, unless the user names some.
        var choices = OutputColumn.Split(variables)
            .ToLookup(choice => choice.EndsWith(SensorVariables.Health, StringComparison.OrdinalIgnoreCase));
        columns = choices[true].Any() && !choices[false].Any() ? [] : OutputColumn.Choose(scanner.Variables, choices[false]);
        healthColumns = [.. choices[true].DefaultIfEmpty("*").SelectMany(HealthMatching).DistinctBy(HealthName)];
        if (choices.Count == 0)
        {
            // Life and advice come from an assessment of the whole history, and would be empty here.
            var ofLife = LifeVariables.Of(new(tags.Plant.Train)).Select(variable => variable.Name);
            columns = [.. columns.ExceptBy(ofLife, column => column.Name)];
        }
    }

    /// <summary>The time between rows; null for a row at each scan.</summary>
    public TimeSpan? Interval { get; init; }

    public event Action<ScanResult>? Scanned;

    public long Scans { get; }

    /// <summary>The inputs, then the measurements.</summary>
    public IReadOnlyList<InstrumentRecord> Instruments { get; }

    /// <summary>How many scans had each status.</summary>
    public IReadOnlyDictionary<Status, long> Statuses => statuses;

    /// <summary>Why the first scan that failed did so, or null.</summary>
    public string? FirstFailure { get; private set; }

    /// <param name="progress">Is told how many scans are done, after each.</param>
    public void Run(ITableWriter csv, Action<long> progress, CancellationToken cancellation)
    {
        WriteHeader(csv);
        var scan = tags.Plant.Scan;
        long interval = (Interval ?? scan).Ticks;
        for (long done = 0; done < Scans; progress(++done))
        {
            cancellation.ThrowIfCancellationRequested();
            var time = tags.Start.AddTicks(done * scan.Ticks);
            var result = scanner.Scan(time, done == 0 ? TimeSpan.Zero : scan, tags.At(time));

            // The first scan in each interval.
            if (done * scan.Ticks % interval < scan.Ticks)
            {
                WriteRow(csv, result);
            }

            Scanned?.Invoke(result);
            statuses[result.Status] = statuses.GetValueOrDefault(result.Status) + 1;
            FirstFailure ??= result.Status == Status.Failure ? Invariant($"{time:u}: {result.Reasons[0]}") : null;
            foreach (var (record, report) in Instruments.Zip(result.Instruments))
            {
                record.Add(result, report, scan);
            }
        }

        csv.Flush();
    }

    private string HealthName(int instrument) => Instruments[instrument].Tag.Name + SensorVariables.Health;

    private List<int> HealthMatching(string choice)
    {
        var all = Enumerable.Range(0, Instruments.Count).ToList();
        var matching = all.FindAll(i => HealthName(i) == choice || FileSystemName.MatchesSimpleExpression(choice, HealthName(i)));
        return matching.Count > 0 ? matching : throw new BadInputException(
            $"--variables: {Wording.Quote(choice)} is not the health of a tag in this history; "
            + $"the nearest is \"{Wording.Nearest(choice, all.Select(HealthName))}\".");
    }

    private void WriteHeader(ITableWriter csv)
    {
        csv.Write("time");
        Array.ForEach(columns, column => csv.Write(column.Heading));
        Array.ForEach(healthColumns, i => csv.Write(HealthName(i)));
        csv.EndRow();
    }

    private void WriteRow(ITableWriter csv, ScanResult result)
    {
        csv.Write(result.Time);
        Array.ForEach(columns, column => csv.Write(scanner.InUnit(column.Unit, column.Index, result.Values[column.Index])));
        Array.ForEach(healthColumns, i => csv.Write(result.Instruments[i].Health));
        csv.EndRow();
    }
}
