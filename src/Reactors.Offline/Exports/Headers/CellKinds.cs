using Reactors.Model;
using Reactors.Offline.Exports.Cells;
using Reactors.Offline.Exports.Files;
using Reactors.Plant.Measures;

namespace Reactors.Offline.Exports.Headers;

/// <summary>What a cell's text looks like, before it is known what its column is for.</summary>
internal static class CellKinds
{
    private const int LongestUnit = 16;

    private static readonly Dimension[] Dimensions = [Dimension.Rate, .. Enum.GetValues<Quantity>().Select(Dimension.Of)];

    public static bool IsTime(string cell) => TimeText.TryParse(cell, out _);

    public static bool IsDate(string cell) => TimeText.TryParse(cell, out var time) && time.Form != DateForm.NoDate;

    public static bool IsData(string cell) => NumberText.IsNumber(cell) || IsTime(cell);

    /// <summary>Whether it is a number, with or without a unit after it.</summary>
    public static bool IsMeasure(string cell) => NumberText.IsNumber(cell)
        || (NumberText.LengthOfNumber(cell) is > 0 and var length && NumberText.IsNumber(cell.AsSpan(0, length))
            && IsUnit(cell[length..].Trim()) && !IsUnit(cell));

    public static bool IsUnit(string cell) =>
        cell is not ("" or "1" or "-") && cell.Length <= 2 * LongestUnit && Array.Exists(Dimensions, kind => kind.Unit(cell) is not null);

    /// <summary>Whether it is a unit, or is written like one that is not known.</summary>
    public static bool MayBeUnit(string cell) => IsUnit(cell) || (cell.Length <= LongestUnit && cell.AsSpan().ContainsAny("/°%³"));

    /// <summary>Whether it is written as tags are: one word with a letter and a digit.</summary>
    public static bool MayBeTag(string cell) => cell.Any(char.IsDigit) && cell.Any(char.IsLetter) && !cell.Contains(' ') && !IsData(cell);

    public static string Unbracketed(string cell) => cell is ['[' or '(', .. var inner, ']' or ')'] ? inner.Trim() : cell;

    public static bool HasData(this KeptRow row) => row.Texts().Any(IsData);

    public static bool HasNumbers(this Row row) => row.Texts().Any(IsMeasure);
}
