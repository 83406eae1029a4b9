using Reactors.Offline.Exports.Cells;
using Reactors.Offline.Exports.Headers;
using Reactors.Plant;

namespace Reactors.Offline.Exports.Tables;

/// <summary>The zone of a column's times: from each time itself, the heading, --time-zone, or a title or column that names it.</summary>
internal sealed class TableZone(Table table, int column, int clockColumn)
{
    private const string Advice = "Name the zone, as in --time-zone America/Chicago";

    private readonly Dictionary<string, TimeZoneInfo> called = [];
    private TimeZoneInfo? ofLocalTimes;
    private bool hasLocalTimes;

    /// <summary>In words; null if no time needed a zone.</summary>
    public string? Description => hasLocalTimes ? $"in {ofLocalTimes?.Id ?? "UTC for want of a zone"}" : null;

    private TimeZoneInfo? Option => table.Intake.Options.TimeZone;

    /// <summary>The zone of times that name none, or null if nothing says.</summary>
    public TimeZoneInfo? OfLocalTimes()
    {
        ofLocalTimes = hasLocalTimes ? ofLocalTimes : InHeading() ?? Option ?? Elsewhere();
        hasLocalTimes = true;
        return ofLocalTimes;
    }

    /// <summary>The zone that a time names, as in "13:00 CET".</summary>
    public TimeZoneInfo Called(string name, int line) => called.TryGetValue(name, out var zone)
        ? zone
        : called[name] = Zones.InFile(name) ?? Option
            ?? throw table.Sheet.Error(line, $"the zone {Wording.Quote(name)} is not known, or stands for several. {Advice}");

    private TimeZoneInfo? InHeading()
    {
        Heading[] headings = [.. new[] { column, clockColumn }.Where(i => i >= 0).Select(i => table.Headings[i])];
        var mentions = headings.SelectMany(heading => Zones.MentionsIn($"{heading.Text} ({heading.Unit})")).ToList();
        if (mentions.Select(Zones.InFile).FirstOrDefault(zone => zone is not null) is not { } named)
        {
            string? unknown = mentions.Find(name => name.All(char.IsLetter) && headings.Any(heading => heading.Unit == name));
            return unknown is null ? null : Called(unknown, table.Header.Line);
        }

        // "CET" and "(UTC-05:00) Eastern Time" head the times of summer too. The user's zone knows when that is.
        bool isUtc = named.BaseUtcOffset == TimeSpan.Zero && !named.SupportsDaylightSavingTime;
        bool isAbbreviation = !isUtc && named.Id.All(char.IsLetter);
        if (isAbbreviation && Option is null)
        {
            table.Note($"its times are read as {named.Id} all year. If they follow summer time, name the zone with --time-zone");
        }

        return Option is not null && !isUtc && (isAbbreviation || Option.BaseUtcOffset == named.BaseUtcOffset) ? Option : named;
    }

    private TimeZoneInfo? Elsewhere()
    {
        var titles = table.Header.Titles.Select(title => string.Join(' ', title.Texts()))
            .Where(title => ((string[])["time zone", "timezone", "zeitzone", "times in", "times are", "UTC+", "UTC-"])
                .Any(words => title.Contains(words, StringComparison.OrdinalIgnoreCase)));
        var cells = Heading.FindAll(table.Headings, Words.Zone).SelectMany(i => table[i].Cells.Take(1));
        if (titles.Concat(cells).FirstOrDefault() is not { } text)
        {
            return null;
        }

        var zone = Zones.MentionsIn($" {text}").Select(Zones.InFile).FirstOrDefault(zone => zone is not null);
        if (zone is null)
        {
            table.Note($"the zone in {Wording.Quote(text)} is not known, so its times are read as UTC. {Advice}");
        }

        return zone;
    }
}
