using Reactors.Model;
using Reactors.OpcUa.Binary;
using Reactors.OpcUa.Types;
using Reactors.Plant.Description;
using Reactors.Plant.Json;
using Reactors.Plant.Measures;
using Reactors.Plant.Scanning;

namespace Reactors.Plant.PlantFile;

/// <summary><c>inputs</c>, <c>measurements</c>, <c>outputs</c> and <c>clock</c>.</summary>
/// <param name="arrays">The values of <c>tag</c> that the file gives with more than one <c>index</c>.</param>
internal sealed partial class TagSections(string? namespaceUri, HashSet<string> arrays)
{
    public const int MaxTags = 1000;

    private const int MaxNameLength = 256;
    private const double Week = 7 * 86_400;

    private static readonly string[] InstrumentKeys =
    [
        "variable", "tag", "unit", "node", "index", "noise", "accuracy", "range", "period", "delay",
        "description", "validWhen", "timeTag", "source",
    ];

    // Where each tag, and each driven input, first appeared.
    private readonly Dictionary<string, string> tags = [];
    private readonly Dictionary<string, string> driven = [];

    public static PlantSpec Read(Section file, PlantSpec plant, Train train)
    {
        var reader = new TagSections(plant.OpcUa?.Namespace, Arrays([.. Items("inputs"), .. Items("measurements"), .. Items("outputs")]));
        List<Tag> inputs = [.. Items("inputs").Select(item => reader.Input(item, train))];
        List<Tag> measurements = [.. Items("measurements").Select(item => reader.Measurement(item, train))];
        var instruments = WithStreamsNamed([.. inputs, .. measurements]);
        (inputs, measurements) = (instruments[..inputs.Count], instruments[inputs.Count..]);
        var clock = file["clock"] is { } field ? reader.Clock(field) : null;
        VariableTable? published = null;
        List<Tag> outputs =
        [
            .. Items("outputs").Select(item =>
                reader.Output(item, published ??= SensorVariables.ForOutputs(train, instruments, plant.Limits))),
        ];
        return plant with { Inputs = inputs, Measurements = measurements, Clock = clock, Outputs = outputs };

        IReadOnlyList<Field> Items(string key) => file[key]?.Items(MaxTags) ?? [];
    }

    private static HashSet<string> Arrays(IEnumerable<Field> entries) =>
    [
        .. from entry in entries
           from name in entry.Members().Where(member => member.HasKey("tag") && !member.IsNull)
           from index in entry.Members().Where(member => member.HasKey("index") && !member.IsNull)
           group Index(index) by name.Text() into elements
           where elements.Distinct().Count() > 1
           select elements.Key,
    ];

    private Tag Input(Field field, Train train)
    {
        var input = field.Section(InstrumentKeys);
        var name = input.Required("variable", "\"Feed.Temperature\"");
        if (train.Spec.Feed.Balance is { } balance && name.Is($"{Feed.Name}.{balance}"))
        {
            throw name.Wrong(
                "that is the feed's \"balance\", which the other fractions set; make it a measurement, or choose another balance");
        }

        var variable = name.Variable(train.Variables.Where(known => known.IsInput), "an input");
        return driven.TryAdd(variable.Name, field.Path)
            ? Instrument(input, variable)
            : throw name.Wrong($"{driven[variable.Name]} drives it already; keep one");
    }

    private Tag Measurement(Field field, Train train)
    {
        var measurement = field.Section(InstrumentKeys);
        return Instrument(
            measurement, measurement.Required("variable", "\"HTS.Outlet.Temperature\"").Variable(train.Variables, "a variable"));
    }

    private Tag Clock(Field field) =>
        Tag(field.Section("tag", "unit", "node", "index"), new("Simulation.Time", Quantity.Time, "The plant's time"));

    private Tag Output(Field field, VariableTable published)
    {
        var output = field.Section("variable", "tag", "unit", "node", "index");
        var tag = Tag(output, output.Required("variable", "\"HTS.Conversion\"").Variable(published, "a variable"));
        return Identities(tag).Select(identity => tags[identity]).FirstOrDefault(first => first != field.Path) is { } other
            ? throw field.Error(
                $"would write to {Wording.Quote(tag.Name)}, which is also the tag of {other}; each output needs a tag of its own")
            : tag;
    }

    private Tag Instrument(Section section, Variable variable) => WithTiming(Tag(section, variable), section) with
    {
        Description = section["description"] is { } words ? ShortText(words) : null,
        Noise = section["noise"] is { } noise ? Noise(noise) : null,
        Accuracy = section["accuracy"] is { } accuracy ? Accuracy(accuracy) : null,
        Range = section["range"] is { } range ? Range(range) : null,
        Period = section["period"]?.Duration(0.01, 5 * Week),
        Delay = section["delay"]?.Duration(0, Week) ?? TimeSpan.Zero,
    };

    private Tag Tag(Section section, Variable variable) => Tag(section.Required("tag", "\"TI100\""), section, variable);

    /// <param name="section">The keys beside its name; null where the name stands alone.</param>
    private Tag Tag(Field field, Section? section, Variable variable)
    {
        string name = ShortText(field);
        var dimension = Dimension.Of(variable.Quantity);
        string? node = section?["node"] is { } id ? Node(id)
            : namespaceUri is null ? null
            : new ExpandedNodeId(new NodeId(0, name), namespaceUri).ToString();
        int? index = section?["index"] is { } element ? Index(element) : null;

        // Each element needs a name of its own, for its health and its column in a history.
        name = index is not null && arrays.Contains(name) ? $"{name}[{index}]" : name;
        var tag = new Tag(variable.Name, name, section?["unit"]?.Unit(dimension) ?? dimension.Si, node) { Index = index };
        foreach (string identity in Identities(tag))
        {
            tags.TryAdd(identity, (section?.Field ?? field).Path);
        }

        return tag;
    }

    private static string ShortText(Field field) =>
        field.Text() is { Length: <= MaxNameLength } text ? text : throw field.Wrong($"the limit is {MaxNameLength} characters");

    private static string[] Identities(Tag tag) =>
        tag.Node is null ? [$"tag {tag.Name}"] : [$"tag {tag.Name}", $"node {tag.Index} {tag.Node}"];

    private static string Node(Field field) => ExpandedNodeId.TryParse(field.Text(), out var id)
        ? id.ToString()
        : throw field.Wrong($"write a node id like {ExpandedNodeId.Examples}");

    private static int Index(Field field) => field.Integer(0, EncodingLimits.MaxArrayLength - 1);

    private static double Noise(Field field) =>
        InTagUnit(field) is > 0 and var noise ? noise : throw field.Wrong("a standard deviation must be above 0");

    private static (double, double) Accuracy(Field field) => field switch
    {
        { IsBareNumber: true } => (Noise(field), 0),
        _ when field.Text().EndsWith('%') => (0, field.Value(Dimension.Fraction, 1e-6, 0.5)),
        _ => throw field.Wrong("it must be a bare number in the tag's unit, or a share of the reading such as \"2 %\""),
    };

    private static (double, double) Range(Field field) =>
        field.Items(2) is [var low, var high] && InTagUnit(low) < InTagUnit(high)
            ? (InTagUnit(low), InTagUnit(high))
            : throw field.Error("must be [low, high] in the tag's unit, with low below high");

    // "0.03 %" would be read as 0.0003 of the tag's unit.
    public static double InTagUnit(Field field) =>
        field.IsBareNumber ? field.Number(-1e15, 1e15) : throw field.Wrong("it must be a bare number, in the tag's unit");
}
