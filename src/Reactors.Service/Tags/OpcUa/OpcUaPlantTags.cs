using Reactors.OpcUa.Tags;
using Reactors.OpcUa.Types;
using Reactors.Plant;
using Reactors.Plant.Description;
using Reactors.Plant.Events;
using Reactors.Plant.Scanning;
using Reactors.Service.Store;
using TagReading = Reactors.Plant.Scanning.TagReading;

namespace Reactors.Service.Tags.OpcUa;

/// <summary>The plant's tags on an OPC UA server.</summary>
internal sealed class OpcUaPlantTags : IPlantTags
{
    private readonly PlantSpec plant;
    private readonly OpcUaSettings settings;
    private readonly IReadOnlyList<Tag> outputs;
    private readonly int[] read;
    private readonly Journal journal;
    private readonly TagClient client;

    /// <exception cref="BadInputException">The plant file does not say how to connect.</exception>
    public OpcUaPlantTags(PlantSpec plant, TimeProvider time, Journal journal)
    {
        this.plant = plant;
        this.journal = journal;
        settings = SettingsOf(plant);
        outputs = plant.Outputs;
        read = [.. Enumerable.Range(0, TagsOf(plant).Count - outputs.Count)];
        try
        {
            client = new(OpcUaOptions.ForClient(settings, plant.DataDirectory, plant.Name), AddressesOf(plant), time, Report);
        }
        catch (OpcUaException error)
        {
            throw OpcUaOptions.ToProductError(error);
        }
    }

    public LinkHealth Health
    {
        get
        {
            var status = client.Status;
            return new(settings.Endpoint, status.Problem, status.Reconnects, status.Security?.ToString(), status.ClockSkew);
        }
    }

    public Task FirstAttempt => client.FirstAttempt;

    /// <summary>The tags that are read, and then the outputs.</summary>
    public static IReadOnlyList<Tag> TagsOf(PlantSpec plant) =>
    [
        .. plant.Instruments.Where(tag => !tag.IsManual),
        .. plant.Companions,
        .. plant.Clock is { } clock ? [clock] : Array.Empty<Tag>(),
        .. plant.Outputs,
    ];

    /// <summary>The readings of the tags that are read, with an idle one in the place of each manual tag.</summary>
    public static TagReading[] WithManualTags(PlantSpec plant, IEnumerable<TagReading> readings)
    {
        var all = readings.ToList();
        foreach (var (place, _) in plant.Instruments.Index().Where(tag => tag.Item.IsManual))
        {
            all.Insert(place, TagReading.Idle);
        }

        return [.. all];
    }

    /// <exception cref="BadInputException">A tag has no node id.</exception>
    public static IEnumerable<TagAddress> AddressesOf(PlantSpec plant) => TagsOf(plant).Select(tag => tag.Node is { } node
        ? TagAddress.Parse(node, tag.Index)
        : throw new BadInputException(
            $"The tag \"{tag.Name}\" has no node id. Set opcUa.namespace, or give the tag a \"node\" such as {ExpandedNodeId.Examples}."));

    /// <exception cref="BadInputException">The plant file does not say how to connect.</exception>
    public static OpcUaSettings SettingsOf(PlantSpec plant) => plant.OpcUa ?? throw new BadInputException(
        "The plant file has no \"opcUa\" section. Add one such as " +
        "\"opcUa\": { \"endpoint\": \"opc.tcp://127.0.0.1:4840\", \"namespace\": \"urn:example:plant\" }.");

    /// <summary>
    /// A reading as the scanner takes it: with a value if its quality will do, and else with the status as its fault.
    /// </summary>
    public static TagReading Accept(Reactors.OpcUa.Tags.TagReading reading, OpcUaSettings settings) =>
        reading.Status.IsGood || (reading.Status.IsUncertain && settings.AcceptUncertain)
            ? new(reading.Value)
            : new(double.NaN, reading.Status.Name);

    /// <summary>Where a heartbeat of that type wraps to 0.</summary>
    public static double CountLimit(BuiltInType type) => type switch
    {
        BuiltInType.Boolean => 2,
        BuiltInType.SByte => sbyte.MaxValue + 1.0,
        BuiltInType.Byte => byte.MaxValue + 1.0,
        BuiltInType.Int16 => short.MaxValue + 1.0,
        BuiltInType.UInt16 => ushort.MaxValue + 1.0,
        BuiltInType.Float => 1 << 24,
        BuiltInType.Int32 => int.MaxValue + 1.0,
        BuiltInType.UInt32 => uint.MaxValue + 1.0,
        _ => double.PositiveInfinity,
    };

    public async Task<TagReading[]> ReadAsync(CancellationToken cancellation) =>
        WithManualTags(plant, (await client.ReadAsync(read, cancellation)).Select(reading => Accept(reading, settings)));

    public async Task<string?[]> WriteAsync(IReadOnlyList<OutputValue> values, CancellationToken cancellation)
    {
        TagWrite[] writes = [.. values.Select(value => new TagWrite(read.Length + value.Output, Fitted(value)))];
        return [.. (await client.WriteAsync(writes, cancellation)).Select(status => IsRefusal(status) ? status.Name : null)];
    }

    public ValueTask DisposeAsync() => client.DisposeAsync();

    private static bool IsRefusal(StatusCode status) => status.IsBad && status.Code is not (
        StatusCode.BadNotConnected or StatusCode.BadTimeout or StatusCode.BadConnectionClosed or StatusCode.BadCommunicationError
        or StatusCode.BadSecureChannelClosed or StatusCode.BadSessionIdInvalid or StatusCode.BadSessionClosed
        or StatusCode.BadShutdown or StatusCode.BadServerHalted);

    // A heartbeat must go on changing, so it wraps where its tag's type stops counting: an Int16 would stall after nine hours.
    private double Fitted(OutputValue value) => outputs[value.Output].Variable != SensorVariables.Heartbeat
        ? value.Value
        : value.Value % CountLimit(client.TypeOf(read.Length + value.Output));

    private void Report(ConnectionStatus status)
    {
        if (status.Problem is { } problem)
        {
            journal.Record(EventKind.Link, $"No connection to the plant. {problem}", isWarning: true);
            return;
        }

        string? warning = OpcUaOptions.WarningOf(status.Security, settings);
        string text = $"Connected to {settings.Endpoint}, with security {status.Security}. {warning}";
        journal.Record(EventKind.Link, text.TrimEnd(), isWarning: warning is not null);
    }
}
