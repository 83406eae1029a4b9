using System.Buffers.Text;
using System.Globalization;
using System.Text;

namespace Reactors.Plant.Files;

/// <summary>
/// Writes UTF-8 CSV, fast enough not to show beside the model. A row of numbers allocates nothing.
/// </summary>
internal sealed class CsvWriter(Stream stream) : ITableWriter
{
    /// <summary>Far beyond the model's accuracy, and short of the noise that rounding leaves in the last digits.</summary>
    public const int SignificantDigits = 12;

    private const int LongestNumber = 40;
    private const long Limit = 1_000_000_000_000;

    private readonly byte[] buffer = new byte[1 << 16];
    private int length;
    private bool isInRow;

    private static ReadOnlySpan<double> PowersOfTen =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18];

    /// <summary>An ASCII character, as is <see cref="DecimalMark"/>.</summary>
    public char Separator { get; init; } = ',';

    public char DecimalMark { get; init; } = '.';

    /// <summary>The zone in which times are written, with their offset; null for UTC.</summary>
    public TimeZoneInfo? Zone { get; init; }

    public void Write(Column column) => Write(column.ToString());

    /// <summary>Text that stays text: a spreadsheet will not take it for a formula.</summary>
    public void Write(string text)
    {
        text = text is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] ? "'" + text : text;
        text = text.AsSpan().ContainsAny(",;\"\r\n") || text.Contains(Separator) ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
        Cell();
        if (!Encoding.UTF8.TryGetBytes(text, buffer.AsSpan(length..^1), out int written))
        {
            Flush();
            stream.Write(Encoding.UTF8.GetBytes(text));
        }

        length += written;
    }

    /// <summary>ISO 8601.</summary>
    public void Write(DateTimeOffset time)
    {
        string format = Zone is null ? "yyyy-MM-ddTHH:mm:ss.FFFFFFFZ" : "yyyy-MM-ddTHH:mm:ss.FFFFFFFzzz";
        TimeZoneInfo.ConvertTime(time, Zone ?? TimeZoneInfo.Utc).TryFormat(Cell(), out int written, format, CultureInfo.InvariantCulture);
        length += written;
    }

    /// <summary>In seconds, with every digit.</summary>
    public void Write(TimeSpan time)
    {
        (time.Ticks / (double)TimeSpan.TicksPerSecond).TryFormat(Cell(), out int written, default, CultureInfo.InvariantCulture);
        length += written;
        Mark(length - written);
    }

    /// <summary>To <see cref="SignificantDigits"/>. What is not finite leaves its cell empty.</summary>
    public void Write(double value)
    {
        var cell = Cell();
        int start = length;
        double size = Math.Abs(value);
        if (size == 0)
        {
            buffer[length++] = (byte)'0';
        }
        else if (size is >= 1e-6 and < 1e11)
        {
            cell[0] = (byte)'-';
            length += value < 0 ? 1 + Decimal(size, cell[1..]) : Decimal(size, cell);
        }
        else if (double.IsFinite(value))
        {
            Utf8Formatter.TryFormat(value, cell, out int written, new('G', SignificantDigits));
            length += written;
        }

        Mark(start);
    }

    public void EndRow()
    {
        isInRow = false;
        Cell()[0] = (byte)'\n';
        length++;
        isInRow = false;
    }

    public void Flush()
    {
        stream.Write(buffer, 0, length);
        length = 0;
    }

    private static int Decimal(double size, Span<byte> cell)
    {
        // 1233/4096 is log10(2), so this is the decimal exponent or one less.
        int decimals = SignificantDigits - 1 - ((Math.ILogB(size) * 1233) >> 12);
        long digits = (long)(size * PowersOfTen[decimals] + 0.5);
        if (digits >= Limit)
        {
            digits = (long)(size * PowersOfTen[--decimals] + 0.5);
        }

        int zeros = Math.Max(0, decimals + 1 - SignificantDigits);
        cell[..8].Fill((byte)'0');
        Utf8Formatter.TryFormat(digits, cell[zeros..], out int count);
        int end = zeros + count;
        int point = end - decimals;
        while (end > point && cell[end - 1] == '0')
        {
            end--;
        }

        cell[point..end].CopyTo(cell[(point + 1)..]);
        cell[point] = (byte)'.';
        return end > point ? end + 1 : end;
    }

    // Gives the number that was just written its decimal mark.
    private void Mark(int start)
    {
        if (DecimalMark != '.')
        {
            buffer.AsSpan(start..length).Replace((byte)'.', (byte)DecimalMark);
        }
    }

    private Span<byte> Cell()
    {
        if (length + LongestNumber + 1 > buffer.Length)
        {
            Flush();
        }

        if (isInRow)
        {
            buffer[length++] = (byte)Separator;
        }

        isInRow = true;
        return buffer.AsSpan(length, LongestNumber);
    }
}
