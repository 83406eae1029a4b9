using System.Globalization;
using System.Text.RegularExpressions;

namespace Reactors.Offline.Exports.Cells;

/// <summary>Time zones as files and users name them.</summary>
internal static partial class Zones
{
    private const int MaxOffsetHours = 14;

    // Hours east of Greenwich. CST, IST, BST, AST and others stand for several zones, and so are not here.
    private static readonly Dictionary<string, double> Abbreviations = new (string Names, double Hours)[]
    {
        ("UTC GMT WET", 0), ("WEST CET MEZ WAT", 1), ("CEST MESZ EET SAST CAT", 2), ("EEST MSK EAT", 3), ("PKT", 5),
        ("ICT WIB", 7), ("SGT HKT MYT AWST", 8), ("JST KST", 9), ("ACST", 9.5), ("AEST", 10), ("ACDT", 10.5), ("AEDT", 11),
        ("NZST", 12), ("NZDT", 13), ("BRT ART", -3), ("EDT", -4), ("EST CDT", -5), ("MDT", -6), ("MST PDT", -7), ("PST AKDT", -8),
        ("AKST", -9), ("HST", -10),
    }.SelectMany(zone => zone.Names.Split(' ').Select(name => KeyValuePair.Create(name, zone.Hours))).ToDictionary();

    [GeneratedRegex(@"^(?:[A-Z]{1,4}[TZ]|MSK|WIB|[A-Z][a-z]+/[A-Z][\w/+-]+)$")]
    private static partial Regex Name { get; }

    [GeneratedRegex(
        @"(?:(?:UTC|GMT) ?|(?<=[ (\[]))[+-]\d\d?(?::?\d\d)?\b|(?i:UTC|GMT)\b|\b[A-Z][a-z]+/[A-Z][\w/+-]+"
        + @"|(?<![A-Za-z])(?:[A-Z]{1,2}[SDE]T|MES?Z|MSK|SGT|HKT|BRT)(?![A-Za-z])")]
    private static partial Regex Mention { get; }

    public static bool LooksLikeName(ReadOnlySpan<char> text) => Name.IsMatch(text);

    /// <summary>The parts of a heading that may name a zone, as in "Timestamp (UTC-05:00)".</summary>
    public static IEnumerable<string> MentionsIn(string text) => Mention.Matches(text).Select(match => match.Value);

    /// <summary>The zone that a file means by a name, or null if that is unknown or stands for several.</summary>
    public static TimeZoneInfo? InFile(string name)
    {
        if (Abbreviations.TryGetValue(name.ToUpperInvariant(), out double hours))
        {
            return Fixed(name, TimeSpan.FromHours(hours));
        }

        bool isAbbreviation = name.All(char.IsLetter);
        return isAbbreviation ? null : Find(name);
    }

    /// <summary>The zone with an id such as Europe/Berlin, or with an offset such as +01:00; or null.</summary>
    public static TimeZoneInfo? Find(string name)
    {
        if (name.Replace("UTC", "").Replace("GMT", "").Trim() is [('+' or '-') and var sign, .. var size]
            && TimeSpan.TryParseExact(size, [@"h\:mm", "hhmm", "%h"], CultureInfo.InvariantCulture, out var offset)
            && offset.TotalHours <= MaxOffsetHours)
        {
            return Fixed(name, sign == '-' ? -offset : offset);
        }

        return TimeZoneInfo.TryFindSystemTimeZoneById(name, out var zone) ? zone : null;
    }

    private static TimeZoneInfo Fixed(string name, TimeSpan offset) => TimeZoneInfo.CreateCustomTimeZone(name, offset, name, name);
}
