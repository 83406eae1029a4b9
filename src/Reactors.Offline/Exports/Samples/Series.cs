using Reactors.Offline.Exports.Files;
using Reactors.Offline.Exports.Headers;
using Reactors.Plant;
using Reactors.Plant.Measures;

namespace Reactors.Offline.Exports.Samples;

/// <summary>All samples of one tag, from all its sources, in one unit.</summary>
internal sealed class Series(Wanted wanted, Marks marks, Lazy<FileStream> scratch)
{
    // In one sheet. More are no renamed server, but many instruments.
    private const int MaxSpellings = 6;

    private readonly SampleSorter sorter = new(scratch);
    private readonly List<Source> sources = [];
    private UnitOfMeasure? unit;
    private UnitOfMeasure? otherUnit;

    public Wanted Wanted => wanted;

    public IReadOnlyList<Source> Sources => sources;

    /// <summary>Its name as the first file spells it.</summary>
    public string Name => Wording.Printable(sources[0].Spelling);

    /// <summary>
    /// That of its values: the plant file's, unless there is none, or a flow is by mass in the one and by amount in the other.
    /// </summary>
    public UnitOfMeasure Unit => unit ?? wanted.Unit ?? wanted.Dimension.Si;

    /// <summary>Why its unit is not known, or null. It matters only to a job that uses the series.</summary>
    public BadInputException? Problem { get; set; }

    /// <summary>Whether any value has the plant file's unit for want of its own.</summary>
    public bool HasAssumedUnit { get; private set; }

    public SeriesSummary Summary { get; } = new();

    /// <summary>The tag as one sheet has it under one name.</summary>
    public Source SourceIn(Sheet sheet, string spelling)
    {
        for (int i = sources.Count - 1; i >= 0 && ReferenceEquals(sources[i].Sheet, sheet); i--)
        {
            if (sources[i].Spelling.Equals(spelling, StringComparison.OrdinalIgnoreCase))
            {
                return sources[i];
            }
        }

        if (sources.Count >= MaxSpellings && ReferenceEquals(sources[^MaxSpellings].Sheet, sheet))
        {
            throw TwoSources(sources[^1], spelling);
        }

        sources.Add(new(this, sheet, spelling, (ushort)sources.Count));
        return sources[^1];
    }

    /// <summary>Its samples in order of time. A bad one has a mark and no value.</summary>
    public IEnumerable<Sample> Samples()
    {
        foreach (var sample in sorter.Sorted())
        {
            // A good quality beside an empty cell is no sample.
            bool isBad = marks[sample.Mark] is not null;
            if (!sources[sample.Source].IsLeftOut && (isBad || !double.IsNaN(sample.Value)))
            {
                yield return isBad ? sample with { Value = double.NaN } : sample with { Mark = Marks.Good };
            }
        }
    }

    public string PlaceOf(in Sample sample) => $"{sources[sample.Source].Sheet.Place}, line {sample.Line}";

    public string? FaultOf(in Sample sample) => marks[sample.Mark];

    /// <param name="given">The value's unit, or null if it is no number.</param>
    public void Add(in Sample sample, UnitOfMeasure? given)
    {
        if (given is null)
        {
            sorter.Add(sample);
            return;
        }

        unit ??= wanted.Unit?.ByMass == given.ByMass ? wanted.Unit : given;
        HasAssumedUnit |= ReferenceEquals(given, wanted.Unit);
        otherUnit ??= wanted.Unit is null || AreAlike(given, wanted.Unit) ? null : given;
        double molarMass = wanted.MolarMass;
        sorter.Add(AreAlike(given, unit) ? sample : sample with { Value = unit.FromSi(given.ToSi(sample.Value, molarMass), molarMass) });
    }

    /// <summary>After the last file: settles which sources count, and sums up the samples.</summary>
    /// <param name="listedUnit">What a list of tags says, away from the samples.</param>
    /// <exception cref="BadInputException">Two instruments go by its name.</exception>
    public void Close(TableOptions options, Notes notes, UnitOfMeasure? listedUnit, CancellationToken cancellation)
    {
        var overlaps = Overlaps().ToList();
        overlaps.ForEach(pair => Choose(pair.First, pair.Second, options, notes));
        foreach (var sample in Samples())
        {
            cancellation.ThrowIfCancellationRequested();
            Summary.Add(sample);
        }

        // Sources that share times are told by their agreeing or not.
        if (Summary.Repeated == 0 && overlaps.Find(pair => !pair.First.IsLeftOut && !pair.Second.IsLeftOut) is ({ } one, { } other))
        {
            notes.Add(one.Sheet.Place, $"{other.Sheet.Place} has {Name} for the same time, and the samples of both are mixed", "mixed");
        }

        if (HasAssumedUnit && (otherUnit ?? listedUnit) is { } named && !AreAlike(named, wanted.Unit!))
        {
            notes.Add(
                sources[0].Sheet.Place,
                $"{Name} is in {Wording.Printable(named.Symbol)} in one place. Where no unit is named it is taken to be in "
                + $"{wanted.Unit!.Symbol}, as in the plant file; --unit says otherwise");
        }
    }

    private static bool AreAlike(UnitOfMeasure one, UnitOfMeasure other) =>
        one.Scale == other.Scale && one.Offset == other.Offset && one.ByMass == other.ByMass;

    // Between two sources that cover the same time.
    private void Choose(Source first, Source second, TableOptions options, Notes notes)
    {
        if (!first.Spelling.Equals(second.Spelling, StringComparison.OrdinalIgnoreCase))
        {
            var bare = first.Spelling.Length < second.Spelling.Length ? first : second;
            bare.IsLeftOut = options.TagPrefix is not null ? true : throw TwoSources(first, second.Spelling);
        }
        else if (first.Sheet.Book is not null && first.Sheet.Book == second.Sheet.Book)
        {
            // One workbook often has its data twice: as they came, and as averages or a selection.
            var lesser = (first.Count, second.Index).CompareTo((second.Count, first.Index)) < 0 ? first : second;
            lesser.IsLeftOut = true;
            notes.Add(lesser.Sheet.Place, "another sheet has its tags for the same time, so these are left out. --sheet chooses", "sheet");
        }
    }

    private BadInputException TwoSources(Source source, string other)
    {
        string prefix = (source.Spelling.Length < other.Length ? other : source.Spelling)[..^wanted.Name.Length].TrimEnd('\\');
        return source.Sheet.Error(
            $"both {Wording.Quote(source.Spelling)} and {Wording.Quote(other)} may be the tag {Wording.Printable(wanted.Name)}. "
            + $"Choose one, as in --tag-prefix {Wording.Quote(prefix)}");
    }

    // Files for each day may share a few rows at their ends; these share most of the shorter one.
    private IEnumerable<(Source First, Source Second)> Overlaps()
    {
        Source? reach = null;
        foreach (var source in sources.Where(source => source.Count > 0).OrderBy(source => source.First))
        {
            if (reach is not null && 2 * (Math.Min(reach.Last, source.Last) - source.First) is var twiceShared
                && source.First < reach.Last && twiceShared >= Math.Min(reach.Last - reach.First, source.Last - source.First))
            {
                yield return (reach, source);
            }

            reach = reach is null || source.Last > reach.Last ? source : reach;
        }
    }
}
