using System.Text.RegularExpressions;
using Reactors.Estimation.Checks;
using Reactors.Plant.Description;
using Reactors.Plant.Scanning;
using static System.FormattableString;

namespace Reactors.Plant.Events;

/// <summary>Finds what has changed since the last result: the status and its reasons, the alarms, and each instrument's health.</summary>
internal sealed partial class EventWatch(PlantSpec plant)
{
    private const string NoAlarm = "none";

    private static readonly string Sound = Health.Ok.Text();

    private readonly Subject status = new("");
    private readonly Dictionary<string, Subject> instruments = [];
    private readonly Dictionary<string, Subject> alarms =
        plant.Limits.Select(limit => limit.Variable).Distinct().ToDictionary(variable => variable, _ => new Subject(NoAlarm));

    // A number that stands alone, and not the digits of a tag's name.
    [GeneratedRegex(@"(?<![\w.])-?[0-9][0-9.]*")]
    private static partial Regex Number { get; }

    private DisplayUnits Units => field ??= new(plant);

    /// <param name="result">Later than the one before.</param>
    public List<PlantEvent> Take(ScanResult result) => [.. InstrumentEvents(result), .. StatusEvents(result), .. AlarmEvents(result)];

    /// <summary>The event of a status that is given for these reasons.</summary>
    public static PlantEvent Of(DateTimeOffset time, Status status, params IEnumerable<string> reasons) =>
        new(time, EventKind.Status, string.Join(' ', [Invariant($"Status {(int)status}: {status.Name()}."), .. reasons]).TrimEnd())
        {
            IsWarning = status is not (Status.Normal or Status.FunctionCheck),
        };

    private IEnumerable<PlantEvent> StatusEvents(ScanResult result)
    {
        // Reasons quote readings, which differ at every scan. Only other words are news.
        string state = result.Status.Name() + Number.Replace(string.Concat(result.Reasons), "");
        if (status.Change(state, result.Time) is { } remark)
        {
            yield return Of(result.Time, result.Status, [.. result.Reasons, remark.TrimStart()]);
        }
    }

    private IEnumerable<PlantEvent> AlarmEvents(ScanResult result)
    {
        foreach (var (variable, subject) in alarms)
        {
            var alarm = result.Alarms.FirstOrDefault(alarm => alarm.Variable == variable);
            string side = alarm is { IsHigh: true } ? "high" : "low";
            if (subject.Change(alarm is null ? NoAlarm : side, result.Time) is not { } remark)
            {
                continue;
            }

            var unit = Units.Of(result.Variables[result.Variables.IndexOf(variable)]);
            string value = double.IsFinite(result[variable]) ? unit.Text(result[variable]) : "no value";
            string text = alarm is null
                ? $"{variable} is back within its limits: {value}."
                : $"{variable} is {side}: {value}, and its limit is {unit.Text(alarm.Limit)}.";
            yield return new(result.Time, EventKind.Alarm, text + remark) { Variable = variable, IsWarning = alarm is not null };
        }
    }

    // Instruments that fail together for one reason make one event. Without the link, nothing is known of any of them.
    private IEnumerable<PlantEvent> InstrumentEvents(ScanResult result)
    {
        List<(InstrumentReport Report, string Verdict)> changed = [];
        foreach (var report in result.IsLinkLost ? [] : result.Instruments.DistinctBy(report => report.Tag))
        {
            var subject = instruments.TryGetValue(report.Tag, out var known) ? known : instruments[report.Tag] = new(Sound);
            if (subject.Change(report.Health, result.Time) is { } remark)
            {
                string verdict = report.Health == Sound ? "ok again" : report.Health;
                changed.Add((report, report.Detail is null ? $"{verdict}.{remark}" : $"{verdict} ({report.Detail}).{remark}"));
            }
        }

        return changed.GroupBy(change => change.Verdict, change => change.Report, (verdict, reports) =>
        {
            var first = reports.First();
            string names = reports.Count() == 1 ? $"{first.Tag} ({first.Variable})" : string.Join(", ", reports.Select(each => each.Tag));
            return new PlantEvent(result.Time, EventKind.Instrument, $"{names}: {verdict}")
            {
                Variable = first.Variable,
                IsWarning = first.Health != Sound,
            };
        });
    }

    /// <summary>Something with a state. One that flickers must not fill the record, so its changes beyond a few are only counted.</summary>
    private sealed class Subject(string state)
    {
        private const int EventsPerPeriod = 6;

        private static readonly TimeSpan Period = TimeSpan.FromMinutes(1);

        private DateTimeOffset periodStart;
        private int events;
        private int changes;

        /// <returns>Null if no event is due; else what the event should add to its text, which is mostly nothing.</returns>
        public string? Change(string now, DateTimeOffset time)
        {
            changes += now == state ? 0 : 1;
            state = now;
            if (changes > 0 && time - periodStart >= Period)
            {
                periodStart = time;
                events = 0;
            }

            if (changes == 0 || events == EventsPerPeriod)
            {
                return null;
            }

            string remark = changes > 1 ? Invariant($" It has changed {changes} times since its last event.") : "";
            events++;
            changes = 0;
            return remark;
        }
    }
}
