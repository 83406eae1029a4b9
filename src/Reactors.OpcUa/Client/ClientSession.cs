using Reactors.OpcUa.Messages;
using Reactors.OpcUa.Security;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Client;

/// <summary>
/// A session on one connection, for a short job such as browsing. Its calls throw <see cref="OpcUaException"/>.
/// To stay connected, use <see cref="Tags.TagClient"/>.
/// </summary>
internal sealed class ClientSession(
    ClientChannel channel, NodeId token, TimeSpan timeout, ChannelSecurity security, Func<Task> close) : IAsyncDisposable
{
    private const int MaxReferences = 100_000;
    private const int MaxEmptyPages = 100;

    private readonly Batcher reads = new();
    private readonly Batcher writes = new();

    /// <summary>The server's namespace URIs, by index.</summary>
    public IReadOnlyList<string> Namespaces { get; private set; } = [];

    public ChannelSecurity Security => security;

    /// <summary>How long the server keeps the session without a request.</summary>
    public TimeSpan Timeout => timeout;

    /// <summary>Completes, with the reason, when the connection is lost.</summary>
    public Task<OpcUaException> Failure => channel.Failure;

    public static Task<ClientSession> OpenAsync(ClientOptions options, TimeProvider time, CancellationToken cancel) =>
        new SessionOpener(options, time).OpenAsync(cancel);

    public Task<TResponse> CallAsync<TResponse>(IRequest<TResponse> request, CancellationToken cancel)
        where TResponse : IResponse => channel.CallAsync(request, token, cancel);

    /// <summary>One result for each item, in order.</summary>
    public Task<DataValue[]> ReadAsync(IEnumerable<ReadValueId> items, CancellationToken cancel) => reads.RunAsync(
        [.. items],
        async (ReadValueId[] batch) => (await CallAsync(new ReadRequest(0, TimestampsToReturn.Both, batch), cancel)).Results,
        DataValue.Missing,
        cancel);

    /// <summary>Writes values alone, with no quality or timestamp, which PLCs refuse. One result for each, in order.</summary>
    public Task<StatusCode[]> WriteAsync(IEnumerable<(ReadValueId Target, Variant Value)> values, CancellationToken cancel) =>
        writes.RunAsync(
            [.. values.Select(pair => new WriteValue(pair.Target.NodeId, AttributeId.Value, pair.Target.IndexRange, new(pair.Value)))],
            async (WriteValue[] batch) => (await CallAsync(new WriteRequest(batch), cancel)).Results,
            status => status,
            cancel);

    /// <summary>The objects and variables below a node.</summary>
    public Task<IReadOnlyList<ReferenceDescription>> BrowseAsync(NodeId node, CancellationToken cancel) => BrowseAsync(
        new BrowseDescription(
            node, BrowseDirection.Forward, StandardNode.HierarchicalReferences,
            NodeClassMask: NodeClass.Object | NodeClass.Variable),
        cancel);

    /// <summary>Follows continuation points to the end, so that the list is whole and the server holds none for us.</summary>
    public async Task<IReadOnlyList<ReferenceDescription>> BrowseAsync(BrowseDescription what, CancellationToken cancel)
    {
        var references = new List<ReferenceDescription>();
        var results = (await CallAsync(new BrowseRequest(new(), 0, [what]), cancel)).Results;
        for (var pages = 1; ; pages++)
        {
            if (results is not [{ StatusCode.IsBad: false } page])
            {
                var status = results is [var only] ? only.StatusCode : StatusCode.BadUnknownResponse;
                throw new OpcUaException(status.Code, $"Cannot browse {OpcUaException.Quote($"{what.NodeId}")}: {status.Name}.");
            }

            references.AddRange(page.References);
            if (page.ContinuationPoint.Length == 0)
            {
                return references;
            }

            var endless = references.Count > MaxReferences || pages > references.Count + MaxEmptyPages;
            results = (await CallAsync(new BrowseNextRequest(endless, [page.ContinuationPoint]), cancel)).Results;
            if (endless)
            {
                results = [new(StatusCode.BadResponseTooLarge, [], [])];
            }
        }
    }

    /// <summary>Reads the operation limits, then what <see cref="CheckAsync"/> reads.</summary>
    public async Task ReadServerFactsAsync(CancellationToken cancel)
    {
        var limits = await ReadAsync([new(StandardNode.MaxNodesPerRead), new(StandardNode.MaxNodesPerWrite)], cancel);
        reads.Limit(limits[0]);
        writes.Limit(limits[1]);
        await CheckAsync(cancel);
    }

    /// <summary>Keeps the session alive and <see cref="Namespaces"/> current. Throws unless the server is running.</summary>
    /// <returns>The server's time of day, if it gives one.</returns>
    public async Task<DateTimeOffset?> CheckAsync(CancellationToken cancel)
    {
        var facts =
            await ReadAsync([new(StandardNode.State), new(StandardNode.NamespaceArray), new(StandardNode.CurrentTime)], cancel);
        if (facts[0].Value.ToNumber() is { } number && (ServerState)number is not ServerState.Running and var state)
        {
            throw new OpcUaException(StatusCode.BadServerHalted, $"The server is not running: its state is {state}.");
        }

        if (facts[1].Value.Value is object?[] table)
        {
            Namespaces = [.. table.Select(uri => uri as string ?? "")];
        }

        return facts[2].Value.Value is DateTimeOffset clock && clock != default ? clock : null;
    }

    public async ValueTask DisposeAsync() => await close();
}
