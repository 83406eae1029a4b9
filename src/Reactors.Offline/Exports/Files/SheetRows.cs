using System.Globalization;
using System.Text.RegularExpressions;
using ExcelDataReader;

namespace Reactors.Offline.Exports.Files;

/// <summary>One sheet of a workbook, a row at a time. A date's cell reads as ISO 8601.</summary>
internal sealed partial class SheetRows(Workbook book, int sheet) : Rows
{
    private readonly IExcelDataReader reader = book.Borrow(sheet);

    // A percent sign in quotes or after a backslash is only a label, and does not scale the number.
    [GeneratedRegex("""^(?:"[^"]*"|[\\_*].|[^"\\_*%])*%""")]
    private static partial Regex PercentFormat { get; }

    public override ReadOnlySpan<char> this[int column] => (uint)column < (uint)Count ? Text(column) : default;

    public override bool Next()
    {
        Count = 0;
        while (Count == 0 && book.Guarded(reader.Read))
        {
            Line++;
            Count = Math.Min(reader.FieldCount, MaxColumns);
            while (Count > 0 && IsEmpty(Count - 1))
            {
                Count--;
            }
        }

        return Count > 0;
    }

    public override double? Stored(int column) =>
        (uint)column < (uint)Count && reader.GetValue(column) is double number && double.IsFinite(number) ? number : null;

    public override bool IsPercent(int column) =>
        Stored(column) is not null && reader.GetNumberFormatString(column, CultureInfo.InvariantCulture) is { } format
        && PercentFormat.IsMatch(format);

    public override void Dispose() => book.Return(reader, sheet);

    private string Text(int column) => reader.GetValue(column) switch
    {
        null => reader.GetCellError(column) switch
        {
            null => "",
            CellError.NA => "#N/A",
            CellError.DIV0 => "#DIV/0!",
            var error => $"#{error}!",
        },
        DateTime { Year: < 1901 } clock => clock.ToString("HH:mm:ss.fff", CultureInfo.InvariantCulture),
        DateTime time => time.ToString("yyyy-MM-ddTHH:mm:ss.fff", CultureInfo.InvariantCulture),
        TimeSpan span => string.Create(CultureInfo.InvariantCulture, $"{(long)span.TotalHours}:{span:mm\\:ss\\.fff}"),
        var value => Convert.ToString(value, CultureInfo.InvariantCulture)!.Trim(),
    };
}
