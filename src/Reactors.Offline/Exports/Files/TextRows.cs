using System.Runtime.CompilerServices;
using Reactors.Plant;

namespace Reactors.Offline.Exports.Files;

/// <summary>Separated text as in RFC 4180, with any line ending. A row allocates nothing.</summary>
/// <param name="gap">How many separators in a row end a cell, in a table that is aligned with them; otherwise 0.</param>
internal sealed class TextRows(TextReader text, char separator, int gap, string path) : Rows
{
    public const int MaxRowLength = 1 << 20;

    private char[] buffer = new char[1 << 15];
    private (int Start, int Length)[] cells = new (int, int)[64];
    private int start;
    private int end;
    private bool isExhausted;
    private int nextLine = 1;

    public char Separator => separator;

    public bool IsAligned => gap > 0;

    public override ReadOnlySpan<char> this[int column] =>
        (uint)column < (uint)Count ? buffer.AsSpan(cells[column].Start, cells[column].Length) : default;

    public override bool Next()
    {
        Count = 0;
        while (Count == 0)
        {
            Line = nextLine;
            int length;
            while ((length = RowLength()) < 0)
            {
                Fill();
            }

            if (start == end)
            {
                return false;
            }

            Split(start, start + length);
            IsUnended = start + length == end;
            start = Math.Min(end, start + length + (buffer.AsSpan((start + length)..end).StartsWith("\r\n") ? 2 : 1));
            nextLine++;
        }

        return true;
    }

    public override void Dispose() => text.Dispose();

    // Zeros are what a crash leaves at the end of a file, and Ctrl+Z is what DOS left.
    private static bool IsPadding(char letter) => char.IsWhiteSpace(letter) || letter is '\uFEFF' or '\u200B' or '\0' or '\u001A';

    /// <summary>The length of the next row, or -1 if the buffer does not hold all of it.</summary>
    private int RowLength()
    {
        var rest = buffer.AsSpan(start..end);
        bool isQuoted = false;
        int closed = -2;
        for (int i = 0; rest[i..].IndexOfAny('\n', '\r', '"') is >= 0 and var next; i++)
        {
            i += next;
            if (rest[i] != '"' && !isQuoted)
            {
                return i + 1 < rest.Length || isExhausted ? i : -1;
            }

            // A quote within a bare cell, as in 6" line, is a letter.
            if (rest[i] == '"' && (isQuoted || closed == i - 1 || EndsWithCell(rest[..i])))
            {
                isQuoted = !isQuoted;
                closed = isQuoted ? -2 : i;
            }
        }

        return !isExhausted ? -1 : isQuoted ? throw Error("a quote opens here and is never closed") : rest.Length;
    }

    private bool EndsWithCell(ReadOnlySpan<char> row) => row.TrimEnd(' ') is not [.., var last] || last == separator;

    private void Fill()
    {
        if (end - start >= MaxRowLength)
        {
            throw Error($"the row is longer than the limit of {MaxRowLength} characters, or a quote is never closed");
        }

        var target = end - start == buffer.Length ? new char[2 * buffer.Length] : buffer;
        buffer.AsSpan(start..end).CopyTo(target);
        (buffer, end, start) = (target, end - start, 0);
        int read = text.ReadBlock(buffer.AsSpan(end));
        isExhausted = read == 0;
        end += read;
    }

    // It sees every letter, and a file is half read before the runtime would get round to optimising it.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Split(int from, int to)
    {
        for (int column = 0; from <= to; column++)
        {
            if (column == cells.Length)
            {
                Array.Resize(ref cells,
                    column < MaxColumns ? 2 * column : throw Error($"the row has more than the limit of {MaxColumns} cells"));
            }

            while (from < to && (IsAligned || buffer[from] != separator) && IsPadding(buffer[from]))
            {
                from++;
            }

            int first = from;
            int last = from < to && buffer[from] == '"' ? Unquote(ref from, to) : from;
            while (from < to && !EndsCell(from, to))
            {
                buffer[last++] = buffer[from++];
            }

            while (last > first && IsPadding(buffer[last - 1]))
            {
                last--;
            }

            while (first < last && IsPadding(buffer[first]))
            {
                first++;
            }

            cells[column] = (first, last - first);
            Count = last > first ? column + 1 : Count;
            Width = column + 1;
            from++;
        }
    }

    private bool EndsCell(int at, int to) => buffer[at] == separator && (gap < 2 || at + 1 == to || buffer[at + 1] == separator);

    /// <summary>Moves a quoted cell's content onto its opening quote, and returns where the content ends.</summary>
    private int Unquote(ref int position, int to)
    {
        int last = position++;
        for (; position < to; position++)
        {
            if (buffer[position] == '"' && (++position == to || buffer[position] != '"'))
            {
                break;
            }

            nextLine += buffer[position] == '\n' ? 1 : 0;
            buffer[last++] = buffer[position];
        }

        return last;
    }

    private BadInputException Error(string problem) => new($"{path}, line {Line}: {problem}.");
}
