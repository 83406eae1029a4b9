using Reactors.Offline.Exports.Cells;
using Reactors.Offline.Exports.Files;
using Reactors.Offline.Exports.Headers;
using Reactors.Offline.Exports.Samples;
using Reactors.Plant;
using Reactors.Plant.Files;
using Reactors.Plant.Measures;

namespace Reactors.Offline.Exports.Tables;

/// <summary>Turns one tag's cells into samples. A cell's own unit comes first, then the table's, then the plant file's.</summary>
internal sealed class TagReader
{
    private const int MaxSymbols = 100;

    // A word of so many letters is no unit's symbol.
    private const int WordLength = 4;

    private readonly Table table;
    private readonly Series series;
    private readonly Wanted wanted;
    private readonly string? chosenUnit;
    private readonly Dictionary<string, UnitOfMeasure?>.AlternateLookup<ReadOnlySpan<char>> units =
        new Dictionary<string, UnitOfMeasure?>().GetAlternateLookup<ReadOnlySpan<char>>();
    private string? stated;
    private UnitOfMeasure? unit;
    private TimeColumn? dates;

    /// <param name="isOnlyTag">Whether the table has no other.</param>
    public TagReader(Table table, Heading heading, bool isOnlyTag)
    {
        var intake = table.Intake;
        this.table = table;
        Tag = heading.Tag;
        series = intake.SeriesOf(Tag);
        wanted = series.Wanted;
        Source = series.SourceIn(table.Sheet, heading.Spelling);
        chosenUnit = intake.Options.Units.LastOrDefault(each => intake.Names.IndexOf(each.Tag) == Tag).Unit;
        stated = heading.Unit ?? table.Header.UnitInTitles(Tag, intake.Names, isOnlyTag);
    }

    public int Tag { get; }

    public Source Source { get; }

    public TimeTrack Track { get; } = new();

    /// <summary>Takes a cell of a unit column. An empty one leaves the unit as it was.</summary>
    public void State(ReadOnlySpan<char> symbol)
    {
        if (!symbol.IsEmpty && !symbol.SequenceEqual(stated))
        {
            stated = symbol.ToString();
            unit = null;
        }
    }

    /// <param name="quality">The mark that its quality columns give it.</param>
    public void Read(Row row, int column, long ticks, ushort quality)
    {
        var (value, its) = wanted.Kind switch
        {
            WantedAs.Time => ((dates ??= new(table, column)).Read(row, TimeTrack.Before(ticks)) / 1e7 ?? double.NaN, null),
            WantedAs.Flag => (double.MaxNumber(table.Notation.Number(row, column), QualityCodes.Truth(row[column])), null),
            _ => Measure(row, column),
        };
        bool isEmpty = double.IsNaN(value) && row.IsEmpty(column);
        if (double.IsNaN(value) && !(isEmpty && Source.IsColumn))
        {
            quality = table.Intake.Marks.Of(isEmpty ? "no value" : row[column]);
        }

        Source.Add(ticks, value, its, row.Line, quality);
    }

    private (double Value, UnitOfMeasure? Unit) Measure(Row row, int column)
    {
        double value = table.Notation.Number(row, column);
        if (!double.IsNaN(value))
        {
            // A workbook stores 5 % as 0.05.
            return (value, wanted.Dimension.IsDimensionless && row.IsPercent(column) ? UnitCalled("1") : unit ??= TableUnit());
        }

        var text = row[column];
        int length = NumberText.LengthOfNumber(text);
        return length > 0 && length < text.Length && UnitCalled(text[length..].TrimStart()) is { } own
            ? (table.Notation.Number(text[..length], row.Line), chosenUnit is null ? own : unit ??= TableUnit())
            : (double.NaN, null);
    }

    private UnitOfMeasure TableUnit()
    {
        try
        {
            if (chosenUnit is not null)
            {
                return new Column(wanted.Name, chosenUnit).RequiredUnit(wanted.Dimension, "--unit");
            }

            if (stated is null)
            {
                return wanted.Unit ?? new Column(series.Name).RequiredUnit(wanted.Dimension, table.Sheet.Place);
            }

            return UnitCalled(CellKinds.Unbracketed(stated)) ?? InPlaceOfUnknown(stated);
        }
        catch (BadInputException problem)
        {
            series.Problem ??= problem;
            return wanted.Dimension.Si;
        }
    }

    private UnitOfMeasure InPlaceOfUnknown(string text)
    {
        string option = $"--unit {Wording.Quote($"{wanted.Name}={(wanted.Unit ?? wanted.Dimension.Si).Symbol}")}";
        bool isDescription = !CellKinds.MayBeUnit(text)
            && text.Split(' ').Any(word => word.Length >= WordLength && word.All(char.IsLetter));
        if (!isDescription || wanted.Unit is null)
        {
            throw table.Sheet.Error($"{series.Name} has the unit {Wording.Quote(text)}; {wanted.Dimension.Advice}. Add {option}");
        }

        table.Note(
            $"{Wording.Quote(text)} is no unit that is known, so {series.Name} is taken to be in {wanted.Unit.Symbol}, "
            + $"as in the plant file. Confirm or change that with {option}");
        return wanted.Unit;
    }

    private UnitOfMeasure? UnitCalled(ReadOnlySpan<char> symbol)
    {
        if (!units.TryGetValue(symbol, out var found))
        {
            found = wanted.Dimension.Unit(symbol.ToString()) is { } known ? GaugeOrAbsolute(known) : null;
            if (units.Dictionary.Count < MaxSymbols)
            {
                units[symbol] = found;
            }
        }

        return found;
    }

    // Historians label a gauge transmitter plain "bar", which elsewhere is absolute.
    private UnitOfMeasure GaugeOrAbsolute(UnitOfMeasure given)
    {
        bool isUnmarked = wanted.Dimension == Dimension.Pressure && given is { Offset: 0, Scale: not (1 or UnitAlgebra.Atmosphere) }
            && Dimension.PressureDifference.Unit(given.Symbol) is not null;
        if (!isUnmarked || chosenUnit is not null || wanted.Unit is not { Offset: > 0 } gauge)
        {
            return given;
        }

        bool isSameSize = given.Scale == gauge.Scale;
        table.Note(
            $"{series.Name} is in {Wording.Printable(given.Symbol)} here and in {gauge.Symbol} in the plant file, and is read as "
            + $"{(isSameSize ? "gauge" : "absolute")} pressure. Say which it is with --unit "
            + $"{Wording.Quote($"{wanted.Name}={given.Symbol}g")} or {Wording.Quote($"{wanted.Name}={given.Symbol}a")}");
        return isSameSize ? gauge with { } : given;
    }
}
