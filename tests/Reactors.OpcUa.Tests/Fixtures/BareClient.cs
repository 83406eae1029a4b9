using System.Net;
using System.Net.Sockets;
using Reactors.OpcUa.Channel;
using Reactors.OpcUa.Messages;
using Reactors.OpcUa.Security;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Tests.Fixtures;

/// <summary>A client that takes each step by hand and without security, so that a test can take a wrong one.</summary>
internal sealed class BareClient : IDisposable
{
    private readonly TcpClient socket = new(AddressFamily.InterNetwork) { NoDelay = true };
    private SecureChannel? channel;
    private uint lastRequestId;

    public BareClient(int port) => socket.Connect(IPAddress.Loopback, port);

    public static TransportLimits Roomy { get; } = TransportLimits.Of(TransportLimits.DefaultBufferSize, 16 << 20);

    public static CreateSessionRequest NewSession { get; } =
        new(new("urn:test", "", default, ApplicationType.Client, "", "", []), "", "", "", [], [], 600_000, 0);

    public static ActivateSessionRequest NoLogin { get; } =
        new(SignatureData.None, [], [], ExtensionObject.Null, SignatureData.None);

    public Stream Stream => socket.GetStream();

    public NodeId Session { get; set; }

    public static async Task<BareClient> WithChannelAsync(int port, TransportLimits? limits = null)
    {
        var client = new BareClient(port);
        await client.HelloAsync(limits);
        await client.RequestTokenAsync(SecurityTokenRequestType.Issue);
        return client;
    }

    public static async Task<BareClient> WithSessionAsync(int port, TransportLimits? limits = null)
    {
        var client = await WithChannelAsync(port, limits);
        client.Session = (await client.CallAsync(NewSession)).AuthenticationToken;
        await client.CallAsync(NoLogin);
        return client;
    }

    /// <summary>Keeps to the server's buffer size from here on, but heeds none of its other limits.</summary>
    public async Task<TransportLimits> HelloAsync(TransportLimits? limits = null, string url = "")
    {
        await Stream.WriteAsync(Frame.Encode(MessageType.Hello, new Hello(0, limits ?? Roomy, url)), Cancel);
        var server = (await ReadFrameAsync()).Decode<Acknowledge>(MessageType.Acknowledge).Limits;
        channel = new(Stream, Roomy.Within(server), new(0, 0, 0, 0), TimeProvider.System) { Parties = ChannelParties.Unsecured };
        return server;
    }

    public async Task RequestTokenAsync(SecurityTokenRequestType type)
    {
        await SendAsync(new OpenSecureChannelRequest(0, type, MessageSecurityMode.None, [], 3_600_000), MessageType.Open);
        var token = (await ReceiveAsync<OpenSecureChannelResponse>()).SecurityToken;
        channel!.Id = token.ChannelId;
        channel.Tokens.Add(token.TokenId, TimeSpan.FromHours(1), ChannelSecurity.None, [], []);
    }

    public async Task<TResponse> CallAsync<TResponse>(IRequest<TResponse> request)
        where TResponse : IResponse
    {
        await SendAsync(request);
        return await ReceiveAsync<TResponse>();
    }

    public Task SendAsync(IRequest request, MessageType type = MessageType.Message) =>
        SendAsync(Envelope.Encode(HeaderWith(0), request), type);

    public Task SendAsync(byte[] body, MessageType type = MessageType.Message) =>
        channel!.SendAsync(type, ++lastRequestId, body, Cancel);

    public RequestHeader HeaderWith(uint handle) => new(Session, default, handle, 0, "", 0, ExtensionObject.Null);

    public async Task<TResponse> ReceiveAsync<TResponse>()
        where TResponse : IResponse => Envelope.DecodeResponse<TResponse>((await ReceiveAsync()).Body);

    public Task<ChannelMessage> ReceiveAsync() => channel!.ReceiveAsync(Cancel).WaitAsync(Ample, Cancel);

    public Task<Frame> ReadFrameAsync() => Frame.ReadAsync(Stream, uint.MaxValue, Cancel).WaitAsync(Ample, Cancel);

    public void Dispose()
    {
        channel?.Dispose();
        socket.Dispose();
    }
}
