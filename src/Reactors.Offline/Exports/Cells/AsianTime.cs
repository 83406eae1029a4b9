using System.Text;

namespace Reactors.Offline.Exports.Cells;

/// <summary>Times as Chinese, Japanese and Korean systems write them, such as 2026年3月17日 午後1時05分.</summary>
internal static class AsianTime
{
    private const int MaxLength = 64;

    private static readonly (string Word, string Mark)[] HalvesOfDay =
        [("上午", "AM"), ("午前", "AM"), ("오전", "AM"), ("下午", "PM"), ("午後", "PM"), ("오후", "PM")];

    /// <summary>The same time with the usual marks between its parts, and AM or PM at its end.</summary>
    public static ReadOnlySpan<char> InAscii(ReadOnlySpan<char> text)
    {
        if (text.Length > MaxLength)
        {
            return text;
        }

        string written = text.ToString();
        var (word, mark) = Array.Find(HalvesOfDay, half => written.Contains(half.Word, StringComparison.Ordinal));
        var plain = new StringBuilder();
        foreach (char letter in word is null ? written : written.Replace(word, " "))
        {
            plain.Append(letter switch
            {
                '年' or '月' or '년' or '월' => '-',
                '时' or '時' or '分' or '시' or '분' or '：' => ':',
                '日' or '일' or '秒' or '초' or '\u3000' => ' ',
                _ => letter,
            });
        }

        return $"{plain.Replace(": ", ":").ToString().Trim(' ', ':')} {mark}".TrimEnd();
    }
}
