using System.Collections.Concurrent;
using Reactors.OpcUa.Binary;
using Reactors.OpcUa.Channel;
using Reactors.OpcUa.Client;
using Reactors.OpcUa.Messages;
using Reactors.OpcUa.Server;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Tests.Fixtures;

/// <summary>
/// Plays a server from the field: our own, behind a proxy that rewrites its answers. Only messages of one chunk and
/// without security can be read on the way.
/// </summary>
internal sealed class QuirkyServer : IAsyncDisposable
{
    // Frame header, channel id, token id, sequence number, request id.
    private const int BodyOffset = 24;

    private readonly ConcurrentDictionary<(int Connection, uint Id), IRequest> asked = new();
    private readonly ConcurrentQueue<(int Connection, IRequest Request)> seen = new();
    private volatile Func<IRequest, IResponse, IResponse> rewrite = (_, response) => response;

    public QuirkyServer(ServerOptions? options = null)
    {
        Tags = new(options);
        Proxy = new(Tags.Server.Port) { Tamper = chunk => [Pass(chunk)] };
    }

    public ServedTags Tags { get; }

    public FaultProxy Proxy { get; }

    public ClientOptions Options => Unsecured(Proxy.Endpoint);

    public static ServiceFault Fault(StatusCode status) => new() { Status = status };

    public IEnumerable<TRequest> Requests<TRequest>() => seen.Select(pair => pair.Request).OfType<TRequest>();

    public int ConnectionOf<TRequest>() => seen.First(pair => pair.Request is TRequest).Connection;

    public void Answer<TRequest, TResponse>(Func<TRequest, TResponse, IResponse> change)
    {
        var earlier = rewrite;
        rewrite = (request, response) => (request, earlier(request, response)) switch
        {
            (TRequest question, TResponse answer) => change(question, answer),
            (_, var other) => other,
        };
    }

    public void AnswerRead(NodeId node, AttributeId attribute, Func<DataValue, DataValue> change) =>
        Answer((ReadRequest request, ReadResponse response) => response with
        {
            Results = [.. request.NodesToRead.Zip(
                response.Results, (item, value) => (item.NodeId, item.AttributeId) == (node, attribute) ? change(value) : value)],
        });

    public void AnswerEndpoints(Func<EndpointDescription[], IEnumerable<EndpointDescription>> change) =>
        Answer(
            (GetEndpointsRequest _, GetEndpointsResponse response) => new GetEndpointsResponse([.. change(response.Endpoints)]));

    public void Behave() => rewrite = (_, response) => response;

    public async ValueTask DisposeAsync()
    {
        await Proxy.DisposeAsync();
        await Tags.DisposeAsync();
    }

    private byte[] Pass(ProxiedChunk chunk)
    {
        if (chunk.Type != "MSG" || !IsReadable(chunk.Connection))
        {
            return chunk.Bytes;
        }

        var key = (chunk.Connection, BitConverter.ToUInt32(chunk.Bytes, BodyOffset - 4));
        var body = chunk.Bytes.AsMemory(BodyOffset);
        if (chunk.ToServer)
        {
            seen.Enqueue((chunk.Connection, asked[key] = Envelope.DecodeRequest(body).DecodeBody()));
            return chunk.Bytes;
        }

        var reader = new UaReader(body);
        var (type, header) = (Structures.TypeOf(reader.ReadNodeId())!, reader.Read<ResponseHeader>());
        var response = header.ServiceResult.IsBad ? Fault(header.ServiceResult) : (IResponse)Codec.For(type).Read(reader);
        var changed = Envelope.Encode(rewrite(asked[key], response), header.RequestHandle, header.Timestamp);
        var frame = Frame.Header(MessageType.Message, ChunkType.Final, BodyOffset + changed.Length);
        return [.. frame, .. chunk.Bytes[Frame.HeaderSize..BodyOffset], .. changed];
    }

    private bool IsReadable(int connection) =>
        Proxy.Recorded.First(chunk => chunk.Connection == connection && chunk.Type == "OPN")
            .Bytes.AsSpan()
            .IndexOf("#None"u8) > 0;
}
