using Reactors.OpcUa.Binary;
using Reactors.OpcUa.Messages;
using Reactors.OpcUa.Server.Nodes;
using Reactors.OpcUa.Types;

namespace Reactors.OpcUa.Tests.Server;

public sealed class AddressSpaceTests : IDisposable
{
    private readonly OfflineSession session = new();

    [Theory]
    [InlineData("String", 2254, 2255, 2261, 2262, 2263, 2264, 2265, 2269, 2271)]
    [InlineData("Int32", 2259, 3709)]
    [InlineData("UInt16", 2735, 2736, 2737)]
    [InlineData("UInt32", 2992, 11702, 11703, 11705, 11707, 11710, 11711, 11712, 11714, 12911)]
    [InlineData("DateTime", 2257, 2258, 2266)]
    [InlineData("ExtensionObject", 2256, 2260)]
    [InlineData("Boolean", 2294, 2994)]
    [InlineData("Byte", 2267)]
    [InlineData("Double", 2272)]
    public void The_values_that_clients_read_on_connecting_have_the_types_that_they_expect(string type, params int[] nodes) =>
        Assert.All(nodes, node => Assert.Equal(type, Read(new(new(0, (uint)node))).Value.Type.ToString()));

    [Fact]
    public void The_namespace_table_starts_with_the_standard_and_the_server() => Assert.Equal(
        (Variant)(string[])["http://opcfoundation.org/UA/", "urn:test:server", "urn:example:plant"],
        Read(new(StandardNode.NamespaceArray)).Value);

    [Fact]
    public void The_folders_and_types_that_clients_look_for_can_be_reached_from_the_root()
    {
        var reached = new HashSet<NodeId> { StandardNode.Root };
        for (var pending = new Queue<NodeId>(reached); pending.TryDequeue(out var node);)
        {
            var children = Browse(new(node, BrowseDirection.Forward, default)).Select(link => link.NodeId.NodeId);
            children.Where(reached.Add).ToList().ForEach(pending.Enqueue);
        }

        int[] expected =
        [
            .. Enumerable.Range(1, 29), .. Enumerable.Range(31, 5), 40, 44, 45, 46, 47, 58, 61, 62, 63, 68,
            .. Enumerable.Range(84, 8), 93,
            290, 294, 295, 338, 852, 862, 884, 887, 2004, 2013, 2138, 2274, 2295, 2296, 2365, 2368, 3051, 11564, 15318,
        ];
        Assert.Empty(expected.Select(id => new NodeId(0, (uint)id)).Except(reached));
        Assert.Equal(session.Space.Nodes.Count(), reached.Count);
    }

    [Fact]
    public void Every_node_answers_the_attributes_of_its_class_and_refuses_the_rest_one_by_one()
    {
        foreach (var node in session.Space.Nodes)
        {
            int[] own = node.Class switch
            {
                NodeClass.Object => [12],
                NodeClass.Variable => [.. Enumerable.Range(13, 8)],
                NodeClass.VariableType => [8, 14, 15],
                NodeClass.ReferenceType => [8, 9, 10],
                _ => [8],
            };
            var everyAttribute = Enumerable.Range(0, 30).Select(id => new ReadValueId(node.Id, (AttributeId)id));
            var results = session.Call(new ReadRequest(0, default, [.. everyAttribute])).Results;

            Assert.Equal(
                [1, 2, 3, 4, 5, 6, 7, .. own],
                Enumerable.Range(0, 30).Where(id => results[id].Status != StatusCode.BadAttributeIdInvalid));
        }
    }

    [Fact]
    public void Every_reference_has_its_inverse_and_every_type_that_is_named_exists()
    {
        foreach (var node in session.Space.Nodes)
        {
            Assert.Equal(node.Class is NodeClass.Object or NodeClass.Variable, !node.TypeDefinition.IsNull);
            Assert.All(node.References, link =>
            {
                Assert.Equal(NodeClass.ReferenceType, session.Space[link.Type].Class);
                Assert.Contains(new Reference(link.Type, !link.IsForward, node), link.Target.References);
            });
            if (node.Read(AttributeId.DataType)?.Value is NodeId type)
            {
                Assert.Equal(NodeClass.DataType, session.Space[type].Class);
            }
        }
    }

    [Theory]
    [InlineData("Forward", 33, true, 0, "EURange EngineeringUnits Health")]
    [InlineData("Forward", 33, false, 0, "")]
    [InlineData("Forward", 47, false, 0, "Health")]
    [InlineData("Inverse", 31, true, 0, "Plant")]
    [InlineData("Both", 0, false, 1 | 16, "Plant AnalogItemType")]
    public void A_browse_filters_by_direction_type_and_class(
        string direction, uint type, bool subtypes, int classes, string names)
    {
        var links = Browse(
            new(session.Temperature.Id, Enum.Parse<BrowseDirection>(direction), new(0, type), subtypes, (NodeClass)classes));

        Assert.Equal(names, string.Join(' ', links.Select(link => link.BrowseName.Name)));
    }

    [Fact]
    public void Each_wrong_browse_has_its_own_result()
    {
        BrowseDescription[] wrong =
        [
            new(new(9, 9), default, default),
            new(StandardNode.Root, (BrowseDirection)3, default),
            new(StandardNode.Root, default, StandardNode.Objects),
        ];

        Assert.Equal(
            [StatusCode.BadNodeIdUnknown, StatusCode.BadBrowseDirectionInvalid, StatusCode.BadReferenceTypeIdInvalid],
            session.Call(new BrowseRequest(new(), 0, wrong)).Results.Select(result => result.StatusCode));
    }

    [Fact]
    public void A_continuation_point_works_once_and_old_ones_give_way_to_a_new_request()
    {
        var folders = new BrowseDescription(StandardNode.Root, default, StandardNode.Organizes);
        var first = FirstPages(17);
        Assert.Equal(StatusCode.BadNoContinuationPoints, first[16].StatusCode);

        Assert.Equal("Types", Next(first[1], release: false).References.Single().BrowseName.Name);
        Assert.Equal(StatusCode.BadContinuationPointInvalid, Next(first[1], release: false).StatusCode);
        Assert.Empty(Next(first[2], release: true).References);
        Assert.Equal(StatusCode.BadContinuationPointInvalid, Next(first[2], release: false).StatusCode);
        Assert.All(FirstPages(2), page => Assert.NotEmpty(page.ContinuationPoint));
        Assert.Equal(StatusCode.BadContinuationPointInvalid, Next(first[0], release: false).StatusCode);

        BrowseResult[] FirstPages(int count) =>
            session.Call(new BrowseRequest(new(), 1, [.. Enumerable.Repeat(folders, count)])).Results;

        BrowseResult Next(BrowseResult page, bool release) =>
            session.Call(new BrowseNextRequest(release, [page.ContinuationPoint])).Results[0];
    }

    [Theory]
    [InlineData("2:Plant/2:T0/2:Health", "ns=2;s=T0.Health")]
    [InlineData("0:Server/0:ServerStatus/0:State", "i=2259")]
    [InlineData("0:Plant", "BadNoMatch")]
    [InlineData("2:Plant/2:", "BadBrowseNameInvalid")]
    [InlineData("", "BadNothingToDo")]
    public void A_path_of_names_leads_to_its_node(string path, string expected)
    {
        var steps = path.Split('/', StringSplitOptions.RemoveEmptyEntries)
            .Select(step => new QualifiedName((ushort)(step[0] - '0'), step[2..]))
            .Select(name => new RelativePathElement(StandardNode.HierarchicalReferences, false, true, name));

        var result = session.Call(new TranslateBrowsePathsToNodeIdsRequest([new(StandardNode.Objects, [.. steps])])).Results[0];

        Assert.Equal(expected, result.Targets is [var target] ? target.TargetId.ToString() : result.StatusCode.Name);
    }

    [Theory]
    [InlineData("1", "Good", "String[1]")]
    [InlineData("1:9", "Good", "String[2]")]
    [InlineData("3", "BadIndexRangeNoData", "")]
    [InlineData("2:1", "BadIndexRangeInvalid", "")]
    [InlineData("x", "BadIndexRangeInvalid", "")]
    public void An_index_range_cuts_an_array(string range, string status, string value)
    {
        var result = Read(new(StandardNode.NamespaceArray, IndexRange: range));

        Assert.Equal((status, value), (result.Status.Name, result.Value.ToString()));
    }

    [Fact]
    public void A_read_has_just_the_timestamps_that_were_asked_for()
    {
        var stamps = Enum.GetValues<TimestampsToReturn>()
            .Select(wanted => session.Call(new ReadRequest(0, wanted, [new(session.Temperature.Id)])).Results[0])
            .Select(value => (value.SourceTimestamp is not null, value.ServerTimestamp is not null));

        Assert.Equal([(true, false), (false, true), (true, true), (false, false)], stamps);
        Refused(
            StatusCode.BadTimestampsToReturnInvalid,
            () => session.Call(new ReadRequest(0, (TimestampsToReturn)4, [new(default)])));
    }

    [Fact]
    public void A_value_that_is_missing_bad_or_too_large_for_its_type_shows_no_number()
    {
        Assert.Equal(StatusCode.BadWaitingForInitialData, Read(new(session.Count.Id)).Status);

        session.Space.Publish([(session.Count, new(1e6)), (session.Temperature, new(5.0, StatusCode.BadSensorFailure))]);

        Assert.Equal(DataValue.Missing(StatusCode.BadOutOfRange), Read(new(session.Count.Id)));
        Assert.Equal(DataValue.Missing(StatusCode.BadSensorFailure), Read(new(session.Temperature.Id)));
    }

    [Fact]
    public async Task Each_write_takes_effect_or_says_why_not()
    {
        var (number, count) = (session.Temperature.Id, session.Count.Id);
        (WriteValue Write, StatusCode Result)[] cases =
        [
            (new(count, AttributeId.Value, "", new(12.0, SourceTimestamp: DateTimeOffset.UnixEpoch)), StatusCode.Good),
            (new(count, AttributeId.Value, "", new(1.5)), StatusCode.BadOutOfRange),
            (new(count, AttributeId.Value, "", new(40_000)), StatusCode.BadOutOfRange),
            (new(number, AttributeId.Value, "", new("5")), StatusCode.BadTypeMismatch),
            (new(number, AttributeId.Value, "", new(default)), StatusCode.BadTypeMismatch),
            (new(number, AttributeId.Value, "", new(5.0, StatusCode.BadSensorFailure)), StatusCode.BadWriteNotSupported),
            (new(number, AttributeId.DisplayName, "", new(new LocalizedText("x"))), StatusCode.BadNotWritable),
            (new(session.Health.Id, AttributeId.Value, "", new("ok")), StatusCode.BadNotWritable),
            (new(new(2, "Absent"), AttributeId.Value, "", new(5.0)), StatusCode.BadNodeIdUnknown),
        ];

        var response = await session.WriteAsync(new([.. cases.Select(one => one.Write)]));

        Assert.Equal(cases.Select(one => one.Result), response.Results);
        Assert.Equal([(short)12, 0.0], [Read(new(count)).Value.Value, Read(new(number)).Value.Value]);
    }

    [Fact]
    public void A_unit_carries_its_common_code()
    {
        var property = Browse(new(session.Temperature.Id, default, StandardNode.HasProperty)).Last().NodeId.NodeId;

        var unit = Assert.IsType<EUInformation>(Structures.Unwrap((ExtensionObject)Read(new(property)).Value.Value!));

        Assert.Equal((0x4B454C, "K"), (unit.UnitId, unit.DisplayName.Text));
    }

    public void Dispose() => session.Dispose();

    private DataValue Read(ReadValueId item) => session.Call(new ReadRequest(0, TimestampsToReturn.Neither, [item])).Results[0];

    private ReferenceDescription[] Browse(BrowseDescription what) =>
        session.Call(new BrowseRequest(new(), 0, [what])).Results[0].References;
}
