using System.Formats.Asn1;
using System.Text;
using Microsoft.Extensions.Time.Testing;
using Reactors.OpcUa.Binary;
using Reactors.OpcUa.Channel;
using Reactors.OpcUa.Client;
using Reactors.OpcUa.Messages;
using Reactors.OpcUa.Security;
using Reactors.OpcUa.Server;
using Reactors.OpcUa.Server.Nodes;
using Reactors.OpcUa.Tags;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Tests.Mutation;

/// <summary>
/// <c>recorded.txt</c> holds a chunk a line, in Base64: a node-opcua client using each service of our server.
/// The interop test <c>Every_other_service_works_or_is_refused_cleanly</c> records it.
/// </summary>
public sealed class MutationTests
{
    private const int BodyOffset = 24;

    private static readonly Frame[] Recorded = [.. File
        .ReadLines(Repository.PathOf("tests", "Reactors.OpcUa.Tests", "Mutation", "recorded.txt"))
        .Select(line => new Frame(Convert.FromBase64String(line)))];

    [Fact]
    public void Chunks() => Mutator.Run([.. Recorded.Select(frame => frame.Bytes)], Mutator.Cases, bytes =>
    {
        try
        {
            ReceiveAsync(bytes).GetAwaiter().GetResult();
        }
        catch (EndOfStreamException)
        {
            throw new OpcUaException(StatusCode.BadConnectionClosed);
        }
    });

    [Fact]
    public void Requests_all_the_way_through_their_services()
    {
        using var session = new OfflineSession(new() { MaxMonitoredItemsPerSession = 20 });
        var options = ServedTags.Open;
        var security = new ServerSecurity(options, null, onLoopback: true, TimeProvider.System);
        var sessions = new SessionTable(security, new AddressSpace(), options.Limits, new FakeTimeProvider());
        var connection = new ServerConnection(null!, null!, security, options.Limits, new FakeTimeProvider(), _ => { });
        var (subscription, item, count) = (0u, 0u, 0);

        Mutator.Run(Bodies<IRequest>(), Mutator.Cases, bytes =>
        {
            if (count++ % 100 == 0)
            {
                StartAfresh();
            }

            session.Set(count);
            session.Wait(50);
            var (header, decode) = Envelope.DecodeRequest(bytes);
            Serve(decode(), header.TimeoutHint);
        });

        void Serve(IRequest request, uint timeoutHint)
        {
            switch (request)
            {
                case WriteRequest write:
                    Encode(session.WriteAsync(write).GetAwaiter().GetResult());
                    break;
                case GetEndpointsRequest or FindServersRequest:
                    EndpointUrl.TryParse(
                        (request as GetEndpointsRequest)?.EndpointUrl ?? ((FindServersRequest)request).EndpointUrl);
                    break;
                case CreateSessionRequest create:
                    Encode(sessions.Create(create, connection, []));
                    break;
                case ActivateSessionRequest activate:
                    security.Authenticate(activate, ChannelSecurity.None, []);
                    break;
                default:
                    session.Handle(AimedAt(request, subscription, item), Encode, timeoutHint);
                    break;
            }
        }

        void StartAfresh()
        {
            session.Restart();
            subscription = session.Call(new CreateSubscriptionRequest(new(new(100, 1000, 3), 0), true, 0)).SubscriptionId;
            var wanted = new MonitoredItemCreateRequest(
                new(session.Temperature.Id), MonitoringMode.Reporting, new(0, 0, ExtensionObject.Null, 5, true));
            item = session.Call(new CreateMonitoredItemsRequest(subscription, default, [wanted])).Results[0].MonitoredItemId;
        }

        static void Encode(IResponse response) => Envelope.Encode(response, 0, default);
    }

    [Fact]
    public void Responses_and_what_the_client_makes_of_them() => Mutator.Run(Bodies<IResponse>(), Mutator.Cases, bytes =>
    {
        var type = Structures.TypeOf(new UaReader(bytes).ReadNodeId());
        if (type == typeof(GetEndpointsResponse))
        {
            var options = Unsecured("opc.tcp://127.0.0.1");
            var choice = Discovery.Choose(Envelope.DecodeResponse<GetEndpointsResponse>(bytes).Endpoints, options);
            Assert.Equal("127.0.0.1", Discovery.AddressOf(choice.Endpoint, options).Host);
        }
        else if (type == typeof(ReadResponse))
        {
            foreach (var value in Envelope.DecodeResponse<ReadResponse>(bytes).Results)
            {
                Assert.True(!value.Status.IsBad || double.IsNaN(TagReading.Of(value).Value));
                Assert.NotNull(value.Value.ToString());
            }
        }
        else
        {
            var reader = new UaReader(bytes);
            reader.ReadNodeId();
            reader.Read<ResponseHeader>();
            Codec.For(type ?? typeof(ServiceFault)).Read(reader);
        }
    });

    [Fact]
    public void Addresses_and_node_ids()
    {
        string[] samples =
            ["opc.tcp://plc-1.example:4840/UA/Server", "opc.tcp://[::1]", "nsu=urn:a%3Bb;s=TI100", "ns=2;i=7", "ns=1;b=AQID"];

        Mutator.Run([.. samples.Select(Encoding.UTF8.GetBytes)], Mutator.Cases, bytes =>
        {
            var text = Encoding.UTF8.GetString(bytes);
            Assert.NotEmpty(EndpointUrl.TryParse(text)?.ToString() ?? ExpandedNodeId.Parse(text).ToString());
        });
    }

    /// <summary>Fewer cases, as each costs a signature check or more.</summary>
    [Fact]
    public void Certificates_of_which_no_altered_one_is_trusted()
    {
        using var scratch = new ScratchFolder();
        var authority = TestIdentity.CreateAuthority(scratch.Root, "root");
        using var leaf = TestIdentity.Create(scratch.Root, "server", issuer: authority).Load();
        var list = authority.WriteRevocationList(TestIdentity.Create(scratch.Root, "client", issuer: authority));
        var trust = new TrustList(new(scratch.Root) { Trust = [authority.CertificateFile, list] }, TimeProvider.System);
        Assert.True(trust.Accepts(Certificate.Parse(leaf.RawData), CertificateRole.Server));
        using var issuer = authority.Load();

        Mutator.Run([leaf.RawData, File.ReadAllBytes(list)], Mutator.Cases / 20, bytes =>
        {
            if (RevocationList.TryParse(bytes) is { } revoked)
            {
                Assert.False(revoked.Signed.IsSignedBy(issuer) && revoked.Revokes(leaf));
                return;
            }

            var certificate = Certificate.Parse(bytes);
            certificate.Names("localhost");
            Assert.True(
                !trust.Accepts(certificate, CertificateRole.Server) || SignedPart(certificate.Der).SequenceEqual(SignedPart(leaf.RawData)));
        });

        static byte[] SignedPart(byte[] der) =>
            new AsnReader(der, AsnEncodingRules.BER).ReadSequence().ReadEncodedValue().ToArray();
    }

    private static List<byte[]> Bodies<TKind>() => [.. Recorded
        .Where(frame => frame.Type == MessageType.Message)
        .Select(frame => frame.Bytes[BodyOffset..])
        .Where(body => Structures.TypeOf(new UaReader(body).ReadNodeId())?.IsAssignableTo(typeof(TKind)) == true)];

    /// <summary>The recorded ids are long gone, and a request that names them would stop at the door.</summary>
    private static IRequest AimedAt(IRequest request, uint subscription, uint item) => request switch
    {
        ModifySubscriptionRequest modify => modify with { SubscriptionId = subscription },
        CreateMonitoredItemsRequest create => create with { SubscriptionId = subscription },
        SetMonitoringModeRequest mode => mode with { SubscriptionId = subscription, MonitoredItemIds = [item] },
        ModifyMonitoredItemsRequest modify => new ModifyMonitoredItemsRequest(
            subscription,
            modify.TimestampsToReturn,
            [.. modify.ItemsToModify.Select(one => one with { MonitoredItemId = item })]),
        _ => request,
    };

    private static async Task ReceiveAsync(byte[] bytes)
    {
        var limits = TransportLimits.Of(TransportLimits.DefaultBufferSize, 1 << 20);
        var frame = await Frame.ReadAsync(new MemoryStream(bytes), limits.ReceiveBufferSize, default);
        if (frame.Type is MessageType.Hello or MessageType.Acknowledge)
        {
            limits.Within(
                frame.Type == MessageType.Hello
                    ? frame.ReadBody().Read<Hello>().Limits
                    : frame.ReadBody().Read<Acknowledge>().Limits);
            return;
        }

        using var channel = new SecureChannel(new MemoryStream(bytes), limits, limits, TimeProvider.System);
        channel.Parties = ChannelParties.Unsecured;
        channel.Tokens.Add(1, Ample, ChannelSecurity.None, [], []);
        if (await channel.ReceiveAsync(default) is { Type: MessageType.Open } open)
        {
            Envelope.DecodeRequest(open.Body).DecodeBody();
        }
    }
}
