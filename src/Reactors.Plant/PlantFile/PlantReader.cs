using Reactors.Plant.Description;
using Reactors.Plant.Json;

namespace Reactors.Plant.PlantFile;

/// <summary>
/// The top level of a plant file. Each section has its reader beside this one.
/// </summary>
internal static class PlantReader
{
    public const int Version = 1;

    private const int MaxNameLength = 100;
    private const double Day = 86_400;

    /// <exception cref="BadInputException">The file or an override is wrong.</exception>
    public static PlantSpec Load(this PlantSource source) => Read(source.Root());

    private static PlantSpec Read(Field document)
    {
        CheckVersion(document);
        var file = document.Section(PlantSource.Keys);
        file.Required("version", $"{Version}");
        var feed = FeedSection.Read(file.Required("feed", "{ \"temperature\": \"350 degC\", ... }"));
        var (train, ageing) = UnitsSection.Read(file.Required("units", "[{ \"name\": \"HTS\", \"type\": \"bed\", ... }]"), feed);
        train = file["learnt"] is { } learnt ? new(train.Spec with { Calibration = LearntSection.Read(learnt, train) }) : train;
        string stem = Path.GetFileNameWithoutExtension(document.Source.Path);
        var plant = new PlantSpec
        {
            Name = file["name"] is { } name ? Name(name) : stem,
            Train = train.Spec,
            Ageing = ageing,
            Valve = file["valve"] is { } valve ? ValveSection.Read(valve, train.Spec) : null,
            OpcUa = file["opcUa"] is { } opcUa ? OpcUaSections.Client(opcUa) : null,
            Server = file["server"] is { } server ? OpcUaSections.Server(server) : null,
            Web = file["web"] is { } web ? ServiceSections.Web(web) : null,
            History = file["history"] is { } history ? ServiceSections.History(history) : new(),
            Limits = file["limits"] is { } limits ? LimitsSection.Read(limits, train) : [],
            DataDirectory = file["dataDirectory"]?.FilePath()
                ?? Path.Combine(Path.GetDirectoryName(Path.GetFullPath(document.Source.Path))!, $"{stem}-data"),
        };
        plant = plant with
        {
            Scan = file["scan"]?.Duration(0.01, 3600) ?? plant.Scan,
            Hold = file["hold"]?.Duration(0, Day) ?? plant.Hold,
            LookAhead = file["lookAhead"]?.Duration(0, Day) ?? plant.LookAhead,
        };
        plant = TagSections.Read(file, plant, train);
        plant = file["influx"] is { } influx ? plant with { Influx = ServiceSections.Influx(influx, plant) } : plant;
        train = plant.Valve is null ? train : new(plant.SimulatedTrain);
        plant = file["controllers"] is { } controllers
            ? plant with { Controllers = new ControllersSection(plant, train).Read(controllers) }
            : plant;
        return file["twin"] is { } twin ? plant with { Twin = TwinSection.Read(twin, plant, train) } : plant;
    }

    // Before the keys, since a newer file has keys that are unknown here.
    private static void CheckVersion(Field document)
    {
        if (document.Members().FirstOrDefault(member => member.HasKey("version")) is { } version && version.Number() != Version)
        {
            throw version.Wrong($"this release of Reactors reads version {Version}");
        }
    }

    private static string Name(Field name) =>
        name.Text() is { Length: <= MaxNameLength } text ? text : throw name.Wrong($"the limit is {MaxNameLength} characters");
}
