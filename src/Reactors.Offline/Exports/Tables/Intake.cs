using Reactors.Offline.Exports.Cells;
using Reactors.Offline.Exports.Files;
using Reactors.Offline.Exports.Headers;
using Reactors.Offline.Exports.Samples;
using Reactors.Plant;
using Reactors.Plant.Measures;

namespace Reactors.Offline.Exports.Tables;

/// <summary>What the tables of one history share while they are read, and what they leave: a series for each tag, and an account.</summary>
internal sealed class Intake : IDisposable
{
    private const int MaxOtherNames = 1000;

    private readonly Lazy<FileStream> scratch = new(FileWindow.Scratch);
    private readonly Series?[] series;
    private readonly UnitOfMeasure?[] listedUnits;
    private readonly Dictionary<string, QualityCodes> qualities = [];
    private readonly Dictionary<Sheet, Func<Rows>> readings = [];
    private readonly HashSet<string> columnsFound = [];

    public Intake(ExportFiles files, IReadOnlyList<Wanted> wanted)
    {
        Files = files;
        Names = new(wanted, Options.TagPrefix);
        Search = new(Names, Options);
        RowTimes = new(scratch);
        series = new Series?[wanted.Count];
        listedUnits = new UnitOfMeasure?[wanted.Count];
    }

    public ExportFiles Files { get; }

    public TableOptions Options => Files.Options;

    public NameIndex Names { get; }

    public HeaderSearch Search { get; }

    public Marks Marks { get; } = new();

    public Notes Notes { get; } = new();

    public Account Account { get; } = new();

    /// <summary>Whether each row of a wide table stands for itself, as an operating point does, whatever time it has.</summary>
    public bool IgnoresTime { get; init; }

    /// <summary>By the first place of each wanted name; null where no file has it.</summary>
    public IReadOnlyList<Series?> Series => series;

    /// <summary>The names that were not wanted, each with whether it has numbers.</summary>
    public SortedDictionary<string, bool> OtherNames { get; } = new(StringComparer.Ordinal);

    /// <summary>The rows of the first table, if that is a wide one. They are the history's own where it is the only table.</summary>
    public SampleSorter RowTimes { get; }

    /// <summary>Whether <see cref="RowTimes"/> has all rows of the history, and they came in order.</summary>
    public bool IsOneTable { get; set; } = true;

    /// <summary>Rows so far that gave samples or times.</summary>
    public long RowCount { get; set; }

    /// <summary>Whether the times count from a start; null before the first.</summary>
    public bool? IsElapsed { get; set; }

    public bool HasTimesWithoutZone { get; set; }

    public bool HasZonedTimes { get; set; }

    /// <summary>What all sheets together show of the order in their dates, once that was needed.</summary>
    public DateEvidence? CommonDates { get; set; }

    public Rows Open(Sheet sheet) => (readings.TryGetValue(sheet, out var open) ? open : readings[sheet] = Search.BestReading(sheet))();

    public Series SeriesOf(int tag) => series[tag] ??= new(Names.All[tag], Marks, scratch);

    public QualityCodes CodesOf(Heading heading, Sheet sheet) =>
        qualities.TryGetValue(heading.Word, out var codes) ? codes : qualities[heading.Word] = new(heading, sheet, Marks);

    /// <summary>Takes a row that gives no sample. It may be of a list of tags, below the data or in another sheet.</summary>
    public void LookForUnit(Row row)
    {
        string[] cells = row.Texts();
        if (cells.Select(cell => Names.IndexOf(cell)).Where(tag => tag >= 0).ToList() is [var tag])
        {
            var units = cells.Where(CellKinds.IsUnit).Select(Names.All[tag].Dimension.Unit);
            listedUnits[tag] ??= units.OfType<UnitOfMeasure>().FirstOrDefault();
        }
    }

    public void AddOtherName(string name, bool hasNumbers)
    {
        if (OtherNames.Count < MaxOtherNames)
        {
            OtherNames[name] = hasNumbers || OtherNames.GetValueOrDefault(name);
        }
    }

    /// <summary>The columns of a table that an option means by a heading or a number.</summary>
    public List<int> ColumnsCalled(string text, IReadOnlyList<Heading> headings)
    {
        List<int> columns = [.. Enumerable.Range(0, headings.Count).Where(column => headings[column].IsCalled(text))];
        if (columns.Count == 0 && int.TryParse(text, out int number) && number >= 1 && number <= headings.Count)
        {
            columns.Add(number - 1);
        }

        if (columns.Count > 0)
        {
            columnsFound.Add(text);
        }

        return columns;
    }

    /// <summary>After the last table: refuses options that had nothing to act on, and settles the qualities and the series.</summary>
    public void Close(CancellationToken cancellation)
    {
        foreach (var codes in qualities.Values)
        {
            codes.Settle(Options.GoodCodes, Notes);
        }

        if (HasTimesWithoutZone && HasZonedTimes)
        {
            Notes.Add(Files.Place, "some times are local, and others name no zone and are read as UTC. Name theirs with --time-zone");
        }

        if (Options.GoodCodes.Count > 0 && qualities.Count == 0)
        {
            throw new BadInputException($"{Files.Place}: --good has no quality column to act on. Name it with --quality-column.");
        }

        if (Options.Units.FirstOrDefault(unit => Names.IndexOf(unit.Tag) < 0).Tag is { } stranger)
        {
            throw new BadInputException($"--unit: {Wording.Quote(stranger)} is not a tag of this plant; "
                + $"the nearest is \"{Wording.Nearest(stranger, Names.All.Select(name => name.Name))}\".");
        }

        foreach (var (each, listedUnit) in series.Zip(listedUnits))
        {
            each?.Close(Options, Notes, listedUnit, cancellation);
        }
    }

    /// <exception cref="BadInputException">An option names a column that no table has.</exception>
    public void CheckColumnOptions()
    {
        var named = Options.Columns.Select(each => (Option: $"--{each.Role.ToString().ToLowerInvariant()}-column", each.Column))
            .Concat(Options.Conditions.Select(each => (Option: "--where", each.Column)));
        if (named.FirstOrDefault(each => !columnsFound.Contains(each.Column)) is ({ } option, { } column))
        {
            var headings = Account.Tables.SelectMany(table => table.Columns).Select(each => each.Heading).Distinct();
            throw new BadInputException(
                $"{Files.Place}: {option} names {Wording.Quote(column)}, but the columns are {Wording.List(headings)}.");
        }
    }

    public void Dispose()
    {
        if (scratch.IsValueCreated)
        {
            scratch.Value.Dispose();
        }
    }
}
