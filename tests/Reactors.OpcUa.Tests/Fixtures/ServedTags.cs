using Reactors.OpcUa.Messages;
using Reactors.OpcUa.Server;
using Reactors.OpcUa.Server.Nodes;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Tests.Fixtures;

/// <summary>
/// Our server, with a folder of writable Doubles that keep what is written to them. Each starts at its own number.
/// </summary>
internal sealed class ServedTags : IAsyncDisposable
{
    /// <summary>Enough for several pages of a Browse, and several chunks of a Read.</summary>
    public const int Count = 600;

    private readonly AddressSpace space = new();

    public ServedTags(ServerOptions? options = null, TimeProvider? time = null, WriteHandler? onWrite = null)
    {
        var folder = space.AddFolder(space.Objects, "Plant", space.IdOf("nsu=urn:example:plant;s=Plant"));
        var variables = Ids.Select((id, i) => space.AddVariable(
            folder, new(space.IdOf(id), $"T{i}") { Writable = true, Unit = EUInformation.Of("K", "KEL"), Range = new(0, 1000) }));
        space.Publish([.. variables.Select((variable, i) => (variable, new DataValue((double)i)))]);
        Server = OpcUaServer.Start(options ?? Open, space, onWrite ?? KeepAsync, time ?? TimeProvider.System);
    }

    public static ServerOptions Open { get; } = new("opc.tcp://127.0.0.1:0") { AnonymousWritesOnLoopback = true };

    public static IReadOnlyList<string> Ids { get; } =
        [.. Enumerable.Range(0, Count).Select(i => $"nsu=urn:example:plant;s=T{i}")];

    public OpcUaServer Server { get; }

    public static NodeId Node(int tag) => new(2, $"T{tag}");

    public void Publish(int tag, DataValue value, bool isStep = false) => space.Publish([((VariableNode)space[Node(tag)], value)], isStep);

    public ValueTask DisposeAsync() => Server.DisposeAsync();

    private Task<IReadOnlyList<StatusCode>> KeepAsync(IReadOnlyList<NodeWrite> writes, CancellationToken cancel)
    {
        space.Publish(writes.Select(write => (write.Variable, new DataValue(write.Value))));
        return Task.FromResult<IReadOnlyList<StatusCode>>([.. writes.Select(_ => StatusCode.Good)]);
    }
}
