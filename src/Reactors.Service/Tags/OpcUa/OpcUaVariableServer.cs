using Microsoft.Extensions.Logging;
using Reactors.OpcUa.Server;
using Reactors.OpcUa.Server.Nodes;
using Reactors.OpcUa.Types;
using Reactors.Plant;
using Reactors.Plant.Description;

namespace Reactors.Service.Tags.OpcUa;

/// <summary>A table of variables on the product's own OPC UA server.</summary>
internal sealed partial class OpcUaVariableServer : IVariableServer
{
    private readonly AddressSpace space = new();
    private readonly VariableNode[] nodes;
    private readonly OpcUaServer server;
    private readonly ILogger logger;

    /// <summary>Listens by the time it returns.</summary>
    /// <param name="onWrite">
    /// Null for a read-only server. Otherwise users with the right to write may; and so may anyone on a loopback server without
    /// users.
    /// </param>
    /// <exception cref="BadInputException">The settings are unsafe or wrong.</exception>
    /// <exception cref="JobFailedException">The port is taken.</exception>
    public OpcUaVariableServer(
        PlantSpec plant,
        ServerSettings settings,
        IReadOnlyList<ServedVariable> table,
        VariableWriteHandler? onWrite,
        TimeProvider time,
        ILogger logger)
    {
        this.logger = logger;
        try
        {
            nodes = VariableTree.Add(
                space, plant.Name, onWrite is null ? [.. table.Select(row => row with { IsWritable = false })] : table);
            string own = VariableTree.NamespaceOf(plant.Name);
            Namespace = (own, space.AddNamespace(own));
            var options = OpcUaOptions.ForServer(settings, plant.DataDirectory) with { OnWarning = LogWarning };
            server = OpcUaServer.Start(options, space, onWrite is null ? null : Adapt(onWrite), time);
        }
        catch (OpcUaException error)
        {
            throw OpcUaOptions.ToProductError(error);
        }

        LogListening(server.Url);
    }

    public string Url => server.Url;

    public (string Uri, int Index) Namespace { get; }

    public int Sessions => server.SessionCount;

    public void Show(DateTimeOffset time, IEnumerable<ServedValue> values, bool isStep = false) =>
        space.Publish(nodes.Zip(values, (node, value) => (node, ToDataValue(value, time))), isStep);

    public ValueTask DisposeAsync() => server.DisposeAsync();

    private static DataValue ToDataValue(ServedValue value, DateTimeOffset time)
    {
        var status = value.Quality switch
        {
            Quality.Stale => StatusCode.BadOutOfService,
            Quality.SensorFailed => StatusCode.BadSensorFailure,
            Quality.Failed => StatusCode.BadDeviceFailure,
            _ when value.Text is null && !double.IsFinite(value.Number) => StatusCode.BadDeviceFailure,
            Quality.Initial => StatusCode.UncertainInitialValue,
            Quality.Doubtful => StatusCode.UncertainSubNormal,
            _ => StatusCode.Good,
        };
        return new(value.Text is { } text ? (Variant)text : (Variant)value.Number, status, time);
    }

    private static StatusCode ToStatus(WriteVerdict verdict) => verdict switch
    {
        WriteVerdict.Done => StatusCode.Good,
        WriteVerdict.OutOfRange => StatusCode.BadOutOfRange,
        WriteVerdict.TimedOut => StatusCode.BadTimeout,
        _ => StatusCode.BadInvalidState,
    };

    private WriteHandler Adapt(VariableWriteHandler onWrite)
    {
        var rows = nodes.Index().ToDictionary(node => node.Item, node => node.Index);
        return async (writes, cancellation) =>
        {
            var verdicts = await onWrite(
                [.. writes.Select(write => new VariableWrite(rows[write.Variable], write.Number, write.IsBesideRefusal))], cancellation);
            return [.. verdicts.Select(ToStatus)];
        };
    }

    [LoggerMessage(LogLevel.Information, "Serving OPC UA at {Url}")]
    private partial void LogListening(string url);

    [LoggerMessage(LogLevel.Warning, "{Warning}")]
    private partial void LogWarning(string warning);
}
