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
        columns = OutputColumn.Choose(scanner.Variables, variables);
        Instruments = [.. tags.Plant.Inputs.Concat(tags.Plant.Measurements).Select(tag => new InstrumentRecord(tag))];
        healthColumns = [.. Instruments.Index().DistinctBy(record => record.Item.Tag.Name).Select(record => record.Index)];
    }

    public event Action<ScanResult>? Scanned;

    public long Scans { get; }

    /// <summary>The inputs, then the measurements.</summary>
    public IReadOnlyList<InstrumentRecord> Instruments { get; }

    /// <summary>How many scans had each status.</summary>
    public IReadOnlyDictionary<Status, long> Statuses => statuses;

    /// <summary>Why the first scan that failed did so, or null.</summary>
    public string? FirstFailure { get; private set; }

    /// <param name="progress">Is told how many scans are done, after each.</param>
    public void Run(CsvWriter csv, Action<long> progress, CancellationToken cancellation)
    {
        WriteHeader(csv);
        var scan = tags.Plant.Scan;
        for (long done = 0; done < Scans; progress(++done))
        {
            cancellation.ThrowIfCancellationRequested();
            var time = tags.Start.AddTicks(done * scan.Ticks);
            var result = scanner.Scan(time, done == 0 ? TimeSpan.Zero : scan, tags.At(time));
            WriteRow(csv, result);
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

    private void WriteHeader(CsvWriter csv)
    {
        csv.Write("time");
        Array.ForEach(columns, column => csv.Write(column.Heading));
        Array.ForEach(healthColumns, i => csv.Write(Instruments[i].Tag.Name + SensorVariables.Health));
        csv.EndRow();
    }

    private void WriteRow(CsvWriter csv, ScanResult result)
    {
        csv.Write(result.Time);
        Array.ForEach(columns, column => csv.Write(scanner.InUnit(column.Unit, column.Index, result.Values[column.Index])));
        Array.ForEach(healthColumns, i => csv.Write(result.Instruments[i].Health));
        csv.EndRow();
    }
}
