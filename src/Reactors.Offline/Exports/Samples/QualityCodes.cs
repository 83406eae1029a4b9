using System.Globalization;
using System.Runtime.InteropServices;
using Reactors.Offline.Exports.Cells;
using Reactors.Offline.Exports.Files;
using Reactors.Offline.Exports.Headers;
using Reactors.Plant;

namespace Reactors.Offline.Exports.Samples;

/// <summary>
/// The codes of all quality columns with one name. 0 is good in one historian and bad in the next, so they are judged together.
/// </summary>
/// <param name="heading">That of the first such column, which stands in <paramref name="sheet"/>.</param>
internal sealed class QualityCodes(Heading heading, Sheet sheet, Marks marks)
{
    private const int MaxCodes = 1000;

    // In an OPC UA status code, one of the two top bits is set unless it is good.
    private const long UncertainInOpcUa = 0x4000_0000;

    // These tell a quality under any heading. A column of True and False may be any flag.
    private static readonly string[] GoodWords = ["ok", "valid", "gut", "bon", "bueno", "buono", "goed", "良好", "正常"];
    private static readonly string[] BadWords =
    [
        "bad", "uncertain", "invalid", "questionable", "suspect", "doubtful", "error", "fault", "fail",
        "schlecht", "gestört", "mauvais", "malo",
    ];

    private readonly Dictionary<string, Code>.AlternateLookup<ReadOnlySpan<char>> codes =
        new Dictionary<string, Code>(StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();

    /// <summary>Whether a column holds qualities, whatever its name: Good and Bad, or the codes of OPC Classic.</summary>
    public static bool AreIn(ColumnContent content) => content.HasText
        ? content.Cells.Any(SaysGood) || (content.Cells.Any(IsGoodWord) && content.Cells.Where(cell => !IsBadWord(cell)).All(IsGoodWord))
        : content.HasIntegers && 2 * content.Cells.Count(cell => cell == "192") > content.Cells.Count;

    public static bool SaysGood(string text) => text.StartsWith("good", StringComparison.OrdinalIgnoreCase);

    /// <summary>1 for a word such as True or On, 0 for its opposite; otherwise NaN.</summary>
    public static double Truth(ReadOnlySpan<char> word) => word.ToString().ToUpperInvariant() switch
    {
        "TRUE" or "ON" or "YES" or "WAHR" => 1,
        "FALSE" or "OFF" or "NO" or "FALSCH" => 0,
        _ => double.NaN,
    };

    public ushort MarkOf(ReadOnlySpan<char> text)
    {
        ref var code = ref CollectionsMarshal.GetValueRefOrAddDefault(codes, text, out _);
        code ??= codes.Dictionary.Count <= MaxCodes
            ? new(text.ToString(), marks.New($"quality {Wording.Printable(text.ToString())}"))
            : throw sheet.Error(
                $"{Wording.Quote(heading.Text)} has more than {MaxCodes} different codes, so it holds no qualities. "
                + "Pass over it with --ignore-column, or name the right one with --quality-column");
        code.Count++;
        return code.Mark;
    }

    /// <summary>Decides which of the codes are good.</summary>
    /// <param name="chosen">The user's, or none.</param>
    /// <exception cref="BadInputException">The codes do not show it.</exception>
    public void Settle(IReadOnlyList<string> chosen, Notes notes)
    {
        List<Code> all = [.. codes.Dictionary.Values.OrderByDescending(code => code.Count)];
        var isGood = chosen.Count > 0 ? code => chosen.Any(code.Is) : KnownRule(all) ?? Guess(all, notes);
        foreach (var code in all.Where(code => code.IsPlainlyGood || isGood(code)))
        {
            marks[code.Mark] = null;
        }
    }

    private static bool IsGoodWord(string text) => SaysGood(text) || GoodWords.Contains(text, StringComparer.OrdinalIgnoreCase);

    private static bool IsBadWord(string text) => BadWords.Any(word => text.StartsWith(word, StringComparison.OrdinalIgnoreCase));

    // Good, or good with a local override. The two low bits tell of limits, and the high byte is the vendor's.
    private static bool IsGoodInOpcClassic(Code code) =>
        code.Number is >= 0 and < UncertainInOpcUa and var bits && (bits & 0xFC) is 0xC0 or 0xD8;

    // A good code of OPC UA may carry a reason, and the bits of a historian.
    private static bool IsGoodInOpcUa(Code code) =>
        code.Number is 0 or (>= 0x400 and < 0x800) or (> ushort.MaxValue and < UncertainInOpcUa);

    private Func<Code, bool>? KnownRule(List<Code> all)
    {
        var commonest = all.Find(code => !code.IsPlainlyBad);
        return heading.Word switch
        {
            "iptrendqstatus" => code => code.Number == 0,
            "validity" => code => code.Number == 1,
            "opcquality" => IsGoodInOpcClassic,
            _ when all.Exists(IsGoodInOpcClassic) => IsGoodInOpcClassic,
            _ when heading.Is(Words.Good) && all.TrueForAll(code => code.Number is null or (>= -1 and <= 1)) =>
                code => code.Number is 1 or -1,
            _ when commonest is null || commonest.Number == 0 => IsGoodInOpcUa,
            _ when all.Exists(code => code.IsPlainlyGood && (code.Text != "" || code == commonest)) => IsGoodInOpcUa,
            _ => null,
        };
    }

    private Func<Code, bool> Guess(List<Code> all, Notes notes)
    {
        var commonest = all.First(code => !code.IsPlainlyBad);
        string seen = $"{Wording.Quote(heading.Text)} has codes that are not known ({Wording.List(all.Select(code => code.Text))})";
        if (3 * commonest.Count < 2 * all.Where(code => !code.IsPlainlyBad).Sum(code => code.Count))
        {
            throw sheet.Error($"{seen}. Name the good ones, as in --good {Wording.Printable(commonest.Text)}, or add --ignore-column");
        }

        notes.Add(sheet.Place, $"{seen}. The commonest, {Wording.Printable(commonest.Text)}, is taken as good; --good names others");
        return code => code == commonest;
    }

    private sealed record Code(string Text, ushort Mark)
    {
        public long Count { get; set; }

        public long? Number { get; } = NumberOf(Text);

        public bool IsPlainlyGood => Text == "" || IsGoodWord(Text) || Truth(Text) == 1;

        public bool IsPlainlyBad => Number is < 0 or >= UncertainInOpcUa || IsBadWord(Text) || Truth(Text) == 0;

        public bool Is(string text) =>
            Text.Equals(text, StringComparison.OrdinalIgnoreCase) || (Number is not null && Number == NumberOf(text));

        private static long? NumberOf(string text)
        {
            if (text is ['0', 'x' or 'X', .. var digits])
            {
                return long.TryParse(digits, NumberStyles.HexNumber, CultureInfo.InvariantCulture, out long bits) ? bits : null;
            }

            bool isNumber = NumberText.TryParse(text, '.', out double value) || NumberText.TryParse(text, ',', out value);
            return isNumber && double.IsInteger(value) ? (long)value : null;
        }
    }
}
