using Reactors.Model;
using Reactors.Plant.Description;
using Reactors.Plant.Json;
using static System.FormattableString;

namespace Reactors.Plant.PlantFile;

// The keys that say when an instrument counts, and when its samples were drawn: validWhen, timeTag and source.
internal sealed partial class TagSections
{
    private static readonly Variable FlagRole = new("validWhen", Quantity.Number, "Says when an instrument counts");
    private static readonly Variable TimeRole = new("timeTag", Quantity.Time, "Says when a sample was drawn");

    /// <summary>Each stream of a shared analyser needs a name of its own, for its health and its trends: AI200@1, AI200@2.</summary>
    private static List<Tag> WithStreamsNamed(List<Tag> instruments) => instruments.ConvertAll(tag =>
    {
        var streams = instruments.Where(other => other.Name == tag.Name).Select(other => other.ValidWhen).Distinct().ToList();
        if (tag.ValidWhen is not var (flag, value) || streams.Count == 1)
        {
            return tag;
        }

        bool isToldByValue = streams.Count(stream => stream?.Value == value) == 1;
        return tag with { Name = Invariant($"{tag.Name}@{(isToldByValue ? value : flag.Name)}"), Source = tag.Name };
    });

    private static int Switch(Field field) => field.Flag("a whole number, true or false") ? 1 : 0;

    private Tag WithTiming(Tag tag, Section section)
    {
        if (section["source"]?.Choice(("tag", false), ("manual", true)) is true)
        {
            section.Refuse("has no use with \"source\": \"manual\", whose results are typed in", "node", "index", "validWhen", "timeTag");
            return tag with { IsManual = true, Node = null };
        }

        return tag with
        {
            ValidWhen = section["validWhen"] is { } condition ? Condition(condition) : null,
            TimeTag = section["timeTag"] is { } time ? TimeTag(time) : null,
        };
    }

    private TagCondition Condition(Field field)
    {
        var section = field.Section("tag", "equals", "node", "index");
        var value = section.Required("equals", "1");
        return new(Tag(section, FlagRole), value.IsBareNumber ? value.Integer(-int.MaxValue, int.MaxValue) : Switch(value));
    }

    private Tag TimeTag(Field field) => field.IsObject ? Tag(field.Section("tag", "node", "index"), TimeRole) : Tag(field, null, TimeRole);
}
