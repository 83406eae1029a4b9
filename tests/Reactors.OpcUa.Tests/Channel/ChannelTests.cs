using Microsoft.Extensions.Time.Testing;
using Reactors.OpcUa.Channel;
using Reactors.OpcUa.Security;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Tests.Channel;

public sealed class ChannelTests
{
    private static readonly TimeSpan Lifetime = TimeSpan.FromSeconds(100);

    [Fact]
    public void Sequence_numbers_wrap_only_near_the_top()
    {
        var (sender, receiver) = (new SequenceNumbers(uint.MaxValue - 1026), new SequenceNumbers());
        uint[] sent = [.. Enumerable.Range(0, 5).Select(_ => sender.Next())];

        Array.ForEach(sent, receiver.Accept);

        Assert.Equal([4294966270, 4294966271, 4294966272, 1, 2], sent);
    }

    [Theory]
    [InlineData(7, 8, true)]
    [InlineData(uint.MaxValue, 0, true)]
    [InlineData(4294966272, 1023, true)]
    [InlineData(4294966272, 1024, false)]
    [InlineData(4294966271, 1, false)]
    [InlineData(7, 7, false)]
    [InlineData(7, 9, false)]
    public void A_peers_number_must_follow_its_last_or_wrap(uint last, uint next, bool accepted)
    {
        var numbers = new SequenceNumbers();
        numbers.Accept(last);

        Assert.Equal(accepted, Record.Exception(() => numbers.Accept(next)) is null);
    }

    [Fact]
    public void An_old_token_serves_until_the_peer_uses_the_new_one()
    {
        var tokens = new TokenRing(new FakeTimeProvider());
        tokens.Add(1, Lifetime, ChannelSecurity.None, [], []);
        tokens.Add(2, Lifetime, ChannelSecurity.None, [], []);
        Assert.Equal((1u, 1u, 2u), (tokens.Use(1).Id, tokens.InUseByPeer.Id, tokens.Newest.Id));

        tokens.Use(2);

        Assert.Equal(2u, tokens.InUseByPeer.Id);
        Refused(StatusCode.BadSecureChannelTokenUnknown, () => tokens.Use(1));
    }

    [Fact]
    public void A_token_is_accepted_for_a_quarter_beyond_its_lifetime()
    {
        var time = new FakeTimeProvider();
        var tokens = new TokenRing(time);
        tokens.Add(1, Lifetime, ChannelSecurity.None, [], []);

        time.Advance(Lifetime * 1.24);
        tokens.Use(1);
        time.Advance(Lifetime * 0.02);

        Refused(StatusCode.BadSecureChannelTokenUnknown, () => tokens.Use(1));
    }

    [Fact]
    public void The_largest_payload_fits_its_chunk_and_no_byte_of_a_chunk_can_change()
    {
        var (ours, theirs, header) = (SecurityPolicy.NewNonce(), SecurityPolicy.NewNonce(), new byte[8]);
        foreach (var cipher in ChannelSecurity.All.Skip(1).Select(security => new SymmetricCipher(security, ours, theirs)))
        {
            var payload = new byte[cipher.MaxPayload(200, header.Length)];
            var chunk = cipher.Seal(MessageType.Message, ChunkType.Final, header, payload);
            Assert.InRange(chunk.Length, 200 - 15, 200);
            Assert.Equal(payload, cipher.Open(chunk, 16).ToArray());
            for (var i = 0; i < chunk.Length; i++)
            {
                chunk[i] ^= 1;
                Refused(StatusCode.BadSecurityChecksFailed, () => cipher.Open(chunk, 16));
                Refused(StatusCode.BadSecurityChecksFailed, () => cipher.Open(chunk[..Math.Max(i, 16)], 16));
                chunk[i] ^= 1;
            }
        }
    }

    [Theory]
    [InlineData("opc.tcp://plc", "opc.tcp://plc:4840")]
    [InlineData(" OPC.TCP://Plc_1:49320/UA/My Server ", "opc.tcp://plc_1:49320/UA/My Server")]
    [InlineData("opc.tcp://[::1]:4841/", "opc.tcp://[::1]:4841/")]
    [InlineData("http://plc:4840", null)]
    [InlineData("plc:4840", null)]
    [InlineData("opc.tcp://plc:99999", null)]
    public void Addresses_are_read_as_people_type_them(string text, string? expected) =>
        Assert.Equal(expected, EndpointUrl.TryParse(text)?.ToString());

    [Fact]
    public void A_password_in_an_address_is_refused_and_not_repeated() => Assert.DoesNotContain(
        "hunter2", Refused(StatusCode.BadConfigurationError, () => EndpointUrl.Parse("opc.tcp://me:hunter2@plc")));
}
