using System.Globalization;

namespace Reactors.Offline.Exports.Cells;

/// <summary>Numbers as any country writes them.</summary>
internal static class NumberText
{
    private const int MaxLength = 64;
    private const int ExactDigits = 15;

    private static ReadOnlySpan<double> PowersOfTen =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    public static bool IsNumber(ReadOnlySpan<char> text) => TryParse(text, '.', out _) || TryParse(text, ',', out _);

    /// <summary>
    /// The one decimal mark with which the text is a number; null if it is with both, like 1,234 or 12, or with neither.
    /// </summary>
    public static char? MarkOf(ReadOnlySpan<char> text) => (TryParse(text, '.', out _), TryParse(text, ',', out _)) switch
    {
        (true, false) => '.',
        (false, true) => ',',
        _ => null,
    };

    /// <summary>Reads a finite number with this decimal mark, and with or without marks between its thousands.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, char mark, out double value)
    {
        // Few digits and a power of ten are both exact, so their quotient is rounded correctly.
        long digits = 0;
        int count = 0;
        int point = -1;
        bool isNegative = text is ['-', ..];
        foreach (char letter in isNegative ? text[1..] : text)
        {
            if (char.IsAsciiDigit(letter) && count < ExactDigits)
            {
                digits = 10 * digits + (letter - '0');
                count++;
            }
            else if (letter == mark && point < 0)
            {
                point = count;
            }
            else
            {
                return TryParseAny(text, mark, out value);
            }
        }

        value = (isNegative ? -digits : digits) / PowersOfTen[point < 0 ? 0 : count - point];
        return count > 0;
    }

    /// <summary>How much of a text such as "352.76 °C" is the number before its unit.</summary>
    public static int LengthOfNumber(ReadOnlySpan<char> text)
    {
        int end = 0;
        while (text[end..] is [(>= '0' and <= '9') or '.' or ',' or '+' or '-' or '−', ..]
            or ['e' or 'E' or ' ' or '\'' or '\u00A0' or '\u202F', (>= '0' and <= '9') or '+' or '-', ..])
        {
            end++;
        }

        return end;
    }

    private static bool TryParseAny(ReadOnlySpan<char> text, char mark, out double value)
    {
        value = double.NaN;
        if (text.Length > MaxLength)
        {
            return false;
        }

        Span<char> plain = stackalloc char[MaxLength];
        int length = 0;
        for (int i = 0; i < text.Length; i++)
        {
            char letter = text[i];
            if (letter == mark || letter is not ('.' or ',' or ' ' or '\'' or '’' or '\u00A0' or '\u202F' or '\u2009'))
            {
                plain[length++] = letter == mark ? '.' : Ascii(letter);
            }
            else if (!SeparatesThousands(text, i))
            {
                return false;
            }
        }

        return double.TryParse(plain[..length], NumberStyles.Float, CultureInfo.InvariantCulture, out value)
            && double.IsFinite(value);
    }

    // East Asian keyboards type full-width forms.
    private static char Ascii(char letter) => letter switch
    {
        '−' => '-',
        >= '！' and <= '～' => (char)(letter - '！' + '!'),
        _ => letter,
    };

    private static bool SeparatesThousands(ReadOnlySpan<char> text, int at)
    {
        var before = text[..at].TrimStart("+-−");
        var after = text[(at + 1)..];
        int first = before.IndexOf(text[at]) is >= 0 and var index ? index : before.Length;
        int digitsAfter = after.IndexOfAnyExceptInRange('0', '9') is >= 0 and var stop ? stop : after.Length;
        return first is >= 1 and <= 3 && before[0] != '0' && !before[..first].ContainsAnyExceptInRange('0', '9')
            && before.Length - first == 4 * before.Count(text[at]) && digitsAfter == 3 && !after.ContainsAny('e', 'E');
    }
}
