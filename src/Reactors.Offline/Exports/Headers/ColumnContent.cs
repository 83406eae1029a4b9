using Reactors.Offline.Exports.Cells;

namespace Reactors.Offline.Exports.Headers;

/// <summary>What a column holds in the first rows of its table.</summary>
/// <param name="cells">Those that are not empty.</param>
internal sealed class ColumnContent(IReadOnlyList<string> cells)
{
    public IReadOnlyList<string> Cells => cells;

    public bool IsEmpty => cells.Count == 0;

    public bool HasDates { get; } = Most(cells, CellKinds.IsDate);

    /// <summary>Times of day, or durations.</summary>
    public bool HasClocks { get; } = Most(cells, cell => TimeText.TryParse(cell, out var time) && time.Form == DateForm.NoDate);

    /// <summary>Any at all, since text stands in for bad values.</summary>
    public bool HasNumbers { get; } = cells.Any(CellKinds.IsMeasure);

    public bool HasText => !IsEmpty && !HasNumbers && !HasDates && !HasClocks;

    /// <summary>Most single letters are a unit of something, and so do not count.</summary>
    public bool HasUnits =>
        !HasNumbers && Most(cells, cell => cell is "K" or "C" or "%" or { Length: > 1 } && CellKinds.IsUnit(CellKinds.Unbracketed(cell)));

    /// <summary>Whole numbers only, as codes and counters are.</summary>
    public bool HasIntegers => !IsEmpty && cells.All(cell => long.TryParse(cell, out _));

    /// <summary>Words or whole numbers, which may be written as 100.0.</summary>
    public bool MayHaveCodes => IsEmpty || HasText || (HasNumbers && !IsCounter && Numbers.All(double.IsInteger));

    /// <summary>Whole numbers that rise by one from row to row.</summary>
    public bool IsCounter => cells.Count > 2 && HasIntegers && Numbers.Zip(Numbers.Skip(1)).All(pair => pair.Second == pair.First + 1);

    /// <summary>Dates without a time of day.</summary>
    public bool HasDaysOnly => HasDates
        ? cells.All(cell => !TimeText.TryParse(cell, out var time) || time.Clock == TimeSpan.Zero)
        : HasIntegers && cells[0].Length is 5 or 8;

    /// <summary>Its numbers. Where the decimal mark is in doubt, it is a point.</summary>
    public IEnumerable<double> Numbers => cells
        .Select(cell => NumberText.TryParse(cell, '.', out double value) || NumberText.TryParse(cell, ',', out value) ? value : double.NaN)
        .Where(double.IsFinite);

    private static bool Most(IReadOnlyList<string> cells, Func<string, bool> isSuch) => 2 * cells.Count(isSuch) > cells.Count;
}
