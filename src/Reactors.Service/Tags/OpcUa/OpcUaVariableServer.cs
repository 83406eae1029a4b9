using Microsoft.Extensions.Logging;
using Reactors.OpcUa.Security;
using Reactors.OpcUa.Server;
using Reactors.OpcUa.Server.Nodes;
using Reactors.OpcUa.Types;
using Reactors.Plant;
using Reactors.Plant.Description;

namespace Reactors.Service.Tags.OpcUa;

/// <summary>A table of variables on the product's own OPC UA server.</summary>
internal sealed partial class OpcUaVariableServer : IVariableServer
{
    // Clients that watch the server's state look about once a second.
    private static readonly TimeSpan ShutdownNotice = TimeSpan.FromSeconds(1.2);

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
        ILogger logger,
        LoginThrottle? logins = null)
    {
        this.logger = logger;
        try
        {
            nodes = VariableTree.Add(
                space, plant.Name, onWrite is null ? [.. table.Select(row => row with { IsWritable = false })] : table);
            string own = VariableTree.NamespaceOf(plant.Name);
            Namespace = (own, space.AddNamespace(own));
            var options = OpcUaOptions.ForServer(settings, plant) with { OnWarning = LogWarning, Logins = logins };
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
        space.Publish(nodes.Zip(values, (node, value) => (node, VariableTree.ToDataValue(value, time))), isStep);

    public async ValueTask DisposeAsync()
    {
        await server.AnnounceShutdownAsync("Reactors was stopped.", ShutdownNotice);
        await server.DisposeAsync();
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
