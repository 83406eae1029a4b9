using CsCheck;
using Reactors.OpcUa.Binary;
using Reactors.OpcUa.Messages;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Tests.Binary;

/// <summary>The bytes here are written out from the rules of OPC 10000-6, 5.2, not produced by our writer.</summary>
public sealed class EncodingTests
{
    [Theory]
    [InlineData("i=72", "00 48")]
    [InlineData("ns=5;i=1025", "01 05 0104")]
    [InlineData("ns=256;i=65536", "02 0001 00000100")]
    [InlineData("ns=1;s=Hot水", "03 0100 06000000 486F74 E6B0B4")]
    [InlineData("ns=2;g=72962b91-fa75-4ae6-8d28-b404dc7daf63", "04 0200 912B9672 75FA E64A 8D28B404DC7DAF63")]
    [InlineData("ns=2;b=AQID", "05 0200 03000000 010203")]
    public void A_node_id_takes_its_shortest_form(string text, string hex)
    {
        var id = ExpandedNodeId.Parse(text).NodeId;

        Assert.Equal(Bytes(hex), Structures.Encode(id));
        Assert.Equal(text, Reader(hex).ReadNodeId().ToString());
    }

    [Theory]
    [InlineData("01 02", "True")]
    [InlineData("02 FF", "-1")]
    [InlineData("05 FFFF", "65535")]
    [InlineData("06 00CA9A3B", "1000000000")]
    [InlineData("09 FFFFFFFFFFFFFFFF", "18446744073709551615")]
    [InlineData("0A 0000D0C0", "-6.5")]
    [InlineData("0B 000000000000F83F", "1.5")]
    [InlineData("0C FFFFFFFF", "")]
    [InlineData("0D 00803ED5DEB19D01", "1970-01-01T00:00:00.0000000Z")]
    [InlineData("10 04000000 3C612F3E", "<a/>")]
    [InlineData("12 C0 07 01000000 75 02000000", "nsu=u;i=7")]
    [InlineData("15 03 02000000 6465 01000000 41", "A")]
    [InlineData("16 01 02 3930 01 02000000 ABCD", "structure ns=2;i=12345")]
    [InlineData("19 61 01000000 00003480 10 01000000 41", "DiagnosticInfo { }")]
    [InlineData("1A 01000000 FF", "1 bytes")]
    [InlineData("86 FFFFFFFF", "Int32[0]")]
    [InlineData("C3 04000000 01020304 02000000 02000000 02000000", "Byte[4]")]
    [InlineData("98 02000000 00 0101", "Variant[2]")]
    public void Every_kind_of_variant_is_read_to_its_end(string hex, string text)
    {
        var reader = Reader(hex);

        Assert.Equal(text, reader.ReadVariant().ToString());
        Assert.True(reader.Rest.IsEmpty);
    }

    [Fact]
    public void Picoseconds_follow_their_own_timestamp()
    {
        var value = Reader("3F 0307 00000040 00803ED5DEB19D01 0100 01803ED5DEB19D01 0200").ReadDataValue();

        Assert.Equal(new((byte)7, StatusCode.Uncertain, DateTimeOffset.UnixEpoch, DateTimeOffset.UnixEpoch.AddTicks(1)), value);
    }

    [Fact]
    public void A_plain_value_is_written_without_status_or_timestamps() =>
        Assert.Equal(Bytes("01 0A 0000D0C0"), Structures.Encode(new DataValue(-6.5f)));

    [Fact]
    public void Extreme_timestamps_are_clamped_and_zero_is_absent()
    {
        Assert.Equal(DateTimeOffset.MaxValue, Reader("04 FFFFFFFFFFFFFF7F").ReadDataValue().SourceTimestamp);
        Assert.Null(Reader("04 0000000000000080").ReadDataValue().SourceTimestamp);
        Assert.Null(Reader("04 0000000000000000").ReadDataValue().SourceTimestamp);
    }

    [Fact]
    public void A_known_structure_is_read_even_without_its_length()
    {
        var reader = Reader("01 00 7603 01 FFFFFFFF 0000000000000000 000000000000F83F 2A");

        Assert.Equal(new EURange(0, 1.5), Structures.Unwrap(reader.ReadExtensionObject()));
        Assert.Equal(42, reader.ReadByte());
    }

    [Theory]
    [InlineData("0C 01001000", true)]
    [InlineData("0F FFFFFF7F", true)]
    [InlineData("8B 00000100", true)]
    [InlineData("0F 00001000", false)]
    [InlineData("8B FFFF0000", false)]
    [InlineData("16 0000 01 FFFFFF7F", false)]
    public void A_length_past_the_limit_or_the_message_is_refused_before_memory_is_set_aside(string hex, bool pastLimit)
    {
        var status = pastLimit ? StatusCode.BadEncodingLimitsExceeded : StatusCode.BadDecodingError;
        Refused(status, () => Reader(hex).ReadVariant());
        var before = GC.GetAllocatedBytesForCurrentThread();

        Refused(status, () => Reader(hex).ReadVariant());

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 32_000);
    }

    [Theory]
    [InlineData("", "98 01000000")]
    [InlineData("", "17 01")]
    [InlineData("19", "40")]
    public void Nesting_is_bounded(string start, string level) => Refused(
        StatusCode.BadEncodingLimitsExceeded,
        () => Reader(start + string.Concat(Enumerable.Repeat(level, 100_000))).ReadVariant());

    [Fact]
    public void Many_arrays_within_the_limit_count_together()
    {
        var full = "83 FFFF0000" + new string('0', 2 * EncodingLimits.MaxArrayLength);

        Assert.True(Reader("98 03000000" + full + full + full).ReadVariant().IsArray);
        Refused(StatusCode.BadEncodingLimitsExceeded, () => Reader("98 04000000" + full + full + full + full).ReadVariant());
    }

    [Theory]
    [InlineData(0x0000_00C0u, "Good")]
    [InlineData(0x0096_0000u, "GoodLocalOverride")]
    [InlineData(0x4094_0600u, "UncertainEngineeringUnitsExceeded")]
    [InlineData(0x7FFF_0000u, "Uncertain (0x7FFF0000)")]
    [InlineData(0xC001_0000u, "Bad (0xC0010000)")]
    public void The_top_two_bits_of_a_status_are_its_severity(uint bits, string name)
    {
        var status = (StatusCode)bits;

        Assert.Equal(name, status.Name);
        Assert.Equal((name[0] == 'G', name[0] == 'U', name[0] == 'B'), (status.IsGood, status.IsUncertain, status.IsBad));
    }

    [Theory]
    [InlineData(32767.4, "Int16", 32767d)]
    [InlineData(32767.5, "Int16", null)]
    [InlineData(-0.6, "UInt32", null)]
    [InlineData(9223372036854775808d, "Int64", null)]
    [InlineData(1e39, "Float", null)]
    [InlineData(double.NaN, "Int32", null)]
    [InlineData(double.NaN, "Boolean", null)]
    public void A_number_is_rounded_to_a_type_but_never_wraps(double number, string type, double? expected) =>
        Assert.Equal(expected, Variant.FromNumber(number, Enum.Parse<BuiltInType>(type))?.ToNumber());

    [Fact]
    public void Any_namespace_and_name_survive_the_text_form()
    {
        var text = Gen.String[Gen.Char["s=;%3B25\" .ü"], 1, 8];
        Gen.Select(text, text, (uri, name) => new ExpandedNodeId(new(0, name), uri))
            .Sample(id => ExpandedNodeId.Parse(id.ToString()) == id, seed: "0000000000001", iter: 500, threads: 1);
    }

    [Theory]
    [InlineData("TI100")]
    [InlineData("ns=2;s=")]
    [InlineData("ns=70000;i=1")]
    [InlineData("ns=2;i=-1")]
    [InlineData("ns=2;g=1")]
    public void Text_that_is_no_node_id_gets_examples(string text) =>
        Assert.Contains(ExpandedNodeId.Examples, Refused(StatusCode.BadConfigurationError, () => ExpandedNodeId.Parse(text)));

    private static byte[] Bytes(string hex) => Convert.FromHexString(hex.Replace(" ", ""));

    private static UaReader Reader(string hex) => new(Bytes(hex));
}
