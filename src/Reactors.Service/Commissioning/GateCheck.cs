using Reactors.Plant.Description;
using Reactors.Plant.Measures;
using Reactors.Plant.Scanning;
using static System.FormattableString;

namespace Reactors.Service.Commissioning;

/// <summary>Says what <c>validWhen</c>, <c>timeTag</c> and <c>"source": "manual"</c> make of the tags' present values.</summary>
internal static class GateCheck
{
    /// <summary>Whether a tag's flag says that it does not count now. Its quality is then no problem.</summary>
    public static bool IsSwitchedOff(Tag tag, IReadOnlyList<CheckedTag> tags) =>
        tag.ValidWhen is var (flag, value)
        && tags.First(other => other.Tag == flag).Found.Value.Value.ToNumber() is { } now
        && now != value;

    /// <param name="read">What went into the gate.</param>
    /// <param name="passed">What came out of it.</param>
    public static IEnumerable<Finding> Judge(PlantSpec plant, IReadOnlyList<CheckedTag> tags, TagReading[] read, TagReading[] passed)
    {
        // A bad flag or time tag has a finding of its own.
        bool areCompanionsGood = read[passed.Length..].All(reading => reading.Fault is null);
        return plant.Instruments.Select((tag, i) => Judge(tag, read[i], passed[i])).OfType<Finding>();

        Finding? Judge(Tag tag, TagReading before, TagReading after)
        {
            string name = $"{tag.Name} ({tag.Variable})";
            string mend = $"Check that {tag.TimeTag?.Name} holds a DateTime in UTC, or Unix seconds.";
            return (tag, after.Kind) switch
            {
                ({ IsManual: true }, _) when plant.Web is null =>
                    Finding.Problem($"{name} is typed in on the page, but the plant file has no \"web\" section. Add one."),
                ({ IsManual: true }, _) => Finding.Fine($"{name} is typed in on the page."),
                ({ ValidWhen: var (flag, value) }, _) when IsSwitchedOff(tag, tags) =>
                    Finding.Note(Invariant($"{name} does not count now, since {flag.Name} is not {value}. That is no fault.")),
                (_, ReadingKind.NewResult) => Finding.Fine($"{name} shows a sample that was drawn {Figures.Duration(after.Age)} ago."),
                ({ TimeTag: not null }, ReadingKind.Idle) => Finding.Note($"{name} shows no recent sample. {mend}"),
                _ when after.Fault is { } fault && before.Fault is null && areCompanionsGood => Finding.Problem($"{name}: {fault}. {mend}"),
                _ => null,
            };
        }
    }
}
